#include "model/data_features.h"

#include "formula/calculus.h"
#include "formula/separation.h"
#include "model/supports.h"

namespace ledg::internal
{
  namespace
  {
    void
    add_shapes(const Expression &formula, std::vector<Expression> &shapes)
    {
      for (const Expression &shape : formula.depends_on_time() ?
                                       separate_time(formula).space_factors :
                                       std::vector{formula})
        if (varies_in_space(shape) &&
            std::find(shapes.begin(), shapes.end(), shape) == shapes.end())
          shapes.push_back(shape);
    }

    std::vector<double>
    breaks_along(const Expression  &formula,
                 const unsigned int direction,
                 const Interval    &span)
    {
      const Bounds bounds(formula, 2);
      return isolate_breaks(
        span, std::numeric_limits<double>::digits - 1, [&](const Interval &piece) {
          Bounds::Box box{};
          box[direction] = {std::nextafter(piece.low, -HUGE_VAL),
                            std::nextafter(piece.high, HUGE_VAL)};
          return bounds.over(box).has_break;
        });
    }

    bool
    depends_only_on(const Expression &formula, const unsigned int direction)
    {
      for (unsigned int variable = 0; variable < variables::first_stored; ++variable)
        if (depends_on(formula, variable) != (variable == direction))
          return false;
      return true;
    }
  } // namespace

  std::vector<Expression>
  data_in_cells(const Settings &settings)
  {
    const Equation         &equation = settings.equation;
    const Material         &material = equation.material;
    std::vector<Expression> shapes;
    add_shapes(material.stiffness.expression, shapes);
    for (const Expression &modulus : material.moduli)
      add_shapes(modulus, shapes);
    for (const Formula *formula :
         {&material.density, &material.foundation, &material.damping})
      add_shapes(formula->expression, shapes);
    for (std::size_t k = 0; equation.tension && k < 3; ++k)
      add_shapes((*equation.tension)[k].expression, shapes);
    for (const double u : {-1, 1})
      add_shapes(substitute(settings.nonlinearity.expression,
                            {{Expression::variable(variables::u), u}}),
                 shapes);

    if (settings.has_loads())
      add_shapes(settings.is_transient() ? equation.forcing.expression :
                                           at_start(equation.forcing.expression),
                 shapes);
    for (const std::optional<Formula> &initial : settings.initial)
      if (initial && settings.is_transient())
        add_shapes(at_start(initial->expression), shapes);
    return shapes;
  }

  std::vector<Expression>
  data_on_edges(const Settings &settings)
  {
    const Attachments                         &given = settings.attachments;
    std::vector<const std::vector<EdgeItem> *> lists;
    for (const EdgeList &list : given.edge_lists)
      if (!is_load(list.action))
        lists.push_back(&list.items);
    lists.push_back(&given.tractions);
    for (const EdgeList &list : given.edge_lists)
      if (is_load(list.action) && settings.has_loads())
        lists.push_back(&list.items);

    std::vector<Expression> shapes;
    for (const std::vector<EdgeItem> *items : lists)
      for (const EdgeItem &item : *items)
        for (const Formula &formula : item.values)
          add_shapes(formula.expression, shapes);
    return shapes;
  }

  std::vector<double>
  trial_times(const double end_time)
  {
    constexpr unsigned int n_times = 12;
    std::vector<double>    times(end_time > 0 ? n_times : 1);
    for (unsigned int k = 0; k < times.size(); ++k)
      times[k] = end_time * (k + 0.437) / n_times;
    return times;
  }

  std::vector<Position>
  fixed_points(const Settings &settings, const Mesh &mesh)
  {
    const Attachments     &given = settings.attachments;
    std::vector<PointItem> items = given.supports;
    for (const PointItem &force : given.forces)
      if (settings.has_loads() && !(force.moves() && settings.is_transient()))
        items.push_back(force);
    for (const PointList &list : given.point_lists)
      items.insert(items.end(), list.items.begin(), list.items.end());
    return positions_of(at_points(mesh, items));
  }

  std::vector<double>
  isolate_breaks(const Interval                              &span,
                 const int                                    n_halvings,
                 const std::function<bool(const Interval &)> &has_break)
  {
    constexpr std::size_t most_pieces = 2000;

    std::vector pieces{span};
    for (int i = 0; i < n_halvings; ++i)
      {
        std::vector<Interval> halves;
        for (const auto &[low, high] : pieces)
          for (const Interval &half :
               {Interval{low, (low + high) / 2}, {(low + high) / 2, high}})
            if (has_break(half) && (halves.empty() || half.high > halves.back().high))
              halves.push_back(half);
        if (halves.size() > most_pieces)
          return {};
        pieces = halves;
      }

    std::vector<double> breaks;
    breaks.reserve(pieces.size());
    for (const auto &[low, high] : pieces)
      breaks.push_back((low + high) / 2);
    return breaks;
  }

  // They are those of its largest parts that depend on that coordinate alone.
  std::vector<double>
  breaks_of(const Expression &formula, const unsigned int direction, const Interval &span)
  {
    std::vector<double>  breaks;
    std::set<Expression> seen;
    for (std::vector parts{formula}; !parts.empty();)
      {
        const Expression part = parts.back();
        parts.pop_back();
        if (!seen.insert(part).second || is_smooth_in_space(part))
          continue;
        if (depends_only_on(part, direction))
          for (const double x : breaks_along(part, direction, span))
            breaks.push_back(x);
        else
          parts.insert(parts.end(), part.arguments().begin(), part.arguments().end());
      }
    return breaks;
  }
} // namespace ledg::internal
