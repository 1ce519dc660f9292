#include "accuracy/sharp_data.h"

#include "space/bounding_box.h"

#include <algorithm>

namespace ledg::internal
{
  SharpData::SharpData(const CellQuadrature          &fine,
                       const std::vector<Expression> &formulas)
    : geometry(fine)
  {
    for (const Expression &formula : formulas)
      {
        const Bounds of_formula(formula, 2 * (fine.space.degree + 1));
        bounds.emplace_back(of_formula,
                            of_formula.over(bounding_box(fine.space)).range.magnitude());
      }
  }

  bool
  SharpData::lie_within(const CellPart &part)
  {
    return lie_in(geometry.bounding_box(part));
  }

  bool
  SharpData::touch(const CellPart &part)
  {
    constexpr double margin = 1e-3;
    Bounds::Box      box    = geometry.bounding_box(part);
    for (unsigned int d = 0; d < 3; ++d)
      box[d] = {box[d].low - margin * box[d].width(),
                box[d].high + margin * box[d].width()};
    return lie_in(box);
  }

  bool
  SharpData::lie_in(const Bounds::Box &box) const
  {
    // Polynomials of twice the degree would still miss this share of a smooth peak.
    constexpr double sharp_misfit = 0.01;
    return std::any_of(bounds.begin(), bounds.end(), [&](const auto &formula) {
      const Enclosure found = formula.first.over(box);
      return found.has_break || found.interpolation_error > sharp_misfit * formula.second;
    });
  }
} // namespace ledg::internal
