#ifndef ledg_accuracy_missed_layers_h
#define ledg_accuracy_missed_layers_h

#include "accuracy/layers.h"
#include "accuracy/refinement_plan.h"

namespace ledg::internal
{
  /// The layers that are too thin for a solution's cells, and the cells that they need.
  /// All members are called on all ranks.
  class MissedLayers
  {
  public:
    /// Finds those of a @p solution, to whose problem it keeps a reference.
    explicit MissedLayers(const Solution &solution);

    /// Whether no rank has any.
    bool
    empty() const;

    /// Whether halving can reach them all, without too many cells.
    bool
    are_within_reach() const;

    /// Halves the cells down to those that it can reach.
    void
    mark_cells(RefinementPlan &plan) const;

    /// The solution's discretization with rows of thin cells along the edges, if it is
    /// that of a box or a round plate and has no halved cells yet.
    std::optional<Discretization>
    with_graded_lines() const;

    /// The solution's discretization with the cells of mark_cells(), if that marks any.
    std::optional<Discretization>
    with_halved_cells() const;

    /// The warning for a run whose check has not seen them.
    std::string
    warning() const;

  private:
    /// Whether it takes twice the cells with each halving, as a curve does.
    bool
    is_extended(const Layer &layer) const;

    /// How often its cell must be halved.
    unsigned int
    levels_for(const Layer &layer) const;

    const DiscreteProblem &problem;
    /// Of this rank, and of all.
    std::vector<Layer> own, all;
  };
} // namespace ledg::internal

#endif
