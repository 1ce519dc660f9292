#include "postprocess/snapshot.h"

#include "model/structure.h"

namespace ledg::internal
{
  Snapshot
  snapshot_of(const Structure &structure, const double time, const State &state)
  {
    Snapshot snapshot{&state, State(), structure.prestress.forces};
    if (const std::shared_ptr<Stretching> &stretching = structure.stretching)
      {
        const Stretching::Slopes slopes =
          stretching->slopes(state.block(field::u), time, 1);
        snapshot.membrane =
          sum_of(stretching->membrane->at_nodes(stretching->forces(1, slopes, slopes)),
                 structure.prestress.forces);
      }
    if (structure.moving_edges)
      {
        Lifting moved                = structure.moving_edges->lifting(time);
        moved.fields.block(field::v) = 0;
        snapshot.lifted              = state;
        snapshot.lifted += moved.fields;
      }
    return snapshot;
  }
} // namespace ledg::internal
