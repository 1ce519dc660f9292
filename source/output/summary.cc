#include "output/summary.h"

#include "output/peak_json.h"

#include <ledg/base/version.h>

#include <deal.II/base/convergence_table.h>

#include <nlohmann/json.hpp>

namespace ledg::internal
{
  namespace
  {
    using OrderedJson = nlohmann::ordered_json;

    template <typename Values>
    void
    add_unless_empty(const char *key, const Values &values, OrderedJson &json)
    {
      if (!values.empty())
        json[key] = values;
    }

    OrderedJson
    json_of(const Uncertainty &uncertainty)
    {
      OrderedJson json;
      add_unless_empty("probes", uncertainty.probes, json);
      add_unless_empty("at_probes", uncertainty.at_probes, json);
      add_unless_empty("reactions", uncertainty.reactions, json);
      add_unless_empty("largest", uncertainty.largest, json);
      return json;
    }

    OrderedJson
    json_of(const Result &run)
    {
      OrderedJson json = {
        {"degree", run.degree}, {"cells", run.cells}, {"unknowns", run.unknowns}};
      if (run.steps)
        json["steps"] = *run.steps;
      if (run.time_step)
        json["time_step"] = *run.time_step;
      if (!run.method.empty())
        json["method"] = run.method;
      if (run.modes)
        json["modes"] = *run.modes;
      if (!run.errors.empty())
        json["errors"] = run.errors;
      if (run.initial_energy)
        json["energy"]["initial"] = *run.initial_energy;
      if (run.final_energy)
        json["energy"]["final"] = *run.final_energy;
      for (const double frequency : run.frequencies)
        {
          json["frequencies"].push_back(frequency);
          json["frequencies_hz"].push_back(frequency / (2 * M_PI));
        }
      if (!run.probes.empty())
        json["probes"] = run.probes;
      const auto add = [&](const char *key, const auto &values) {
        add_unless_empty(key, values, json);
      };
      add("modal_masses", run.modal_masses);
      add("effective_masses", run.effective_masses);
      add("buckling_factors", run.buckling_factors);
      for (const auto &[hertz, amplitudes, phases] : run.response)
        json["response"].push_back(
          {{"hertz", hertz}, {"amplitudes", amplitudes}, {"phases", phases}});
      for (std::size_t i = 0; i < run.response_reactions.size(); ++i)
        for (const auto &[name, force] : run.response_reactions[i])
          {
            json["response"][i]["reactions"][name]       = std::abs(force);
            json["response"][i]["reaction_phases"][name] = phase_in_degrees(force);
          }
      add("at_probes", run.at_probes);
      add("largest", run.largest);
      add("reactions", run.reactions);
      add("balance", run.balance);
      for (const auto &[position, cause] : run.singularities)
        json["unbounded_stresses"].push_back({{"position", position}, {"cause", cause}});
      if (run.estimated_error)
        json["estimated_error"] = *run.estimated_error;
      add("estimated_errors", run.estimated_errors);
      add("uncertainty", json_of(run.uncertainty));
      if (run.errors_are_rough)
        json["errors_are_rough"] = true;
      add("model_error", run.model_error);
      json["warnings"] = run.warnings;
      json["seconds"]  = {{"setup", run.setup_seconds},
                          {"solve", run.solve_seconds},
                          {"check", run.check_seconds}};
      return json;
    }
  } // namespace

  double
  phase_in_degrees(const std::complex<double> amplitude)
  {
    const double phase = std::arg(amplitude) * 180 / M_PI;
    return phase > 180 - 1e-9 ? -180 : phase + 0.;
  }

  std::string
  summary_json(const std::vector<Result> &runs, const unsigned int dim)
  {
    OrderedJson json = {{"format", 1},
                        {"version", version()},
                        {"dimension", dim},
                        {"runs", OrderedJson::array()}};
    for (const Result &run : runs)
      json["runs"].push_back(json_of(run));
    OrderedJson &warnings = json["warnings"] = OrderedJson::array();
    for (const Result &run : runs)
      for (const std::string &warning : run.warnings)
        if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end())
          warnings.push_back(warning);
    return json.dump(2, ' ', false, OrderedJson::error_handler_t::replace) + '\n';
  }

  std::string
  convergence_tables(const std::vector<Result> &runs, const unsigned int dim)
  {
    std::map<unsigned int, dealii::ConvergenceTable> tables;
    for (const Result &run : runs)
      {
        dealii::ConvergenceTable &table = tables[run.degree];
        table.add_value("cells", run.cells);
        table.add_value("unknowns", run.unknowns);
        for (const auto &[name, error] : run.errors)
          table.add_value(name, error);
      }

    std::ostringstream text;
    for (auto &[degree, table] : tables)
      {
        for (const auto &entry : runs[0].errors)
          {
            table.set_scientific(entry.first, true);
            table.evaluate_convergence_rates(
              entry.first, "cells", dealii::ConvergenceTable::reduction_rate_log2, dim);
          }
        text << "\nDegree " << degree << ": L2 errors and their orders\n";
        table.write_text(text);
      }
    return text.str();
  }
} // namespace ledg::internal
