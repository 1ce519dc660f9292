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

    virtual void
    advance(double time, State &state) = 0;

    /// Drops what its solver has learnt. From here on, a resumed run repeats an unbroken
    /// one.
    virtual void
    forget()
    {}
  };

  /// @p tolerance is the relative accuracy of an implicit stage.
  std::unique_ptr<Stepper>
  make_stepper(const Method   &method,
               const Dynamics &dynamics,
               double          step,
               double          tolerance = 0);
} // namespace ledg::internal

#endif
