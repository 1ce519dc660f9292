#include "helpers.h"
#include "model/initial_state.h"
#include "space/recombination.h"
#include "space/small_matrices.h"
#include "terms/mean_value.h"
#include "terms/pointwise_nonlinearity.h"

namespace ledg::internal::quadrature_test
{
  TEST(quadrature, projection_undoes_interpolation)
  {
    for (const unsigned int dim : {1, 2, 3})
      for (unsigned int degree = 1; degree <= 8; ++degree)
        {
          const auto  problem = problem_of(concat("Dimension = ",
                                                 dim,
                                                 "| Mesh/Cells = ",
                                                 dim == 3 ? 1 : 3,
                                                 "| Discretization/Degree = ",
                                                 degree));
          const Field u       = random_state(*problem, 0).block(field::u);
          for (unsigned int n = degree + 1; n <= degree + 5; ++n)
            {
              const CellQuadrature quadrature(problem->space, gauss_rule(n));
              std::vector<double>  values     = quadrature.make_array();
              Field                difference = u;
              for (const Chunk &chunk : problem->space.chunks)
                {
                  quadrature.interpolate(chunk, u.begin() + chunk.first, values.data());
                  quadrature.add_projection(
                    chunk, -1, values.data(), difference.begin() + chunk.first);
                }
              EXPECT_LT(difference.linfty_norm(), 1e-13)
                << dim << "D, degree " << degree << ", points " << n;
            }
        }
  }

  TEST(quadrature, mean_value_of_f)
  {
    struct Case
    {
      const char *f;
      double      a, b, mean;
    };
    for (const auto &[text, a, b, expected] :
         {Case{"u^3", 1, 3, 10},
          Case{"u^3", 2, 2 + 1e-15, 8},
          Case{"exp(u)", -1, 9, (std::exp(9) - std::exp(-1)) / 10},
          Case{"sin(u)", 0, 40, (1 - std::cos(40)) / 40},
          Case{"max(u, 0)", -0.001, 1, 0.5 / 1.001},
          Case{"sign(u)", 2, -1, 1. / 3},
          Case{"sqrt(abs(u))", 0, 4, 4. / 3}})
      {
        const Settings settings(parameters_of(concat("Equation/Nonlinearity = ", text)));
        double         mean = 0;
        PointwiseNonlinearity law(settings.equation.nonlinearity);
        MeanValue([&](const auto... arguments) { law.values(arguments...); }, law.degree)
          .compute(&a, &b, &mean, 1);
        EXPECT_NEAR(mean, expected, 1e-12 * expected) << text;
      }
  }

  TEST(quadrature, initial_projections_of_a_parabola)
  {
    // x² on one cell of degree 1 is x - 1/6 plus a multiple of the Legendre polynomial 2x
    // - 1, which Radau's projection takes so as to be exact at one end.
    const std::string entries =
      "Dimension = 1 | Mesh/Cells = 1 | Discretization/Degree = 1 | Boundary/Default = "
      "periodic | Output/Probes = 0; 1"
      "| Initial conditions/Displacement = x^3 | Initial conditions/Velocity = x^2 | "
      "Initial conditions/Laplacian = x^2"
      "| Discretization/Initial projection = ";
    const auto expect_ends = [&](const std::string &projection,
                                 const unsigned int f,
                                 const double       lower,
                                 const double       upper) {
      const auto                problem = problem_of(entries + projection);
      std::vector<std::string>  warnings;
      const std::vector<double> ends = problem->postprocessor.probes.read(
        initial_state(problem->settings, problem->structure, warnings).block(f).begin());
      EXPECT_NEAR(ends[0], lower, 1e-14) << projection << f;
      EXPECT_NEAR(ends[1], upper, 1e-14) << projection << f;
    };
    expect_ends("l2", field::u, -1. / 5, 7. / 10);
    expect_ends("gauss", field::u, -1. / 6, 2. / 3);
    expect_ends("radau", field::u, -1. / 5, 7. / 10);
    expect_ends("radau", field::v, 0, 2. / 3);
    expect_ends("radau", field::w, -1. / 3, 1);
    expect_ends("radau | Discretization/Flux = custom | Discretization/Alpha = 0",
                field::v,
                -1. / 3,
                1);
  }

  TEST(quadrature, forcing_that_does_not_separate)
  {
    // abs hides the product from the separation, and changes nothing here.
    const auto error = [](const std::string &forcing) {
      return run("Dimension = 1 | Mesh/Cells = 4 | Boundary/Default = hinged | "
                 "Discretization/Quadrature points = 8 | Time/End time = 0.1 | "
                 "Output/Probes = 0.3 | Equation/Forcing = " +
                 forcing)
        .probes[0];
    };
    EXPECT_NEAR(
      error("abs(exp(x) * (2 + cos(9*t)))") / error("exp(x) * (2 + cos(9*t))"), 1, 1e-12);
  }

  TEST(quadrature, recombination_keeps_the_integrals_with_few_points)
  {
    Dice dice(5);
    for (unsigned int trial = 0; trial < 30; ++trial)
      {
        // The powers of x, on a range that may be too short to tell them apart.
        const unsigned int  n     = dice.whole(1, 25);
        const double        range = dice.scale(1e-6, 1);
        std::vector<double> weights(dice.whole(1, 3000));
        std::vector<double> values;
        for (double &weight : weights)
          {
            weight         = dice.scale(1e-9, 1);
            const double x = 1 - range * dice.between(0, 1);
            for (unsigned int k = 0; k < n; ++k)
              values.push_back(std::pow(x, k));
          }

        const DenseView table{values.data(), weights.size(), n};
        const auto      integrals = [&] {
          return product_of({weights.data(), 1, weights.size()}, table);
        };
        const std::vector<double> before = integrals();
        recombine(values, weights);
        const std::vector<double> after = integrals();
        for (unsigned int k = 0; k < n; ++k)
          EXPECT_NEAR(after[k], before[k], 1e-9 * before[0]);
        EXPECT_GE(*std::min_element(weights.begin(), weights.end()), 0);
        EXPECT_GE(std::count(weights.begin(), weights.end(), 0.) + n, weights.size());
      }
  }
} // namespace ledg::internal::quadrature_test
