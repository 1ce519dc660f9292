#include "mesh/circles.h"

#include "base/text.h"

#include <ledg/base/errors.h>

#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/manifold_lib.h>
#include <deal.II/grid/tria.h>

#include <boost/pending/disjoint_sets.hpp>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;
    using Face = Triangulation<2>::face_iterator;

    types::manifold_id
    unused_manifold_id(const Triangulation<2> &triangulation)
    {
      const std::vector<types::manifold_id> used = triangulation.get_manifold_ids();
      types::manifold_id                    id   = 0;
      while (std::count(used.begin(), used.end(), id) > 0)
        ++id;
      return id;
    }

    /// Transfinite interpolation inverts its map to a tolerance that points far from the
    /// origin cannot meet. This one works on a copy of the mesh that is moved there.
    class DistantBlend : public Manifold<2>
    {
    public:
      DistantBlend(const Triangulation<2> &triangulation, const types::manifold_id id)
        : shift(triangulation.begin()->vertex(0))
        , copy(std::make_shared<Triangulation<2>>())
      {
        copy->copy_triangulation(triangulation);
        GridTools::shift(-shift, *copy);
        for (const types::manifold_id other : triangulation.get_manifold_ids())
          if (const auto *circle = dynamic_cast<const PolarManifold<2> *>(
                &triangulation.get_manifold(other)))
            copy->set_manifold(other,
                               PolarManifold<2>(circle->push_forward({0, 0}) - shift));
        TransfiniteInterpolationManifold<2> moved;
        moved.initialize(*copy);
        copy->set_manifold(id, moved);
        blend = &copy->get_manifold(id);
      }

      std::unique_ptr<Manifold<2>>
      clone() const override
      {
        return std::make_unique<DistantBlend>(*this);
      }

      Point<2>
      get_new_point(const ArrayView<const Point<2>> &points,
                    const ArrayView<const double>   &weights) const override
      {
        return blend->get_new_point(moved(points), weights) + shift;
      }

      void
      get_new_points(const ArrayView<const Point<2>> &points,
                     const Table<2, double>          &weights,
                     ArrayView<Point<2>>              results) const override
      {
        blend->get_new_points(moved(points), weights, results);
        for (Point<2> &point : results)
          point += shift;
      }

    private:
      std::vector<Point<2>>
      moved(const ArrayView<const Point<2>> &points) const
      {
        std::vector<Point<2>> result(points.begin(), points.end());
        for (Point<2> &point : result)
          point -= shift;
        return result;
      }

      Tensor<1, 2>                      shift;
      std::shared_ptr<Triangulation<2>> copy;
      const Manifold<2>                *blend = nullptr;
    };

    /// Vertices lie on a circle if none is further off than this share of its radius.
    /// Mesh files may hold only six digits.
    constexpr double circle_tolerance = 1e-4;

    /// From so many cells away from the origin, round-off needs the DistantBlend.
    constexpr double far_from_origin = 1e4;

    struct Circle
    {
      Point<2> centre;
      double   radius;
    };

    /// Least squares for |p|² = 2 p · centre + c, about the points' mean.
    Circle
    fit_circle(const std::vector<Point<2>> &points)
    {
      const auto n_points = static_cast<double>(points.size());
      Point<2>   mean;
      for (const Point<2> &point : points)
        mean += point / n_points;
      Tensor<2, 2> moments;
      Tensor<1, 2> right_side;
      for (const Point<2> &point : points)
        {
          const Tensor<1, 2> p = point - mean;
          moments += outer_product(p, p);
          right_side += 0.5 * p.norm_square() * p;
        }

      const auto refusal = [&](const std::string &reason) {
        return InputError(concat(
          "the piece of it through (", points[0][0], ", ", points[0][1], ") ", reason));
      };
      if (determinant(moments) <= 1e-12 * moments.norm_square())
        throw refusal("is straight, or has fewer than three vertices");

      Circle circle{mean + invert(moments) * right_side, 0};
      for (const Point<2> &point : points)
        circle.radius += point.distance(circle.centre) / n_points;
      for (const Point<2> &point : points)
        if (std::abs(point.distance(circle.centre) - circle.radius) >
            circle_tolerance * circle.radius)
          throw refusal("is no circular arc; give each arc a physical group of its own");
      return circle;
    }

    std::map<std::size_t, std::vector<Face>>
    connected_pieces(const Triangulation<2>       &triangulation,
                     const std::set<unsigned int> &ids)
    {
      std::vector<Face>                   faces;
      boost::disjoint_sets_with_storage<> joined(triangulation.n_vertices());
      for (const auto &face : triangulation.active_face_iterators())
        if (face->at_boundary() && ids.count(face->boundary_id()) > 0)
          {
            faces.emplace_back(face);
            joined.union_set<std::size_t>(face->vertex_index(0), face->vertex_index(1));
          }

      std::map<std::size_t, std::vector<Face>> pieces;
      for (const Face &face : faces)
        pieces[joined.find_set<std::size_t>(face->vertex_index(0))].push_back(face);
      return pieces;
    }
  } // namespace

  void
  blend_curved_cells(Triangulation<2> &triangulation)
  {
    const types::manifold_id id = unused_manifold_id(triangulation);
    for (const auto &cell : triangulation.active_cell_iterators())
      for (const auto &face : cell->face_iterators())
        if (face->manifold_id() != numbers::flat_manifold_id)
          cell->set_manifold_id(id);

    if (triangulation.begin()->vertex(0).norm() >
        far_from_origin * GridTools::minimal_cell_diameter(triangulation))
      return triangulation.set_manifold(id, DistantBlend(triangulation, id));
    TransfiniteInterpolationManifold<2> blend;
    blend.initialize(triangulation);
    triangulation.set_manifold(id, blend);
  }

  void
  bend_to_circles(Triangulation<2>             &triangulation,
                  const std::set<unsigned int> &ids,
                  const unsigned int            n_exact_vertices)
  {
    for (const auto &[root, faces] : connected_pieces(triangulation, ids))
      {
        std::map<unsigned int, Point<2> *> vertices;
        for (const Face &face : faces)
          for (const unsigned int end : {0, 1})
            vertices[face->vertex_index(end)] = &face->vertex(end);

        std::vector<Point<2>> exact;
        for (const auto &[index, vertex] : vertices)
          if (index < n_exact_vertices)
            exact.push_back(*vertex);
        const auto [centre, radius] = fit_circle(exact);
        for (const auto &[index, vertex] : vertices)
          *vertex = centre + (*vertex - centre) * (radius / vertex->distance(centre));

        const types::manifold_id id = unused_manifold_id(triangulation);
        for (const Face &face : faces)
          face->set_manifold_id(id);
        triangulation.set_manifold(id, PolarManifold<2>(centre));
      }
  }
} // namespace ledg::internal
