#ifndef ledg_algebra_stiffness_h
#define ledg_algebra_stiffness_h

#include "algebra/sparse_solver.h"
#include "terms/dynamics.h"

namespace ledg::internal
{
  /// A mode that hardly bends: a rigid motion, or one of a body on soft springs.
  struct SoftMode
  {
    /// Without the Stiffness::offset.
    double eigenvalue;
    Field  shape;
  };

  /// The stiffness matrix K and its shifted inverses. K gives the acceleration -K u of a
  /// plate at rest under the bending term and the linear terms. Its eigenvalues are the
  /// squares of the frequencies. All but rayleigh_quotient() leave out the `offset`. With
  /// an Inertia, a shift stands for that multiple of R.
  class Stiffness
  {
  public:
    /// Takes the terms of a @p linear equation. Throws an InputError if K is not
    /// symmetric.
    explicit Stiffness(const Dynamics &linear);

    /// Goes on with other linear terms, which need new factors.
    void
    set_terms(const Dynamics &other);

    /// result = (K + shift) u.
    void
    apply(const Field &u, double shift, Field &result);

    /// The frequency² of a shape @p u, from its energy, which does not cancel. It sets
    /// the @p parts of that, unless they are null.
    double
    rayleigh_quotient(const Field &u, Energy *parts = nullptr);

    /// Whether the scheme lets more than rigid motions bend without energy: without
    /// springs between its cells, or at the biharmonic model's free edges. Only their
    /// frequency tells those; see is_false_motion().
    bool
    has_false_motions() const;

    /// Whether a shape with this frequency² is one of those.
    bool
    is_false_motion(double eigenvalue) const;

    /// Has these @p modes solved for apart. The factors then serve shifts near 0 as well,
    /// although round-off in the matrix would outweigh what holds them.
    void
    set_soft_modes(std::vector<SoftMode> modes);

    /// A shift that is well below all eigenvalues that are not 0, as far as they are
    /// known.
    double
    small_shift() const;

    /// Factors K + shift, for a small shift that makes it positive, and returns that.
    double
    factor_below_spectrum();

    /// Factors K with its offset, and with a small shift that keeps it regular.
    void
    factor_as_preconditioner();

    /// Factors K + @p shift. Returns how many eigenvalues lie below -shift, or nothing if
    /// one is there.
    std::optional<std::size_t>
    factor(double shift, bool indefinite);

    /// x ← (K + shift)⁻¹ x, by the factors alone.
    void
    precondition(Field &x) const;

    /// x ← (K + shift)⁻¹ x, for each of the fields and the shift of the factors.
    void
    invert(const std::vector<double *> &fields);

    /// x ← (K + shift)⁻¹ x for a @p shift close to that of the factors, by iteration.
    void
    invert(Field &x, double shift);

    /// The equation, without the terms that are all offset.
    const Dynamics &
    dynamics() const;

    /// Well below any frequency² of a plate of this size, but for soft modes.
    const double scale;
    /// What a uniform foundation adds to every eigenvalue.
    double offset = 0;

  private:
    /// Factors a matrix that is stiffer by far more than its round-off. Returns how many
    /// eigenvalues are negative, of it and among the soft modes.
    std::optional<std::size_t>
    factor_around_soft_modes();

    /// The relative error with which @p solve finds @p u again from its forces.
    double
    error_of(const Field &u, const std::function<void(Field &)> &solve);

    /// The factors' relative error on smooth fields, or 1 if they hold the plate at a
    /// tiny cell. Throws for a beam that iteration does not free.
    double
    measure_error();

    /// x ← (K + shift)⁻¹ x, by GMRES with the factors.
    void
    iterate(Field &x, double shift);

    /// Without the terms that are all offset, and the share in it of the others.
    Dynamics linear;
    double   kept_offset = 0;

    SparseSolver solver;
    /// A field u and its curvature.
    State work;

    double factored_shift = 0;
    /// Of the factors, once measure_error() has run.
    std::optional<double> error;

    std::vector<SoftMode> soft_modes;
    /// While they are solved for apart: K + shift times each, and the inverse of its
    /// matrix among them.
    std::vector<Field>  soft_forces;
    std::vector<double> soft_inverse;
  };
} // namespace ledg::internal

#endif
