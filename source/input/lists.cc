#include "input/lists.h"

#include "base/text.h"
#include "input/readers.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {

    /// A name has blanks, hyphens and the like, but none of a formula's other signs.
    bool
    is_name(const Value &place)
    {
      const std::string &text = place.text;
      return unquoted(text) != text ||
             (!text.empty() && text.find_first_of(",*/+^(") == std::string::npos &&
              std::string("0123456789.-").find(text[0]) == std::string::npos &&
              text != "t" &&
              !place.with(text.substr(0, text.find('-'))).is_constant_name());
    }
  } // namespace

  std::vector<PointItem>
  read_points(const Value &value, const Settings &settings, const PointValue kind)
  {
    const Symbols          time{{"t", Expression::variable(variables::t)}};
    std::vector<PointItem> items;
    for (const Value &piece : value.pieces(';'))
      {
        const std::size_t colon = kind == PointValue::none ?
                                    std::string::npos :
                                    without_quotations(piece.text).find(':');
        const Value       place = piece.with(piece.text.substr(0, colon));
        PointItem        &item  = items.emplace_back();
        if (is_name(place))
          item.name = place.word();
        else
          {
            const std::vector<Value> coordinates = place.pieces();
            if (coordinates.size() != settings.mesh.dim)
              value.fail(concat("the point '",
                                place.text,
                                "' needs ",
                                settings.mesh.dim,
                                " coordinate(s), and a semicolon before the next point",
                                decimal_hint));
            for (unsigned int d = 0; d < settings.mesh.dim; ++d)
              item.coordinates[d] =
                coordinates[d]
                  .formula(kind == PointValue::force ? time : Symbols())
                  .expression;
          }

        item.value = {0., piece.text, value.place};
        if (colon != std::string::npos)
          {
            const Value given     = piece.with(piece.text.substr(colon + 1));
            item.value.expression = kind == PointValue::size ?
                                      given.not_negative() :
                                      given.formula(time).expression;
          }
        else if (kind == PointValue::size || kind == PointValue::force)
          value.fail("expected 'point: value', but found '" + piece.text + "'");
      }
    return items;
  }

  std::vector<EdgeItem>
  read_edge_items(const Value       &value,
                  const Settings    &settings,
                  const bool         in_time,
                  const unsigned int n_values)
  {
    std::vector<EdgeItem> items;
    for (const Value &piece : value.pieces(';'))
      {
        const std::size_t        colon = without_quotations(piece.text).find(':');
        const std::vector<Value> texts =
          piece.with(piece.text.substr(colon + 1)).pieces();
        if (colon == std::string::npos || texts.size() != n_values)
          value.fail(
            concat("expected an edge, a colon and ",
                   n_values,
                   " value(s), and a semicolon before the next edge, but found '",
                   piece.text,
                   '\'',
                   decimal_hint));
        std::vector<Formula> values;
        values.reserve(n_values);
        for (const Value &text : texts)
          values.push_back(read_field(
            text,
            settings,
            in_time ? Symbols{{"t", Expression::variable(variables::t)}} : Symbols()));
        for (const Value &edge : piece.with(piece.text.substr(0, colon)).pieces())
          items.push_back({edge.word(), values});
      }
    return items;
  }

  void
  read_point_list(const Value &value, Settings &settings, const PointList::Kind &kind)
  {
    std::vector<PointList> &lists = settings.attachments.point_lists;
    lists.push_back({value.entry, kind, read_points(value, settings, PointValue::size)});
    std::stable_partition(lists.begin(), lists.end(), [](const PointList &list) {
      return list.kind.acts_at_rest;
    });
  }

  void
  read_edge_list(const Value &value, Settings &settings, const EdgeAction action)
  {
    settings.attachments.edge_lists.push_back(
      {value.entry, action, read_edge_items(value, settings, is_load(action))});
  }
} // namespace ledg::internal
