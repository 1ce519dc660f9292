#ifndef ledg_problem_material_h
#define ledg_problem_material_h

#include "problem/formula.h"

#include <optional>

namespace ledg::internal
{
  /// A symmetric 3 × 3 matrix, by the entries 00, 11, 22, 01, 02 and 12.
  template <typename Entry>
  using Symmetric = std::array<Entry, 6>;

  /// The place of the entry (i, j) in a Symmetric.
  constexpr unsigned int
  symmetric_index(const unsigned int i, const unsigned int j)
  {
    return i == j ? i : i + j + 2;
  }

  /// The equation's coefficients, as formulas in x.
  struct Material
  {
    /// ρ, D, k and μ.
    Formula density, stiffness, foundation, damping;
    /// The bending energy is ½ D κ · moduli κ, for κ = (u_xx + u_yy, u_xx - u_yy, 2
    /// u_xy).
    Symmetric<Expression> moduli{{1.}};
    bool                  is_isotropic = true;

    /// Stresses and stretching need these.
    std::optional<Formula> thickness;
    Expression             width = 1.;

    /// A formula that must be positive everywhere, and what to say if it is not.
    struct Requirement
    {
      Formula     formula;
      std::string complaint;
    };
    std::vector<Requirement> requirements;

    /// Whether D and Poisson's ratio are all there is to bending, and are constants.
    bool
    is_plain() const;

    /// D moduli κ, for the curvature κ of @p u. That is minus the bending moments.
    std::array<Expression, 3>
    moments(const Expression &u, unsigned int dim) const;
  };

  /// Material::moduli for an isotropic Kirchhoff plate: diag(1 + ν, 1 - ν, 1 - ν) / 2.
  Symmetric<Expression>
  isotropic_moduli(const Expression &poisson_ratio);

  /// The plane-stress stiffness of an orthotropic sheet, as size × moduli. Times h³/12,
  /// it gives the bending moments.
  struct Elasticity
  {
    /// The mean of the stiffnesses along and across the grain.
    Expression            size;
    Symmetric<Expression> moduli;
  };

  /// The stiffness of a sheet whose grain runs at an @p angle in degrees. @p young is
  /// along and across the grain.
  Elasticity
  orthotropic_elasticity(const std::array<Expression, 2> &young,
                         const Expression                &poisson_ratio,
                         const Expression                &shear,
                         const Expression                &angle);
} // namespace ledg::internal

#endif
