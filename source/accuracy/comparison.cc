#include "accuracy/comparison.h"

#include "accuracy/moving_forces.h"
#include "accuracy/unseen_errors.h"
#include "base/collective.h"
#include "base/text.h"
#include "postprocess/peaks.h"
#include "postprocess/singularities.h"

namespace ledg::internal
{
  namespace
  {
    /// The error is at most twice the difference, if the second solve's is at most half
    /// as large.
    constexpr double safety = 2;

    /// What the solvers' tolerances leave, and two solves may share.
    constexpr double shared_round_off = 1e-11;

    /// A motion that bends less than this, for its size, is rigid: its stresses are
    /// round-off.
    constexpr double least_bending = 1e-6;

    using Pair = std::pair<const Reading *, const Reading *>;

    /// The readings that both have taken at the same instant.
    std::vector<Pair>
    pairs_of(const Observations &first, const Observations &second)
    {
      std::vector<Pair> pairs;
      auto              other = second.readings.begin();
      for (const Reading &reading : first.readings)
        {
          const auto found =
            std::find_if(other, second.readings.end(), [&](const Reading &candidate) {
              return is_same_instant(reading.instant, candidate.instant);
            });
          if (found != second.readings.end())
            pairs.emplace_back(&reading, &*(other = found));
        }
      return pairs;
    }

    double
    ratio(const double part, const double whole)
    {
      return part == 0 ? 0 : part / whole;
    }

    double
    size_of_peak(const Result &result, const std::string &name)
    {
      const auto found = result.largest.find(name);
      return found == result.largest.end() ? 0 : std::abs(found->second.value);
    }

    std::vector<double>
    eigenvalue_differences(const std::vector<double> &first,
                           const std::vector<double> &second)
    {
      std::vector<double> differences(first.size(), 1.);
      for (std::size_t i = 0; i < std::min(first.size(), second.size()); ++i)
        differences[i] =
          ratio(std::abs(first[i] - second[i]), second[i] > 0 ? second[i] : first[i]);
      return differences;
    }

    /// Of u, and of its difference between two readings: the largest value, and the L2
    /// norm.
    struct Norms
    {
      double largest = 0, largest_difference = 0;
      double square = 0, square_of_difference = 0;

      void
      add(const Reading::Values     &first,
          const Reading::Values     &second,
          const std::vector<double> &weights = {})
      {
        for (std::size_t i = 0; i < first.size(); ++i)
          {
            largest = std::max(largest, std::abs(second[i]));
            largest_difference =
              std::max(largest_difference, std::abs(first[i] - second[i]));
          }
        for (std::size_t i = 0; i < weights.size(); ++i)
          {
            square += weights[i] * std::norm(second[i]);
            square_of_difference += weights[i] * std::norm(first[i] - second[i]);
          }
      }

      void
      add(const Pair &pair, const Sampling &sampling)
      {
        add(pair.first->spread, pair.second->spread, sampling.weights);
        add(pair.first->at_probes.at("u"), pair.second->at_probes.at("u"));
      }

      /// The worse of the two.
      double
      relative() const
      {
        return std::max(ratio(largest_difference, largest),
                        std::sqrt(ratio(square_of_difference, square)));
      }
    };

    /// The comparison of two solutions that have loads, and so fields.
    class FieldComparison
    {
    public:
      FieldComparison(const Solution &first, const Solution &second, Errors &errors)
        : first(first)
        , second(second)
        , problem(*first.problem)
        , sampling(first.observations.sampling)
        , pairs(pairs_of(first.observations, second.observations))
        , largest_u(size_of_peak(second.result, "u"))
        , errors(errors)
      {}

      /// Relative: one for each reading.
      std::vector<double>
      differences_of_u() const
      {
        std::vector<double> differences;
        for (const Pair &pair : pairs)
          {
            Norms norms;
            norms.add(pair, sampling);
            differences.push_back(norms.relative());
          }
        return differences;
      }

