#include "trial.h"

#include "analyses/study.h"
#include "base/text.h"

#include <fstream>

namespace ledg::internal
{
  namespace
  {
    std::map<std::string, std::vector<double>>
    read_table(const std::filesystem::path &path)
    {
      std::ifstream file(path);
      std::string   line;
      std::getline(file, line);
      const std::vector<std::string>             names = split(line, ',');
      std::map<std::string, std::vector<double>> columns;
      while (std::getline(file, line))
        {
          const std::vector<std::string> texts = split(line, ',');
          for (std::size_t i = 0; i < names.size(); ++i)
            columns[names[i]].push_back(std::strtod(texts[i].c_str(), nullptr));
        }
      return columns;
    }

    void
    collect_figures(const Problem &problem, const View &view, Answer &answer)
    {
      const Result &result = answer.result;
      const auto    add =
        [&](const std::string &kind, const double value, const double unit) {
          answer.figures[kind].push_back(value * unit);
          answer.scales[kind] = std::max(answer.scales[kind], std::abs(value * unit));
        };
      const double metre  = view.unit(1, 0, 0);
      const double newton = view.unit(1, 1, -2);

      // Each frequency counts by itself, however low it is.
      for (std::size_t k = 0; k < result.frequencies.size(); ++k)
        add(concat("frequency ", k), result.frequencies[k], view.unit(0, 0, -1));
      for (std::size_t k = 0; k < result.buckling_factors.size(); ++k)
        add(concat("factor ", k), result.buckling_factors[k], 1);
      for (const double u : result.probes)
        add("probes", u, metre);
      // A sweep picks its own frequencies.
      for (const Response &response :
           problem.sweeps ? std::vector<Response>() : result.response)
        for (std::size_t p = 0; p < response.amplitudes.size(); ++p)
          for (const double part : {std::cos(response.phases[p] * M_PI / 180),
                                    std::sin(response.phases[p] * M_PI / 180)})
            add("probes", part * response.amplitudes[p], metre);
      for (const auto &[name, peak] : result.largest)
        if (name == "u")
          {
            add("largest u", std::abs(peak.value), metre);
            answer.scales["probes"] = answer.scales["largest u"];
          }
        else
          add(name.find("elsewhere") == std::string::npos ? "largest stress" :
                                                            "stress elsewhere",
              peak.value,
              name[0] == 's' ? view.unit(-1, 1, -2) :
                               view.unit(3. - problem.dim(), 1, -2));

      // A rigid motion has only round-off.
      const double moment =
        problem.stiffness() * answer.scales["largest u"] / std::pow(problem.length, 2);
      for (const char *kind : {"largest stress", "stress elsewhere"})
        answer.scales[kind] +=
          1e-4 * moment /
          (!problem.has_material ?
             1 :
             std::pow(problem.thickness, 2) * (problem.dim() == 1 ? problem.width : 1));

      std::map<std::string, double> forces = result.reactions;
      if (view.is_mirrored && !problem.is_round() &&
          forces.count(problem.dim() == 1 ? "left" : "top") > 0)
        std::swap(forces[problem.dim() == 1 ? "left" : "bottom"],
                  forces[problem.dim() == 1 ? "right" : "top"]);
      for (const auto &[name, force] : forces)
        add(
          "reactions", problem.analysis == "harmonic" ? std::abs(force) : force, newton);
      answer.scales["reactions"] =
        std::max(answer.scales["reactions"], problem.force_scale);
      // No profile exceeds 1.5.
      const double largest_stiffness =
        problem.stiffness() *
        std::pow(1 + 1.5 * std::max(problem.thickening.size, 0.), 3);
      answer.round_off_in_forces =
        1e-16 * largest_stiffness * answer.scales["largest u"] *
        std::pow((problem.degree + 1) * (problem.degree + 1) / problem.smallest_cell(),
                 3) *
        (problem.dim() == 1 ? 1 : problem.length);
      // A support is 100 times as stiff as the cells, and a spring up to 1000 times.
      answer.round_off_at_points =
        (problem.supports.empty() ? 1 : 100) * answer.round_off_in_forces;
      for (const PointDatum &spring : problem.point_springs)
        answer.round_off_at_points +=
          std::min(1e-16 * spring.size * answer.scales["largest u"],
                   1000 * answer.round_off_in_forces);

      for (const auto &[effect, error] : result.model_error)
        add("model error", error, 1);
      answer.scales["model error"] += 1e-2;
    }
  } // namespace

