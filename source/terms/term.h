#ifndef ledg_terms_term_h
#define ledg_terms_term_h

// The kinds of term that the equation has besides inertia and bending. Analyses and
// integrators take them as lists, and know no term by name.

#include "space/probes.h"
#include "space/rigid_motions.h"
#include "space/state.h"
#include "space/weighted_mass.h"

namespace ledg::internal
{
  struct Energy
  {
    double kinetic    = 0;
    double bending    = 0;
    double springs    = 0;
    double foundation = 0;
    double nonlinear  = 0;
    double tension    = 0;
    /// Of springs at edges and points.
    double mounts     = 0;
    double stretching = 0;

    double
    total() const
    {
      return kinetic + bending + springs + foundation + nonlinear + tension + mounts +
             stretching;
    }

    Energy &
    operator+=(const Energy &other)
    {
      for (double Energy::*part : {&Energy::kinetic,
                                   &Energy::bending,
                                   &Energy::springs,
                                   &Energy::foundation,
                                   &Energy::nonlinear,
                                   &Energy::tension,
                                   &Energy::mounts,
                                   &Energy::stretching})
        this->*part += other.*part;
      return *this;
    }
  };

  /// Null stands for zero.
  struct Motion
  {
    const Field *u = nullptr;
    const Field *v = nullptr;
  };

  /// Forces on the plate, by the name of what exerts them.
  using NamedForces = std::map<std::string, double>;

  /// Picks a sum of the stiffness, damping and mass matrices.
  struct MatrixFactors
  {
    double stiffness = 0;
    double damping   = 0;
    double mass      = 0;
  };

  /// What terms add their matrices to.
  class MatrixAssembler
  {
  public:
    virtual ~MatrixAssembler() = default;

    /// Adds factor ∫ c φ ψ, for c at this rank's nodes. Null stands for c = 1.
    virtual void
    add_diagonal(double factor, const double *c) = 0;

    /// Multiplies a matrix with rows of this length by a symmetric one, from the left.
    using Weights = std::function<void(const double *in, std::size_t width, double *out)>;

    /// Adds @p factor aᵀ W a. Cell after cell, @p a has @p n_rows linear forms of its
    /// unknowns. The @p cells are given by the global indices of their first unknowns.
    virtual void
    add_product(double                          factor,
                const std::vector<std::size_t> &cells,
                std::size_t                     n_rows,
                const double                   *a,
                const Weights                  &weights) = 0;

    /// A term may bring unknowns of its own, which no right side loads. They have no
    /// mass, and a positive matrix among themselves, so the solver eliminates them.
    std::size_t n_extras = 0;

    /// Adds the block of the @p extras with each other, by rows, and that with the @p
    /// cells, laid out as in add_product().
    virtual void
    add_extras(const std::vector<std::size_t> &extras,
               const double                   *own,
               const std::vector<std::size_t> &cells,
               const double                   *coupling) = 0;

    /// Adds @p factor ∫ c φ ψ, for any coefficient.
    void
    add_weighted_mass(const Space &space, double factor, const WeightedMass &c);

    /// Adds Σ factors[p] δₚ δₚᵀ. Called on all ranks.
    void
    add_points(const Probes &points, const std::vector<double> &factors);

    /// How many times the bending term's stiffness, over ρ, is still to be added.
    double bending = 0;
  };

  /// A term S u + C v on the left side of the equation, with symmetric S and C.
  class LinearTerm
  {
  public:
    virtual ~LinearTerm() = default;

    /// Called on all ranks, before the chunks of a sweep.
    virtual void
    prepare(const Motion & /*motion*/)
    {}

    /// out += factor × the term, as values at the chunk's nodes.
    virtual void
    add(const Chunk &chunk, double factor, const Motion &motion, double *out) = 0;

    /// ½ u · S u, over all ranks.
    virtual void
    add_energy(const Field &u, Energy &energy) = 0;

    virtual void
    add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const = 0;

    /// Drops the @p motions that S resists, however weakly.
    virtual void
    restrain(RigidMotions &motions) const = 0;

    /// A term that ties the plate to the ground at named places adds its forces there.
    /// Called on all ranks.
    virtual void
    add_reactions(const Motion & /*motion*/, NamedForces & /*reactions*/) const
    {}

    /// The number by which that matrix multiplies, if it does no more.
    virtual std::optional<double>
    as_number(const MatrixFactors & /*factors*/) const
    {
      return std::nullopt;
    }

    /// The stiffness of a uniform foundation that the term includes. It only adds to each
    /// frequency², so eigensolvers take it out.
    virtual double
    uniform_stiffness() const
    {
      return 0;
    }
  };

  /// What is asked of a nonlinear term N.
  struct NonlinearArgument
  {
    enum class Kind
    {
      /// N(u).
      value,
      /// The mean of N from u, half a `span` before the time, to the other field, as long
      /// after it.
      mean,
      /// N'(u) times the other field.
      derivative
    };

    Kind         kind;
    double       time;
    const Field *u;
    const Field *other = nullptr;
    double       span  = 0;
    /// On the supports' motion.
    double load_factor = 1;
  };

  /// A term N(u) on the left side, which is the gradient of an energy.
  class NonlinearTerm
  {
  public:
    virtual ~NonlinearTerm() = default;

    /// Called on all ranks, before the chunks of a sweep.
    virtual void
    prepare(const NonlinearArgument & /*argument*/)
    {}

    /// out += factor × what is asked, as values at the chunk's nodes.
    virtual void
    add(const Chunk             &chunk,
        double                   factor,
        const NonlinearArgument &argument,
        double                  *out) = 0;

    virtual void
    add_energy(double time, const Field &u, Energy &energy) = 0;

    /// N'(u), for matrices. Null stands for u = 0.
    virtual std::shared_ptr<LinearTerm>
    linearized(const Field *u, double load_factor) = 0;
  };
} // namespace ledg::internal

#endif
