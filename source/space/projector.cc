#include "space/projector.h"

#include "base/collective.h"
#include "base/text.h"
#include "space/sampler.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ledg::internal
{
  namespace
  {
    constexpr double least_size = 1e-12;
  }

  Projector::Projector(const CellQuadrature &quadrature,
                       Formula               formula,
                       const Effort         &effort)
    : quadrature(quadrature)
    , space(quadrature.space)
    , formula(std::move(formula))
    , effort(effort)
    , program({this->formula.expression})
    , bounds(this->formula.expression,
             std::max<unsigned int>(quadrature.rule.points.size(), space.degree + 4))
    , geometry(quadrature)
  {}

  Projector::Outcome
  Projector::project(const double new_time, double *field)
  {
    time = new_time;
    program.set_time(time);
    std::fill_n(field, space.n_unknowns, 0.);
    values.resize(quadrature.make_array().size());
    fail_together(space.communicator, [&] {
      for (const Chunk &chunk : space.chunks)
        {
          double           *target = values.data();
          const std::size_t n      = quadrature.size(chunk);
          program.evaluate(quadrature.coordinates(chunk).data(), &target, n);
          if (const std::size_t bad = first_not_finite(target, n); bad < n)
            formula.reject_at(
              point_text(quadrature.coordinates(chunk), space.dim, bad, time));
          quadrature.add_projection(chunk, 1, target, field + chunk.first);
        }
    });

    const std::size_t   n = space.unknowns_per_cell;
    std::vector<double> masses(space.cell_keys.size());
    peak = 0;
    for (std::size_t cell = 0; cell < masses.size(); ++cell)
      for (std::size_t i = 0; i < n; ++i)
        {
          masses[cell] += space.mass(cell)[i] * std::abs(field[cell * n + i]);
          peak = std::max(peak, std::abs(field[cell * n + i]));
        }
    peak              = max_over_ranks(peak, space.communicator);
    const double mass = sum_over_ranks(std::accumulate(masses.begin(), masses.end(), 0.),
                                       space.communicator);
    const double allowance =
      effort.tolerance * mass / static_cast<double>(space.n_global_cells);

    std::vector<Part> parts;
    double            other_mass = 0;
    for (std::size_t cell = 0; cell < masses.size(); ++cell)
      if (Part part = judge({cell}); part.doubt > allowance)
        {
          part.mass = masses[cell];
          parts.push_back(part);
        }
      else
        other_mass += masses[cell];
    if (!on_any_rank(!parts.empty(), space.communicator))
      return {mass};

    Outcome outcome = refine(parts, other_mass);
    parts.erase(
      std::remove_if(parts.begin(),
                     parts.end(),
                     [](const Part &part) { return part.size == CellPart().size; }),
      parts.end());
    for (const Part &part : parts)
      std::fill_n(field + part.cell * n, n, 0.);
    fail_together(space.communicator, [&] {
      for (const Part &part : parts)
        if (!part.is_zero)
          integrate(part, field + part.cell * n);
    });
    outcome.refined = on_any_rank(!parts.empty(), space.communicator);
    return outcome;
  }

  Projector::Part
  Projector::judge(const CellPart &part)
  {
    Bounds::Box box       = geometry.bounding_box(part);
    box[variables::t]     = {time, time};
    const Enclosure found = bounds.over(box);

    // Next to a singularity, only values can tell how large the formula is.
    double doubt = found.doubt;
    if (!std::isfinite(doubt))
      {
        for (Interval &side : box)
          side.low = side.high = side.low + 0.41 * side.width();
        const double value = bounds.over(box).range.magnitude();
        doubt =
          std::max(peak > 0 ? 100 * peak : 1, std::isfinite(value) ? 10 * value : 0);
      }
    return {part,
            doubt * geometry.volume(part),
            0,
            found.rough || !std::isfinite(found.doubt),
            found.range.magnitude() == 0};
  }

  // Across a jump that is parallel to a side, one half is always clean, so that it costs
  // only as many parts as it needs digits.
  std::array<Projector::Part, 2>
  Projector::halves(const Part &part)
  {
    std::array<Part, 2> best;
    double              least = HUGE_VAL;
    for (unsigned int d = 0; d < space.dim; ++d)
      {
        CellPart half = part;
        half.size[d] /= 2;
        std::array<Part, 2> pair{judge(half)};
        half.lower[d] += half.size[d];
        pair[1] = judge(half);

        // With no clear gain, the longest side is cut.
        const double left = (pair[0].doubt + pair[1].doubt) / part.doubt;
        const double score =
          left < 0.8 ? std::round(10 * left + 0.13) - part.size[d] : 10 - part.size[d];
        if (score < least && (part.size[d] > least_size || d == 0))
          {
            least = part.size[d] > least_size ? score : 20;
            best  = pair;
          }
      }

    for (Part &half : best)
      if (!half.is_zero)
        {
          Bounds::Box box = geometry.bounding_box(half);
          for (Interval &side : box)
            side.low = side.high = side.low + 0.41 * side.width();
          box[variables::t]  = {time, time};
          const double value = bounds.over(box).range.magnitude();
          half.mass          = std::isfinite(value) ? value * geometry.volume(half) : 0;
        }
    return best;
  }

  Projector::Outcome
  Projector::refine(std::vector<Part> &parts, const double mass)
  {
    const auto urgency = [](const Part &part) {
      return *std::min_element(part.size.begin(), part.size.end()) <= least_size ? 0 :
             part.rough ? 0.01 * part.doubt :
                          part.doubt;
    };
    const double budget =
      effort.n_parts +
      20 * sum_over_ranks(static_cast<double>(parts.size()), space.communicator);
    for (;;)
      {
        // A Gauss rule across a jump errs by a few percent of the bound, and with either
        // sign.
        std::array<double, 4> sums{0, 0, mass, static_cast<double>(parts.size())};
        auto &[sure, random_square, total, n_parts] = sums;
        double most                                 = 0;
        for (const Part &part : parts)
          {
            sure += part.rough ? 2e-4 * part.doubt : part.doubt;
            random_square += part.rough ? 2.5e-3 * part.doubt * part.doubt : 0;
            total += part.mass;
            most = std::max(most, urgency(part));
          }
        MPI_Allreduce(MPI_IN_PLACE,
                      sums.data(),
                      sums.size(),
                      MPI_DOUBLE,
                      MPI_SUM,
                      space.communicator);
        most = max_over_ranks(most, space.communicator);

        const double error = sure + std::sqrt(random_square);
        if (error <= (n_parts < budget ? effort.tolerance : effort.acceptable) * total ||
            n_parts > 50 * budget || most < 1e-3 * error / n_parts)
          return {std::max(total, error), error > 0 ? error / std::max(total, error) : 0};

        for (std::size_t i = 0, n = parts.size(); i < n; ++i)
          if (urgency(parts[i]) > most / 3.3)
            {
              const std::array<Part, 2> pair = halves(parts[i]);
              parts[i]                       = pair[0];
              parts.push_back(pair[1]);
            }
      }
  }

  void
  Projector::integrate(const Part &part, double *unknowns)
  {
    values.resize(geometry.place_rule(part));
    const auto       &x = geometry.coordinates;
    const Coordinates inputs{{x[0].data(), x[1].data(), x[2].data(), x[3].data()}};
    double           *target = values.data();
    program.evaluate(inputs.data(), &target, values.size());
    if (const std::size_t bad = first_not_finite(target, values.size());
        bad < values.size())
      formula.reject_at(point_text(inputs, space.dim, bad, time));
    geometry.add_projection(values, unknowns);
  }

  std::string
  unresolved_text(const Formula &formula, const double error)
  {
    return concat(formula.place,
                  ": '",
                  abridged(formula.text),
                  "' has a singularity, or jumps or peaks that are too many or too thin. "
                  "Its integral may be off by ",
                  percent(error),
                  '.');
  }
} // namespace ledg::internal
