#ifndef ledg_accuracy_layers_h
#define ledg_accuracy_layers_h

#include "accuracy/trial.h"
#include "space/cell_parts.h"

namespace ledg::internal
{
  /// A place at which the stress changes within a width ℓ. Under a tension N, a plate
  /// bends only within ℓ = √(D/N) of its clamps, its points and the jumps of its data; on
  /// a foundation k, within (4D/k)^¼. Around a hole of the radius a, the moments go as
  /// (a/r)², which falls as exp(-2x/a) at first.
  struct Layer
  {
    /// What causes the layer.
    enum class Kind
    {
      edge,
      hole,
      point,
      /// Of a formula in the cell, or of the material across a face.
      jump,
      /// It may pass anywhere on a beam.
      moving_force
    };

    Kind kind;
    /// A face or a cell, of the rank that has found it.
    CellPart part;
    Position position;
    /// ℓ, and the cell's size across it.
    double width, depth;
    /// The id of an edge or a hole.
    unsigned int edge = 0;
  };

  /// The deepest cell in which a check of a solution in this @p space is trusted.
  double
  trusted_depth(const Layer &layer, const Space &space);

  /// The layers in this rank's cells that are deeper than that, so that two solves would
  /// both miss them. Called on all ranks.
  std::vector<Layer>
  find_missed_layers(const Solution &solution);

  /// The least width that the tension and the foundation allow anywhere. Called on all
  /// ranks.
  double
  least_layer_width(const Solution &solution);
} // namespace ledg::internal

#endif
