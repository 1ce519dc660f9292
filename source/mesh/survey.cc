#include "base/collective.h"
#include "mesh/mesh.h"

#include <ledg/base/errors.h>

#include <deal.II/grid/tria.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    template <int dim>
    void
    require_conforming(const Triangulation<dim> &triangulation)
    {
      if (triangulation.n_cells() == 0 ||
          !triangulation.all_reference_cells_are_hyper_cube())
        throw InputError(
          "The triangulation must consist of lines, quadrilaterals or hexahedra");

      const int finest = triangulation.n_global_levels() - 1;
      bool      uneven = false;
      for (const auto &cell : triangulation.active_cell_iterators())
        uneven |= cell->is_locally_owned() &&
                  (cell->level() != finest ||
                   (finest > 0 && cell->parent()->n_children() != 1U << dim));
      if (on_any_rank(uneven, triangulation.get_communicator()))
        throw InputError(
          "The triangulation must be refined evenly: the scheme has no hanging nodes");
    }

    /// Bends of up to 45°: an octagon is the coarsest stand-in for a circle.
    void
    count_shallow_corners(const Triangulation<2>       &triangulation,
                          std::map<unsigned int, Edge> &edges)
    {
      struct Leg
      {
        types::boundary_id id;
        Tensor<1, 2>       direction;
      };
      std::map<unsigned int, std::vector<Leg>> legs;
      for (const auto &cell : triangulation.cell_iterators_on_level(0))
        for (const auto &face : cell->face_iterators())
          if (face->at_boundary() && face->manifold_id() == numbers::flat_manifold_id &&
              edges.count(face->boundary_id()) > 0)
            for (const unsigned int end : {0, 1})
              legs[face->vertex_index(end)].push_back(
                {face->boundary_id(),
                 (face->vertex(1 - end) - face->vertex(end)) / face->measure()});

      for (const auto &[vertex, pair] : legs)
        if (pair.size() == 2)
          {
            const double cosine = -(pair[0].direction * pair[1].direction);
            if (cosine < std::cos(1e-3) && cosine > std::cos(0.8))
              for (const auto id : std::set{pair[0].id, pair[1].id})
                ++edges[id].n_shallow_corners;
          }
    }
  } // namespace

  template <int dim>
  Mesh
  survey(const TriangulationPointer<dim> &triangulation, const EdgeNames &names)
  {
    require_conforming(*triangulation);

    // Every rank holds all coarse cells, but users may have marked the fine ones.
    std::map<unsigned int, bool> curved_edges;
    bool                         curved = false;
    for (const auto &cell : triangulation->active_cell_iterators())
      if (cell->is_locally_owned())
        for (const unsigned int f : cell->face_indices())
          {
            const bool bent =
              dim > 1 && cell->face(f)->manifold_id() != numbers::flat_manifold_id;
            curved |= bent || cell->manifold_id() != numbers::flat_manifold_id;
            if (cell->at_boundary(f) && !cell->has_periodic_neighbor(f))
              curved_edges[cell->face(f)->boundary_id()] |= bent;
          }

    Mesh mesh;
    mesh.triangulation = triangulation;
    mesh.curved        = on_any_rank(curved, triangulation->get_communicator());
    for (const auto &found :
         Utilities::MPI::all_gather(triangulation->get_communicator(), curved_edges))
      for (const auto &[id, bent] : found)
        {
          mesh.edges[id].names =
            names.count(id) > 0 ? names.at(id) : std::vector{std::to_string(id)};
          mesh.edges[id].curved |= bent;
        }
    if constexpr (dim == 2)
      count_shallow_corners(*triangulation, mesh.edges);
    return mesh;
  }

  template Mesh
  survey<1>(const TriangulationPointer<1> &, const EdgeNames &);
  template Mesh
  survey<2>(const TriangulationPointer<2> &, const EdgeNames &);
  template Mesh
  survey<3>(const TriangulationPointer<3> &, const EdgeNames &);
} // namespace ledg::internal
