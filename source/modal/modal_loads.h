#ifndef ledg_modal_modal_loads_h
#define ledg_modal_modal_loads_h

#include "formula/program.h"
#include "modal/modal_basis.h"
#include "stepping/time_pieces.h"

namespace ledg::internal
{
  /// The loads as forces on the modes, and the static response of the modes that are left
  /// out.
  class ModalLoads
  {
  public:
    using Vector = ModalBasis::Vector;

    /// Projects each fixed shape once. Moving supports also pull by @p lags times the
    /// rate of their force, since damping acts only on the motion relative to them.
    ModalLoads(ModalBasis   &basis,
               const Loads  &loads,
               const Probes &probes,
               const Vector &lags);

    /// Whether no load and no support moves.
    bool
    stay_in_place() const
    {
      return moving.empty() && !moves_supports;
    }

    /// Whether all are 0 between these times.
    bool
    are_zero_between(double start, double end) const;

    /// The ends of the pieces of a span in which all are smooth, or nothing if it is one.
    std::vector<double>
    cuts(double start, double end) const;

    /// Whether they are close to polynomials between these times.
    bool
    are_nearly_polynomial(double start, double end) const;

    /// Whether a moving load passes over a cell between these times, and leaves no trace
    /// of that at either. It takes a few looks. On all ranks.
    bool
    skip_a_cell(double start, double end);

    /// About the most radians that any runs through in a @p step, for a good many steps
    /// on end.
    double
    sustained_pace(double step, double end_time) const;

    /// For each fixed shape: how far modes just above the highest would stray from their
    /// static response up to @p end_time, in units of its amplitude. They have this @p
    /// damping.
    Vector
    overshoots(double end_time, double damping);

    /// How fast the moving loads' forces on the highest modes change up to @p end_time,
    /// over those modes' frequencies. They resonate at 1.
    double
    pace_of_moving_loads(double end_time);

    /// The force on each mode at a @p time.
    Vector
    forces(double time);

    /// The static response at the probes: u, or its first or second derivative in time.
    Vector
    at_probes(double time, unsigned int derivative);

    /// The static response as a field, or a @p derivative of it in time: to the supports'
    /// motion, and if asked, @p with_forces.
    Field
    field(double time, unsigned int derivative, bool with_forces = true);

    /// The rate of the supports' load, at the nodes.
    Field
    rate_of_supports(double time);

    /// The factors of the fixed shapes' `responses`.
    Vector
    amplitudes_at(double time, unsigned int derivative = 0);

    /// The static response to each fixed shape.
    std::vector<Field> responses;

    bool moves_supports = false;
    /// The loads that are no fixed shapes.
    Loads moving;

  private:
    /// The sum of some moving loads, without their fixed shapes.
    Field
    sum_of(const Loads &loads, double time);

    /// The moving loads that count in field().
    Loads
    moving_loads(unsigned int derivative, bool with_forces) const;

    ModalBasis &basis;
    std::size_t n_probes;
    /// Of each fixed shape: its forces on the modes, and what the probes read of its
    /// response.
    std::vector<Vector> patterns, readings;
    /// Of those that move supports, and else null.
    std::vector<const std::vector<double> *> support_shapes;
    Vector                                   lags;
    /// The moving loads that move supports, and their first and second derivatives.
    std::array<Loads, 3> moving_supports;
    /// For each derivative of their amplitudes.
    std::vector<Program> amplitudes;
    std::vector<Bounds>  bounds;
    LoadCutters          cutters;
    /// By reciprocity, a moving load's product with these is what the probes read.
    std::vector<Field> influences;
  };
} // namespace ledg::internal

#endif
