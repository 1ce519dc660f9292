#ifndef ledg_space_carried_field_h
#define ledg_space_carried_field_h

#include "space/space.h"
#include "space/state.h"

namespace ledg::internal
{
  /// A copy of a field that can be read on a space of any degree whose cells lie within
  /// this one's. Every rank holds all of it.
  class CarriedField
  {
  public:
    /// Gathers the @p field. Called on all ranks.
    CarriedField(const Space &space, const Field &field);

    /// Sets a @p field of the @p other space to its values at the nodes.
    void
    carry_to(const Space &other, Field &field) const;

  private:
    std::vector<double> nodes, values;
    /// By cell_key(), where a cell's values start.
    std::map<std::uint64_t, std::size_t> starts;
  };
} // namespace ledg::internal

#endif