      /// Relative, over all times or frequencies at once.
      double
      overall_difference_of_u() const
      {
        Norms all;
        for (const Pair &pair : pairs)
          all.add(pair, sampling);
        all.add({size_of_peak(first.result, "u")}, {largest_u});
        return all.relative();
      }

      void
      compare_probes()
      {
        std::map<std::string, std::vector<double>> differences;
        for (const Pair &pair : pairs)
          for (const auto &[name, values] : pair.first->at_probes)
            // A shear force jumps whenever a load passes, so like the reactions it counts
            // only towards the end.
            if (quantity_of(name) != Quantity::shear_force || !first.result.steps ||
                pair.first->is_near_end)
              add_differences(pair, name, differences[name]);

        if (has_other_space())
          for (auto &[name, by_probe] : differences)
            {
              const auto least = rounding_at_probes(problem, quantity_of(name));
              for (std::size_t p = 0; p < by_probe.size(); ++p)
                by_probe[p] = std::max(by_probe[p], least[p]);
            }

        for (const auto &[name, by_probe] : differences)
          for (std::size_t p = 0; p < by_probe.size(); ++p)
            state_at_probe(name, p, by_probe[p]);
      }

      void
      compare_peaks()
      {
        for (const auto &[name, peak] : first.result.largest)
          {
            const double size =
              std::max(std::abs(peak.value), size_of_peak(second.result, name));
            double difference =
              std::abs(std::abs(peak.value) - size_of_peak(second.result, name));
            difference =
              std::max(difference,
                       name == "u" ? typical_difference_of_u() : difference_near_peak());
            if (name != "u" && has_other_space())
              difference = std::max(difference, rounding_of_kinks(problem, peak));
            // No refinement changes the tolerance of the search.
            const double uncertainty = stated(difference, size);
            errors.uncertainty.largest[name] =
              uncertainty +
              first.observations.peak_tolerances[name == "u" ? 0 : 1] * size;
            if (name == "u" || !bends())
              continue;
            errors.of_stresses.push_back(
              {ratio(uncertainty, size), "the largest " + name, place_of(peak)});
          }
      }

      void
      compare_reactions()
      {
        using Forces = std::map<std::string, double>;
        Forces     differences;
        double     size = typical_force();
        const auto add  = [&](const Forces &own, const Forces &other) {
          for (const auto &[name, force] : own)
            if (const auto found = other.find(name); found != other.end())
              {
                differences[name] =
                  std::max(differences[name], std::abs(force - found->second));
                size = std::max(size, std::abs(found->second));
              }
        };
        if (problem.settings.analysis == Settings::Analysis::harmonic)
          add(sizes_of(first.result.reactions), sizes_of(second.result.reactions));
        else
          add(first.result.reactions, second.result.reactions);
        for (const Pair &pair : pairs)
          add(pair.first->reactions, pair.second->reactions);

        for (const auto &[name, force] : first.result.reactions)
          {
            const double uncertainty = errors.uncertainty.reactions[name] =
              stated(differences[name], size);
            if (bends())
              errors.of_forces.push_back(
                {ratio(uncertainty, size), reaction_text(name), {}});
          }
      }

    private:
      static std::map<std::string, double>
      sizes_of(std::map<std::string, double> forces)
      {
        for (auto &[name, force] : forces)
          force = std::abs(force);
        return forces;
      }

      /// A trial of more steps or modes keeps the space, and so is not to blame for what
      /// the space misses.
      bool
      has_other_space() const
      {
        return first.result.unknowns != second.result.unknowns;
      }

      /// The uncertainty of a value of this @p size, from its @p difference in the two
      /// solves.
      double
      stated(const double difference, const double size) const
      {
        return safety * difference + errors.unseen * size;
      }

