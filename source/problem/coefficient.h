#ifndef ledg_problem_coefficient_h
#define ledg_problem_coefficient_h

#include <cstddef>
#include <map>
#include <vector>

namespace ledg::internal
{
  /// Square matrices, by rows, for some of this rank's cells.
  using CellMatrices = std::map<std::size_t, std::vector<double>>;

  /// A coefficient's values at this rank's nodes, or one value for all.
  struct Coefficient
  {
    double              uniform = 0;
    std::vector<double> nodal   = {};

    /// The value at a node.
    double
    operator[](const std::size_t node) const
    {
      return nodal.empty() ? uniform : nodal[node];
    }
  };

  /// The rectangular section of a beam or a plate. A plate's width is 1.
  struct Section
  {
    Coefficient thickness, width;
  };
} // namespace ledg::internal

#endif
