#ifndef ledg_accuracy_layers_h
#define ledg_accuracy_layers_h

#include "accuracy/halving.h"
#include "accuracy/trial.h"

namespace ledg::internal
{
  /// The places at which the stress changes within so thin a layer that two solves on
  /// these cells would both miss it: at the clamps and points of a taut plate, which
  /// bends only within ℓ = √(D/N) of them; and at the rim of a hole that is far smaller
  /// than its cells.
  ///
  /// With n terms across a cell of the depth h, exp(-x/ℓ) is off by about exp(-n² ℓ/h).
  /// Two more terms halve that only while h < 4 (n + 1) ℓ / ln 2.
  class Layers
  {
  public:
    /// It keeps a reference to the problem. All members are called on all ranks.
    explicit Layers(const Solution &solution);

    bool
    empty() const;

    /// Halves the cells down to the layers. Returns false if it leaves some out, because
    /// they would take too many.
    bool
    add_to(Halving &halving) const;

    /// The solution's discretization with cells for the layers. Where ledg lays out a box
    /// or a round plate, those are thin ones along its edges.
    Discretization
    finer_discretization() const;

    /// For a run whose check has not seen them.
    std::string
    warning() const;

    struct Layer
    {
      enum class Kind
      {
        /// Of the tension, along an edge or a line.
        edge,
        /// Of the tension, at a point that stays, or wherever a force may pass.
        point,
        path,
        hole
      };

      Kind kind;
      /// The face or the cell, on the rank that has it.
      CellPart part;
      Position position;
      /// ℓ and h.
      double width, depth;
      /// The id of an edge or a hole.
      unsigned int edge = 0;
    };

  private:
    /// How often its cell must be halved.
    unsigned int
    levels_for(const Layer &layer) const;

    /// Whether each halving doubles its cells.
    bool
    is_extended(const Layer &layer) const;

    /// With lines for those at edges and holes; or nothing, if ledg does not lay out the
    /// cells.
    std::optional<GridLines>
    graded_lines() const;

    const DiscreteProblem &problem;
    /// Of this rank, and of all.
    std::vector<Layer> own, all;
  };
} // namespace ledg::internal

#endif
