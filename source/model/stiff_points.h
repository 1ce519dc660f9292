#ifndef ledg_model_stiff_points_h
#define ledg_model_stiff_points_h

#include "model/structure.h"

namespace ledg::internal
{
  /// The point supports, and the point springs that are so much stiffer than their cells
  /// that they act as supports. All members are called on all ranks.
  class StiffPoints
  {
  public:
    /// Picks those of a @p structure, to which it keeps a reference.
    explicit StiffPoints(const Structure &structure);

    /// What round-off in u has taken from their forces k u in an equilibrium @p state.
    /// The equation's residual shows that.
    std::map<std::string, double>
    correction(const State &state) const;

    /// The norm of the terms that add up to their forces k u. The forces' round-off is in
    /// proportion to it.
    double
    size_of_terms(const Field &u) const;

    /// Warns of the first that is well within a cell of another, or of a supported edge.
    void
    warn_if_crowded(std::vector<std::string> &warnings) const;

  private:
    /// Two of the points, the second within a cell's extent of the first.
    std::optional<std::array<std::size_t, 2>>
    close_pair() const;

    const Dynamics          &dynamics;
    std::vector<std::string> names;
    std::vector<double>      stiffnesses;
    /// Empty if there are none.
    std::optional<Probes> points;
  };
} // namespace ledg::internal

#endif
