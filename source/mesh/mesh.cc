#include "mesh/mesh.h"

#include "base/text.h"
#include "base/versions.h"
#include "base/with_constant.h"
#include "mesh/circles.h"
#include "mesh/mesh_file.h"
#include "mesh/refinement.h"
#include "mesh/rings.h"

#include <deal.II/distributed/tria.h>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    template <int dim>
    std::shared_ptr<Triangulation<dim>>
    empty_triangulation(MPI_Comm communicator)
    {
      // One rank is spared p4est's copy of the coarse mesh.
      if constexpr (dim > 1)
        if (Utilities::MPI::n_mpi_processes(communicator) > 1)
          return std::make_shared<parallel::distributed::Triangulation<dim>>(
            communicator);
      // It then refines as p4est does.
      return std::make_shared<Triangulation<dim>>(
        dim > 1 ? Triangulation<dim>::limit_level_difference_at_vertices :
                  Triangulation<dim>::none);
    }

    bool
    are_evenly_spaced(const std::vector<double> &lines)
    {
      for (std::size_t i = 2; i < lines.size(); ++i)
        if (std::abs((lines[i] - lines[i - 1]) / (lines[1] - lines[0]) - 1) > 1e-12)
          return false;
      return true;
    }

    template <int dim>
    EdgeNames
    fill_box(Triangulation<dim> &triangulation, const Box &box, const GridLines &lines)
    {
      Point<dim> lower;
      Point<dim> upper;
      for (unsigned int d = 0; d < dim; ++d)
        {
          lower[d] = box.lower[d];
          upper[d] = box.upper[d];
        }
      const std::vector<unsigned int> cells(box.cells.begin(), box.cells.begin() + dim);
      if (std::all_of(lines.begin(), lines.end(), are_evenly_spaced))
        GridGenerator::subdivided_hyper_rectangle(triangulation, cells, lower, upper);
      else
        {
          std::vector<std::vector<double>> widths(dim);
          for (unsigned int d = 0; d < dim; ++d)
            for (std::size_t i = 1; i < lines[d].size(); ++i)
              widths[d].push_back(lines[d][i] - lines[d][i - 1]);
          GridGenerator::subdivided_hyper_rectangle(
            triangulation, widths, lower, upper, false);
        }

      // The generator would find its boundary ids, and collect_periodic_faces its pairs,
      // with absolute tolerances. The cells' lexicographic order needs none.
      std::vector<GridTools::PeriodicFacePair<typename Triangulation<dim>::cell_iterator>>
        pairs;
      for (const auto &cell : triangulation.active_cell_iterators())
        for (const unsigned int face : cell->face_indices())
          if (cell->at_boundary(face))
            {
              cell->face(face)->set_boundary_id(face);

              if (face % 2 == 0 && box.periodic[face / 2])
                {
                  typename Triangulation<dim>::cell_iterator opposite = cell;
                  while (!opposite->at_boundary(face + 1))
                    opposite = opposite->neighbor(face + 1);
                  pairs.push_back({{cell, opposite},
                                   {face, face + 1},
                                   standard_orientation,
                                   FullMatrix<double>()});
                }
            }
      if (!pairs.empty())
        triangulation.add_periodicity(pairs);
      return box_edge_names(dim);
    }

    EdgeNames
    fill_round(Triangulation<2>                  &triangulation,
               const MeshDescription             &description,
               const std::function<void(double)> &check_size)
    {
      const bool is_disc = description.shape == MeshDescription::Shape::disc;
      if (!description.grid_lines[0].empty())
        fill_rings(triangulation, description.grid_lines[0]);
      else if (is_disc)
        {
          GridGenerator::hyper_ball(triangulation, {}, description.radius);
          blend_curved_cells(triangulation);
        }
      else
        {
          // deal.II makes the cells about as long as the ring is wide.
          check_size(M_PI * (description.radius + description.inner_radius) /
                     (description.radius - description.inner_radius));
          GridGenerator::hyper_shell(
            triangulation, {}, description.inner_radius, description.radius, 0, true);
        }
      return is_disc ? EdgeNames{{0, {"outer"}}} :
                       EdgeNames{{0, {"inner"}}, {1, {"outer"}}};
    }

    template <int dim>
    Mesh
    make(const MeshDescription             &description,
         MPI_Comm                           communicator,
         const std::function<void(double)> &check_size)
    {
      const auto         triangulation = empty_triangulation<dim>(communicator);
      const double       children      = std::pow(2., dim * description.refinements);
      const GridLines   &lines         = description.grid_lines;
      std::optional<Box> box;
      Mesh               mesh;
      EdgeNames          names;

      if (description.shape == MeshDescription::Shape::box)
        {
          box = description.box;
          for (unsigned int d = 0; d < dim && !lines[d].empty(); ++d)
            box->cells[d] = lines[d].size() - 1;
          check_size(children * box->cells[0] * box->cells[1] * box->cells[2]);
          names = fill_box(*triangulation, *box, lines);
          for (unsigned int d = 0; d < dim; ++d)
            box->cells[d] <<= description.refinements;
        }
      else if (description.shape == MeshDescription::Shape::file)
        names =
          read_mesh_file(*triangulation, description, communicator, check_size, mesh);
      else if constexpr (dim == 2)
        names = fill_round(*triangulation, description, check_size);

      check_size(children * triangulation->n_cells(0));
      refine(*triangulation, description, mesh.patches.get());
      check_size(triangulation->n_global_active_cells());

      mesh.has_box_edges = box.has_value();
      if (description.refined.empty() &&
          std::all_of(lines.begin(), lines.end(), are_evenly_spaced))
        mesh.box = box;
      return survey<dim>(triangulation, names, std::move(mesh));
    }
  } // namespace

  EdgeNames
  box_edge_names(const unsigned int dim)
  {
    EdgeNames names;
    for (unsigned int id = 0; id < 2 * dim; ++id)
      names[id] = {Box::edge_names[id], "outer"};
    return names;
  }

  Mesh
  make_mesh(const MeshDescription             &description,
            MPI_Comm                           communicator,
            const std::function<void(double)> &check_size)
  {
    return with_constant<1, 3>(description.dim, [&](auto dim) {
      return make<dim>(description, communicator, check_size);
    });
  }
} // namespace ledg::internal
