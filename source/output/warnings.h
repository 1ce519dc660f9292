#ifndef ledg_output_warnings_h
#define ledg_output_warnings_h

#include "postprocess/postprocessor.h"

namespace ledg::internal
{
  /// The warnings about choices that are allowed, but are known to give poor or
  /// unphysical results.
  std::vector<std::string>
  warnings_about(const Settings      &settings,
                 const Structure     &structure,
                 const Postprocessor &postprocessor);

  /// Above this share of the potential energy in the scheme's springs, an eigenvector or
  /// an equilibrium is off by percents.
  constexpr double tolerable_spring_share = 0.02;

  /// Warns that the mesh is too coarse for the @p subject, if the scheme's springs have
  /// more than the share @p limit of its potential @p energy. They hold energy only where
  /// the cells do not fit together.
  void
  warn_if_unresolved(const Energy             &energy,
                     double                    limit,
                     const std::string        &subject,
                     std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
