#include "formula/bounds.h"
#include "formula/program.h"
#include "formula/separation.h"
#include "helpers.h"

namespace ledg::internal::loads_test
{
  namespace
  {
    /// ∫ g at this time.
    double
    force_of(const std::string &lines,
             const double       time       = 0,
             const Extensions  &extensions = {})
    {
      SCOPED_TRACE(lines);
      const auto problem = problem_of(lines, extensions);
      Field      load    = problem->dynamics.bending->make_field();
      Field      one     = load;
      one                = 1;
      problem->dynamics.add_loads(time, 1, load);
      std::vector<std::string> warnings;
      for (const auto &term : problem->dynamics.terms.loads)
        term->add_warnings(warnings);
      EXPECT_EQ(join(warnings), "");
      return problem->space.product(load.begin(), one.begin());
    }

    double
    value_of(const Expression &formula, const double x, const double t)
    {
      Program program({formula});
      program.set_time(t);
      double        value  = 0;
      const double *input  = &x;
      double       *output = &value;
      program.evaluate(&input, &output, 1);
      return value;
    }
  } // namespace

  TEST(loads, intervals_hold_every_value)
  {
    Dice dice(2);
    for (const char *text :
         {"sin(3*x)*cos(x*t)",
          "tan(x) + 1/(x - t)",
          "exp(-x^2)*erf(x) - erfc(t)",
          "cosh(x)*sinh(t) + tanh(x)",
          "asin(x/9) + acos(t/9) + atan(x)",
          "asinh(x) + acosh(1 + x^2) + atanh(x/9)",
          "log(abs(x)) + sqrt(abs(t))",
          "x^41 + x^40 + abs(x)^t + 2^x + x^(-33)",
          "atan2(x, t)",
          "floor(x) + ceil(t) + int(x) + sign(x)",
          "min(x, t) - max(x, -t)",
          "if(x < t && t <= 1 || x >= 2, x, -t) + (floor(x) == 1) + (floor(t) != 0)"})
      for (unsigned int trial = 0; trial < 200; ++trial)
        {
          const double   x = dice.between(-4, 4);
          const double   t = dice.between(-4, 4);
          const double   h = dice.scale(1e-3, 4);
          const Interval range =
            Bounds(parsed(text), 5).over({{{x, x + h}, {}, {}, {}, {t, t + h}}}).range;
          const double inner_x = dice.between(x, x + h);
          const double value   = value_of(parsed(text), inner_x, dice.between(t, t + h));
          ASSERT_TRUE(range.low - 1e-12 * std::abs(value) <= value &&
                      value <= range.high + 1e-12 * std::abs(value))
            << text << " at " << x << ", " << t << ", " << h;
        }
  }

  TEST(loads, choices_and_bells_separate)
  {
    Dice dice(3);
    for (const char *text : {"if(t > 1 && t < 2 && abs(x - 1) < 0.5, 3*x, 0)",
                             "if(x > 1, sqrt(x - 1)*t, t^2)",
                             "t < 1 ? sin(x) : x*t",
                             "if((x > 1)*(t > 1), x*t, 2)",
                             "exp(-((x - 1)^2 + (t - 1)^2)/0.3)",
                             "(x < 1 && t < 2)*4"})
      {
        const SeparatedFormula parts = separate_time(parsed(text));
        EXPECT_TRUE(parts.remainder.is(0)) << text;
        Expression sum;
        for (std::size_t k = 0; k < parts.time_factors.size(); ++k)
          sum = sum + parts.time_factors[k] * parts.space_factors[k];
        for (unsigned int trial = 0; trial < 50; ++trial)
          {
            const double x = dice.between(0, 3);
            const double t = dice.between(0, 3);
            ASSERT_NEAR(value_of(sum, x, t), value_of(parsed(text), x, t), 1e-13) << text;
          }
      }
  }

