#include "helpers.h"
#include "space/grid.h"

#include <deal.II/fe/fe_values.h>

namespace ledg::internal::energy_test
{
  namespace
  {
    using namespace dealii;

    /// dE/dt along the rates. The energy is quadratic, so the difference quotient is
    /// exact. The second number is the size of the terms that cancel in it.
    std::array<double, 2>
    energy_rate(const DiscreteProblem &problem, const State &state)
    {
      State rates = state;
      problem.dynamics.rates(0, state, rates);
      const double energy    = problem.dynamics.energy(state).total();
      const double h         = std::sqrt(energy / problem.dynamics.energy(rates).total());
      const auto   energy_at = [&](const double time) {
        State moved = state;
        moved.add(time, rates);
        return problem.dynamics.energy(moved).total();
      };
      return {{(energy_at(h) - energy_at(-h)) / (2 * h), energy / h}};
    }

    template <int dim>
    std::vector<Traces>
    traces_on(const FEFaceValues<dim> &face,
              const FEFaceValues<dim> &normals,
              const State             &state)
    {
      std::vector<double>         v(face.n_quadrature_points);
      std::vector<double>         w(v.size());
      std::vector<Tensor<1, dim>> grad_v(v.size());
      std::vector<Tensor<1, dim>> grad_w(v.size());
      face.get_function_values(state.block(field::v), v);
      face.get_function_values(state.block(field::w), w);
      face.get_function_gradients(state.block(field::v), grad_v);
      face.get_function_gradients(state.block(field::w), grad_w);
      std::vector<Traces> traces(v.size());
      for (unsigned int p = 0; p < v.size(); ++p)
        traces[p] = {v[p],
                     w[p],
                     grad_v[p] * normals.normal_vector(p),
                     grad_w[p] * normals.normal_vector(p)};
      return traces;
    }

    /// The face integrals of the paper's Theorem 1, with none of the weak form's code.
    template <int dim>
    double
    theorem_losses(const Grid<dim>       &grid,
                   const DiscreteProblem &problem,
                   const State           &state)
    {
      const Settings   &s = problem.settings;
      const UpdateFlags flags =
        update_values | update_gradients | update_normal_vectors | update_JxW_values;
      FEFaceValues<dim> here(
        *grid.mapping, grid.element, QGauss<dim - 1>(s.degree + 1), flags);
      FEFaceValues<dim> there(*grid.mapping, grid.element, here.get_quadrature(), flags);
      const auto        square = [](const double x) { return x * x; };

      double sum = 0;
      for (const auto &cell : grid.cells)
        for (const unsigned int f : cell->face_indices())
          {
            here.reinit(cell, f);
            const std::vector<Traces> a        = traces_on(here, here, state);
            const bool                periodic = cell->has_periodic_neighbor(f);
            if (cell->at_boundary(f) && !periodic)
              {
                const Support &support =
                  *problem.structure.supports.at(cell->face(f)->boundary_id());
                for (unsigned int p = 0; p < a.size(); ++p)
                  sum += here.JxW(p) * s.dissipation *
                         (square(support.fixes_slope() ? a[p].slope_v : a[p].w) +
                          square(support.fixes_displacement() ? a[p].v : a[p].slope_w));
                continue;
              }
            there.reinit(cell->neighbor_or_periodic_neighbor(f),
                         periodic ? cell->periodic_neighbor_face_no(f) :
                                    cell->neighbor_face_no(f));
            const std::vector<Traces> b = traces_on(there, here, state);
            for (unsigned int p = 0; p < a.size(); ++p) // each face is met twice
              sum += here.JxW(p) / 2 *
                     (s.tau[0] * square(a[p].v - b[p].v) +
                      s.beta[0] * square(a[p].slope_w - b[p].slope_w) +
                      s.beta[1] * square(a[p].w - b[p].w) +
                      s.tau[1] * square(a[p].slope_v - b[p].slope_v));
          }
      return sum;
    }

