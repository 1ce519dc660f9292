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

  /// With n terms across a cell of the depth h, exp(-x/ℓ) is off by about exp(-n² ℓ/h).
  /// Two more terms halve that only while h < 4 (n + 1) ℓ / ln 2, which is 5.8 q ℓ for
  /// the curvature's n = q - 1. So a check is trusted up to this many widths for each
  /// degree.
  constexpr double widths_per_degree = 4;

  /// Those in this rank's cells that are deeper than that, so that two solves would both
  /// miss them. Called on all ranks.
  std::vector<Layer>
  find_missed_layers(const Solution &solution);

  /// The least width that the tension and the foundation allow anywhere. Called on all
  /// ranks.
  double
  least_layer_width(const Solution &solution);
} // namespace ledg::internal

#endif
