#ifndef ledg_modal_modal_model_h
#define ledg_modal_modal_model_h

#include "modal/damping_ratio.h"
#include "modal/modal_stepper.h"
#include "model/structure.h"
#include "postprocess/snapshot.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// A structure in its lowest modes, and the ways back from their amplitudes to the
  /// mesh. See "Modal steps" in doc/method.md.
  class ModalModel
  {
  public:
    using Vector = std::vector<double>;

    /// Finds the modes and their coupling. It keeps a reference to the @p structure.
    ModalModel(const Settings           &settings,
               const Structure          &structure,
               const Probes             &probes,
               std::vector<std::string> &warnings);

    /// The state of the amplitudes @p q and their rates @p v. It has the static response
    /// of the other modes: to the supports' motion, and if asked, @p with_forces.
    State
    state_of(double time, const Vector &q, const Vector &v, bool with_forces = true);

    /// Gives that @p state the curvature that the other modes add in response to the
    /// nonlinear terms, the dampers and the supports' acceleration. Its u stays. Returns
    /// its snapshot.
    Snapshot
    complete_curvature(double time, const Vector &v, State &state);

    /// Sets the @p result's reactions. They have the response of the other modes to all
    /// forces, so that they balance.
    void
    report_reactions(double                    time,
                     const Vector             &q,
                     const Vector             &v,
                     Result                   &result,
                     std::vector<std::string> &warnings);

    /// u at the probes, or its first or second @p derivative in time, from that of the
    /// modes.
    Vector
    at_probes(double time, unsigned int derivative, const Vector &modal);

    /// u at the probes after a @p step. The modes that such steps could not follow count
    /// only with their static response to its mean load.
    Vector
    band_limited(double time, const ModalStepper &stepper, double step);

    /// The rigid motions' part in that, or nothing if there are none.
    Vector
    drift(const Vector &q) const;

    /// A stepper that starts from the modes' part of a @p state.
    ModalStepper
    start_from(const State &state, double time, double step, Vector auxiliary = {});

    /// Whether a step of any length leaves no error.
    bool
    has_exact_steps() const;

    const Structure   &structure;
    const DampingRatio ratio;
    ModalBasis         basis;
    ModalLoads         loads;
    ModalEquation      equation;

    /// Maxima over all calls of complete_curvature(): of the true curvature, and of how
    /// far its addition may be off.
    struct Curvatures
    {
      double largest = 0, uncertain = 0;
    };
    Curvatures curvatures;

  private:
    /// 2 ζ ω of each mode.
    Vector
    modal_damping() const;

    /// β + 2 ζ / ω of each mode: the time by which its damping makes it lag behind a slow
    /// force.
    Vector
    lags() const;

    /// The oscillators, and what dampers and nonlinear terms couple them by. The
    /// stretching's forces get this @p tolerance.
    ModalEquation
    make_equation(double tolerance, std::vector<std::string> &warnings);

    /// The velocity that the damping acts on.
    Field
    velocity_of(double time, const Vector &v);

    /// The equation's right side minus its left, at the nodes, without the modes' inertia
    /// and their damping ratio.
    Field
    residual(double time, const Field &u, const Field &v);

    /// What each probe reads of each mode, by probe.
    Vector readings;
  };
} // namespace ledg::internal

#endif
