#ifndef ledg_output_history_rows_h
#define ledg_output_history_rows_h

#include "model/structure.h"
#include "output/csv_table.h"
#include "postprocess/postprocessor.h"

namespace ledg::internal
{
  // The columns of history.csv; see doc/output.md.

  /// The first columns: the time, the energy, and the parts of it that every problem has.
  Row
  energy_columns(double time, const Energy &energy);

  /// Adds a column like "error_u" for each of the L2 @p errors.
  void
  add_error_columns(const std::map<std::string, double> &errors, Row &row);

  /// Adds a column like "name_0" for each probe.
  void
  add_probe_columns(const std::string &name, const std::vector<double> &values, Row &row);

  /// Adds the last columns: the parts of the energy that this @p structure has, and most
  /// do not.
  void
  add_optional_energies(const Structure &structure, const Energy &energy, Row &row);

  /// What one row is made from.
  struct HistorySample
  {
    double          time;
    const Snapshot &snapshot;
    Energy          energy;
    /// Null at rest.
    const Field *acceleration = nullptr;
    /// u at the probes, after the LowPass.
    std::vector<double> filtered = {};
  };

  /// The whole row of a @p sample on the mesh.
  Row
  history_row(const HistorySample &sample,
              const Settings      &settings,
              const Structure     &structure,
              const Postprocessor &postprocessor);
} // namespace ledg::internal

#endif
