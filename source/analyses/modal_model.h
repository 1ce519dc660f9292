#ifndef ledg_analyses_modal_model_h
#define ledg_analyses_modal_model_h

#include "analyses/estimate.h"
#include "stepping/modal_stepper.h"

namespace ledg::internal
{
  /// A problem in its lowest modes, and the ways back to the mesh.
  class ModalModel
  {
  public:
    using Vector = std::vector<double>;

    /// The @p estimate gets the modes' errors.
    ModalModel(const Setup              &setup,
               Estimate                 &estimate,
               std::vector<std::string> &warnings);

    /// With the static response of the other modes.
    State
    state_of(double time, const ModalStepper &stepper);

    /// u, or its first or second @p derivative in time, from those of the modes.
    Vector
    at_probes(double time, unsigned int derivative, const Vector &modal);

    /// The same for u, without the modes that samples at this @p rate could not hold.
    Vector
    audible(double time, const Vector &q, double rate);

    /// About the fewest steps that meet Time/Accuracy, by trial runs where the steps are
    /// not exact.
    std::uint64_t
    count_steps(const State &start, std::vector<std::string> &warnings);

    ModalStepper
    start_from(const State &state, double time, double step, Vector auxiliary = {});

    ModalBasis basis;

  private:
    /// Of each mode, 2 ζ ω.
    Vector
    modal_damping() const;

    Vector
    lags() const;

    ModalEquation
    make_equation(std::vector<std::string> &warnings);

    const Setup &setup;

  public:
    ModalLoads    loads;
    ModalEquation equation;

  private:
    /// By probe, and then by mode.
    Vector readings, audible_readings;
  };
} // namespace ledg::internal

#endif
