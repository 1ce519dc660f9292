#include "space/space.h"

#include "base/collective.h"
#include "base/hash.h"
#include "base/versions.h"
#include "formula/expression.h"
#include "mesh/faces.h"
#include "space/grid.h"
#include "space/sizes.h"

#include <ledg/base/errors.h>

#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_values.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    /// Vertices count to about a millionth of the diameter, so that round-off is lost.
    /// The factor is odd enough that no tidy coordinate falls on a tie.
    template <int dim>
    std::uint64_t
    hash_of(const typename Grid<dim>::Cell &cell, const double diameter)
    {
      std::uint64_t hash = cell_key(*cell, false);
      for (const unsigned int v : cell->vertex_indices())
        for (unsigned int d = 0; d < dim; ++d)
          hash = mix(hash, std::llround(cell->vertex(v)[d] / diameter * 1000003.14159));
      for (const unsigned int f : cell->face_indices())
        if (cell->at_boundary(f))
          hash = mix(mix(hash, f), cell->face(f)->boundary_id());
      return hash;
    }

    template <int dim>
    MappedPoints
    map_points(const Mesh &mesh, const Grid<dim> &grid, const std::vector<double> &points)
    {
      const Quadrature<1>   line(std::vector<Point<1>>(points.begin(), points.end()),
                               std::vector<double>(points.size(), 1.));
      const FE_Nothing<dim> nothing;
      FEValues<dim>         values(*grid.mapping,
                           nothing,
                           Quadrature<dim>(line),
                           update_quadrature_points | update_JxW_values);

      MappedPoints mapped;
      for (const typename Triangulation<dim>::cell_iterator cell : grid.cells)
        {
          values.reinit(cell);
          for (const unsigned int p : values.quadrature_point_indices())
            {
              for (unsigned int d = 0; d < dim; ++d)
                mapped.coordinates[d].push_back(values.quadrature_point(p)[d]);
              if (!mesh.region_codes.empty())
                mapped.coordinates[variables::region].push_back(region_of(mesh, *cell));
              mapped.jacobians.push_back(values.JxW(p));
            }
        }
      return mapped;
    }
  } // namespace

  template <int space_dim>
  void
  Space::set_up(const TriangulationPointer<space_dim> &triangulation)
  {
    const auto made   = std::make_shared<Grid<space_dim>>(*triangulation, degree, mesh);
    grid              = made;
    communicator      = communicator_of(*triangulation);
    dim               = space_dim;
    unknowns_per_cell = made->element.n_dofs_per_cell();
    n_global_cells    = triangulation->n_global_active_cells();
    n_global_unknowns = made->dofs.n_dofs();
    n_unknowns        = made->dofs.n_locally_owned_dofs();
    offset            = made->cells.empty() ? 0 : first_unknown(made->cells[0]);

    std::vector<Point<space_dim>> coarse_vertices;
    for (const auto &cell : triangulation->cell_iterators_on_level(0))
      for (const unsigned int v : cell->vertex_indices())
        coarse_vertices.push_back(cell->vertex(v));
    const auto [least, most] =
      BoundingBox<space_dim>(coarse_vertices).get_boundary_points();
    diameter = least.distance(most);
    for (unsigned int d = 0; d < dim; ++d)
      {
        lower[d] = least[d];
        upper[d] = most[d];
      }

    smallest_cell = diameter;
    for (const auto &cell : made->cells)
      {
        AssertThrow(first_unknown(cell) == offset + cell_keys.size() * unknowns_per_cell,
                    ExcInternalError());
        cell_keys.push_back(cell_key(*cell, !mesh.is_even));
        fingerprint += hash_of<space_dim>(cell, diameter);
        smallest_cell = std::min(smallest_cell, cell->minimum_vertex_distance());
        if (mesh.box)
          std::copy_n(&cell->vertex(0)[0], dim, corners.emplace_back().begin());
      }
    smallest_cell = min_over_ranks(smallest_cell, communicator);
    MPI_Allreduce(MPI_IN_PLACE, &fingerprint, 1, MPI_UINT64_T, MPI_SUM, communicator);
  }

  Space::Space(const Mesh &mesh, const unsigned int degree)
    : mesh(mesh)
    , degree(degree)
    , nodes(gauss_rule(degree + 1))
  {
    std::visit([this](const auto &triangulation) { set_up(triangulation); },
               mesh.triangulation);

    chunk_cells = std::max(1U, chunk_unknowns / unknowns_per_cell);
    for (std::size_t first = 0; first < cell_keys.size(); first += chunk_cells)
      {
        const std::size_t n = std::min(chunk_cells, cell_keys.size() - first);
        chunks.push_back({first, n, first * unknowns_per_cell, n * unknowns_per_cell});
      }

    masses                            = mesh.box ?
                                          std::vector(chunk_cells * unknowns_per_cell, mesh.box->cell_volume(dim)) :
                                          map(nodes.points).jacobians;
    const std::vector<double> weights = tensor_power(nodes.weights, dim);
    for (std::size_t i = 0; i < masses.size(); ++i)
      masses[i] *= weights[i % unknowns_per_cell];

    volume = mesh.box ?
               mesh.box->cell_volume(dim) * static_cast<double>(n_global_cells) :
               sum_over_ranks(std::reduce(masses.begin(), masses.end()), communicator);
    if (on_any_rank(std::any_of(masses.begin(),
                                masses.end(),
                                [](const double m) { return !(m > 0); }),
                    communicator))
      throw InputError("Mesh: a cell is turned inside out. If a curved edge cuts through "
                       "it, use smaller cells there.");
  }

  MappedPoints
  Space::map(const std::vector<double> &points) const
  {
    return visit([&](const auto &on) { return map_points(mesh, on, points); });
  }

  Position
  Space::position(const std::size_t cell, const Position &unit) const
  {
    return visit([&](const auto &on) {
      constexpr int n = std::decay_t<decltype(on)>::dimension;
      return position_of(
        on.mapping->transform_unit_to_real_cell(on.cells[cell], point_of<n>(unit)));
    });
  }

  Chunk
  Space::whole() const
  {
    return {0, cell_keys.size(), 0, n_unknowns};
  }

  Chunk
  Space::chunk_of(const std::size_t cell) const
  {
    return {cell, 1, cell * unknowns_per_cell, unknowns_per_cell};
  }

  const double *
  Space::mass(const Chunk &chunk) const
  {
    return masses.data() + (mesh.box ? 0 : chunk.first);
  }

  const double *
  Space::mass(const std::size_t cell) const
  {
    return masses.data() + (mesh.box ? 0 : cell * unknowns_per_cell);
  }

  std::optional<unsigned int>
  Space::edge_at(const std::size_t cell, const unsigned int face) const
  {
    return visit([&](const auto &own) { return edge_of(mesh, *own.cells[cell], face); });
  }

  double
  Space::mean_cell_size() const
  {
    return std::pow(volume / static_cast<double>(n_global_cells), 1. / dim);
  }

  double
  Space::volume_of(const std::size_t cell) const
  {
    return std::accumulate(mass(cell), mass(cell) + unknowns_per_cell, 0.);
  }

  double
  Space::product(const double *a, const double *b) const
  {
    // One sum for each place in a chunk is fast, and keeps the round-off small.
    std::vector<double> places(chunk_cells * unknowns_per_cell);
    double             *sums = places.data();
    for (const Chunk &chunk : chunks)
      {
        const double *weights = mass(chunk);
#pragma omp simd
        for (std::size_t i = 0; i < chunk.size; ++i)
          sums[i] += weights[i] * a[chunk.first + i] * b[chunk.first + i];
      }
    return sum_over_ranks(std::reduce(places.begin(), places.end()), communicator);
  }

  void
  Space::fill_random(double *field, const unsigned int seed) const
  {
    for (const std::uint64_t key : cell_keys)
      for (unsigned int i = 0; i < unknowns_per_cell; ++i)
        *field++ =
          std::ldexp(static_cast<double>(mix(mix(mix(0, seed), key), i)), -63) - 1;
  }
} // namespace ledg::internal