    std::string
    random_edges(std::mt19937 &random, const unsigned int dim, const bool may_be_periodic)
    {
      constexpr std::array kinds{"clamped", "hinged", "guided", "free"};
      std::string          text = "| Boundary/Conditions = ";
      for (unsigned int d = 0; d < dim; ++d)
        {
          const bool periodic = may_be_periodic && random() % 4 == 0;
          for (const unsigned int id : {2 * d, 2 * d + 1})
            text += concat(Box::edge_names[id],
                           ": ",
                           periodic ? "periodic" : kinds[random() % 4],
                           ", ");
        }
      return text + "| Discretization/Stabilization = " +
             std::array{"none", "edges", "all"}[random() % 3];
    }

    class Amplifying : public CentralFlux
    {
      Traces
      apply(const Traces &left, const Traces &right) const override
      {
        Traces star = CentralFlux::apply(left, right);
        star.slope_w -= 0.1 * (left.v - right.v);
        return star;
      }
    };

    class Limited : public CentralFlux
    {
      Traces
      apply(const Traces &left, const Traces &right) const override
      {
        Traces star = CentralFlux::apply(left, right);
        star.v      = std::min(left.v, right.v);
        return star;
      }
    };
  } // namespace

  TEST(energy, theorem_one_on_random_states_fluxes_and_supports)
  {
    std::mt19937 random(7);
    const auto   number = [&] { return std::uniform_real_distribution(0., 1.)(random); };
    for (unsigned int trial = 0; trial < 90; ++trial)
      {
        const unsigned int dim       = 1 + trial % 3;
        const bool         distorted = dim > 1 && trial % 4 == 0;
        std::string        lines     = concat("Dimension = ",
                                   dim,
                                   "| Discretization/Flux = custom",
                                   random_edges(random, dim, !distorted));
        lines += concat("| Mesh/Cells = ", 1 + random() % 3);
        lines += concat("| Discretization/Degree = ", 1 + random() % (10 - 2 * dim));
        lines += trial % 2 == 0 ? "| Discretization/Operator = general" : "";
        for (const char *entry :
             {"Discretization/Alpha", "Discretization/Beta", "Discretization/Tau"})
          lines += concat('|', entry, " = ", join({concat(number()), concat(number())}));
        for (const char *entry : {"Boundary/Dissipation", "Equation/Damping"})
          lines += concat('|', entry, " = ", number());

        const auto problem =
          problem_of(lines, distorted ? distorted_mesh(dim, 2) : Extensions());
        State state = random_state(*problem, trial);
        state.block(field::u) *= 1e-2;
        const double losses = problem->space.visit([&](const auto &grid) {
          return theorem_losses(grid, *problem, state);
        }) + problem->settings.equation.damping *
                                std::pow(problem->dynamics.norm(state.block(field::v)),
                                         2);
        const auto [rate, scale] = energy_rate(*problem, state);
        EXPECT_NEAR(rate, -losses, 1e-12 * scale) << lines;
      }
  }

  // The dissipation damps what is left of the edges' conditions, which the true motion
  // meets. So it changes the results by no more than the mesh's error.
  TEST(energy, dissipation_leaves_the_true_motion_alone)
  {
    const std::string beam =
      "Dimension = 1 | Equation/Forcing = sin(3*t)^4 | Time/End time = 0.8"
      "| Time/Method = implicit | Time/Step = 0.01 | Discretization/Degree = 5"
      "| Mesh/Cells = 16 | Output/Probes = 0.7; 1 | Boundary/Conditions = right: ";
    for (const char *end : {"free",
                            "free | Boundary/Rotational springs = right: 3",
                            "hinged | Boundary/Rotational springs = all: 3",
                            "guided | Boundary/Springs = right: 30",
                            "free | Equation/Tension = 10",
                            "free | Points/Forces = 1: sin(3*t)^4",
                            "free | Points/Forces = min(1, 0.5 + 5*t): sin(3*t)^4",
                            "free | Points/Masses = 1: 0.5",
                            "guided | Points/Springs = 1: 30",
                            "free | Points/Dampers = 1: 3",
                            "free | Points/Supports = 1"})
      {
        const Result kept   = run(beam + end);
        const Result damped = run(beam + end + "| Boundary/Dissipation = 0.1");
        for (const std::size_t p : {0, 1})
          {
            EXPECT_NEAR(damped.probes[p], kept.probes[p], 1e-8) << end;
            EXPECT_NEAR(damped.at_probes.at("Qx")[p], kept.at_probes.at("Qx")[p], 1e-3)
              << end;
          }
      }
  }

