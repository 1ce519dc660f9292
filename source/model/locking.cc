#include "model/locking.h"

#include "base/collective.h"
#include "base/gather.h"
#include "base/text.h"
#include "bending/cell_stiffness.h"
#include "space/edge_quadrature.h"
#include "space/small_matrices.h"

namespace ledg::internal
{
  namespace
  {
    /// The share of a cell that a patch covers is needed only roughly.
    constexpr AdaptiveQuadrature::Effort effort{1e-6, 300, 1e-3};

    /// Whether the springs in a region hold more of its polynomials than is their share.
    /// They count as stiff from D (π/h)^power on, which is what a half wave takes.
    bool
    locks(AdaptiveQuadrature &parts,
          const std::size_t   number,
          const CellPart     &region,
          const Scheme       &scheme,
          const int           power)
    {
      const Space &space   = parts.space;
      unsigned int dim     = 0;
      double       measure = 1;
      for (unsigned int d = 0; d < space.dim; ++d)
        if (region.size[d] > 0)
          {
            Position corner  = region.lower;
            corner[d]        = 1;
            const Position a = space.position(region.cell, region.lower);
            const Position b = space.position(region.cell, corner);
            measure *= std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
            ++dim;
          }
      const double stiff = scheme.rigidity * relative_stiffness(scheme, region.cell) *
                           std::pow(M_PI / std::pow(measure, 1. / dim), power);

      double whole   = 0;
      double covered = 0;
      parts.for_each_part(number,
                          AdaptiveQuadrature::Parts::all,
                          [&](CellParts &rule, const std::vector<double> &values) {
                            for (std::size_t p = 0; p < values.size(); ++p)
                              {
                                whole += rule.weights()[p];
                                covered += values[p] > stiff ? rule.weights()[p] : 0;
                              }
                          });
      if (covered == 0)
        return false;

      // Each stiff eigenvalue of the springs' matrix, over the mass, holds one
      // polynomial.
      const std::vector<double> weights = tensor_power(space.nodes.weights, dim);
      const std::size_t         n       = weights.size();
      std::vector<double>       matrix  = products_from_moments(
        space.nodes,
        dim,
        parts.moments(number, LagrangeBasis(rule_for_products(space.nodes).points)));
      for (std::size_t k = 0; k < matrix.size(); ++k)
        matrix[k] /= whole * std::sqrt(weights[k / n] * weights[k % n]);
      double n_held = 0;
      for (const double value : eigensystem(matrix).values)
        n_held += value > stiff ? 1 : 0;
      return n_held > covered / whole * static_cast<double>(n) + 1;
    }

    void
    check_patches(const CellQuadrature        &fine,
                  const Scheme                &scheme,
                  const Formula               &stiffness,
                  const std::vector<CellPart> &regions,
                  const int                    power,
                  std::vector<std::string>    &warnings)
    {
      const Space       &space = fine.space;
      AdaptiveQuadrature parts(fine, stiffness, effort);
      parts.adapt(0, regions);
      std::vector<Position> places;
      fail_together(space.communicator, [&] {
        for (std::size_t r = 0; r < regions.size() && places.empty(); ++r)
          if (parts.is_cut(r) && locks(parts, r, regions[r], scheme, power))
            {
              Position middle{};
              for (unsigned int d = 0; d < space.dim; ++d)
                middle[d] = regions[r].lower[d] + regions[r].size[d] / 2;
              places.push_back(space.position(regions[r].cell, middle));
            }
      });
      places = gather_all(places, space.communicator);
      if (!places.empty())
        warnings.push_back(concat(
          stiffness.place,
          ": it is so stiff on a part of the cell near ",
          position_text(places[0], space.dim),
          " that it holds the rest of that too. The results will be too stiff. Let "
          "cells end where it does, or use more of them, or Points/Springs."));
    }
  } // namespace

  void
  check_foundation_patches(const CellQuadrature     &fine,
                           const Scheme             &scheme,
                           const Formula            &stiffness,
                           std::vector<std::string> &warnings)
  {
    if (!stiffness.expression.is_constant())
      check_patches(fine, scheme, stiffness, all_cells(fine.space), 4, warnings);
  }

  void
  check_spring_patches(const CellQuadrature     &fine,
                       const Scheme             &scheme,
                       const EdgeItems          &springs,
                       const bool                rotational,
                       std::vector<std::string> &warnings)
  {
    for (const auto &[edge, item] : springs)
      if (fine.space.dim > 1 && !item.values[0].expression.is_constant())
        check_patches(fine,
                      scheme,
                      item.values[0],
                      faces_on(fine.space, edge),
                      rotational ? 1 : 3,
                      warnings);
  }
} // namespace ledg::internal