      /// Enters the uncertainty of one quantity at one @p probe.
      void
      state_at_probe(const std::string &name,
                     const std::size_t  probe,
                     const double       difference)
      {
        const Quantity  quantity = quantity_of(name);
        const Position &place    = problem.postprocessor.probes.points[probe];
        const double    size     = reference_size(name, probe);
        const bool      has_value =
          quantity == Quantity::motion ||
          !is_singular(place, problem.singularities(), problem.space);
        const double uncertainty = has_value ? stated(difference, size) : std::nan("");

        std::vector<double> &by_probe =
          name == "u" ? errors.uncertainty.probes : errors.uncertainty.at_probes[name];
        by_probe.push_back(uncertainty);
        if (!has_value || !bends() || quantity == Quantity::motion)
          return;
        auto &shares =
          quantity == Quantity::shear_force ? errors.of_forces : errors.of_stresses;
        shares.push_back(
          {ratio(uncertainty, size), concat(name, " at probe ", probe), place});
      }

      /// Two solves may agree at one point by chance. So the difference at a probe counts
      /// as at least its root mean square in the cells there, over the safety.
      void
      add_differences(const Pair          &pair,
                      const std::string   &name,
                      std::vector<double> &largest) const
      {
        const Reading::Values &own   = pair.first->at_probes.at(name);
        const Reading::Values &other = pair.second->at_probes.at(name);
        std::vector<double>    squares(own.size());
        std::vector<double>    counts(own.size());
        for (std::size_t i = 0; i < sampling.near.size(); ++i)
          {
            const std::size_t p = sampling.probe_of_near[i];
            squares[p] += std::norm(pair.first->near_probes.at(name)[i] -
                                    pair.second->near_probes.at(name)[i]);
            counts[p] += 1;
          }
        largest.resize(own.size());
        for (std::size_t p = 0; p < own.size(); ++p)
          largest[p] = std::max({largest[p],
                                 std::abs(own[p] - other[p]),
                                 std::sqrt(ratio(squares[p], counts[p])) / safety});
      }

      /// The same floor for the largest u.
      double
      typical_difference_of_u() const
      {
        double largest = 0;
        for (const Pair &pair : pairs)
          {
            Norms norms;
            norms.add(pair, sampling);
            largest = std::max(
              largest, std::sqrt(norms.square_of_difference / problem.space.volume));
          }
        return largest / safety;
      }

      /// And for the largest stress. The search for a peak favours points of large error,
      /// so this takes the maximum, and not the mean.
      double
      difference_near_peak() const
      {
        double largest = 0;
        for (const auto &[own, other] : pairs)
          {
            for (const auto &[name, values] : own->near_peak)
              for (std::size_t i = 0; i < values.size(); ++i)
                largest =
                  std::max(largest, std::abs(values[i] - other->near_peak.at(name)[i]));
            // Later times have drifted in phase, which does not bear on the peak.
            if (first.result.steps && !own->near_peak.empty())
              break;
          }
        return largest / safety;
      }

      double
      root_mean_square(const Quantity tensor) const
      {
        const auto found = second.observations.sizes.find(tensor);
        return found == second.observations.sizes.end() ? 0 : found->second;
      }

      /// What an error at a probe is held against. A probe may lie where a quantity
      /// vanishes, so this is at least its size in the whole plate.
      double
      reference_size(const std::string &name, const std::size_t probe) const
      {
        if (name == "u")
          return largest_u;
        double size = size_in_plate(quantity_of(name));
        for (const Pair &pair : pairs)
          size = std::max(size, std::abs(pair.second->at_probes.at(name)[probe]));
        return size;
      }

