#ifndef ledg_postprocess_snapshot_h
#define ledg_postprocess_snapshot_h

#include "membrane/tension.h"
#include "problem/coefficient.h"
#include "space/state.h"

namespace ledg::internal
{
  class Structure;

  /// A state as results are read off it: with its true curvature, and its membrane
  /// forces.
  struct Snapshot
  {
    /// The fields, with the curvature that moving supports add.
    const State &
    state() const
    {
      return lifted.n_blocks() > 0 ? lifted : *given;
    }

    /// The solver's own state, whose curvature is that for supports at rest.
    const State *given = nullptr;
    /// Empty unless supports move.
    State lifted = State();
    /// Nxx, Nyy and Nxy, if there are membrane forces.
    MembraneForces membrane = {};
  };

  /// The snapshot of a @p state at a @p time. It keeps a pointer to the state.
  Snapshot
  snapshot_of(const Structure &structure, double time, const State &state);
} // namespace ledg::internal

#endif