  bool
  Answer::warns_of(const std::string &words) const
  {
    return join(result.warnings).find(words) != std::string::npos;
  }

  bool
  Answer::doubts_reactions() const
  {
    return warns_of("miss their balance") ||
           warns_of("round-off may change the reactions");
  }

  bool
  Answer::has_round_off_for_reactions() const
  {
    return doubts_reactions() && round_off_at_points > 1e-3 * scales.at("reactions");
  }

  bool
  Answer::has_ringing_cells() const
  {
    return warns_of("sets the cells ringing");
  }

  Trial::Trial(std::filesystem::path folder)
    : folder(std::move(folder))
  {}

  Answer
  Trial::run(const Problem &problem, const View &view, MPI_Comm communicator)
  {
    const Input                &input     = inputs.emplace_back(input_for(problem, view));
    const bool                  is_shared = communicator != MPI_COMM_SELF;
    const std::filesystem::path own =
      folder /
      (is_shared ?
         "shared" :
         std::to_string(dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD)));
    on_root(communicator, [&] {
      std::filesystem::remove_all(own);
      std::filesystem::create_directories(own);
      std::ofstream(own / "mesh.msh") << input.mesh;
    });

    // The check of the errors has a tester of its own.
    Parameters parameters;
    parameters.set("Discretization/Accuracy", "none");
    for (const auto &[name, text] : input.entries)
      parameters.set(name, text);
    parameters.set("Output/Directory", own);
    if (!input.mesh.empty())
      parameters.set("Mesh/File", own / "mesh.msh");

    Answer answer{
      Study(parameters, {}, communicator, true).carry_out(Study::Task::run).back(),
      {},
      {},
      read_table(own / "history.csv")};
    collect_figures(problem, view, answer);
    return answer;
  }

  std::pair<double, std::string>
  misfit(const Answer &a, const Answer &b, const Tolerances &tolerances)
  {
    std::pair<double, std::string> worst;
    const bool                     is_round_off =
      a.has_round_off_for_reactions() || b.has_round_off_for_reactions();
    for (const auto &[kind, values] : a.figures)
      for (const auto &[start, tolerance] : tolerances)
        {
          if (kind.rfind(start, 0) != 0 || (is_round_off && start == "reactions"))
            continue;
          if (b.figures.count(kind) == 0 || b.figures.at(kind).size() != values.size())
            return {HUGE_VAL, "only one run has all of the " + kind};
          const double scale = std::max(a.scales.at(kind), b.scales.at(kind));
          for (std::size_t i = 0; i < values.size(); ++i)
            {
              const double other = b.figures.at(kind)[i];
              const double share =
                values[i] == other ? 0 : std::abs(values[i] - other) / scale;
              if (!(share <= worst.first * tolerance))
                worst = {std::isnan(share) ? HUGE_VAL : share / tolerance,
                         concat(std::setprecision(9),
                                kind,
                                " [",
                                i,
                                "]: ",
                                values[i],
                                " against ",
                                other,
                                ", which is ",
                                percent(share),
                                " of their scale")};
            }
        }
    return worst;
  }

  std::optional<std::string>
  difference(const Answer &a, const Answer &b, const Tolerances &tolerances)
  {
    const auto [ratio, text] = misfit(a, b, tolerances);
    return ratio > 1 ? std::optional(text) : std::nullopt;
  }
} // namespace ledg::internal
