// These also run on two ranks.

#include "base/collective.h"
#include "bending/assembly.h"
#include "helpers.h"
#include "stepping/stability.h"

namespace ledg::internal::operators_test
{
  namespace
  {
    /// The bending term's rates, from MeshWorker's blocks.
    State
    by_matrix(const DiscreteProblem &problem, const State &state)
    {
      const Space &space = problem.space;
      std::vector  whole(state.n_blocks(), std::vector<double>(space.n_global_unknowns));
      for (unsigned int f = 0; f < state.n_blocks(); ++f)
        {
          std::copy(
            state.block(f).begin(), state.block(f).end(), whole[f].data() + space.offset);
          dealii::Utilities::MPI::sum(whole[f], space.communicator, whole[f]);
        }

      State             rates = problem.dynamics.bending->make_state();
      const std::size_t n     = space.unknowns_per_cell;
      assemble(space, problem.dynamics.bending->scheme, [&](const Block &block) {
        for (std::size_t i = 0; i < n; ++i)
          rates.block(block.row_field)(block.first_row + i) +=
            std::inner_product(block.entries + i * n,
                               block.entries + (i + 1) * n,
                               &whole[block.column_field][block.first_column],
                               0.);
      });
      return rates;
    }

    void
    expect_matrix_agrees(const std::string    &lines,
                         const Extensions     &extensions     = {},
                         const Discretization &discretization = {})
    {
      SCOPED_TRACE(lines);
      const auto problem = problem_of(
        lines + "| Equation/Foundation stiffness = 0", extensions, discretization);
      // One field at a time, lest the springs drown the rest.
      for (const bool only_u : {true, false})
        {
          State state = random_state(*problem, 1);
          for (unsigned int f = 0; f < state.n_blocks(); ++f)
            if ((f == field::u) != only_u)
              state.block(f) = 0;
          State rates = state;
          problem->dynamics.rates(0, state, rates);
          const State expected = by_matrix(*problem, state);
          rates -= expected;
          for (unsigned int f = field::v; f < state.n_blocks(); ++f)
            EXPECT_LE(rates.block(f).linfty_norm(),
                      1e-12 * expected.block(f).linfty_norm() + 1e-12)
              << "field " << f;
        }
    }

    const std::string general_flux =
      "| Discretization/Flux = custom | Discretization/Alpha = 0.3, 0.9 | "
      "Discretization/Beta = 0.2, 0.5"
      "| Discretization/Tau = 0.7, 0.1 | Boundary/Dissipation = 0.3 | Equation/Density = "
      "2";
  } // namespace

  TEST(operators, matrix_equals_matrix_free_and_box_path)
  {
    for (const unsigned int dim : {1, 2, 3})
      for (const std::string cells : {"1", "2", "3", "5"})
        for (const char *edges :
             {"Default = periodic", "Conditions = left: hinged, right: free"})
          for (const char *path : {"auto", "general"})
            expect_matrix_agrees(
              concat("Dimension = ",
                     dim,
                     "| Mesh/Cells = ",
                     cells,
                     "| Mesh/Upper corner = ",
                     std::string("0.7, 1.1, 1.6").substr(0, 5 * dim - 2),
                     "| Discretization/Degree = 2 | Discretization/Stabilization = all | "
                     "Boundary/",
                     edges,
                     "| Discretization/Operator = ",
                     path,
                     general_flux));
  }

  TEST(operators, every_degree_agrees)
  {
    for (const unsigned int dim : {1, 2, 3})
      for (unsigned int degree = 1; degree <= 8; ++degree)
        for (const char *path : {"auto", "general"})
          expect_matrix_agrees(concat("Dimension = ",
                                      dim,
                                      "| Mesh/Cells = ",
                                      dim == 3 ? "2, 1, 1" : "3",
                                      "| Discretization/Degree = ",
                                      degree,
                                      "| Discretization/Operator = ",
                                      path));
  }

  TEST(operators, refined_boxes_with_mixed_edges_agree)
  {
    for (const char *path : {"auto", "general"})
      expect_matrix_agrees(
        concat("Mesh/Cells = 3, 1 | Mesh/Refinements = 2 | Boundary/Default = periodic | "
               "Boundary/Conditions = top: guided, bottom: clamped"
               "| Discretization/Operator = ",
               path,
               general_flux));
  }

  TEST(operators, curved_and_distorted_meshes_agree)
  {
    expect_matrix_agrees("Mesh/Shape = disc | Mesh/Refinements = 1" + general_flux);
    expect_matrix_agrees("Mesh/Shape = annulus | Equation/Model = kirchhoff | "
                         "Boundary/Conditions = inner: hinged, outer: free");
    expect_matrix_agrees(
      "Equation/Model = kirchhoff | Boundary/Conditions = left: guided, top: free",
      distorted_mesh(2, 3));
    expect_matrix_agrees(
      "Equation/Model = kirchhoff | Boundary/Default = periodic | Mesh/Cells = 1, 3");
    expect_matrix_agrees("Dimension = 3 | Discretization/Degree = 2" + general_flux,
                         distorted_mesh(3, 3));
  }

  TEST(operators, hanging_nodes_agree)
  {
    expect_matrix_agrees(
      "Equation/Model = kirchhoff | Boundary/Conditions = left: guided, bottom: free",
      hanging_mesh(2, 3));
    expect_matrix_agrees("Dimension = 3 | Discretization/Degree = 2" + general_flux,
                         hanging_mesh(3, 2));
    Discretization local;
    local.refined = {0, std::uint64_t{1} << 58};
    for (const char *lines :
         {"Mesh/Shape = disc | Equation/Model = kirchhoff | Boundary/Default = free",
          "Mesh/Cells = 3 | Boundary/Default = periodic",
          "Dimension = 1 | Mesh/Cells = 3"})
      expect_matrix_agrees(lines, {}, local);
  }

  TEST(operators, spectral_radius_of_the_periodic_line)
  {
    // For cells of size 1, from an independent NumPy model of the scheme.
    const std::map<std::string, std::vector<double>> radii = {
      {"alternating", {15, 88, 284, 698, 1453, 2699, 4614, 7402}},
      {"central", {12, 70, 225, 543, 1108, 2019, 3395, 5367}}};
    for (const auto &[flux, expected] : radii)
      for (unsigned int degree = 1; degree <= 8; ++degree)
        {
          const auto problem = problem_of(
            concat("Dimension = 1 | Mesh/Cells = 24 | Mesh/Upper corner = 24 | "
                   "Boundary/Default = periodic | Discretization/Flux = ",
                   flux,
                   "| Discretization/Degree = ",
                   degree));
          EXPECT_NEAR(FastestMode(problem->dynamics).radius,
                      expected[degree - 1],
                      0.5 + 0.03 * expected[degree - 1])
            << flux << degree;
        }
  }
} // namespace ledg::internal::operators_test
