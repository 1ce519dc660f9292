#include "space/adaptive_quadrature.h"

#include "base/collective.h"
#include "base/text.h"
#include "space/sampler.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <deal.II/base/utilities.h>

namespace ledg::internal
{
  namespace
  {
    /// No part's side is cut below this share of its cell, where round-off begins.
    constexpr double least_size = 1e-12;

    /// A Gauss rule across a jump errs by a few percent of the bound, with either sign,
    /// and has a slight bias. These are the bias and the variance, for a bound of 1.
    constexpr double bias_at_jump     = 2e-4;
    constexpr double variance_at_jump = 2.5e-3;

    /// So a part with a jump is cut only once its bound is a hundred times a smooth
    /// one's.
    constexpr double urgency_of_jump = 0.01;

    /// Each round cuts the parts whose urgency is within this factor of the highest. It
    /// is no power of 2, on which halved parts would tie.
    constexpr double urgency_range = 3.3;

    /// Each region that is cut at all may have so many parts, beyond Effort::n_parts.
    constexpr double parts_per_region = 20;

    /// Effort::acceptable may take so many times the budget.
    constexpr double most_overdraft = 50;

    /// The shortest of the sides that can be cut.
    double
    shortest_side(const CellPart &part)
    {
      double shortest = 1;
      for (const double side : part.size)
        shortest = side > 0 ? std::min(shortest, side) : shortest;
      return shortest;
    }

    /// Where to cut a part with a jump. The small ones along a straight jump are cut in
    /// different places, so that their errors do not add up.
    double
    uneven_share(const CellPart &part, const unsigned int dim)
    {
      if (dim == 1 || part.is_on_face() ||
          *std::max_element(part.size.begin(), part.size.begin() + dim) > 0.3)
        return 0.5;
      // Steps by irrational numbers spread evenly.
      double phase = 0;
      for (unsigned int d = 0; d < dim; ++d)
        phase += std::sqrt(std::array{2., 3., 5.}[d]) * part.lower[d] / part.size[d];
      return 0.35 + 0.3 * std::fmod(phase, 1.);
    }

    /// How good a cut is that leaves this share of the error, across a side of this @p
    /// size. The least score wins: the share counts in tenths, and the longer side breaks
    /// a tie.
    double
    score_of_cut(const double share, const double size)
    {
      // A gain of less than a fifth is none. The offset keeps a half or a quarter from
      // falling between two tenths, where round-off would decide.
      const double tenths = share < 0.8 ? std::round(10 * share + 0.13) : 10;
      return tenths - size;
    }

    constexpr auto by_region = [](const auto &a, const auto &b) {
      return a.region < b.region;
    };
  } // namespace

  AdaptiveQuadrature::AdaptiveQuadrature(const CellQuadrature &quadrature,
                                         Formula               formula,
                                         const Effort         &effort)
    : space(quadrature.space)
    , formula(std::move(formula))
    , effort(effort)
    , program({this->formula.expression})
    , bounds(this->formula.expression,
             std::max<unsigned int>(quadrature.rule.points.size(), space.degree + 4))
    , geometry(quadrature)
  {
    // An effort without parts only asks whether the formula is smooth.
    if (effort.n_parts > 0)
      this->effort.tolerance /= quadrature.strictness;
  }

  AdaptiveQuadrature::Outcome
  AdaptiveQuadrature::adapt(const double          new_time,
                            std::vector<CellPart> new_regions,
                            std::vector<double>   sizes)
  {
    time = new_time;
    program.set_time(time);
    regions = std::move(new_regions);
    fail_together(space.communicator, [&] {
      while (sizes.size() < regions.size())
        {
          evaluate(regions[sizes.size()]);
          double &size = sizes.emplace_back();
          for (const double value : values)
            size += std::abs(value) / static_cast<double>(values.size());
        }
    });

    std::vector<double> masses(regions.size());
    peak = 0;
    for (std::size_t r = 0; r < regions.size(); ++r)
      {
        masses[r] = sizes[r] * geometry.measure(regions[r]);
        peak      = std::max(peak, sizes[r]);
      }
    peak              = max_over_ranks(peak, space.communicator);
    const double mass = sum_over_ranks(std::accumulate(masses.begin(), masses.end(), 0.),
                                       space.communicator);
    const double allowance =
      effort.tolerance * mass /
      sum_over_ranks(static_cast<double>(regions.size()), space.communicator);

    parts.clear();
    double other_mass = 0;
    for (std::size_t r = 0; r < regions.size(); ++r)
      if (Part part = enclose(regions[r], r); part.interpolation_error > allowance)
        {
          part.mass = masses[r];
          parts.push_back(part);
        }
      else
        other_mass += masses[r];
    if (!on_any_rank(!parts.empty(), space.communicator))
      return {mass};

    Outcome outcome = refine(other_mass);
    parts.erase(std::remove_if(parts.begin(),
                               parts.end(),
                               [&](const Part &part) {
                                 return part.size == regions[part.region].size;
                               }),
                parts.end());
    std::stable_sort(parts.begin(), parts.end(), by_region);
    outcome.refined = on_any_rank(!parts.empty(), space.communicator);
    return outcome;
  }

  bool
  AdaptiveQuadrature::is_cut(const std::size_t region) const
  {
    return std::binary_search(parts.begin(), parts.end(), Part{{}, region}, by_region);
  }

