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
  /// The energy of a state, by the term that holds it. Each is a column of history.csv.
  struct Energy
  {
    /// The sum of all parts.
    double
    total() const;

    /// Adds part by part.
    Energy &
    operator+=(const Energy &other);

    double kinetic = 0;
    double bending = 0;
    /// Of the scheme's own springs, between the cells and at the edges.
    double springs    = 0;
    double foundation = 0;
    /// ∫ F(u).
    double nonlinear = 0;
    double tension   = 0;
    /// Of the user's springs at edges and points.
    double mounts     = 0;
    double stretching = 0;
  };

  /// The fields u and v that a linear term acts on. Null stands for zero.
  struct Motion
  {
    const Field *u = nullptr;
    const Field *v = nullptr;
  };

  /// Forces on the plate, by the name of what exerts them.
  using NamedForces = std::map<std::string, double>;

  /// The factors of the stiffness, damping and mass matrices in a sum of them.
  struct MatrixFactors
  {
    double stiffness = 0;
    double damping   = 0;
    double mass      = 0;
  };

  /// The sparse matrix that terms add their own to.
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

  /// A term S u + C v on the left side of the equation, with symmetric S and C. All its
  /// members are called on all ranks.
  class LinearTerm
  {
  public:
    virtual ~LinearTerm() = default;

    /// Does what needs the whole field. It is called before the chunks of each sweep.
    virtual void
    prepare(const Motion & /*motion*/)
    {}

    /// Adds @p factor M⁻¹ (S u + C v) to a chunk's values at the nodes, for the mass
    /// matrix M.
    virtual void
    add(const Chunk &chunk, double factor, const Motion &motion, double *out) = 0;

    /// Adds ½ u · S u, over all ranks, to its part of the @p energy.
    virtual void
    add_energy(const Field &u, Energy &energy) = 0;

    /// Adds S and C to the @p matrix, each times its factor.
    virtual void
    add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const = 0;

    /// Drops the @p motions that S resists, however weakly.
    virtual void
    restrain(RigidMotions &motions) const = 0;

    /// Adds the forces with which it acts on the plate, if it ties that to the ground at
    /// named places.
    virtual void
    add_reactions(const Motion & /*motion*/, NamedForces & /*reactions*/) const
    {}

    /// The number by which its matrix multiplies, if that does no more. Solvers without
    /// factors need it.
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
    /// The three things that solvers ask for.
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
    /// The share of their motion that the supports have made.
    double load_factor = 1;
  };

  /// A term N(u) on the left side, which is the gradient of an energy.
  class NonlinearTerm
  {
  public:
    virtual ~NonlinearTerm() = default;

    /// Does what needs the whole field. It is called on all ranks, before the chunks of
    /// each sweep.
    virtual void
    prepare(const NonlinearArgument & /*argument*/)
    {}

    /// Adds @p factor M⁻¹ times what is asked to a chunk's values at the nodes.
    virtual void
    add(const Chunk             &chunk,
        double                   factor,
        const NonlinearArgument &argument,
        double                  *out) = 0;

    /// Adds the energy whose gradient it is, over all ranks, to its part of the @p
    /// energy.
    virtual void
    add_energy(double time, const Field &u, Energy &energy) = 0;

    /// The linear term N'(u), for matrices. Null stands for u = 0. The supports have
    /// moved by the @p load_factor.
    virtual std::shared_ptr<LinearTerm>
    linearized(const Field *u, double load_factor) = 0;
  };
} // namespace ledg::internal

#endif
