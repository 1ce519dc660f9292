#include "problem/attachments.h"

#include <algorithm>
#include <functional>
#include <stdexcept>

namespace ledg::internal
{
  namespace
  {
    template <typename List>
    const auto &
    items_of(const std::vector<List> &lists, const std::string &entry)
    {
      for (const List &list : lists)
        if (list.entry == entry)
          return list.items;
      throw std::logic_error("There is no list " + entry);
    }
  } // namespace

  bool
  PointItem::moves() const
  {
    return std::any_of(
      coordinates.begin(), coordinates.end(), std::mem_fn(&Expression::depends_on_time));
  }

  bool
  is_load(const EdgeAction action)
  {
    return action != EdgeAction::resists_displacement &&
           action != EdgeAction::resists_slope;
  }

  const std::vector<PointItem> &
  Attachments::point_items(const std::string &entry) const
  {
    return items_of(point_lists, entry);
  }

  const std::vector<EdgeItem> &
  Attachments::edge_items(const std::string &entry) const
  {
    return items_of(edge_lists, entry);
  }

  bool
  Attachments::has(const std::initializer_list<EdgeAction> actions) const
  {
    return std::any_of(edge_lists.begin(), edge_lists.end(), [&](const EdgeList &list) {
      return !list.items.empty() &&
             std::count(actions.begin(), actions.end(), list.action) > 0;
    });
  }
} // namespace ledg::internal
