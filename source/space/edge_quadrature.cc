#include "space/edge_quadrature.h"

#include "base/arrays.h"
#include "mesh/faces.h"
#include "space/grid.h"

namespace ledg::internal
{
  namespace
  {
    std::vector<EdgeQuadrature::Face>
    numbered_faces_on(const Space &space, const unsigned int edge)
    {
      std::vector<EdgeQuadrature::Face> faces;
      space.visit([&](const auto &grid) {
        for (std::size_t c = 0; c < grid.cells.size(); ++c)
          for (const unsigned int f : grid.cells[c]->face_indices())
            if (edge_of(space.mesh, *grid.cells[c], f) == edge)
              faces.emplace_back(c, f);
      });
      return faces;
    }

    std::vector<CellPart>
    as_parts(const std::vector<EdgeQuadrature::Face> &faces)
    {
      std::vector<CellPart> parts;
      parts.reserve(faces.size());
      for (const auto &[cell, f] : faces)
        parts.push_back(CellPart::face(cell, f));
      return parts;
    }
  } // namespace

  std::vector<CellPart>
  faces_on(const Space &space, const unsigned int edge)
  {
    return as_parts(numbered_faces_on(space, edge));
  }

  EdgeQuadrature::EdgeQuadrature(const CellQuadrature &fine,
                                 const unsigned int    edge,
                                 const Formula        &formula,
                                 const double          time)
    : parts(fine, formula, {})
    , space(fine.space)
    , basis(space.nodes.points)
    , weights(tensor_power(space.nodes.weights, space.dim - 1))
  {
    const std::vector<Face> on_edge = numbered_faces_on(space, edge);
    for (const Face &face : on_edge)
      faces.emplace(face, faces.size());
    outcome = parts.adapt(time, as_parts(on_edge));
  }

  std::vector<double>
  EdgeQuadrature::projection(const Face &face, const std::vector<Position> &unit_points)
  {
    return polynomial(face.second, parts.moments(faces.at(face), basis), unit_points);
  }

  std::vector<std::vector<double>>
  EdgeQuadrature::projections(const Face                  &face,
                              const std::vector<Position> &unit_points,
                              Program                     &program,
                              const std::size_t            n)
  {
    std::vector           results(n, std::vector<double>(weights.size()));
    std::vector<double>   values;
    std::vector<double *> outputs(n);
    parts.for_each_part(faces.at(face),
                        AdaptiveQuadrature::Parts::all,
                        [&](CellParts &rule, const std::vector<double> &own) {
                          values.resize(n * own.size());
                          for (std::size_t k = 0; k < n; ++k)
                            outputs[k] = &values[k * own.size()];
                          program.evaluate(
                            rule.points().data(), outputs.data(), own.size());
                          for (std::size_t k = 0; k < n; ++k)
                            rule.add_moments(outputs[k], basis, results[k].data());
                        });
    for (std::vector<double> &result : results)
      result = polynomial(face.second, std::move(result), unit_points);
    return results;
  }

  std::vector<double>
  EdgeQuadrature::products(const Face &face, const std::vector<Position> &unit_points)
  {
    const std::vector<double> lexicographic = products_from_moments(
      space.nodes,
      space.dim - 1,
      parts.moments(faces.at(face),
                    LagrangeBasis(rule_for_products(space.nodes).points)));

    std::vector<std::size_t> nodes;
    for (const Position &unit : unit_points)
      {
        const std::vector<double> shapes = shapes_at(face.second, unit);
        nodes.push_back(std::max_element(shapes.begin(), shapes.end()) - shapes.begin());
      }
    std::vector<double> matrix;
    for (const std::size_t i : nodes)
      for (const std::size_t j : nodes)
        matrix.push_back(lexicographic[i * nodes.size() + j] /
                         std::sqrt(weights[i] * weights[j]));
    return matrix;
  }

  void
  EdgeQuadrature::for_each_part(const Face                        &face,
                                const AdaptiveQuadrature::Visitor &visit)
  {
    parts.for_each_part(faces.at(face), AdaptiveQuadrature::Parts::smooth, visit);
  }

  std::vector<double>
  EdgeQuadrature::shapes_at(const unsigned int f, const Position &unit) const
  {
    Position along{};
    std::copy(unit.begin() + f / 2 + 1,
              unit.end(),
              std::copy_n(unit.begin(), f / 2, along.begin()));
    return shape_values(space.nodes.points, along, space.dim - 1);
  }

  std::vector<double>
  EdgeQuadrature::polynomial(const unsigned int           f,
                             std::vector<double>          moments,
                             const std::vector<Position> &unit_points) const
  {
    std::transform(
      moments.begin(), moments.end(), weights.begin(), moments.begin(), std::divides<>());
    std::vector<double> values;
    values.reserve(unit_points.size());
    for (const Position &unit : unit_points)
      values.push_back(dot(shapes_at(f, unit).data(), moments.data(), moments.size()));
    return values;
  }
} // namespace ledg::internal
