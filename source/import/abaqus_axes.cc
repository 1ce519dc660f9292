#include "import/abaqus_axes.h"

#include <cmath>

namespace ledg::internal
{
  Position
  point_at(const DeckLine                      &line,
           const std::vector<std::string_view> &fields,
           const std::size_t                    first)
  {
    Position point{};
    for (std::size_t d = 0; d < 3 && first + d < fields.size(); ++d)
      point[d] = line.real(fields[first + d]);
    return point;
  }

  LocalSystem
  system_of(const AbaqusCard &card)
  {
    LocalSystem system;
    if (card.data.empty())
      return system;
    const std::vector<std::string_view> first = abaqus_fields(card.data[0].text);
    system.origin                             = point_at(card.data[0], first, 0);
    if (first.size() <= 3)
      return system;

    const Position x = point_at(card.data[0], first, 3) - system.origin;
    Position       z{{0, 0, 1}};
    if (card.data.size() > 1)
      z = cross(
        x, point_at(card.data[1], abaqus_fields(card.data[1].text), 0) - system.origin);
    const std::optional<LocalSystem> turned = LocalSystem::along(system.origin, z, x);
    if (!turned)
      card.line.fail("the points of " + card.title + " span no plane.");
    return *turned;
  }

  void
  place_instance(const DeckText::Lines &data, std::vector<Position> &nodes)
  {
    using Fields = std::vector<std::string_view>;
    if (data.empty())
      return;
    const Fields first = abaqus_fields(data[0].text);
    if (data.size() > 2 || first.size() > 3)
      data.back().fail(
        "an *INSTANCE takes one line for its translation, and one for its rotation.");
    const Position shift = point_at(data[0], first, 0);
    for (Position &node : nodes)
      node = node + shift;

    const Fields second = data.size() > 1 ? abaqus_fields(data[1].text) : Fields();
    const double angle  = second.size() > 6 ? degree * data[1].real(second[6]) : 0;
    if (angle == 0)
      return;
    const Position origin = point_at(data[1], second, 0);
    const Position reach  = point_at(data[1], second, 3) - origin;
    if (norm(reach) == 0)
      data[1].fail("the two points on the axis of rotation are the same.");

    // Rodrigues's formula.
    const Position axis = unit(reach);
    for (Position &node : nodes)
      {
        const Position across = cross(axis, node - origin);
        node =
          node + std::sin(angle) * across + (1 - std::cos(angle)) * cross(axis, across);
      }
  }
} // namespace ledg::internal
