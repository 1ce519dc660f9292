#ifndef ledg_scheme_face_law_h
#define ledg_scheme_face_law_h

#include <ledg/scheme/flux.h>
#include <ledg/scheme/support.h>

#include <array>

namespace ledg::internal
{
  /// The order of Traces' members.
  namespace trace
  {
    constexpr unsigned int v       = 0;
    constexpr unsigned int w       = 1;
    constexpr unsigned int slope_v = 2;
    constexpr unsigned int slope_w = 3;
  } // namespace trace

  /// A Flux or a Support as numbers, which the weak form applies with no virtual call:
  ///
  ///     star = ½ (left + right) + coupling · (left - right).
  ///
  /// An edge is a face with zeros on its right.
  struct FaceLaw
  {
    using Matrix = std::array<std::array<double, 4>, 4>;

    Matrix coupling{};
    /// The same coefficient for the tangential slope of v. The twisting moment takes its
    /// negative.
    double twist = 0;
    /// The springs' stiffnesses on a cell of size 1.
    double value_spring = 0;
    double slope_spring = 0;
    /// What tension adds to the first, in proportion to 1/h rather than 1/h³.
    double membrane_spring = 0;

    /// What an edge holds. Between cells, both are false.
    bool fixes_displacement = false;
    bool fixes_slope        = false;

    bool conserves_energy = true;
    /// Whether the loss of energy has no products of v with w. Only then is the stiffness
    /// matrix symmetric.
    bool symmetric = true;

    /// Whether the stabilization acts on this face.
    bool
    has_springs() const
    {
      return value_spring > 0 || slope_spring > 0;
    }
  };

  /// The law of a flux, which is found by applying it to unit traces. Throws an
  /// InputError if the class breaks a rule of its interface. @p wave_scale is √(D/ρ).
  FaceLaw
  face_law_of(const Flux &flux, double wave_scale);

  /// The same for a support.
  FaceLaw
  face_law_of(const Support &support, double wave_scale);
} // namespace ledg::internal

#endif
