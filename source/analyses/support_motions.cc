#include "analyses/support_motions.h"

#include "base/collective.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "formula/separation.h"
#include "input/supports.h"
#include "mesh/faces.h"
#include "space/edge_quadrature.h"
#include "space/grid.h"
#include "stepping/time_pieces.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// From this share of a support's largest velocity or displacement on, a jump is a
    /// jerk.
    constexpr double noticeable = 1e-2;

    /// The whole displacement, or the whole slope, of each edge that has one.
    std::map<unsigned int, Formula>
    by_edge(const EdgeData &motions, const bool slopes)
    {
      std::map<unsigned int, Formula> sums;
      const auto                      add = [&](const Expression             &amplitude,
                           const std::vector<EdgeDatum> &data) {
        for (const EdgeDatum &datum : data)
          if ((datum.part == EdgeDatum::Part::slope) == slopes)
            sums[datum.edge] = {sums[datum.edge].expression +
                                  amplitude * datum.formula.expression,
                                datum.formula.text,
                                datum.formula.place};
      };
      for (const auto &[amplitude, data] : motions.parts)
        add(amplitude, data);
      add(1., motions.rest);
      return sums;
    }

    Expression
    at_place(const Expression &formula, const Position &x, const double region)
    {
      return substitute(formula,
                        {{Expression::variable(0), x[0]},
                         {Expression::variable(1), x[1]},
                         {Expression::variable(2), x[2]},
                         {Expression::variable(variables::region), region}});
    }

    Expression
    at_time(const Expression &formula, const double time)
    {
      return substitute(formula, {{Expression::variable(variables::t), time}});
    }

    /// An edge or line that fixes u at a probe, and the region there; or -1. On all
    /// ranks.
    std::array<double, 2>
    support_at(const Scheme &scheme, const Probes &probes, const std::size_t probe)
    {
      // A point on a curve lies a little off the cells that stand for it.
      const Space          &space = probes.space;
      const double          near  = space.mesh.curved ? 1e-3 : 1e-6;
      std::array<double, 2> found{{-1, 0}};
      space.visit([&](const auto &grid) {
        for (const Probes::Share &share : probes.cells())
          for (unsigned int f = 0; f < 2 * space.dim && share.probe == probe; ++f)
            if (const auto edge = edge_of(space.mesh, *grid.cells[share.cell], f);
                edge && scheme.edges.at(*edge).fixes_displacement &&
                std::abs(share.unit[f / 2] - f % 2) < near)
              found = std::max(
                found, {{1. * *edge, region_of(space.mesh, *grid.cells[share.cell])}});
      });
      const double edge = max_over_ranks(found[0], space.communicator);
      return {
        {edge, max_over_ranks(found[0] == edge ? found[1] : 0, space.communicator)}};
    }

    /// The first time at which a @p motion jerks, if it does. @p size measures a formula
    /// in x on its support, and @p velocity is the plate's at the start.
    std::optional<double>
    first_jerk(const Expression                                &motion,
               const Expression                                &velocity,
               const double                                     end_time,
               const std::function<double(const Expression &)> &size)
    {
      const std::array<Expression, 2> orders{{motion, derivative(motion, variables::t)}};
      const double                    instant = 1e-11 * end_time;

      // The ends of the smooth pieces of its parts in t are where it does something.
      std::set<double>                    times;
      std::set<std::pair<double, double>> breaks;
      std::vector<Expression>             parts = parts_in_time(motion);
      for (const Expression &rate : parts_in_time(orders[1]))
        parts.push_back(rate);
      for (const Expression &part : parts)
        {
          const std::vector<TimePiece> pieces = TimeCutter(part).cut(0, end_time, 2000);
          for (std::size_t i = 0; i < pieces.size(); ++i)
            if (const auto [start, end, rough] = pieces[i];
                !rough && i % (1 + pieces.size() / 20) == 0)
              times.insert({start + 0.37 * (end - start), start + 0.81 * (end - start)});
            else if (rough && end - start < instant && start > 0 && end < end_time &&
                     breaks.size() < 20)
              breaks.emplace(start - instant, end + instant);
        }

      std::array<double, 2> limits{};
      for (const unsigned int k : {0, 1})
        for (const double time : times)
          limits[k] = std::max(limits[k], noticeable * size(at_time(orders[k], time)));
      limits[1] = std::max(limits[1], limits[0] / end_time);

      if (size(at_time(orders[1], instant) - velocity) > limits[1] ||
          size(at_time(motion, instant) - at_time(motion, 0)) > limits[0])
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
          *time == 0 ? ": the support starts with a jerk, for its velocity at t = 0 is "
                       "not the plate's" :
                       concat(": the support jerks at t = ",
                              *time,
                              ", where its velocity or its place jumps"),
          ". Accelerations, shear forces and reactions then have no bound, and will "
          "depend on the mesh and the method. Let it move smoothly, as 1 - cos does",
          *time == 0 ? ", or give the plate that Initial conditions/Velocity." : "."));
    }
  } // namespace

  ProbesOnSupports::ProbesOnSupports(const Settings &settings,
                                     const Scheme   &scheme,
                                     const EdgeData &motions,
                                     const Probes   &probes)
  {
    if (settings.analysis != Settings::Analysis::transient || settings.manufactured)
      return;

    const Space                    &space         = probes.space;
    std::map<unsigned int, Formula> displacements = by_edge(motions, false);
    const std::vector<PointItem>    supports =
      at_points(space.mesh, settings.attachments.supports);
    const std::vector<Position> places = positions_of(supports);
    std::vector<Expression>     formulas;
    for (std::size_t p = 0; p < probes.points.size(); ++p)
      {
        const Position &x = probes.points[p];
        const auto      support =
          std::find_if(places.begin(), places.end(), [&](const Position &y) {
            return std::hypot(x[0] - y[0], x[1] - y[1], x[2] - y[2]) <
                   1e-9 * space.diameter;
          });
        if (const auto [edge, region] = support_at(scheme, probes, p); edge >= 0)
          formulas.push_back(at_place(
            displacements[static_cast<unsigned int>(edge)].expression, x, region));
        else if (support != places.end())
          formulas.push_back(supports[support - places.begin()].value.expression);
        numbers.resize(formulas.size(), p);
      }

    while (!numbers.empty() && programs.size() < 2)
      {
        for (Expression &formula : formulas)
          formula = derivative(formula, variables::t);
        programs.emplace_back(formulas);
      }
  }

  void
  ProbesOnSupports::correct(const double         time,
                            const unsigned int   derivative,
                            std::vector<double> &values) const
  {
    if (numbers.empty())
      return;
    Program &program = programs[derivative - 1];
    program.set_time(time);
    for (std::size_t k = 0; k < numbers.size(); ++k)
      if (std::isfinite(program.uniform_value(k)))
        values[numbers[k]] = program.uniform_value(k);
  }

  void
  check_for_jerks(const Settings           &settings,
                  const CellQuadrature     &fine,
                  const EdgeData           &motions,
                  std::vector<std::string> &warnings)
  {
    if (settings.manufactured || settings.end_time == 0)
      return;
    const std::optional<Formula> &given =
      settings.initial[field::v] ? settings.initial[field::v] : settings.exact[field::v];
    const Expression velocity = given ? at_start(given->expression) : 0.;

    for (const bool slopes : {false, true})
      for (const auto &[edge, formula] : by_edge(motions, slopes))
        if (formula.expression.depends_on_time())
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
            // An initial velocity that turns the edge is taken to be the support's.
            const Expression start =
              !slopes ? velocity :
              velocity.is_constant() ?
                        0. :
                        at_start(derivative(formula.expression, variables::t));
            warn_of_jerk(formula.place,
                         first_jerk(formula.expression, start, settings.end_time, size),
                         warnings);
          }

    const std::vector<PointItem> supports =
      at_points(fine.space.mesh, settings.attachments.supports);
    const std::vector<Position> places = positions_of(supports);
    for (std::size_t p = 0; p < supports.size(); ++p)
      if (const Formula &motion = supports[p].value; motion.expression.depends_on_time())
        warn_of_jerk(
          motion.place,
          first_jerk(motion.expression,
                     at_place(velocity, places[p], 0),
                     settings.end_time,
                     [](const Expression &value) { return std::abs(value.value()); }),
          warnings);
  }
} // namespace ledg::internal