  void
  AdaptiveQuadrature::for_each_part(const std::size_t region,
                                    const Parts       which,
                                    const Visitor    &visit)
  {
    const auto [first, last] =
      std::equal_range(parts.begin(), parts.end(), Part{{}, region}, by_region);
    if (first == last)
      {
        evaluate(regions[region]);
        visit(geometry, values);
      }
    for (auto part = first; part != last; ++part)
      if (!(which == Parts::support && part->is_zero) &&
          !(which == Parts::smooth && part->has_break))
        {
          evaluate(*part);
          visit(geometry, values);
        }
  }

  std::vector<double>
  AdaptiveQuadrature::moments(const std::size_t region, const LagrangeBasis &basis)
  {
    std::vector<double> sums(dealii::Utilities::pow(
      basis.size(), space.dim - (regions[region].is_on_face() ? 1 : 0)));
    for_each_part(
      region, Parts::support, [&](CellParts &rule, const std::vector<double> &at_points) {
        rule.add_moments(at_points.data(), basis, sums.data());
      });
    return sums;
  }

  AdaptiveQuadrature::Part
  AdaptiveQuadrature::enclose(const CellPart &part, const std::size_t region)
  {
    Bounds::Box box       = geometry.bounding_box(part);
    box[variables::t]     = {time, time};
    const Enclosure found = bounds.over(box);

    // Next to a singularity, only values can tell how large the formula is.
    double interpolation_error = found.interpolation_error;
    if (!std::isfinite(interpolation_error))
      {
        const double value = size_within(box);
        interpolation_error =
          std::max(peak > 0 ? 100 * peak : 1, std::isfinite(value) ? 10 * value : 0);
      }
    return {part,
            region,
            interpolation_error * geometry.measure(part),
            0,
            found.has_break || !std::isfinite(found.interpolation_error),
            found.range.magnitude() == 0};
  }

  // The point is off the middle, where singularities tend to lie.
  double
  AdaptiveQuadrature::size_within(Bounds::Box box) const
  {
    for (Interval &side : box)
      side.low = side.high = side.low + 0.41 * side.width();
    box[variables::t] = {time, time};
    return bounds.over(box).range.magnitude();
  }

  // Across a jump that is parallel to a side, one half is always clean, so that it costs
  // only as many parts as it needs digits.
  std::array<AdaptiveQuadrature::Part, 2>
  AdaptiveQuadrature::halves(const Part &part)
  {
    std::array<Part, 2> best;
    double              least = HUGE_VAL;
    for (unsigned int d = 0; d < space.dim; ++d)
      {
        if (part.size[d] == 0)
          continue;
        CellPart half = part;
        half.size[d] *= part.has_break ? uneven_share(part, space.dim) : 0.5;
        std::array<Part, 2> pair{enclose(half, part.region)};
        half.lower[d] += half.size[d];
        half.size[d] = part.size[d] - half.size[d];
        pair[1]      = enclose(half, part.region);

        const double left = (pair[0].interpolation_error + pair[1].interpolation_error) /
                            part.interpolation_error;
        const double score = score_of_cut(left, part.size[d]);
        if (score < least && (part.size[d] > least_size || std::isinf(least)))
          {
            least = part.size[d] > least_size ? score : 20;
            best  = pair;
          }
      }

    for (Part &half : best)
      if (!half.is_zero)
        {
          const double value = size_within(geometry.bounding_box(half));
          half.mass          = std::isfinite(value) ? value * geometry.measure(half) : 0;
        }
    return best;
  }

  AdaptiveQuadrature::Outcome
  AdaptiveQuadrature::refine(const double mass)
  {
    const auto urgency = [](const Part &part) {
      if (shortest_side(part) <= least_size)
        return 0.;
      return (part.has_break ? urgency_of_jump : 1) * part.interpolation_error;
    };
    const double budget =
      effort.n_parts +
      parts_per_region *
        sum_over_ranks(static_cast<double>(parts.size()), space.communicator);
    for (;;)
      {
        std::array<double, 4> sums{0, 0, mass, static_cast<double>(parts.size())};
        auto &[sure, random_square, total, n_parts] = sums;
        double most                                 = 0;
        for (const Part &part : parts)
          {
            const double bound = part.interpolation_error;
            sure += part.has_break ? bias_at_jump * bound : bound;
            random_square += part.has_break ? variance_at_jump * bound * bound : 0;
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

        const double error  = sure + std::sqrt(random_square);
        const double target = n_parts < budget ? effort.tolerance : effort.acceptable;
        // What is left of the error may lie in parts that are too small to be cut.
        const bool is_stuck = most < 1e-3 * error / n_parts;
        if (error <= target * total || n_parts > most_overdraft * budget || is_stuck)
          return {std::max(total, error), error > 0 ? error / std::max(total, error) : 0};

        for (std::size_t i = 0, n = parts.size(); i < n; ++i)
          if (urgency(parts[i]) > most / urgency_range)
            {
              const std::array<Part, 2> pair = halves(parts[i]);
              parts[i]                       = pair[0];
              parts.push_back(pair[1]);
            }
      }
  }

  void
  AdaptiveQuadrature::evaluate(const CellPart &part)
  {
    values.resize(geometry.place_rule(part));
    double *target = values.data();
    program.evaluate(geometry.points().data(), &target, values.size());
    if (const std::size_t bad = first_not_finite(target, values.size());
        bad < values.size())
      formula.reject_at(point_text(geometry.points(), space.dim, bad, time));
  }

  std::string
  vanishing_text(const Formula &formula)
  {
    return concat(
      formula.place, ": '", abridged(formula.text), "' is 0 all over the mesh");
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
