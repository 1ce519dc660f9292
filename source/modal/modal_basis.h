#ifndef ledg_modal_modal_basis_h
#define ledg_modal_modal_basis_h

#include "algebra/modes.h"
#include "algebra/stiffness.h"

namespace ledg::internal
{
  /// The lowest modes as coordinates q, in which the equation reads q'' + C q' + ω² q =
  /// forces. The kinetic energy is ½ ρ |q'|².
  class ModalBasis
  {
  public:
    /// Scales the @p modes to that energy.
    ModalBasis(const Dynamics &dynamics, const std::vector<Mode> &modes);

    using Vector = std::vector<double>;

    /// The number of modes.
    std::size_t
    size() const;

    /// The amplitudes q of the part of a @p field that lies in the modes.
    Vector
    coordinates(Field field) const;

    /// The modes' forces, from a @p load's values at this rank's nodes. Called on all
    /// ranks.
    Vector
    forces(const double *load) const;

    /// The field with the amplitudes @p q.
    Field
    field_of(const Vector &q) const;

    /// The field of the mode @p k.
    Field
    shape(std::size_t k) const;

    /// The static response of all other modes to a load.
    Field
    static_correction(const double *load);

    /// forces() and static_correction() for the load of a support. That is so rough that
    /// it would magnify the modes' own errors, and those could exceed all the bending
    /// that a slow support causes.
    std::pair<Vector, Field>
    split_support_load(const double *load);

    /// The matrix C, by rows.
    Vector
    damping() const;

    /// ω² of each mode.
    Vector eigenvalues;
    /// So many of the first are soft; see SoftMode.
    std::size_t n_soft = 0;
    /// The equation for small motion, with f'(0).
    const Dynamics linear;

  private:
    /// The work of a product with the `shapes`; see base/work.h.
    double
    cost_of_product() const;

    /// Factors the stiffness, if that is not done yet, and chooses the `shift`.
    void
    factor();

    /// By unknown, and then by mode.
    Vector                   shapes;
    std::optional<Stiffness> stiffness;
    double                   shift = 0;
  };
} // namespace ledg::internal

#endif
