#ifndef ledg_scheme_scheme_h
#define ledg_scheme_scheme_h

#include "problem/equation.h"
#include "scheme/face_law.h"
#include "scheme/fields.h"
#include "scheme/moduli.h"

#include <map>
#include <memory>

namespace ledg::internal
{
  /// Where springs act on the jumps of u and of its slope; see "Springs" in
  /// doc/method.md.
  enum class Stabilization
  {
    none,
    edges,
    all
  };

  /// The support of each boundary id.
  using Supports = std::map<unsigned int, std::shared_ptr<const Support>>;

  /// Every number in the weak form of the bending term.
  struct Scheme
  {
    /// Finds the laws of the faces. Throws an InputError for a flux or support that does
    /// not suit the model.
    Scheme(const Equation               &equation,
           unsigned int                  degree,
           const Flux                   &flux,
           const Supports               &supports,
           Stabilization                 stabilization,
           std::shared_ptr<const Moduli> moduli          = {},
           double                        largest_tension = 0);

    /// 3, or 5 for Kirchhoff plates.
    unsigned int n_fields;

    /// D, and D / ρ.
    double rigidity, specific_rigidity;

    /// The bending energy is ½ D Σ weights[f] κ_f² over the curvature fields f.
    std::array<double, max_fields> weights{};
    /// Null for a plain material. Else the weights are 1, and the weak form is given D
    /// moduli κ in the place of κ.
    std::shared_ptr<const Moduli> moduli;

    /// The law between cells.
    FaceLaw interior;
    /// The law of each boundary id. Interior lines are among them.
    std::map<unsigned int, FaceLaw> edges;

    /// The springs on whatever an interior line fixes.
    FaceLaw clamp;

    /// Whether all faces conserve energy and are symmetric, and whether any has springs.
    bool conserves_energy = true;
    bool symmetric        = true;
    bool has_springs      = false;
  };

  /// Calls @p function with the scheme's number of fields as a compile-time constant.
  template <int dim, typename Function>
  void
  with_field_count(const Scheme &scheme, const Function &function)
  {
    if constexpr (dim == 2)
      if (scheme.n_fields == max_fields)
        return function(std::integral_constant<unsigned int, max_fields>());
    function(std::integral_constant<unsigned int, 3>());
  }
} // namespace ledg::internal

#endif
