#include "helpers.h"
#include "scheme/weak_form.h"

namespace ledg::internal::weak_form_test
{
  namespace
  {
    using Form = WeakForm<2, 3, double>;

    Form::Jets
    random_jets(Dice &dice)
    {
      Form::Jets jets;
      for (const unsigned int f : {field::v, field::w})
        jets[f] = {dice.between(-1, 1),
                   dealii::Point<2>(dice.between(-1, 1), dice.between(-1, 1))};
      return jets;
    }

    /// dE/dt at a point, with D = ρ = 1: the terms, tested with the fields themselves.
    double
    power(const Form::Jets &terms, const Form::Jets &fields)
    {
      double sum = 0;
      for (const unsigned int f : {field::v, field::w})
        sum += terms[f].value * fields[f].value + terms[f].gradient * fields[f].gradient;
      return sum;
    }
  } // namespace

  // The paper's Theorem 1.
  TEST(weak_form, a_face_loses_the_squares_of_the_jumps)
  {
    Dice         dice(1);
    const Scheme scheme(
      {}, 3, GeneralFlux({{0.3, 0.8}}, {{2, 3}}, {{5, 7}}), {}, Stabilization::none);
    const Form             form(scheme);
    const dealii::Point<2> n(0.6, 0.8);
    for (int i = 0; i < 20; ++i)
      {
        const Form::Jets left  = random_jets(dice);
        const Form::Jets right = random_jets(dice);
        const auto       jump  = [&](const unsigned int f) {
          return std::pow(left[f].value - right[f].value, 2);
        };
        const auto slope_jump = [&](const unsigned int f) {
          return std::pow((left[f].gradient - right[f].gradient) * n, 2);
        };
        const auto terms = form.face(scheme.interior, {n, 1, 1, 1}, left, right);
        EXPECT_NEAR(power(terms[0], left) + power(terms[1], right),
                    -5 * jump(field::v) - 2 * slope_jump(field::w) - 3 * jump(field::w) -
                      7 * slope_jump(field::v),
                    1e-13);
        EXPECT_NEAR(power(form.cell(left), left), 0, 1e-15);
      }
  }

  TEST(weak_form, only_fluxes_without_penalties_conserve)
  {
    EXPECT_TRUE(face_law_of(AlternatingFlux(), 1).conserves_energy);
    EXPECT_TRUE(face_law_of(CentralFlux(), 1).conserves_energy);
    EXPECT_FALSE(face_law_of(SommerfeldFlux({1, 1}), 1).conserves_energy);
    EXPECT_FALSE(
      face_law_of(StandardSupport(StandardSupport::Kind::free, 0.1), 1).conserves_energy);
  }
} // namespace ledg::internal::weak_form_test
