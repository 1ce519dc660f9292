#ifndef ledg_space_recombination_h
#define ledg_space_recombination_h

#include <vector>

namespace ledg::internal
{
  /// Moves the positive @p weights of a quadrature rule onto no more points than there
  /// are functions, and keeps the integrals of those (Carathéodory's theorem). The other
  /// weights become 0. The functions' @p values come by point, and then by function.
  void
  recombine(const std::vector<double> &values, std::vector<double> &weights);
} // namespace ledg::internal

#endif
