#ifndef ledg_terms_dynamics_h
#define ledg_terms_dynamics_h

#include "bending/bending.h"
#include "terms/inertia.h"
#include "terms/load.h"
#include "terms/term.h"

namespace ledg::internal
{
  /// The equation's terms besides bending and a uniform inertia.
  struct Terms
  {
    std::vector<std::shared_ptr<LinearTerm>>    linear;
    std::vector<std::shared_ptr<NonlinearTerm>> nonlinear;
    Loads                                       loads;
    /// R, the mass matrix over that of the typical ρ. Null for R = 1.
    std::shared_ptr<const Inertia> inertia = {};
  };

  /// The whole discrete equation, as ∂ₜ state = rates(t, state):
  ///
  ///     u_t = v,   κ_t = H v,
  ///     ρ R v_t = bending - linear terms - nonlinear terms + loads.
  ///
  /// Copies share their parts. All members are called on all ranks.
  class Dynamics
  {
  public:
    /// Puts the terms together.
    Dynamics(Equation equation, std::shared_ptr<Bending> bending, Terms terms);

    using Rates    = std::array<const double *, max_fields>;
    using Consumer = std::function<void(const Chunk &, const Rates &)>;

    /// Passes the rates to @p consume, chunk by chunk. It must not change @p state.
    void
    sweep(double time, const State &state, const Consumer &consume) const;

    /// Does as sweep(), but passes R times the rate of v.
    void
    sweep_forces(double time, const State &state, const Consumer &consume) const;

    /// The rate of v alone.
    Field
    acceleration(double time, const State &state) const;

    /// Writes the rates of all fields into @p result.
    void
    rates(double time, const State &state, State &result) const;

    /// Makes the curvature fields the discrete second derivatives of u.
    void
    derive_curvature(State &state) const;

    /// The state with the displacement @p u, its curvature, and no velocity.
    State
    state_at_rest(const Field &u) const;

    /// The energy of a @p state. The @p time says where the supports are.
    Energy
    energy(const State &state, double time = 0) const;

    /// result = K u / ρ, for the stiffness K of the bending term and the linear terms.
    /// It leaves @p u and its curvature in @p work.
    void
    elastic_force(const Field &u, State &work, Field &result) const;

    /// x ← R x.
    void
    multiply_by_inertia(Field &x) const;

    /// x ← R⁻¹ x.
    void
    divide_by_inertia(Field &x) const;

    /// What a term's uniform foundation adds to every frequency², if that is the same.
    double
    offset_of(const LinearTerm &term) const;

    /// a · R b, in which R⁻¹ K is symmetric.
    double
    product(const Field &a, const Field &b) const;

    /// The L2 norm.
    double
    norm(const Field &field) const;

    /// The equation without its loads and nonlinear terms.
    Dynamics
    linear_part() const;

    /// The equation for small motion about @p u, without loads. Null stands for u = 0.
    Dynamics
    linearized(const Field *u = nullptr, double load_factor = 1) const;

    /// The motions that neither the bending term nor a linear term resists. They are
    /// orthonormal in product().
    std::vector<Field>
    rigid_motions() const;

    /// A basis of the span of @p fields that is orthonormal in product(). They are values
    /// at this rank's nodes.
    std::vector<Field>
    orthonormal(const std::vector<std::vector<double>> &fields) const;

    /// Takes out of @p u its part along such orthonormal @p motions.
    void
    remove(const std::vector<Field> &motions, Field &u) const;

    /// Whether any linear term acts on v.
    bool
    is_damped() const;

    /// out += factor × the linear terms.
    void
    add_linear_terms(double factor, const Motion &motion, Field &out) const;

    /// out += factor × the nonlinear terms.
    void
    add_nonlinear_terms(double                   factor,
                        const NonlinearArgument &argument,
                        Field                   &out) const;

    /// out += factor × the loads.
    void
    add_loads(double time, double factor, Field &out) const;

    /// Throws an InputError on all ranks, if a load has given a value that is not finite.
    void
    report_faults() const;

    const Space             &space;
    Equation                 equation;
    std::shared_ptr<Bending> bending;
    Terms                    terms;

  private:
    /// Passes on the rates, with that of v times R, or else @p over_density.
    void
    sweep_terms(double          time,
                const State    &state,
                bool            over_density,
                const Consumer &consume) const;
  };
} // namespace ledg::internal

#endif
