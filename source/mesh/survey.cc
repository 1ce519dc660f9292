#include "base/collective.h"
#include "base/gather.h"
#include "base/versions.h"
#include "import/patches.h"
#include "mesh/faces.h"
#include "mesh/holes.h"

#include <ledg/base/errors.h>

#include <deal.II/grid/manifold.h>
#include <deal.II/grid/tria.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    /// Two faces meet in a corner if they turn by more than this, in radians. A mesh
    /// file's few digits turn straight faces a little, and curves are only approximated:
    /// worst by parabolas.
    double
    least_turn_of_corner(const bool is_curved, const Patches *patches)
    {
      if (!is_curved)
        return 1e-3;
      return patches != nullptr && patches->order == 2 ? 0.1 : 2e-2;
    }

    /// A little more than an octagon's turn, which is the coarsest stand-in for a circle.
    constexpr double most_turn_of_polygon = 0.8;

    /// Whether all cells are on the same level. Throws for cells that the scheme cannot
    /// use.
    template <int dim>
    bool
    has_one_level(const Triangulation<dim> &triangulation)
    {
      if (triangulation.n_cells() == 0 ||
          !triangulation.all_reference_cells_are_hyper_cube())
        throw InputError(
          "The triangulation must consist of lines, quadrilaterals or hexahedra");

      const int finest   = triangulation.n_global_levels() - 1;
      bool      uneven   = false;
      bool      lopsided = false;
      for (const auto &cell : triangulation.active_cell_iterators())
        {
          uneven |= cell->is_locally_owned() && cell->level() != finest;
          lopsided |= cell->level() > 0 && cell->parent()->n_children() != 1U << dim;
        }
      if (on_any_rank(lopsided, communicator_of(triangulation)))
        throw InputError(
          "The triangulation's cells must be refined in all directions at once");
      return !on_any_rank(uneven, communicator_of(triangulation));
    }

    /// A face of the boundary, run through with the plate on its left.
    struct Segment
    {
      unsigned int id, end;
      bool         curved;
      /// At its start and at its end.
      std::array<Tensor<1, 2>, 2> tangents;
    };

    /// Takes the tangents of a face that starts at its end @p from.
    void
    take_tangents(const Patches     &patches,
                  const int          cell,
                  const unsigned int f,
                  const unsigned int from,
                  Segment           &segment)
    {
      const auto at = [&](const double s) {
        const double along = from == 0 ? s : 1 - s;
        return point_of<2>(patches.at(
          cell, f < 2 ? Position{{1. * f, along}} : Position{{along, f - 2.}}));
      };
      const Tensor<1, 2> chord = at(1) - at(0);
      for (const unsigned int end : {0, 1})
        {
          segment.tangents[end] = (at(end + 1e-4) - at(end - 1e-4)) / 2e-4;
          segment.curved |= std::abs(cross_product_2d(chord) * segment.tangents[end]) >
                            1e-6 * chord.norm_square();
        }
    }

    /// The faces of the boundary, by their first vertices.
    std::map<unsigned int, Segment>
    segments_of(const Triangulation<2>             &triangulation,
                const Patches                      *patches,
                const std::map<unsigned int, Edge> &edges)
    {
      std::map<unsigned int, Segment> segments;
      for (const auto &cell : triangulation.cell_iterators_on_level(0))
        for (const unsigned int f : cell->face_indices())
          if (const auto face = cell->face(f);
              face->at_boundary() && edges.count(face->boundary_id()) > 0)
            {
              const unsigned int from            = runs_counterclockwise(f) ? 0 : 1;
              const Point<2>    &a               = face->vertex(from);
              const Point<2>    &b               = face->vertex(1 - from);
              segments[face->vertex_index(from)] = {
                face->boundary_id(),
                face->vertex_index(1 - from),
                face->manifold_id() != numbers::flat_manifold_id,
                {{face->get_manifold().get_tangent_vector(a, b),
                  -face->get_manifold().get_tangent_vector(b, a)}}};
              if (patches != nullptr)
                take_tangents(
                  *patches, cell->index(), f, from, segments[face->vertex_index(from)]);
            }
      return segments;
    }

    /// Walks around each loop of the boundary. It also notes in the @p edges which are
    /// curved, and their kinks.
    std::vector<Corner>
    corners_of(const Triangulation<2>       &triangulation,
               const Patches                *patches,
               std::map<unsigned int, Edge> &edges)
    {
      std::map<unsigned int, Segment> segments =
        segments_of(triangulation, patches, edges);
      std::set<unsigned int> visited;
      std::vector<Corner>    corners;
      for (const auto &start : segments)
        {
          std::vector<std::size_t> bends;
          std::vector<bool>        slight;
          for (unsigned int at = start.first;
               visited.insert(at).second && segments.count(segments[at].end) > 0;
               at = segments[at].end)
            {
              const Segment      &in   = segments[at];
              const Segment      &out  = segments[in.end];
              const Tensor<1, 2> &a    = in.tangents[1];
              const Tensor<1, 2> &b    = out.tangents[0];
              const double        turn = std::atan2(a[0] * b[1] - a[1] * b[0], a * b);
              const bool          is_curved = in.curved || out.curved;
              const bool bent = std::abs(turn) > least_turn_of_corner(is_curved, patches);
              if (Edge &edge = edges[in.id]; patches != nullptr && is_curved)
                {
                  edge.curved |= in.curved;
                  edge.kinks += bent ? 0 : std::abs(turn);
                  edge.kinked_area += bent ? 0 : std::abs(turn) * a.norm_square();
                }
              if (bent)
                {
                  bends.push_back(corners.size());
                  slight.push_back(std::abs(turn) < most_turn_of_polygon && !is_curved);
                }
              // The tip of a crack turns either way.
              const Point<2> &vertex = triangulation.get_vertices()[in.end];
              if (bent || in.id != out.id)
                corners.push_back({{{vertex[0], vertex[1]}},
                                   {{in.id, out.id}},
                                   turn > M_PI - 1e-6 ? 2 * M_PI : M_PI - turn,
                                   bent});
            }

          // Three slight bends in a row are part of a polygon.
          const std::size_t n = bends.size();
          for (std::size_t i = 0; n >= 3 && i < n; ++i)
            if (slight[i] && slight[(i + 1) % n] && slight[(i + 2) % n])
              for (const std::size_t j : {i, i + 1, i + 2})
                corners[bends[j % n]].in_polygon = true;
        }
      return corners;
    }
  } // namespace

  template <int dim>
  Mesh
  survey(const TriangulationPointer<dim> &triangulation,
         const EdgeNames                 &names,
         Mesh                             mesh)
  {
    MPI_Comm communicator = communicator_of(*triangulation);
    mesh.is_even          = has_one_level(*triangulation);
    mesh.is_periodic =
      on_any_rank(!triangulation->get_periodic_face_map().empty(), communicator);

    // Every rank holds all coarse cells, but users may have marked the fine ones.
    std::set<unsigned int> edges;
    std::set<unsigned int> curved_edges;
    std::set<unsigned int> materials;
    bool                   curved = false;
    for (const auto &cell : triangulation->active_cell_iterators())
      if (cell->is_locally_owned())
        for (const unsigned int f : cell->face_indices())
          {
            const bool bent =
              dim > 1 && cell->face(f)->manifold_id() != numbers::flat_manifold_id;
            materials.insert(cell->material_id());
            curved |= bent || cell->manifold_id() != numbers::flat_manifold_id;
            if (cell->at_boundary(f) && !cell->has_periodic_neighbor(f))
              {
                edges.insert(cell->face(f)->boundary_id());
                if (bent)
                  curved_edges.insert(cell->face(f)->boundary_id());
              }
          }

    mesh.triangulation = triangulation;
    mesh.curved        = mesh.patches || on_any_rank(curved, communicator);
    for (const unsigned int id : unite_all(edges, communicator))
      mesh.edges[id].names =
        names.count(id) > 0 ? names.at(id) : std::vector{std::to_string(id)};
    for (const unsigned int id : unite_all(curved_edges, communicator))
      mesh.edges[id].curved = true;
    for (const unsigned int id : unite_all(materials, communicator))
      mesh.regions.try_emplace(id, 1, std::to_string(id));
    if constexpr (dim == 2)
      {
        EdgeNames all;
        for (const auto &[id, edge] : mesh.edges)
          all[id] = edge.names;
        if (!mesh.has_box_edges)
          name_outer_and_holes(*triangulation, all);
        for (auto &[id, edge] : mesh.edges)
          edge.names = all[id];
        mesh.corners = corners_of(*triangulation, mesh.patches.get(), mesh.edges);
      }
    return mesh;
  }

  template Mesh
  survey<1>(const TriangulationPointer<1> &, const EdgeNames &, Mesh);
  template Mesh
  survey<2>(const TriangulationPointer<2> &, const EdgeNames &, Mesh);
  template Mesh
  survey<3>(const TriangulationPointer<3> &, const EdgeNames &, Mesh);
} // namespace ledg::internal
