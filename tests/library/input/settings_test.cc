#include "helpers.h"
#include "input/settings.h"

namespace ledg::internal::settings_test
{
  TEST(settings, a_material_gives_the_coefficients)
  {
    const Settings  settings(parameters_of(
      of_steel + "Material/Thickness = 0.002 | Equation/Model = kirchhoff"));
    const Material &material = settings.equation.material;
    EXPECT_DOUBLE_EQ(material.density.expression.value(), 7850 * 0.002);
    EXPECT_NEAR(material.stiffness.expression.value(), 210e9 * 8e-9 / (12 * 0.91), 1e-11);
  }

  TEST(settings, lists_keep_their_entries_and_names)
  {
    const Settings               settings(parameters_of(
      "Boundary/Springs = left: 2*3; top: 4 | Points/Masses = 0.1, 0.2: 5"));
    const std::vector<EdgeItem> &springs =
      settings.attachments.edge_items("Boundary/Springs");
    ASSERT_EQ(springs.size(), 2);
    EXPECT_EQ(springs[0].name, "left");
    EXPECT_TRUE(springs[0].values[0].expression.is(6));
    EXPECT_TRUE(
      settings.attachments.point_items("Points/Masses").at(0).coordinates[1].is(0.2));
  }
} // namespace ledg::internal::settings_test
