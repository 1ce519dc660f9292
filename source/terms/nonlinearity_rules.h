#ifndef ledg_terms_nonlinearity_rules_h
#define ledg_terms_nonlinearity_rules_h

#include "space/nodal_values.h"

#include <map>

namespace ledg::internal
{
  /// A quadrature rule for one cell, of any form.
  struct CellRule
  {
    /// x, y, z and the region.
    std::array<std::vector<double>, 4> coordinates;
    std::vector<double>                weights;
    /// By point, and then by shape function.
    std::vector<double> shapes;
  };

  /// By cell of this rank.
  using CellRules = std::map<std::size_t, CellRule>;

  /// Rules for the cells within which @p f, a formula in u and x, jumps or peaks with x.
  /// Adds to @p warnings what they do not resolve. Called on all ranks.
  CellRules
  rules_for_nonlinearity(const CellQuadrature     &fine,
                         const NodalValues        &nodal,
                         const Formula            &f,
                         std::vector<std::string> &warnings);
} // namespace ledg::internal

#endif
