#include "space/cell_parts.h"

#include <algorithm>
#include <numeric>

namespace ledg::internal
{
  CellParts::CellParts(const CellQuadrature &quadrature)
    : quadrature(quadrature)
    , space(quadrature.space)
    , mapping(quadrature.rule.points)
    , basis(space.nodes.points)
    , outline(space.mesh.curved ? std::vector{1e-9, 0.5, 1 - 1e-9} :
                                  std::vector{1e-9, 1 - 1e-9})
  {
    for (unsigned int d = 0; d < space.dim; ++d)
      rules[d] = gauss_rule(
        std::max<unsigned int>(quadrature.rule.points.size(), space.degree + 4) + d % 2);
  }

  Bounds::Box
  CellParts::bounding_box(const CellPart &part)
  {
    map(part, {{&outline, &outline, &outline}});
    Bounds::Box box;
    for (unsigned int d = 0; d < space.dim; ++d)
      {
        const auto [least, most] =
          std::minmax_element(coordinates[d].begin(), coordinates[d].end());
        // A curve bulges between the points.
        const double margin = space.mesh.curved ? 0.1 * (*most - *least) : 0;
        box[d]              = {*least - margin, *most + margin};
      }
    if (const std::vector<double> &region = coordinates[variables::region];
        !region.empty())
      box[variables::region] = {region[0], region[0]};
    return box;
  }

  double
  CellParts::volume(const CellPart &part) const
  {
    const double *mass = space.mass(part.cell);
    return std::accumulate(mass, mass + space.unknowns_per_cell, 0.) * part.size[0] *
           part.size[1] * part.size[2];
  }

  std::size_t
  CellParts::place_rule(const CellPart &part)
  {
    placed = part;
    map(part, {{&rules[0].points, &rules[1].points, &rules[2].points}});
    if (space.mesh.box)
      jacobians.assign(coordinates[0].size(), space.mesh.box->cell_volume(space.dim));
    else
      contract(quadrature.jacobians(part.cell), jacobians);
    return jacobians.size();
  }

  void
  CellParts::add_projection(std::vector<double> &values, double *unknowns)
  {
    for (std::size_t p = 0; p < values.size(); ++p)
      values[p] *= jacobians[p];
    for (unsigned int d = 0; d < space.dim; ++d)
      {
        const Rule &rule = rules[d];
        matrices[d].resize(space.degree + 1, rule.points.size());
        scratch.resize(space.degree + 1);
        for (unsigned int p = 0; p < rule.points.size(); ++p)
          {
            basis.values(placed.lower[d] + placed.size[d] * rule.points[p],
                         scratch.data());
            for (unsigned int i = 0; i <= space.degree; ++i)
              matrices[d](i, p) = scratch[i] * placed.size[d] * rule.weights[p];
          }
      }
    contract(values.data(), result);
    const double *mass = space.mass(placed.cell);
    for (std::size_t i = 0; i < result.size(); ++i)
      unknowns[i] += result[i] / mass[i];
  }

  void
  CellParts::map(const CellPart                                   &part,
                 const std::array<const std::vector<double> *, 3> &shares)
  {
    std::size_t n_points = 1;
    for (unsigned int d = 0; d < space.dim; ++d)
      n_points *= shares[d]->size();

    if (const std::optional<Box> &box = space.mesh.box)
      {
        for (std::size_t d = 0, stride = 1; d < space.dim; stride *= shares[d++]->size())
          {
            coordinates[d].resize(n_points);
            const double h = box->cell_size(d);
            for (auto x = coordinates[d].begin(); x != coordinates[d].end();)
              for (const double share : *shares[d])
                x = std::fill_n(x,
                                stride,
                                space.corners[part.cell][d] +
                                  h * (part.lower[d] + part.size[d] * share));
          }
        return;
      }

    for (unsigned int d = 0; d < space.dim; ++d)
      {
        matrices[d].resize(shares[d]->size(), quadrature.rule.points.size());
        for (unsigned int p = 0; p < matrices[d].n_rows; ++p)
          mapping.values(part.lower[d] + part.size[d] * (*shares[d])[p],
                         &matrices[d](p, 0));
      }
    for (unsigned int d = 0; d < space.dim; ++d)
      contract(quadrature.coordinates(part.cell, d), coordinates[d]);
    if (!space.mesh.region_codes.empty())
      coordinates[variables::region].assign(
        n_points, *quadrature.coordinates(part.cell, variables::region));
  }

  // Each pass acts on the fastest index, and makes it the slowest.
  void
  CellParts::contract(const double *in, std::vector<double> &out)
  {
    std::size_t size = 1;
    for (unsigned int d = 0; d < space.dim; ++d)
      size *= matrices[d].n_columns;
    for (unsigned int d = 0; d < space.dim; ++d)
      {
        const LineMatrix &matrix = matrices[d];
        const std::size_t n      = matrix.n_columns;
        const std::size_t rest   = size / n;
        size                     = rest * matrix.n_rows;
        scratch.resize(size);
        for (std::size_t i = 0; i < matrix.n_rows; ++i)
          for (std::size_t j = 0; j < rest; ++j)
            scratch[i * rest + j] = std::inner_product(
              in + j * n, in + (j + 1) * n, &matrix.entries[i * n], 0.);
        out.swap(scratch);
        in = out.data();
      }
  }
} // namespace ledg::internal
