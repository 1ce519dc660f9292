#include "model/edge_checks.h"

#include "base/collective.h"
#include "base/gather.h"
#include "base/text.h"
#include "formula/separation.h"
#include "mesh/faces.h"
#include "model/data_features.h"
#include "space/edge_quadrature.h"
#include "space/grid.h"

namespace ledg::internal
{
  namespace
  {
    /// A jump or a misfit counts from this share of the data's range on.
    constexpr double noticeable_jump = 0.05;

    /// A formula's value just within the end of a face.
    struct End
    {
      double       x, y;
      unsigned int edge;
      double       value;
    };

    /// What a formula does along some edges at one time, as far as this rank sees it.
    struct Trace
    {
      double least = HUGE_VAL;
      double most  = -HUGE_VAL;
      /// The largest distance from its projection, and where that is.
      double   misfit = 0;
      Position place{};
      /// Of a plate's faces.
      std::vector<End> ends;
    };

    void
    add_to_trace(const CellQuadrature &fine,
                 const unsigned int    edge,
                 const Formula        &formula,
                 const double          time,
                 Trace                &trace)
    {
      const Space   &space = fine.space;
      EdgeQuadrature quadrature(fine, edge, formula, time);
      Program        program({formula.expression});
      program.set_time(time);

      const auto follow_face = [&](const EdgeQuadrature::Face &face) {
        std::vector<Position> units;
        std::vector<double>   values;
        quadrature.for_each_part(face,
                                 [&](CellParts &rule, const std::vector<double> &own) {
                                   for (std::size_t p = 0; p < own.size(); ++p)
                                     units.push_back(rule.unit_point(p));
                                   values.insert(values.end(), own.begin(), own.end());
                                 });
        const std::vector<double> projected = quadrature.projection(face, units);
        for (std::size_t p = 0; p < values.size(); ++p)
          {
            trace.least = std::min(trace.least, values[p]);
            trace.most  = std::max(trace.most, values[p]);
            if (const double misfit = std::abs(values[p] - projected[p]);
                misfit > trace.misfit)
              std::tie(trace.misfit, trace.place) =
                std::pair(misfit, space.position(face.first, units[p]));
          }

        const auto [cell, f] = face;
        const double region  = space.visit([&, c = cell](const auto &grid) {
          return region_of(space.mesh, *grid.cells[c]);
        });
        for (unsigned int end = 0; end < 2 && space.dim == 2; ++end)
          {
            Position unit         = CellPart::face(cell, f).lower;
            unit[1 - f / 2]       = end;
            const Position vertex = space.position(cell, unit);
            unit[1 - f / 2]       = std::abs(end - 1e-7);
            trace.ends.push_back({vertex[0],
                                  vertex[1],
                                  edge,
                                  program.at(space.position(cell, unit), region)[0]});
          }
      };
      fail_together(space.communicator, [&] {
        for (const auto &[face, region] : quadrature.faces)
          follow_face(face);
      });
    }

    /// The place of the worst jump or misfit of all ranks, if it is noticeable.
    /// Different edges must agree where they meet only if @p across_corners.
    std::optional<Position>
    flaw_of(const Space &space, const Trace &trace, const bool across_corners)
    {
      const double most  = max_over_ranks(trace.most, space.communicator);
      const double least = min_over_ranks(trace.least, space.communicator);
      const double limit =
        noticeable_jump * (most - least) + 1e-6 * std::max(most, -least);

      const std::vector<double> misfits =
        gather_all(std::vector{trace.misfit}, space.communicator);
      const std::vector<Position> places =
        gather_all(std::vector{trace.place}, space.communicator);
      for (std::size_t rank = 0; rank < misfits.size(); ++rank)
        if (misfits[rank] > limit)
          return places[rank];

      std::vector<End> ends = gather_all(trace.ends, space.communicator);
      std::sort(ends.begin(), ends.end(), [](const End &a, const End &b) {
        return std::tie(a.x, a.y) < std::tie(b.x, b.y);
      });
      const double near = 1e-6 * space.smallest_cell;
      for (auto a = ends.begin(); a != ends.end(); ++a)
        for (auto b = a + 1; b != ends.end() && b->x - a->x < near; ++b)
          if (std::abs(b->y - a->y) < near && (across_corners || a->edge == b->edge) &&
              std::abs(b->value - a->value) > limit)
            return Position{{a->x, a->y}};
      return std::nullopt;
    }
  } // namespace

  void
  check_edge_data(const CellQuadrature     &fine,
                  const EdgeItems          &items,
                  const double              end_time,
                  std::vector<std::string> &warnings)
  {
    // An item may stand for several edges, and need not act on all.
    std::map<std::string, bool> acts;
    for (const auto &[edge, item] : items)
      for (const Formula &formula : item.values)
        {
          if (formula.expression.is(0))
            continue;
          const SeparatedFormula pieces = separate_time(formula.expression);
          bool                  &has_mass =
            acts[formula.place + ": what is given for '" + item.name + "'"];
          has_mass |= !pieces.remainder.is(0);

          std::vector<std::pair<Expression, double>> trials;
          trials.reserve(pieces.space_factors.size());
          for (const Expression &shape : pieces.space_factors)
            trials.emplace_back(shape, 0);
          for (const double time :
               pieces.remainder.is(0) ? std::vector<double>() : trial_times(end_time))
            trials.emplace_back(pieces.remainder, time);

          double largest_mass  = 0;
          double largest_error = 0;
          for (const auto &[shape, time] : trials)
            {
              const AdaptiveQuadrature::Outcome outcome =
                EdgeQuadrature(fine, edge, {shape, formula.text, formula.place}, time)
                  .outcome;
              largest_mass = std::max(largest_mass, outcome.mass);
              largest_error =
                std::max(largest_error, outcome.is_resolved() ? 0 : outcome.error);
            }
          has_mass |= largest_mass > 0;
          if (largest_error > 0)
            warnings.push_back(unresolved_text(formula, largest_error));
        }
    for (const auto &[subject, has_mass] : acts)
      if (!has_mass)
        warnings.push_back(subject + " is 0 all along it");
  }

  void
  check_edge_motions(const CellQuadrature     &fine,
                     const Scheme             &scheme,
                     const EdgeItems          &items,
                     const bool                slopes,
                     const double              end_time,
                     std::vector<std::string> &warnings)
  {
    if (items.empty() || fine.space.dim == 1)
      return;

    // A support without an item stays at 0.
    const std::string              &place = items.begin()->second.values[0].place;
    std::map<unsigned int, Formula> formulas;
    for (const auto &[edge, law] : scheme.edges)
      if (slopes ? items.count(edge) > 0 : law.fixes_displacement)
        formulas[edge].place = place;
    for (const auto &[edge, item] : items)
      formulas[edge] = {formulas[edge].expression + item.values[0].expression,
                        item.values[0].text,
                        place};

    for (const double time : trial_times(end_time))
      {
        Trace trace;
        for (const auto &[edge, formula] : formulas)
          add_to_trace(fine, edge, formula, time, trace);
        if (const std::optional<Position> flaw = flaw_of(fine.space, trace, !slopes))
          return warnings.push_back(
            concat(place,
                   ": it jumps, or changes too fast for the cells, at ",
                   position_text(*flaw, fine.space.dim),
                   ". A jump takes forces without bound, so the stresses and reactions "
                   "will depend on the mesh. Make it smooth, or use more cells."));
      }
  }
} // namespace ledg::internal
