#ifndef ledg_postprocess_reactions_h
#define ledg_postprocess_reactions_h

#include "model/structure.h"

#include <ledg/output/result.h>

#include <complex>

namespace ledg::internal
{
  /// The forces on the plate from each edge, line, support, spring and damper, and from
  /// the foundation and the damping. All members are called on all ranks.
  class Reactions
  {
  public:
    /// Finds the work of lifting each support. It keeps a reference to the @p structure.
    explicit Reactions(const Structure &structure);

    /// The reactions that are linear in the displacement of a @p state, with the supports
    /// at rest.
    NamedForces
    elastic(const State &state) const;

    /// What the supports' given motion adds to those, or its first @p derivative in time.
    NamedForces
    of_supports(double time, unsigned int derivative) const;

    /// The reactions to a velocity: of dampers, of μ, and of edges that lose energy.
    NamedForces
    viscous(const Field &v) const;

    /// The resultant of a @p term that acts all over the plate, like f'(0) u.
    NamedForces
    of_foundation(LinearTerm &term, const Field &u) const;

    /// The resultant of f(u).
    NamedForces
    of_nonlinearity(const Field &u) const;

    /// What the stretching's membrane forces add at the edges.
    NamedForces
    of_stretching(double time, const Field &u) const;

    /// The sum of elastic(), of_supports() and viscous(), with Rayleigh's β unless it is
    /// @p at_rest.
    NamedForces
    linear(double time, const State &state, bool at_rest) const;

    /// The sum of linear(), of_nonlinearity() and of_stretching().
    NamedForces
    all(double time, const State &state, bool at_rest) const;

    /// The integral of a @p field.
    double
    total(const Field &field) const;

    /// The resultant of the loads that move no support.
    struct TotalLoad
    {
      double sum;
      /// The sum of their sizes, which a couple has too.
      double size;
    };

    /// That resultant at a @p time.
    TotalLoad
    loads_at(double time) const;

    /// A warning if the @p loads and the @p forces do not add up to the @p inertia. The
    /// @p result has the largest u.
    std::optional<std::string>
    imbalance(const TotalLoad                                   &loads,
              const std::map<std::string, std::complex<double>> &forces,
              std::complex<double>                               inertia,
              const Result                                      &result) const;

    /// Sets the result's reactions to the @p forces, and its balance. @p acceleration is
    /// null at rest. Warns if they do not add up.
    void
    report(NamedForces               forces,
           double                    time,
           const Field              *acceleration,
           Result                   &result,
           std::vector<std::string> &warnings) const;

    const Structure &structure;
    /// The names of the two that are spread over the plate. They differ from any edge's.
    std::string foundation = "foundation";
    std::string damping    = "damping";

  private:
    /// A linear form that reads few of an array's entries, on this rank.
    using SparseForm = std::vector<std::pair<std::size_t, double>>;

    /// A support's force, as linear forms. It is the work that it takes to lift the
    /// support by 1, while u stays.
    struct UnitLift
    {
      std::string name;
      /// Of each field of a state, of the membrane's work on G u, and of v.
      std::array<SparseForm, max_fields> of_fields;
      SparseForm                         of_slopes, of_velocity;
      /// See Lifting.
      std::map<std::array<std::size_t, 3>, double> anchors;
    };

    /// The forms of one @p edge or line.
    UnitLift
    lift_by_one(unsigned int edge) const;

    /// Adds those that the linear terms name.
    void
    add_forces_of_mounts(const Motion &motion, NamedForces &forces) const;

    /// The forces of the edges and lines, for a @p state and the membrane's @p
    /// work_on_slopes. Either may be empty.
    NamedForces
    of_edges(const State &state, const std::vector<double> &work_on_slopes) const;

    const Space          &space;
    const Dynamics       &dynamics;
    std::vector<UnitLift> lifts;
  };

  /// Adds @p factor times the forces of a @p term to a @p sum.
  void
  add_forces(double factor, const NamedForces &term, NamedForces &sum);
} // namespace ledg::internal

#endif
