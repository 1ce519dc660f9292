#include "stated_errors.h"

#include "base/text.h"

#include <algorithm>
#include <complex>

namespace ledg::internal
{
  namespace
  {
    constexpr double target = 1e-4;

    /// An empty text leaves the entry out.
    Problem
    left_to_ledg(Problem problem)
    {
      problem.n_steps = 0;
      for (const char *entry :
           {"Mesh/Cells", "Mesh/Refinements", "Discretization/Degree"})
        problem.extras[entry] = "";
      if (problem.analysis == "transient")
        problem.extras["Modes/Count"] = "";
      if (problem.method != "modal")
        problem.extras["Time/Method"] = "";
      return problem;
    }

    Problem
    with_accuracy(Problem            problem,
                  const std::string &accuracy,
                  const std::string &seconds = "auto")
    {
      problem.extras["Discretization/Accuracy"]   = accuracy;
      problem.extras["Discretization/Work limit"] = seconds;
      return problem;
    }

    double
    largest_u(const Answer &answer)
    {
      return std::abs(answer.result.largest.at("u").value);
    }

    /// The rows of one run against the finer one.
    class Rows
    {
    public:
      Rows(std::string   start,
           const Answer &answer,
           const Answer &finer,
           std::ostream &out)
        : start(std::move(start))
        , answer(answer)
        , finer(finer)
        , own(answer.result)
        , best(finer.result)
        , out(out)
      {}

      void
      print(const Problem &problem)
      {
        if (!own.estimated_error || !best.estimated_error)
          return row("unchecked", 0, 0, 0);
        print_eigenvalues("frequency", own.frequencies, best.frequencies);
        print_eigenvalues("buckling", own.buckling_factors, best.buckling_factors);
        if (own.largest.empty())
          return;
        print_probes();
        print_peaks();
        print_reactions(problem);
        print_histories();
        print_responses();
      }

    private:
      void
      row(const std::string &kind,
          const double       difference,
          const double       stated,
          const double       of_finer,
          const std::string &flags = "") const
      {
        if (std::isnan(difference + stated + of_finer))
          return;
        const bool is_force  = kind == "shear" || kind == "reaction";
        const bool is_stress = kind == "stress";
        const bool warns =
          answer.warns_of("the check is rough") || answer.warns_of("results in doubt") ||
          (is_force  ? answer.warns_of("forces are uncertain") :
           is_stress ? answer.warns_of("stresses are") ||
                         answer.warns_of("inside a cell") :
                       answer.warns_of("too coarse") ||
                         answer.warns_of("Discretization/Accuracy is not met"));
        out << start << ',' << kind << ',' << std::abs(difference) << ',' << stated << ','
            << of_finer << ',' << flags << (own.errors_are_rough ? " rough" : "")
            << (warns ? " warned" : "")
            << (answer.warns_of("Discretization/Accuracy is") ? " unmet" : "") << '\n';
      }

      /// These and the kind "u" are relative, as Accuracy is.
      void
      print_eigenvalues(const std::string         &kind,
                        const std::vector<double> &values,
                        const std::vector<double> &others) const
      {
        for (std::size_t i = 0; i < std::min(values.size(), others.size()); ++i)
          if (others[i] > 0)
            row(kind,
                values[i] / others[i] - 1,
                own.estimated_errors[i],
                best.estimated_errors[i]);
      }

      void
      row_of_u(const std::string &kind,
               const double       difference,
               const double       stated,
               const double       of_finer) const
      {
        const double size = largest_u(finer);
        row(kind, difference / size, stated / size, of_finer / size);
      }

      /// Relative to the largest stress, if there is one, and it is not the round-off of
      /// a rigid motion.
      void
      row_of_stress(const double difference,
                    const double stated,
                    const double of_finer) const
      {
        for (const auto &[name, peak] : best.largest)
          if (name != "u" && best.uncertainty.largest.at(name) < 0.1 * peak.value)
            return row("stress",
                       difference / peak.value,
                       stated / peak.value,
                       of_finer / peak.value,
                       " relative");
        row("stress", difference, stated, of_finer);
      }

