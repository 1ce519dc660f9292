#ifndef ledg_problem_attachments_h
#define ledg_problem_attachments_h

#include "problem/formula.h"

#include <map>
#include <vector>

namespace ledg::internal
{
  /// An item of a list in the section Points, or a probe.
  struct PointItem
  {
    /// Whether the coordinates depend on t.
    bool
    moves() const;

    /// A mesh file's name for some points. If it is empty, the coordinates count.
    std::string               name;
    std::array<Expression, 3> coordinates;
    Formula                   value;
  };

  /// An entry that attaches masses, springs or the like to points.
  struct PointList
  {
    /// What one of them is, and when it acts.
    struct Kind
    {
      /// For pictures, like "mass"; and for messages, like "a point mass".
      std::string name, description;
      bool        acts_at_rest;
    };

    std::string            entry;
    Kind                   kind;
    std::vector<PointItem> items;
  };

  /// An item of a list in the section Boundary: the name of some edges, and their
  /// formulas.
  struct EdgeItem
  {
    std::string          name;
    std::vector<Formula> values;
  };

  /// The items of such a list, by the boundary id of each edge that they name.
  using EdgeItems = std::multimap<unsigned int, EdgeItem>;

  /// What a list of the section Boundary does to the bending of its edges.
  enum class EdgeAction
  {
    /// A force against u or its rate, like that of a spring.
    resists_displacement,
    /// A moment against ∂ₙu or its rate.
    resists_slope,
    // The others are loads, and may depend on t.
    displacement,
    slope,
    moment,
    shear_force
  };

  /// Whether the action is given, and so no response to the motion.
  bool
  is_load(EdgeAction action);

  /// An entry with one formula for each of some edges.
  struct EdgeList
  {
    std::string           entry;
    EdgeAction            action;
    std::vector<EdgeItem> items;
  };

  /// What acts at points and along edges, by the names that the user gave. The choice of
  /// a mesh and the checks go through the lists, and so serve a new entry unchanged.
  struct Attachments
  {
    /// The items of the PointList of this @p entry.
    const std::vector<PointItem> &
    point_items(const std::string &entry) const;

    /// The items of the EdgeList of this @p entry.
    const std::vector<EdgeItem> &
    edge_items(const std::string &entry) const;

    /// Whether some edge is given an item with one of these @p actions.
    bool
    has(std::initializer_list<EdgeAction> actions) const;

    std::vector<PointItem> forces, supports;
    /// Those that act at rest come first.
    std::vector<PointList> point_lists;
    std::vector<EdgeList>  edge_lists;
    /// These two act in the plane.
    std::vector<EdgeItem> tractions, held_in_plane;
  };
} // namespace ledg::internal

#endif
