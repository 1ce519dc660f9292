#ifndef ledg_output_report_h
#define ledg_output_report_h

#include "base/collective.h"
#include "model/structure.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// Prints what is about to be solved, and how.
  void
  print_header(const Settings  &settings,
               const Structure &structure,
               const Console   &console);

  /// Prints what a run has found, with its errors.
  void
  print_result(const Result &result, const Console &console);

} // namespace ledg::internal

#endif
