#ifndef ledg_accuracy_refinement_plan_h
#define ledg_accuracy_refinement_plan_h

#include "accuracy/discrete_problem.h"
#include "space/cell_parts.h"

namespace ledg::internal
{
  /// On a beam, a point or a jump within a cell leaves an error of the order of that
  /// cell's length. So does a jump of the data along a plate's edge. The check halves
  /// such a cell so many times.
  constexpr unsigned int levels_on_a_line = 3;

  /// A plan for halving some of a mesh's cells, and some of their parts in turn. Each
  /// rank plans for its own.
  class RefinementPlan
  {
  public:
    /// Starts a plan that halves nothing. It keeps a reference to the @p space.
    explicit RefinementPlan(const Space &space);

    /// Halves a @p cell once.
    void
    add_cell(std::size_t cell);

    /// Halves each cell once.
    void
    add_all_cells();

    /// Halves a cell so many times: all over, or if the @p part is a face, towards that.
    /// With @p is_wanted, it goes on only in the parts for which that holds.
    void
    add_part(const CellPart                              &part,
             unsigned int                                 n_levels,
             const std::function<bool(const CellPart &)> &is_wanted = {});

    /// Halves the cells at a point so many times. Called on all ranks.
    void
    add_point(const Position &point, unsigned int n_levels);

    /// Halves the cells in which a @p formula jumps or peaks; and if that is all in a
    /// small spot, goes on until the cells there are about as small. With @p on_edges,
    /// only its values on edges and lines count.
    void
    add_sharp_data(const CellQuadrature &fine, const Expression &formula, bool on_edges);

    /// Takes what another plan for this mesh does with a cell, and else halves that once.
    void
    adopt(const RefinementPlan &other, std::size_t cell);

    /// Whether it halves this @p cell.
    bool
    has(std::size_t cell) const;

    /// Whether it halves a part of any cell again.
    bool
    halves_any_twice() const;

    /// Adds the plans of all ranks to the @p discretization of this mesh. Returns how
    /// many cells that makes, roughly.
    double
    add_to(Discretization &discretization) const;

  private:
    /// A part of a cell, and its cell_key().
    struct Part : CellPart
    {
      std::uint64_t key = 0;
    };

    /// The part that is all of a @p cell.
    Part
    whole(std::size_t cell) const;

    /// The halves of a @p part; of a part of a face, only those on it.
    std::vector<Part>
    children_of(const Part &part) const;

    /// Halves a @p part, unless it is too small for that.
    void
    add(const Part &part);

    /// Does for one cell or face what add_sharp_data() says.
    void
    add_sharp_parts(const Part &start, const std::function<bool(const Part &)> &is_sharp);

    const Space                                   &space;
    std::map<std::size_t, std::set<std::uint64_t>> keys;
  };

  /// A plan that halves the cells in which a higher degree gains little: at
  /// singularities, and at data that the cells do not follow. Called on all ranks.
  RefinementPlan
  plan_at_features(const DiscreteProblem &problem);

  /// Adds to a @p plan ever smaller cells towards each step of a beam's stiffness. The
  /// error from such a step goes as its cell's length, times a factor that varies widely
  /// with its place in the cell. So a check needs far smaller cells there to be the
  /// better solve. A refinement does without, for its later rounds would then end in
  /// round-off.
  void
  halve_towards_steps(const DiscreteProblem &problem, RefinementPlan &plan);

  /// Whether data that the cells do not follow are confined to a small spot of one.
  /// Called on all ranks.
  bool
  has_narrow_data(const DiscreteProblem &problem);
} // namespace ledg::internal

#endif
