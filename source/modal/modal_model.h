#ifndef ledg_modal_modal_model_h
#define ledg_modal_modal_model_h

#include "analyses/setup.h"
#include "modal/modal_stepper.h"

namespace ledg::internal
{
  /// A problem in its lowest modes, and the ways back to the mesh.
  class ModalModel
  {
  public:
    using Vector = std::vector<double>;

    ModalModel(const Setup &setup,

               std::vector<std::string> &warnings);

    /// With the static response of the other modes: to the supports' motion, and if
    /// asked, @p with_forces.
    State
    state_of(double time, const Vector &q, const Vector &v, bool with_forces = true);

    /// Gives that @p state the curvature that the other modes add in response to the
    /// nonlinear terms, the dampers and the supports' acceleration. Its u stays. Returns
    /// its snapshot.
    Snapshot
    complete_curvature(double time, const Vector &v, State &state);

    /// With the response of the other modes to all forces, so that they balance.
    void
    report_reactions(double                    time,
                     const Vector             &q,
                     const Vector             &v,
                     Result                   &result,
                     std::vector<std::string> &warnings);

    /// u, or its first or second @p derivative in time, from those of the modes.
    Vector
    at_probes(double time, unsigned int derivative, const Vector &modal);

    /// The same for u after a @p step. The modes that such steps could not follow count
    /// only with their static response to its mean load.
    Vector
    audible(double time, const ModalStepper &stepper, double step);

    /// The rigid motions' part in that, or nothing if there are none.
    Vector
    drift(const Vector &q) const;

    /// About the fewest steps that meet Time/Accuracy, by trial runs where the steps are
    /// not exact.
    std::uint64_t
    count_steps(const State &start, std::vector<std::string> &warnings);

    ModalStepper
    start_from(const State &state, double time, double step, Vector auxiliary = {});

    ModalBasis basis;

    /// Maxima over all calls of complete_curvature(): of the true curvature, and of how
    /// far its addition may be off.
    struct Curvatures
    {
      double largest = 0, doubtful = 0;
    };
    Curvatures curvatures;

  private:
    /// Of each mode, 2 ζ ω.
    Vector
    modal_damping() const;

    Vector
    lags() const;

    /// The velocity that the damping acts on.
    Field
    velocity_of(double time, const Vector &v);

    /// The equation's right side minus its left, at the nodes, without the modes' inertia
    /// and their damping ratio.
    Field
    residual(double time, const Field &u, const Field &v);

    ModalEquation
    make_equation(std::vector<std::string> &warnings);

    const Setup &setup;

  public:
    ModalLoads    loads;
    ModalEquation equation;

  private:
    /// By probe, and then by mode.
    Vector readings;
  };
} // namespace ledg::internal

#endif