  TEST(loads, any_patch_delivers_its_force)
  {
    Dice dice(4);
    for (unsigned int trial = 0; trial < 12; ++trial)
      {
        std::string place = concat("Constants = a = ", dice.scale(1e-5, 0.2));
        place += concat(", p = ", dice.between(0.3, 0.45));
        place += concat(", q = ", dice.between(0.3, 0.45));
        place += concat("| Discretization/Degree = ",
                        2 + trial % 4,
                        trial % 3 == 1 ? "| Mesh/Shape = disc" : "",
                        "| Equation/Forcing = ");
        const Extensions mesh = trial % 3 == 2 ? distorted_mesh(2, 4) : Extensions();
        for (const char *patch : {"if(abs(x - p) < a/2 && abs(y - q) < a/2, 1/a^2, 0)",
                                  "((x - p)^2 + (y - q)^2 < a^2)/(pi*a^2)",
                                  "(abs(x - p) + abs(y - q) < a)/(2*a^2)",
                                  "exp(-((x - p)^2 + (y - q)^2)/(a/4)^2)/(pi*(a/4)^2)",
                                  "max(0, 1 - sqrt((x - p)^2 + (y - q)^2)/a)*3/(pi*a^2)"})
          EXPECT_NEAR(force_of(place + patch, 0, mesh), 1, 1e-4) << place << patch;
        EXPECT_NEAR(
          force_of(place + "((x - p - t)^2 + (y - q)^2 < a^2)/(pi*a^2)", 0.1, mesh),
          1,
          1e-4)
          << place;
      }
    EXPECT_NEAR(
      force_of(
        "Dimension = 1 | Equation/Forcing = sin(pi*x) + 1e7*(abs(x - 0.3) < 1e-7)"),
      2 / M_PI + 2,
      1e-6);
    EXPECT_NEAR(force_of("Dimension = 1 | Equation/Forcing = log(x)"), -1, 1e-5);
    EXPECT_NEAR(
      force_of("Dimension = 1 | Equation/Forcing = 1e4/cosh(1e4*(x - t))^2", 0.31),
      2,
      1e-5);
    EXPECT_NEAR(force_of("Dimension = 3 | Mesh/Cells = 2 | Equation/Forcing = ((x - "
                         "0.4)^2 + (y - 0.3)^2 + (z - 0.5)^2 < 1e-4)*1e6"),
                4 * M_PI / 3,
                4e-4);
  }

  TEST(loads, a_patch_on_a_hinged_square)
  {
    // Navier's series.
    for (const auto &[side, deflection] :
         {std::pair(0.1, 0.0113706), {0.3, 0.0101863}, {0.005, 0.0115998}})
      EXPECT_NEAR(run(concat("Analysis = static | Equation/Foundation stiffness = 0 | "
                             "Equation/Model = kirchhoff | Boundary/Default = hinged | "
                             "Discretization/Degree = 4 | Output/Probes = 0.5, 0.5 | "
                             "Equation/Forcing = if(abs(x - 0.5) < a/2 && abs(y - 0.5) < "
                             "a/2, 1/a^2, 0) | Constants = a = ",
                             side))
                    .probes[0],
                  deflection,
                  3e-4 * deflection);
  }

  TEST(loads, what_cannot_be_resolved_is_named)
  {
    const std::string beam = "Dimension = 1 | Time/End time = 0 |";
    EXPECT_CONTAINS(warnings_of(run(beam + "Equation/Forcing = 1/abs(x - 0.3)")),
                    "singularity");
    EXPECT_CONTAINS(warnings_of(run(beam + "Equation/Forcing = x == 0.3")),
                    "Equation/Forcing");
    EXPECT_CONTAINS(warnings_of(run(beam + "Equation/Forcing = x > 2")), "is 0 all over");
    for (const char *projection : {"l2", "gauss"})
      EXPECT_CONTAINS(warnings_of(run(beam +
                                      "Initial conditions/Displacement = exp(-1e6*(x - "
                                      "0.3)^2) | Discretization/Initial projection = " +
                                      projection)),
                      "too narrow");
  }

  TEST(loads, any_pulse_delivers_its_impulse)
  {
    // The free beam is as long as it is dense, so the integral of v is the impulse per
    // length.
    Dice dice(5);
    for (unsigned int trial = 0; trial < 18; ++trial)
      {
        std::string beam = "Dimension = 1 | Mesh/Cells = 1 | Mesh/Upper corner = 100 | "
                           "Equation/Density = 100 | Equation/Foundation stiffness = 0 | "
                           "Boundary/Default = free | Time/Method = ";
        beam += std::array{"explicit", "implicit", "conserving"}[trial % 3];
        beam += concat("| Constants = a = ", dice.scale(trial < 6 ? 1e-3 : 1e-7, 0.05));
        beam += concat(", s = ",
                       dice.between(0.3, 0.6),
                       trial < 6 ? "" : "| Time/Step = 0.05",
                       "| Equation/Forcing = ");
        for (const char *pulse : {"if(t > s && t < s + a, 1/a, 0)",
                                  "exp(-((t - s)/a)^2)/(a*sqrt(pi))",
                                  "max(0, a - abs(t - s))/a^2",
                                  "(abs(t - s) < a)*(abs(x - 50 - t) < 25)/a"})
          {
            const auto problem = problem_of(beam + pulse);
            Field      one     = problem->dynamics.bending->make_field();
            one                = 1;
            EXPECT_NEAR(problem->space.product(march(*problem).block(field::v).begin(),
                                               one.begin()),
                        1,
                        1e-5)
              << beam << pulse;
          }
      }
  }
} // namespace ledg::internal::loads_test
