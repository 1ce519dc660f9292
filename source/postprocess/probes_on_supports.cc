#include "postprocess/probes_on_supports.h"

#include "base/text.h"
#include "formula/calculus.h"
#include "model/support_motions.h"
#include "model/supports.h"

namespace ledg::internal
{
  ProbesOnSupports::ProbesOnSupports(const Settings &settings,
                                     const Scheme   &scheme,
                                     const EdgeData &motions,
                                     const Probes   &probes)
  {
    if (!settings.is_transient() || settings.manufactured)
      return;

    const Space                    &space    = probes.space;
    std::map<unsigned int, Formula> of_edges = motions_by_edge(motions, false);
    const std::vector<PointItem>    supports =
      at_points(space.mesh, settings.attachments.supports);
    const std::vector<Position> places = positions_of(supports);

    std::vector<Expression> formulas;
    for (std::size_t p = 0; p < probes.points.size(); ++p)
      {
        const Position &x         = probes.points[p];
        const auto      motion_of = [&](const NearSupport &support) {
          return at_place(of_edges[support.edge].expression, x, support.region);
        };
        const auto point =
          std::find_if(places.begin(), places.end(), [&](const Position &y) {
            return distance(x, y) < 1e-9 * space.diameter;
          });
        if (const auto edge = support_at(scheme, probes, p))
          formulas.push_back(motion_of(*edge));
        else if (point != places.end())
          formulas.push_back(supports[point - places.begin()].value.expression);
        else if (const auto near = support_at(scheme, probes, p, 0.5);
                 near && !settings.is_modal && warnings.empty())
          check_start(of_edges[near->edge], motion_of(*near), p);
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
  ProbesOnSupports::check_start(const Formula    &motion,
                                const Expression &at_probe,
                                const std::size_t probe)
  {
    const Expression acceleration =
      derivative(derivative(at_probe, variables::t), variables::t);
    if (!at_start(acceleration).is(0))
      warnings.push_back(
        concat(motion.place,
               ": the support's acceleration starts with a jump, and the cells "
               "there ring on. That swamps the acceleration at probe ",
               probe,
               ". Put the probe on the support, start as sin(t)^3 does, or set "
               "Time/Method = modal."));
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
