// Times explicit steps of the paper's example five, and prints the figures as JSON lines
// for run.py. Usage: ledg_kernels stages | sizes

#include "accuracy/discrete_problem.h"
#include "base/arrays.h"
#include "base/text.h"
#include "machine.h"
#include "model/initial_state.h"
#include "one_lane.h"
#include "space/projection.h"
#include "stepping/stepper.h"
#include "terms/nonlinearity_term.h"

#include <iostream>

namespace
{
  using namespace ledg;
  using namespace ledg::internal;

  constexpr double step = 1e-8;

  class Cube : public Nonlinearity
  {
    double
    value(const double u) const override
    {
      return u * u * u;
    }

    double
    derivative(const double u) const override
    {
      return 3 * u * u;
    }

    std::string
    name() const override
    {
      return "u^3";
    }

    void
    values(const double *u, double *f, const std::size_t n) const override
    {
#pragma omp simd
      for (std::size_t i = 0; i < n; ++i)
        f[i] = u[i] * u[i] * u[i];
    }
  };

  /// For u = s(x) sin 3t, as one would write it by hand: s and s³ are projected once.
  class CompiledLoad : public Load
  {
  public:
    explicit CompiledLoad(const DiscreteProblem &setup)
      : dim(setup.space.dim)
      , shape(setup.space.n_unknowns)
      , cube(shape)
    {
      const Expression s = setup.settings.exact[field::v]->expression / 3.; // at t = 0
      project(setup.structure.fine_quadrature, {s, "", ""}, shape.data());
      project(setup.structure.fine_quadrature, {s * s * s, "", ""}, cube.data());
    }

    void
    set_time(const double time) override
    {
      sine      = std::sin(3 * time);
      amplitude = (dim * dim - 8) * sine + 3 * std::cos(3 * time);
    }

    void
    add(const Chunk &chunk, const double factor, double *out) override
    {
      add_multiple(factor * amplitude, &shape[chunk.first], chunk.size, out);
      add_multiple(factor * sine * sine * sine, &cube[chunk.first], chunk.size, out);
    }

  private:
    double              dim;
    std::vector<double> shape, cube;
    double              sine      = 0;
    double              amplitude = 0;
  };

  /// The same low-storage method, with the rates and each update in a pass of its own.
  class Unfused : public Stepper
  {
  public:
    explicit Unfused(const Dynamics &dynamics)
      : dynamics(dynamics)
      , stage(dynamics.bending->make_state())
      , rates(stage)
    {}

    void
    advance(const double time, State &state) override
    {
      for (std::size_t i = 0; i < method.b.size(); ++i)
        {
          dynamics.rates(time + method.c[i] * step, i == 0 ? state : stage, rates);
          if (i + 1 < method.b.size())
            {
              stage = state;
              stage.add(step * method.a[i + 1][i], rates);
            }
          state.add(step * method.b[i], rates);
        }
    }

  private:
    Method   method{"explicit"};
    Dynamics dynamics;
    State    stage, rates;
  };

  std::unique_ptr<DiscreteProblem>
  example_five(const unsigned int dim,
               const unsigned int degree,
               const unsigned int cells)
  {
    Parameters parameters;
    parameters.read(LEDG_SOURCE_DIR "/parameters/paper/example_five.prm");
    parameters.set("Dimension", concat(dim));
    parameters.set("Discretization/Degree", concat(degree));
    parameters.set("Mesh/Cells", concat(cells));
    if (dim == 3)
      parameters.set("Exact solution/Displacement", "sin(x)*cos(y)*cos(z)*sin(3*t)");
    return std::make_unique<DiscreteProblem>(parameters, Extensions(), MPI_COMM_WORLD);
  }

  /// Prints nanoseconds for one unknown of a field in one stage.
  void
  compare(const DiscreteProblem                                 &setup,
          const std::map<std::string, std::shared_ptr<Stepper>> &steppers,
          const std::map<std::string, std::shared_ptr<Bending>> &operators)
  {
    std::vector<std::string>                    warnings;
    std::vector                                 states(steppers.size(),
                       initial_state(setup.settings, setup.structure, warnings));
    std::vector<std::function<void()>>          tasks;
    std::vector<std::pair<std::string, double>> names_and_stages;
    for (const auto &[name, stepper] : steppers)
      {
        tasks.emplace_back([&stepper = *stepper, &state = states[tasks.size()]] {
          stepper.advance(0.3, state);
        });
        names_and_stages.emplace_back(name, 5);
      }
    for (const auto &[name, bending] : operators)
      {
        tasks.emplace_back([&bending = *bending, &state = states[0]] {
          bending.sweep({{nullptr, &state.block(field::v), &state.block(field::w)}},
                        [](const Chunk &, const Bending::Rates &) {});
        });
        names_and_stages.emplace_back(name, 1);
      }

    const std::vector<double> seconds = best_seconds(tasks, 3);
    for (std::size_t i = 1; i < states.size(); ++i)
      AssertThrow((states[i] -= states[0]).linfty_norm() < 1e-9,
                  dealii::ExcMessage("the variants disagree"));

    const Space &space = setup.space;
    std::cout << R"({"dim": )" << space.dim << R"(, "degree": )" << space.degree
              << R"(, "unknowns": )" << space.n_global_unknowns;
    for (std::size_t i = 0; i < tasks.size(); ++i)
      std::cout << ", \"" << names_and_stages[i].first << "\": "
                << 1e9 * seconds[i] / names_and_stages[i].second /
                     static_cast<double>(space.n_global_unknowns);
    std::cout << '}' << std::endl;
  }

  void
  compare_paths(const DiscreteProblem &setup)
  {
    const Space    &space    = setup.space;
    const Dynamics &box      = setup.dynamics;
    const auto      one_lane = make_one_lane_bending(space, box.bending->scheme);
    const auto      general  = make_matrix_free_bending(space, box.bending->scheme);
    const Terms     compiled{
      box.terms.linear,
      {make_nonlinearity_term(space,
                              PointwiseNonlinearity(std::make_shared<Cube>()),
                              gauss_rule(space.degree + 2))},
      {std::make_shared<CompiledLoad>(setup)}};
    const Method method("explicit");
    compare(setup,
            {{"baseline",
              std::make_shared<Unfused>(Dynamics(box.equation, one_lane, compiled))},
             {"general", make_stepper(method, {box.equation, general, box.terms}, step)},
             {"box", make_stepper(method, box, step)},
             {"box_compiled",
              make_stepper(method, {box.equation, box.bending, compiled}, step)}},
            {{"operator_one_lane", one_lane}, {"operator", general}});
  }
} // namespace

int
main(int argc, char **argv)
try
  {
    const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
    if (argc > 1 && std::string(argv[1]) == "sizes")
      {
        std::cout << R"({"bytes_per_second": )" << bytes_per_second()
                  << R"(, "flops_per_second": )" << flops_per_second() << "}\n";
        for (const unsigned int cells : {64, 250, 791})
          {
            const auto setup = example_five(2, 3, cells);
            compare(*setup,
                    {{"box", make_stepper(Method("explicit"), setup->dynamics, step)}},
                    {});
          }
      }
    else
      for (const auto &[dim, degree, cells] :
           {std::array{2, 3, 64}, {2, 2, 64}, {2, 6, 32}, {3, 3, 12}})
        compare_paths(*example_five(dim, degree, cells));
  }
catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 1;
  }
