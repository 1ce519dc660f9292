#include "model/jerks.h"

#include "base/text.h"
#include "formula/calculus.h"
#include "formula/separation.h"
#include "model/support_motions.h"
#include "model/supports.h"
#include "space/edge_quadrature.h"
#include "stepping/time_pieces.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// From this share of a support's largest velocity or displacement on, a jump is a
    /// jerk.
    constexpr double least_jerk = 1e-2;

    /// When a motion does something.
    struct MotionTimes
    {
      /// Within the smooth pieces of its parts in t, at no round shares of them.
      std::set<double> samples;
      /// Just before and just after each of its first breaks.
      std::set<std::pair<double, double>> breaks;
    };

    MotionTimes
    times_of_interest(const std::array<Expression, 2> &motion_and_rate,
                      const double                     end_time,
                      const double                     instant)
    {
      constexpr std::size_t most_pieces = 2000;
      constexpr std::size_t most_looks  = 20;
      MotionTimes           times{{0.37 * end_time}, {}};
      for (const Expression &formula : motion_and_rate)
        for (const Expression &part : parts_in_time(formula))
          {
            const std::vector<TimePiece> pieces =
              TimeCutter(part).cut(0, end_time, most_pieces);
            for (std::size_t i = 0; i < pieces.size(); ++i)
              {
                const auto [start, end, has_break] = pieces[i];
                const bool is_inner_break =
                  has_break && end - start < instant && start > 0 && end < end_time;
                if (!has_break && i % (1 + pieces.size() / most_looks) == 0)
                  times.samples.insert(
                    {start + 0.37 * (end - start), start + 0.81 * (end - start)});
                else if (is_inner_break && times.breaks.size() < most_looks)
                  times.breaks.emplace(start - instant, end + instant);
              }
          }
      return times;
    }

    /// The first time at which a @p motion jerks, if it does. @p size measures a formula
    /// in x on its support, and @p start_values has the plate's displacement and velocity
    /// there.
    std::optional<double>
    first_jerk(const Expression                                &motion,
               const std::array<Expression, 2>                 &start_values,
               const double                                     end_time,
               const std::function<double(const Expression &)> &size)
    {
      const std::array<Expression, 2> orders{{motion, derivative(motion, variables::t)}};
      const double                    instant = 1e-11 * end_time;

      const auto [times, breaks] = times_of_interest(orders, end_time, instant);

      std::array<double, 2> limits{};
      for (const unsigned int k : {0, 1})
        for (const double time : times)
          limits[k] = std::max(limits[k], least_jerk * size(at_time(orders[k], time)));
      limits[1] = std::max(limits[1], limits[0] / end_time);

      if (size(at_time(orders[1], instant) - start_values[1]) > limits[1] ||
          size(at_time(motion, instant) - start_values[0]) > limits[0])
        return 0;
      for (const auto &[before, after] : breaks)
        for (const unsigned int k : {0, 1})
          if (size(at_time(orders[k], after) - at_time(orders[k], before)) > limits[k])
            return (before + after) / 2;
      return std::nullopt;
    }

    void
    warn_of_jerk(const std::string           &place,
                 const std::optional<double> &time,
                 std::vector<std::string>    &warnings)
    {
      if (time)
        warnings.push_back(concat(
          place,
          *time == 0 ? ": the support starts with a jerk, for its place or velocity at t "
                       "= 0 is not the plate's" :
                       concat(": the support jerks at t = ",
                              *time,
                              ", where its velocity or its place jumps"),
          ". Accelerations, shear forces and reactions then have no bound, and will "
          "depend on the mesh and the method. Let it move smoothly, as 1 - cos does",
          *time == 0 ? ", or give the plate those Initial conditions." : "."));
    }
  } // namespace

  void
  check_for_jerks(const Settings           &settings,
                  const CellQuadrature     &fine,
                  const EdgeData           &motions,
                  std::vector<std::string> &warnings)
  {
    if (settings.manufactured || settings.end_time == 0)
      return;
    std::array<Expression, 2> initial;
    for (const unsigned int f : {field::u, field::v})
      if (const auto &given = settings.initial_formula(f))
        initial[f] = at_start(given->expression);

    for (const bool slopes : {false, true})
      for (const auto &[edge, formula] : motions_by_edge(motions, slopes))
        {
          const auto size = [&, id = edge](const Expression &shape) {
            try
              {
                return EdgeQuadrature(fine, id, {shape, "", ""}, 0).outcome.mass;
              }
            catch (const InputError &)
              {
                return 0.;
              }
          };
          // Initial conditions that turn the edge are taken to be the support's.
          const std::array          own{at_start(formula.expression),
                               at_start(derivative(formula.expression, variables::t))};
          std::array<Expression, 2> start = initial;
          for (unsigned int k = 0; slopes && k < 2; ++k)
            start[k] = initial[k].is_constant() ? 0. : own[k];
          warn_of_jerk(formula.place,
                       first_jerk(formula.expression, start, settings.end_time, size),
                       warnings);
        }

    // The plate is put onto its point supports at the start.
    const std::vector<PointItem> supports =
      at_points(fine.space.mesh, settings.attachments.supports);
    const std::vector<Position> places = positions_of(supports);
    for (std::size_t p = 0; p < supports.size(); ++p)
      if (const Formula &motion = supports[p].value; motion.expression.depends_on_time())
        warn_of_jerk(
          motion.place,
          first_jerk(
            motion.expression,
            {{at_start(motion.expression), at_place(initial[field::v], places[p], 0)}},
            settings.end_time,
            [](const Expression &value) { return std::abs(value.value()); }),
          warnings);
  }
} // namespace ledg::internal
