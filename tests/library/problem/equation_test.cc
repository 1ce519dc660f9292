#include "formula/program.h"
#include "helpers.h"
#include "problem/equation.h"

namespace ledg::internal::equation_test
{
  TEST(equation, an_isotropic_grain_has_no_direction)
  {
    const double     nu    = 0.3;
    const Elasticity sheet = orthotropic_elasticity({{2., 2.}}, nu, 1 / (1 + nu), 25.);
    EXPECT_NEAR(sheet.size.value(), 2 / (1 - nu * nu), 1e-14);
    for (std::size_t k = 0; k < sheet.moduli.size(); ++k)
      EXPECT_NEAR(sheet.moduli[k].value(), isotropic_moduli(nu)[k].value(), 1e-14);
  }

  // For u = t² sin 2x: ρ u_tt + D u'''' + k u + μ u_t + u³.
  TEST(equation, a_manufactured_forcing_has_every_term)
  {
    Equation equation;
    equation.material.density.expression    = 2.;
    equation.material.stiffness.expression  = 3.;
    equation.material.foundation.expression = 5.;
    equation.material.damping.expression    = 7.;
    Program forcing(
      {equation.forcing_for({parsed("t^2*sin(2*x)"), "", ""}, parsed("u^3"), 1, false)
         .expression});
    forcing.set_time(1);
    EXPECT_NEAR(forcing.at({{M_PI / 4}})[0], 2 * 2 + 3 * 16 + 5 + 7 * 2 + 1, 1e-12);
  }

  TEST(equation, the_slope_of_f_at_a_kink_is_the_mean)
  {
    const auto slope = [](const std::string &f) {
      return finite_slope(*make_nonlinearity({parsed(f), f, ""}), 0);
    };
    EXPECT_EQ(slope("max(4*u, 0)"), 2);
    EXPECT_EQ(slope("u*sqrt(abs(u))"), 0);
    EXPECT_EQ(slope("sin(3*u)"), 3);
  }
} // namespace ledg::internal::equation_test