      void
      print_probes() const
      {
        for (std::size_t p = 0; p < own.probes.size(); ++p)
          {
            row_of_u("u",
                     own.probes[p] - best.probes[p],
                     own.uncertainty.probes[p],
                     best.uncertainty.probes[p]);
            for (const auto &[name, values] : own.at_probes)
              if (name == "stress")
                row_of_stress(values[p] - best.at_probes.at(name)[p],
                              own.uncertainty.at_probes.at(name)[p],
                              best.uncertainty.at_probes.at(name)[p]);
              else if (name[0] == 'M' || name[0] == 'Q')
                row(name[0] == 'Q' ? "shear" : "stress",
                    values[p] - best.at_probes.at(name)[p],
                    own.uncertainty.at_probes.at(name)[p],
                    best.uncertainty.at_probes.at(name)[p]);
          }
      }

      void
      print_peaks() const
      {
        for (const auto &[name, peak] : own.largest)
          {
            // One of them has found a singularity that the other has not.
            if (name != "u" && own.singularities.size() != best.singularities.size())
              {
                row("singularities", 0, 0, 0);
                continue;
              }
            const double difference =
              std::abs(peak.value) - std::abs(best.largest.at(name).value);
            const double stated = own.uncertainty.largest.at(name);
            if (name == "u")
              row_of_u("u", difference, stated, best.uncertainty.largest.at(name));
            else
              row_of_stress(difference, stated, best.uncertainty.largest.at(name));
          }
      }

      void
      print_reactions(const Problem &problem) const
      {
        for (const auto &[name, force] : own.reactions)
          if (const auto other = best.reactions.find(name); other != best.reactions.end())
            row("reaction",
                problem.analysis == "harmonic" ?
                  std::abs(force) - std::abs(other->second) :
                  force - other->second,
                own.uncertainty.reactions.at(name),
                best.uncertainty.reactions.at(name));
      }

      /// At the times that both have a row for.
      void
      print_histories() const
      {
        if (!own.steps)
          return;
        const std::vector<double> &times  = answer.history.at("time");
        const std::vector<double> &others = finer.history.at("time");
        for (std::size_t p = 0; p < own.probes.size(); ++p)
          {
            const std::string column     = concat("probe_", p);
            double            difference = 0;
            for (std::size_t i = 0; i < times.size(); ++i)
              for (std::size_t j = 0; j < others.size(); ++j)
                if (std::abs(times[i] - others[j]) < 1e-10 * times.back())
                  difference = std::max(
                    difference,
                    std::abs(answer.history.at(column)[i] - finer.history.at(column)[j]));
            row_of_u("history",
                     difference,
                     own.uncertainty.probes[p],
                     best.uncertainty.probes[p]);
          }
      }

      /// At the frequencies that both have; a sweep picks some of its own.
      void
      print_responses() const
      {
        const auto amplitude = [](const Response &response, const std::size_t p) {
          return std::polar(response.amplitudes[p], response.phases[p] * M_PI / 180);
        };
        for (std::size_t p = 0;
             !own.response.empty() && p < own.uncertainty.probes.size();
             ++p)
          {
            double difference = 0;
            for (const Response &response : own.response)
              for (const Response &other : best.response)
                if (std::abs(response.hertz - other.hertz) <= 1e-13 * other.hertz)
                  difference = std::max(
                    difference, std::abs(amplitude(response, p) - amplitude(other, p)));
            row_of_u(
              "u", difference, own.uncertainty.probes[p], best.uncertainty.probes[p]);
          }
      }

      std::string   start;
      const Answer &answer, &finer;
      const Result &own, &best;
      std::ostream &out;
    };
  } // namespace

  void
  print_stated_errors(const unsigned int seed,
                      const Problem     &problem,
                      Trial             &trial,
                      std::ostream      &out)
  {
    const Problem left = left_to_ledg(problem);
    // A line takes a mesh file, which for the finer run follows the data too.
    View view;
    view.follows_data  = problem.line > 0;
    const Answer finer = trial.run(
      with_accuracy(left, problem.analysis == "transient" ? "1e-5" : "1e-7", "20"), view);

    for (const auto &[name, variant] :
         {std::pair("given", with_accuracy(problem, "auto")),
          {"default", with_accuracy(left, "auto")},
          {"target", with_accuracy(left, concat(target), "10")}})
      {
        const Answer answer = trial.run(variant);
        if (answer.warns_of("stopped by a signal"))
          throw GivenUp("its check took too long");
        Rows(concat(seed, ',', name), answer, finer, out).print(problem);
      }
  }
} // namespace ledg::internal
