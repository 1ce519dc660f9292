#ifndef ledg_modal_modal_potential_h
#define ledg_modal_modal_potential_h

#include "modal/modal_loads.h"

namespace ledg::internal
{
  /// The part of the energy over ρ that is not quadratic in the modes.
  class ModalPotential
  {
  public:
    virtual ~ModalPotential() = default;

    /// Returns the potential at the amplitudes @p q, and adds its @p gradient.
    virtual double
    add_gradient(double                     time,
                 const std::vector<double> &q,
                 std::vector<double>       &gradient) = 0;

    /// Where the history shows it.
    double Energy::*part = &Energy::nonlinear;
  };

  /// The potential of any nonlinear @p term, by way of the mesh. Where supports move, it
  /// sees the static response too.
  std::shared_ptr<ModalPotential>
  make_projected_potential(const ModalBasis                     &basis,
                           ModalLoads                           &loads,
                           const std::shared_ptr<NonlinearTerm> &term);
} // namespace ledg::internal

#endif
