#ifndef ledg_space_coefficients_h
#define ledg_space_coefficients_h

#include "space/nodal_values.h"
#include "space/projector.h"
#include "space/weighted_mass.h"

#include <cmath>

namespace ledg::internal
{
  /// The cells in which the nodes miss a jump or a peak of the @p projector's formula,
  /// each with the relative difference between its projection and its values at the
  /// nodes. Adds to @p warnings if the projection falls short. Called on all ranks.
  std::map<std::size_t, double>
  sharp_cells(Projector                &projector,
              const NodalValues        &nodal,
              std::vector<std::string> &warnings);

  /// The matrix of a coefficient, wherever its jumps and peaks lie.
  WeightedMass
  integrate_coefficient(const CellQuadrature     &fine,
                        const NodalValues        &nodal,
                        const Formula            &formula,
                        std::vector<std::string> &warnings);

  /// The least and the largest value of a formula.
  struct Extremes
  {
    double   least = HUGE_VAL;
    double   most  = -HUGE_VAL;
    Position where_least{};
  };

  /// The extremes of a formula over the whole mesh, with its narrow peaks and patches.
  Extremes
  extremes_of(const CellQuadrature &fine, const Formula &formula);
} // namespace ledg::internal

#endif
