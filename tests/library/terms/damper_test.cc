#include "helpers.h"
#include "terms/damper.h"
#include "terms/foundation.h"

namespace ledg::internal::damper_test
{
  TEST(damper, acts_on_v_as_its_spring_does_on_u)
  {
    const auto   problem = problem_of("Dimension = 1 | Mesh/Cells = 2");
    const Space &space   = problem->space;
    const State  state   = random_state(*problem, 1);
    const Field &u       = state.block(field::u);
    const Field &v       = state.block(field::v);
    const auto   damper  = make_damper(make_foundation(space, {{3}}));

    std::vector<double> force(space.n_unknowns);
    damper->prepare({&u, &v});
    damper->add(space.whole(), 1, {&u, &v}, force.data());
    for (std::size_t i = 0; i < force.size(); ++i)
      EXPECT_DOUBLE_EQ(force[i], 3 * v.local_element(i));
    Energy energy;
    damper->add_energy(u, energy);
    EXPECT_EQ(energy.total(), 0);
  }
} // namespace ledg::internal::damper_test
