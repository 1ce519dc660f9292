#ifndef ledg_stepping_modal_loads_h
#define ledg_stepping_modal_loads_h

#include "algebra/modal_basis.h"
#include "formula/program.h"
#include "stepping/time_pieces.h"

namespace ledg::internal
{
  /// The loads as forces on the modes, and the static response of the modes that are left
  /// out.
  class ModalLoads
  {
  public:
    using Vector = ModalBasis::Vector;

    /// Moving supports also pull by @p lags times the rate of their force, since damping
    /// acts only on the motion relative to them.
    ModalLoads(ModalBasis   &basis,
               const Loads  &loads,
               const Probes &probes,
               const Vector &lags);

    /// Whether all are 0 between these times.
    bool
    vanish(double start, double end) const;

    /// The ends of the pieces of a span in which all are smooth, or nothing if it is one.
    std::vector<double>
    cuts(double start, double end) const;

    Vector
    forces(double time);

    /// The static response at the probes: u, or its first or second derivative in time.
    Vector
    at_probes(double time, unsigned int derivative);

    /// The same as a field, for u and its rate.
    Field
    field(double time, unsigned int derivative);

    bool moves_supports = false;
    /// The loads that are no fixed shapes.
    Loads moving;

  private:
    Field
    moving_load(double time);

    ModalBasis &basis;
    std::size_t n_probes;
    /// Of each fixed shape.
    std::vector<Vector> patterns, readings;
    std::vector<Field>  responses;
    /// For each derivative of their amplitudes.
    std::vector<Program>    amplitudes;
    std::vector<Bounds>     bounds;
    std::vector<TimeCutter> cutters;
    /// By reciprocity, a moving load's product with these is what the probes read.
    std::vector<Field> influences;
  };
} // namespace ledg::internal

#endif