      /// Moments and bending stresses differ only by the section, and so do membrane
      /// forces and their stresses. So the largest stress gives all four their size.
      double
      size_in_plate(const Quantity quantity) const
      {
        const bool   has_section = root_mean_square(Quantity::bending_stress) > 0;
        const double bending =
          root_mean_square(has_section ? Quantity::bending_stress : Quantity::moment);
        const double largest = std::max(
          size_of_peak(second.result, stress_name(second.result).value_or("")), bending);
        const double own = root_mean_square(quantity);
        switch (quantity)
          {
            case Quantity::stress:
              return largest;
            case Quantity::moment:
            case Quantity::bending_stress:
              return largest * ratio(own, bending);
            case Quantity::shear_force:
              return std::max(
                own, root_mean_square(Quantity::moment) / problem.space.diameter);
            case Quantity::membrane_force:
            case Quantity::membrane_stress:
              {
                const double of_membrane = root_mean_square(Quantity::membrane_stress);
                return of_membrane > 0 ? std::max(own, largest * own / of_membrane) : own;
              }
            default:
              return 0;
          }
      }

      /// The shear force across the mesh, for reactions that happen to be small.
      double
      typical_force() const
      {
        const Space &space        = problem.space;
        const double of_curvature = problem.dynamics.equation.stiffness *
                                    root_mean_square(Quantity::laplacian) /
                                    space.diameter;
        return std::max(root_mean_square(Quantity::shear_force), of_curvature) *
               space.volume / space.diameter;
      }

      bool
      bends() const
      {
        const double curvature = std::max(root_mean_square(Quantity::laplacian),
                                          root_mean_square(Quantity::moment) /
                                            problem.dynamics.equation.stiffness);
        return curvature * std::pow(problem.space.diameter, 2) >
               least_bending * largest_u;
      }

      const Solution        &first, &second;
      const DiscreteProblem &problem;
      const Sampling        &sampling;
      std::vector<Pair>      pairs;
      double                 largest_u;
      Errors                &errors;
    };
  } // namespace

  double
  Errors::largest_stress_share() const
  {
    double largest = 0;
    for (const RelativeUncertainty &stress : of_stresses)
      largest = std::max(largest, stress.share);
    return largest;
  }

  Errors
  compare(const Solution &first, const Solution &second)
  {
    Errors           errors;
    const Structure &structure = first.problem->structure;
    errors.of_geometry         = error_of_geometry(structure.space, structure.supports);
    errors.of_integration =
      error_of_integration(first.problem->settings, structure.fine_quadrature);
    errors.unseen = shared_round_off + errors.of_geometry + errors.of_integration;

    const Settings::Analysis analysis = first.problem->settings.analysis;
    if (analysis == Settings::Analysis::modes)
      errors.each =
        eigenvalue_differences(first.result.frequencies, second.result.frequencies);
    else if (analysis == Settings::Analysis::buckling)
      errors.each = eigenvalue_differences(first.result.buckling_factors,
                                           second.result.buckling_factors);
    else
      {
        FieldComparison fields(first, second, errors);
        const double    overall = fields.overall_difference_of_u();
        if (analysis == Settings::Analysis::harmonic)
          errors.each = fields.differences_of_u();
        if (errors.each.empty())
          errors.each = {overall};
        errors.of_largest_u = safety * overall + errors.unseen;
        fields.compare_probes();
        fields.compare_peaks();
        fields.compare_reactions();
      }

    for (double &error : errors.each)
      {
        error           = safety * error + errors.unseen;
        errors.relative = std::max(errors.relative, error);
      }
    return errors;
  }

  double
  least_difference(const Result &first, const Result &second)
  {
    const double size    = size_of_peak(second, "u");
    double       largest = ratio(std::abs(size_of_peak(first, "u") - size), size);
    for (std::size_t p = 0; p < first.probes.size(); ++p)
      largest =
        std::max(largest, ratio(std::abs(first.probes[p] - second.probes[p]), size));
    for (const auto values : {&Result::frequencies, &Result::buckling_factors})
      for (const double difference :
           eigenvalue_differences(first.*values, second.*values))
        largest = std::max(largest, difference);
    return largest;
  }

  std::string
  reaction_text(const std::string &name)
  {
    return "the reaction '" + name + "'";
  }

} // namespace ledg::internal
