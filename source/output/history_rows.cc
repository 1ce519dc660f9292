#include "output/history_rows.h"

#include "postprocess/l2_errors.h"

namespace ledg::internal
{
  Row
  energy_columns(const double time, const Energy &energy)
  {
    // A sound has a row for each of its samples, so growing would show.
    Row row;
    row.reserve(32);
    row = {{"time", time},
           {"energy", energy.total()},
           {"kinetic", energy.kinetic},
           {"bending", energy.bending},
           {"springs", energy.springs},
           {"foundation", energy.foundation},
           {"nonlinear", energy.nonlinear}};
    return row;
  }

  void
  add_error_columns(const std::map<std::string, double> &errors, Row &row)
  {
    for (const auto &[name, norm] : errors)
      row.emplace_back("error_" + name, norm);
  }

  void
  add_probe_columns(const std::string &name, const std::vector<double> &values, Row &row)
  {
    for (std::size_t i = 0; i < values.size(); ++i)
      row.emplace_back(name + '_' + std::to_string(i), values[i]);
  }

  void
  add_optional_energies(const Structure &structure, const Energy &energy, Row &row)
  {
    if (structure.tension)
      row.emplace_back("tension", energy.tension);
    if (structure.has_mounts)
      row.emplace_back("mounts", energy.mounts);
    if (structure.stretching)
      row.emplace_back("stretching", energy.stretching);
  }

  Row
  history_row(const HistorySample &sample,
              const Settings      &settings,
              const Structure     &structure,
              const Postprocessor &postprocessor)
  {
    const auto &[time, snapshot, energy, acceleration, filtered] = sample;
    const State &state                                           = snapshot.state();
    Row          row = energy_columns(time, energy);
    add_error_columns(l2_errors(settings, structure.fine_quadrature, time, state), row);
    add_probe_columns(
      "probe", postprocessor.probes.read(state.block(field::u).begin()), row);
    add_probe_columns("filtered", filtered, row);
    for (const auto &[name, values] :
         postprocessor.at_probes(time, snapshot, acceleration))
      add_probe_columns(name, values, row);
    add_optional_energies(structure, energy, row);
    return row;
  }
} // namespace ledg::internal
