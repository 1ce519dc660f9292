#ifndef ledg_scheme_traces_h
#define ledg_scheme_traces_h

namespace ledg
{
  /// What a flux sees of the solution at one point on one side of a face. The velocity
  /// comes divided by √(D/ρ), so that a flux written for the paper's equation holds in
  /// any units. For a Kirchhoff plate, w and its slope stand for the normal moment and
  /// the shear force, over -D.
  struct Traces
  {
    double v = 0;
    double w = 0;
    /// Derivatives along the face's normal.
    double slope_v = 0;
    double slope_w = 0;
  };
} // namespace ledg

#endif
