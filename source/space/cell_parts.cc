#include "space/cell_parts.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace ledg::internal
{
  namespace
  {
    /// How far a function may get beyond its values on a lattice of three points each
    /// way. A parabola does so by an eighth of its second difference; this allows twice
    /// that.
    double
    bulge_of(const std::vector<double> &values)
    {
      double sum = 0;
      for (std::size_t stride = 1; stride < values.size(); stride *= 3)
        {
          double most = 0;
          for (std::size_t i = 0; i < values.size(); ++i)
            if (i / stride % 3 == 1)
              most = std::max(
                most, std::abs(values[i - stride] - 2 * values[i] + values[i + stride]));
          sum += most / 4;
        }
      return sum;
    }
  } // namespace

  CellPart
  CellPart::face(const std::size_t cell, const unsigned int f)
  {
    CellPart part{cell};
    part.lower[f / 2] = f % 2;
    part.size[f / 2]  = 0;
    return part;
  }

  bool
  CellPart::is_on_face() const
  {
    return size[0] == 0 || size[1] == 0 || size[2] == 0;
  }

  std::vector<CellPart>
  all_cells(const Space &space)
  {
    std::vector<CellPart> cells(space.n_cells());
    for (std::size_t c = 0; c < cells.size(); ++c)
      cells[c].cell = c;
    return cells;
  }

  CellParts::CellParts(const CellQuadrature &quadrature)
    : quadrature(quadrature)
    , space(quadrature.space)
    , mapping(quadrature.rule.points)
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
        const double margin = space.mesh.curved ? bulge_of(coordinates[d]) : 0;
        box[d]              = {*least - margin, *most + margin};
        // Round-off must not lift a face off the line on which a formula jumps.
        if (part.is_on_face() &&
            box[d].width() < 1e-14 * (box[d].magnitude() + space.diameter))
          box[d].high = box[d].low;
      }
    if (const std::vector<double> &region = coordinates[variables::region];
        !region.empty())
      box[variables::region] = {region[0], region[0]};
    return box;
  }

  double
  CellParts::measure(const CellPart &part) const
  {
    double result = space.volume_of(part.cell);
    if (part.is_on_face())
      result = std::pow(result, 1 - 1. / space.dim);
    for (const double side : part.size)
      result *= side > 0 ? side : 1;
    return result;
  }

  std::size_t
  CellParts::place_rule(const CellPart &part)
  {
    placed = part;
    map(part, {{&rule_along(0).points, &rule_along(1).points, &rule_along(2).points}});
    if (part.is_on_face())
      point_weights.assign(coordinates[0].size(), 1.);
    else if (space.mesh.box)
      point_weights.assign(coordinates[0].size(), space.mesh.box->cell_volume(space.dim));
    else
      contract(quadrature.jacobians(part.cell), point_weights);

    for (std::size_t d = 0, stride = 1; d < space.dim;
         stride *= rule_along(d++).points.size())
      for (auto target = point_weights.begin();
           part.size[d] > 0 && target != point_weights.end();)
        for (const double weight : rules[d].weights)
          for (std::size_t i = 0; i < stride; ++i)
            *target++ *= part.size[d] * weight;
    return point_weights.size();
  }

  Coordinates
  CellParts::points() const
  {
    const auto &[x, y, z, region] = coordinates;
    return {{x.data(), y.data(), z.data(), region.data()}};
  }

  Position
  CellParts::unit_point(std::size_t point) const
  {
    Position unit{};
    for (unsigned int d = 0; d < space.dim; ++d)
      {
        const std::vector<double> &shares = rule_along(d).points;
        unit[d] = placed.lower[d] + placed.size[d] * shares[point % shares.size()];
        point /= shares.size();
      }
    return unit;
  }

  const std::vector<double> &
  CellParts::weights() const
  {
    return point_weights;
  }

  void
  CellParts::add_moments(const double        *values,
                         const LagrangeBasis &basis,
                         double              *moments)
  {
    weighted.resize(point_weights.size());
    std::transform(point_weights.begin(),
                   point_weights.end(),
                   values,
                   weighted.begin(),
                   std::multiplies<>());
    for (unsigned int d = 0; d < space.dim; ++d)
      {
        const std::vector<double> &shares  = rule_along(d).points;
        const bool                 extends = placed.size[d] > 0;
        matrices[d].resize(extends ? basis.size() : 1, shares.size());
        scratch.assign(basis.size(), 1.);
        for (unsigned int p = 0; p < shares.size(); ++p)
          {
            if (extends)
              basis.values(placed.lower[d] + placed.size[d] * shares[p], scratch.data());
            for (unsigned int i = 0; i < matrices[d].n_rows; ++i)
              matrices[d](i, p) = scratch[i];
          }
      }
    contract(weighted.data(), result);
    std::transform(result.begin(), result.end(), moments, moments, std::plus<>());
  }

  const Rule &
  CellParts::rule_along(const unsigned int direction) const
  {
    return placed.size[direction] > 0 ? rules[direction] : across_face;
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
