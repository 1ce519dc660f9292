#include "model/support_motions.h"

#include "base/collective.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "mesh/faces.h"
#include "model/supports.h"
#include "space/grid.h"

namespace ledg::internal
{
  namespace
  {
    /// An edge or line that fixes u within this share of a cell from a probe, and the
    /// region there; or -1. On all ranks.
    std::array<double, 2>
    support_at(const Scheme     &scheme,
               const Probes     &probes,
               const std::size_t probe,
               const double      reach = 0)
    {
      const Space          &space = probes.space;
      std::array<double, 2> found{{-1, 0}};
      space.visit([&](const auto &grid) {
        for (const Probes::Share &share : probes.cells())
          if (share.probe == probe)
            for (const unsigned int edge : probes.edges_at(share, reach))
              if (scheme.edges.at(edge).fixes_displacement)
                found = std::max(
                  found, {{1. * edge, region_of(space.mesh, *grid.cells[share.cell])}});
      });
      const double edge = max_over_ranks(found[0], space.communicator);
      return {
        {edge, max_over_ranks(found[0] == edge ? found[1] : 0, space.communicator)}};
    }
  } // namespace

  std::map<unsigned int, Formula>
  motions_by_edge(const EdgeData &motions, const bool slopes)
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

  bool
  is_on_support(const Scheme     &scheme,
                const Probes     &points,
                const std::size_t point,
                const double      reach)
  {
    return support_at(scheme, points, point, reach)[0] >= 0;
  }

  ProbesOnSupports::ProbesOnSupports(const Settings &settings,
                                     const Scheme   &scheme,
                                     const EdgeData &motions,
                                     const Probes   &probes)
  {
    if (!settings.is_transient() || settings.manufactured)
      return;

    const Space                    &space         = probes.space;
    std::map<unsigned int, Formula> displacements = motions_by_edge(motions, false);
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
        else if (const auto [beside, there] = support_at(scheme, probes, p, 0.5);
                 beside >= 0 && !settings.is_modal && warnings.empty())
          {
            const Formula   &motion = displacements[static_cast<unsigned int>(beside)];
            const Expression rate =
              derivative(at_place(motion.expression, x, there), variables::t);
            if (!at_start(derivative(rate, variables::t)).is(0))
              warnings.push_back(
                concat(motion.place,
                       ": the support's acceleration starts with a jump, and the cells "
                       "there ring on. That swamps the acceleration at probe ",
                       p,
                       ". Put the probe on the support, start as sin(t)^3 does, or set "
                       "Time/Method = modal."));
          }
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
} // namespace ledg::internal
