#ifndef ledg_output_summary_h
#define ledg_output_summary_h

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// The phase of an @p amplitude, from -180 up to, but without, 180.
  double
  phase_in_degrees(std::complex<double> amplitude);

  /// The text of summary.json.
  std::string
  summary_json(const std::vector<Result> &runs, unsigned int dim);

  /// The errors, with their orders in the cell size: one table for each degree.
  std::string
  convergence_tables(const std::vector<Result> &runs, unsigned int dim);
} // namespace ledg::internal

#endif
