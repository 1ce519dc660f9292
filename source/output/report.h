#ifndef ledg_output_report_h
#define ledg_output_report_h

#include "analyses/setup.h"
#include "base/collective.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// What is about to be solved, and how.
  void
  print_header(const Setup &setup, const Console &console);

  void
  print_result(const Result &result, const Console &console);

} // namespace ledg::internal

#endif