  TEST(energy, only_loaded_edges_go_without_dissipation)
  {
    const auto problem =
      problem_of("Boundary/Dissipation = 0.1 | Equation/Model = biharmonic "
                 "| Boundary/Default = guided"
                 "| Boundary/Conditions = top: hinged | Points/Forces = 0, "
                 "0.3: t; 0.5, 1: t; 0.99, 0.5: t"
                 "| Boundary/Springs = bottom: 1");
    std::vector<bool> conserves;
    for (const auto &[edge, law] : problem->dynamics.bending->scheme.edges)
      conserves.push_back(law.conserves_energy);
    EXPECT_EQ(conserves, std::vector({true, false, true, false}));
  }

  TEST(energy, kirchhoff_plates_keep_it)
  {
    std::mt19937 random(8);
    for (unsigned int trial = 0; trial < 20; ++trial)
      {
        const std::string lines =
          concat("Equation/Model = kirchhoff | Equation/Density = 3 | Equation/Bending "
                 "stiffness = 0.2 | Discretization/Flux = custom"
                 "| Discretization/Alpha = 0.2, 0.9 | Discretization/Degree = ",
                 1 + trial % 5,
                 random_edges(random, 2, false));
        const auto problem       = problem_of(lines, distorted_mesh(2, 3));
        const auto [rate, scale] = energy_rate(*problem, random_state(*problem, trial));
        EXPECT_NEAR(rate, 0, 1e-12 * scale) << lines;
      }
  }

  TEST(energy, eleven_digits_with_the_papers_step)
  {
    for (const auto &[file, end_time] : {std::pair("energy_ex1_alternating", 10.),
                                         {"energy_ex1_central", 10.},
                                         {"energy_ex4", 0.05}})
      {
        const Result result =
          run_all(parameters_of(concat("Time/End time = ", end_time),
                                shipped(concat("paper/", file, ".prm"))))[0];
        EXPECT_NEAR(*result.final_energy / *result.initial_energy, 1, 1e-11) << file;
      }
  }

  TEST(energy, includes_the_primitive_of_f)
  {
    // u = 2 on the unit interval: ½ k u² + F(u).
    const Result result =
      run("Dimension = 1 | Boundary/Default = free | Initial conditions/Displacement = 2 "
          "| Equation/Nonlinearity = exp(u) | Time/End time = 0");
    EXPECT_NEAR(*result.initial_energy, 2 + std::exp(2) - 1, 1e-8);
  }

  TEST(energy, fluxes_that_break_the_rules_are_refused)
  {
    Extensions extensions;
    extensions.flux = std::make_shared<Amplifying>();
    EXPECT_CONTAINS(message_of<InputError>([&] { problem_of("", extensions); }),
                    "creates energy");
    extensions.flux = std::make_shared<Limited>();
    EXPECT_CONTAINS(message_of<InputError>([&] { problem_of("", extensions); }),
                    "must be linear");
    EXPECT_CONTAINS(message_of<InputError>([] {
                      problem_of(
                        "Equation/Model = kirchhoff | Discretization/Flux = sommerfeld");
                    }),
                    "sommerfeld");
    EXPECT_CONTAINS(message_of<InputError>([] {
                      problem_of("Equation/Model = kirchhoff | Boundary/Dissipation = 1");
                    }),
                    "dissipation");
  }
} // namespace ledg::internal::energy_test
