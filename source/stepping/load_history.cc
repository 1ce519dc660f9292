#include "stepping/load_history.h"

#include "base/arrays.h"
#include "formula/program.h"
#include "formula/separation.h"
#include "space/bounding_box.h"
#include "stepping/time_pieces.h"

#include <set>

namespace ledg::internal
{
  namespace
  {
    /// Times closer than this share of the run are one instant.
    constexpr double same_instant = 1e-10;

    double
    shortest_pulse(const std::vector<TimePiece> &pieces, const double end_time)
    {
      double                shortest = std::numeric_limits<double>::infinity();
      std::optional<double> last;
      for (const TimePiece &piece : pieces)
        if (piece.has_break)
          {
            if (last && piece.start - *last > same_instant * end_time)
              shortest = std::min(shortest, piece.start - *last);
            last = piece.end;
          }
      return shortest;
    }

    LoadHistory
    history_of(const Load::Part &part, const double end_time)
    {
      Program    program({part.amplitude});
      const auto at = [&](const double time) {
        program.set_time(time);
        return std::isfinite(program.uniform_value(0)) ? program.uniform_value(0) : 0;
      };

      const std::vector<TimePiece> pieces =
        TimeCutter(part.amplitude).cut(0, end_time, TimeCutter::most_pieces);
      LoadHistory history{
        part.shape, {}, {{0, 0, at(0), 0}}, shortest_pulse(pieces, end_time)};
      // A break becomes a jump at the last knot, and a smooth piece gets four knots or
      // more.
      for (const auto &[start, end, has_break] : pieces)
        if (has_break && end - start < 1e-5 * end_time)
          history.knots.back().after = at(end);
        else
          {
            const int n = static_cast<int>(
              std::max(4., std::ceil(fewest_knots * (end - start) / end_time)));
            for (int i = 1; i <= n; ++i)
              {
                const double time = i == n ? end : start + (end - start) * i / n;
                history.knots.push_back({time, at(time), at(time), 1 / (end - start)});
              }
          }
      return history;
    }

    /// The times of the knots of a @p load that moves. They gather where it is on the
    /// mesh, and at the jumps of its parts in t. Each takes a projection, so they are
    /// few.
    std::set<double>
    knot_times(const Load  &load,
               const Space &space,
               const double end_time,
               double      &shortest)
    {
      constexpr std::size_t most_on_mesh = 100;
      constexpr std::size_t most_of_part = 200;
      std::set<double>      times;
      for (int i = 0; i <= fewest_knots; ++i)
        times.insert(end_time * i / fewest_knots);
      for (const Expression &movement : load.movements())
        {
          for (const TimePiece &piece :
               TimeCutter(movement, bounding_box(space)).cut(0, end_time, most_on_mesh))
            times.insert(piece.end);
          for (const Expression &part : parts_in_time(movement))
            {
              const std::vector<TimePiece> pieces =
                TimeCutter(part).cut(0, end_time, 25 * most_of_part);
              shortest = std::min(shortest, shortest_pulse(pieces, end_time));
              for (std::size_t i = 0; i < pieces.size();
                   i += 1 + pieces.size() / most_of_part)
                times.insert(pieces[i].end);
            }
        }
      return times;
    }

    LoadHistory
    history_of(Load &load, const Dynamics &dynamics, const double end_time)
    {
      const Space           &space = dynamics.space;
      LoadHistory            history;
      const std::set<double> times =
        knot_times(load, space, end_time, history.shortest_pulse);

      Field      now      = dynamics.bending->make_field();
      Field      earlier  = now;
      const auto evaluate = [&](const double time, Field &field) {
        field = 0;
        load.set_time(time);
        for (const Chunk &chunk : space.chunks)
          load.add(chunk, 1, field.begin() + chunk.first);
        return dynamics.norm(field);
      };
      double strongest = 0;
      for (const double time : times)
        {
          const double norm = evaluate(time, now);
          const double span =
            history.knots.empty() ? 0 : time - history.knots.back().time;
          if (norm > strongest)
            {
              strongest = norm;
              history.own_shape.assign(now.begin(), now.end());
              for (double &value : history.own_shape)
                value /= norm;
            }
          if (history.knots.empty())
            history.knots.push_back({0, 0, norm, 0});
          else if (span < same_instant * end_time)
            history.knots.back().after = norm;
          else
            {
              // A quotient that is small beside the span sees rates that the knots do
              // not.
              const double back = 1e-3 * span;
              const double size = std::max(
                {norm, history.knots.back().after, evaluate(time - back, earlier)});
              earlier -= now;
              history.knots.push_back(
                {time, norm, norm, size > 0 ? dynamics.norm(earlier) / size / back : 0});
            }
        }
      load.report_faults();
      history.own_shape.resize(space.n_unknowns);
      const std::optional<Expression> strength = load.strength();
      if (!strength)
        return history;

      LoadHistory simpler = history_of({*strength, nullptr}, end_time);
      double      peak    = 0;
      for (const LoadHistory::Knot &knot : simpler.knots)
        peak = std::max(peak, std::abs(knot.after));
      simpler.own_shape = std::move(history.own_shape);
      scale(peak > 0 ? strongest / peak : 0, space.n_unknowns, simpler.own_shape.data());
      return simpler;
    }
  } // namespace

  std::vector<LoadHistory>
  load_histories(const Dynamics &dynamics, const double end_time)
  {
    std::vector<LoadHistory> histories;
    for (const auto &load : dynamics.terms.loads)
      {
        for (const Load::Part &part : load->parts())
          histories.push_back(history_of(part, end_time));
        if (!load->movements().empty())
          histories.push_back(history_of(*load, dynamics, end_time));
      }

    // N(0) is a load too.
    if (!dynamics.terms.nonlinear.empty())
      {
        const Field zero  = dynamics.bending->make_field();
        Field       force = zero;
        dynamics.add_nonlinear_terms(
          -1, {NonlinearArgument::Kind::value, 0, &zero}, force);
        if (!force.all_zero())
          histories.emplace_back(history_of({1., nullptr}, end_time))
            .own_shape.assign(force.begin(), force.end());
      }
    return histories;
  }
} // namespace ledg::internal
