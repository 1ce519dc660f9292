#ifndef ledg_stepping_stepper_h
#define ledg_stepping_stepper_h

#include "stepping/method.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// Takes time steps of one size.
  class Stepper
  {
  public:
    virtual ~Stepper() = default;

    /// Takes the @p state from @p time one step on.
    virtual void
    advance(double time, State &state) = 0;

    /// The acceleration of the last step's last stage, if the method solves for it. To
    /// evaluate it anew would amplify the errors in stiff modes.
    virtual const Field *
    acceleration() const
    {
      return nullptr;
    }

    /// Drops what its solver has learnt. From here on, a resumed run repeats an unbroken
    /// one.
    virtual void
    forget()
    {}
  };

  /// A stepper for this @p method. @p tolerance is the relative accuracy of an implicit
  /// stage.
  std::unique_ptr<Stepper>
  make_stepper(const Method   &method,
               const Dynamics &dynamics,
               double          step,
               double          tolerance = 0);
} // namespace ledg::internal

#endif
