#ifndef ledg_modal_modal_stepper_h
#define ledg_modal_modal_stepper_h

#include "modal/modal_potential.h"
#include "modal/oscillators.h"

namespace ledg::internal
{
  /// The equation in the lowest modes.
  struct ModalEquation
  {
    using Vector = std::vector<double>;

    Oscillators oscillators;
    ModalLoads &loads;
    /// What dampers at points and the like add to the oscillators' damping: a matrix, or
    /// nothing.
    Vector                                       coupling;
    std::vector<std::shared_ptr<ModalPotential>> potentials;

    /// Whether flow() is all there is to a step.
    bool
    is_exact() const
    {
      return potentials.empty() && coupling.empty();
    }

    /// The integrals over time of how much the loads change within a piece, and of what
    /// polynomials miss of that where they are too fast to follow.
    struct Coverage
    {
      double seen = 0, missed = 0;
    };

    /// Advances @p q and @p v under the oscillators and the loads. If there is an @p
    /// impulse, it gains the loads' integral, and the @p coverage gains this span's.
    void
    flow(double    time,
         double    span,
         Vector   &q,
         Vector   &v,
         Vector   *impulse  = nullptr,
         Coverage *coverage = nullptr);

  private:
    /// Does so over a span in which the loads' formulas are smooth. It halves the span,
    /// up to @p depth times, while polynomials do not serve a load that moves or a moving
    /// support.
    void
    flow_in_piece(double       time,
                  double       span,
                  unsigned int depth,
                  Vector      &q,
                  Vector      &v,
                  Vector      *impulse,
                  Coverage    *coverage);
  };

  /// Takes time steps in a basis of modes. Linear modes advance exactly. All else is a
  /// kick in the middle of each step, which gives order 2.
  ///
  /// The kick trades energy between the velocities and ψ, a scalar that stands for √(2 V)
  /// (Bilbao, Ducceschi and Zama, 2023). It is a rotation, so the sum is kept at any
  /// amplitude and step.
  class ModalStepper
  {
  public:
    using Vector = std::vector<double>;

    /// Starts from the amplitudes @p start and their @p rate. @p stored is the auxiliary
    /// variable of a checkpoint, or empty.
    ModalStepper(ModalEquation &equation,
                 double         step,
                 double         time,
                 Vector         start,
                 Vector         rate,
                 Vector         stored);

    /// Takes one step from @p time.
    void
    advance(double time);

    /// The energy over ρ. All that is quadratic in q counts as bending.
    Energy
    energy() const;

    /// q'' at the present @p time.
    Vector
    acceleration(double time);

    Vector q, v;
    /// The scalar auxiliary variable ψ, and a constant that is added to V to keep it
    /// positive.
    Vector auxiliary;
    /// The loads' integral over the last step.
    Vector impulse;
    /// The largest angle of a kick so far.
    double largest_turn = 0;
    /// Of all steps so far.
    ModalEquation::Coverage coverage;

  private:
    /// Advances the linear modes over a @p span.
    void
    flow(double time, double span);

    /// Sets `gradient` and `values`, and returns V.
    double
    evaluate(double time);

    /// Raises the constant that is added to this @p potential, if their sum comes near 0.
    void
    keep_positive(double potential);

    /// Leads ψ towards the value that is @p wanted, at the expense of the velocities. V
    /// has this @p root. Returns the factor on the velocities.
    double
    lead_back(double wanted, double root, double speed);

    /// Applies the nonlinear forces of a whole step, at the @p time of its middle.
    void
    kick(double time);

    ModalEquation &equation;
    double         step;
    /// exp(-coupling × step / 2).
    Vector half_step_decay;
    Vector gradient, values;
    /// Up to this time, it is known whether the loads vanish.
    double horizon     = -HUGE_VAL;
    bool   is_unloaded = false;
  };
} // namespace ledg::internal

#endif
