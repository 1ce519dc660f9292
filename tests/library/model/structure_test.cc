#include "helpers.h"
#include "model/structure.h"

namespace ledg::internal::structure_test
{
  namespace
  {
    Terms
    terms_of(const std::string &lines)
    {
      const Settings settings(
        parameters_of("Dimension = 1 | Mesh/Cells = 2 | Boundary/Default = free | "
                      "Equation/Foundation stiffness = 0 |" +
                      lines));
      return Structure(settings, {}, MPI_COMM_SELF).dynamics.terms;
    }
  } // namespace

  TEST(structure, has_only_the_terms_that_are_asked_for)
  {
    const Terms none = terms_of("");
    EXPECT_TRUE(none.linear.empty() && none.nonlinear.empty() && none.loads.empty());
    EXPECT_EQ(none.inertia, nullptr);
    EXPECT_EQ(terms_of("Boundary/Springs = all: 1").linear.size(), 2);
    EXPECT_EQ(terms_of("Equation/Nonlinearity = u^3").nonlinear.size(), 1);
    EXPECT_NE(terms_of("Points/Masses = 0.5: 1").inertia, nullptr);
  }
} // namespace ledg::internal::structure_test
