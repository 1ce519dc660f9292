#ifndef ledg_terms_dynamics_h
#define ledg_terms_dynamics_h

#include "bending/bending.h"
#include "terms/load.h"
#include "terms/reaction.h"

namespace ledg::internal
{
  struct Energy
  {
    double kinetic    = 0;
    double bending    = 0;
    double springs    = 0;
    double foundation = 0;
    double nonlinear  = 0;

    double
    total() const;
  };

  /// The whole discrete equation, as ∂ₜ state = rates(t, state). Copies share their
  /// parts.
  class Dynamics
  {
  public:
    /// @p reaction and @p load may be null.
    Dynamics(Equation                  equation,
             std::shared_ptr<Bending>  bending,
             std::shared_ptr<Reaction> reaction,
             std::shared_ptr<Load>     load);

    using Rates    = std::array<const double *, max_fields>;
    using Consumer = std::function<void(const Chunk &, const Rates &)>;

    /// Passes the rates to @p consume, chunk by chunk. It must not change @p state.
    void
    sweep(double time, const State &state, const Consumer &consume) const;

    void
    rates(double time, const State &state, State &result) const;

    /// Makes the curvature fields the discrete second derivatives of u.
    void
    derive_curvature(State &state) const;

    Energy
    energy(const State &state) const;

    /// The L2 norm.
    double
    norm(const Field &field) const;

    /// Without f and g.
    Dynamics
    linear_part() const;

    const Space              &space;
    Equation                  equation;
    std::shared_ptr<Bending>  bending;
    std::shared_ptr<Reaction> reaction;
    std::shared_ptr<Load>     load;
  };
} // namespace ledg::internal

#endif
