#include "import/grid_in.h"

#include "base/text.h"
#include "base/text_file.h"
#include "import/formats.h"

#include <ledg/base/errors.h>

#include <deal.II/grid/grid_in.h>
#include <deal.II/grid/tria.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    template <int dim, int spacedim>
    void
    read(Triangulation<dim, spacedim> &triangulation, const std::filesystem::path &path)
    {
      using In                                                 = GridIn<dim, spacedim>;
      const std::map<std::string, typename In::Format> formats = {{".inp", In::ucd},
                                                                  {".ucd", In::ucd},
                                                                  {".vtk", In::vtk},
                                                                  {".vtu", In::vtu},
                                                                  {".unv", In::unv},
                                                                  {".xda", In::xda},
                                                                  {".dbmesh", In::dbmesh},
                                                                  {".dat", In::tecplot},
                                                                  {".e", In::exodusii},
                                                                  {".exo", In::exodusii}};

      const typename In::Format format = formats.at(extension_of(path));

      In in(triangulation);
      if (format == In::exodusii)
        {
          in.read_exodusii(path);
          return;
        }
      // Abaqus shares the extension .inp with UCD, and starts with a keyword.
      std::istringstream text(read_text_file(path));
      const bool         abaqus = format == In::ucd && (text >> std::ws).peek() == '*';
      in.read(text, abaqus ? In::abaqus : format);
    }

    template <typename Accessor>
    CoarseMesh::Corners
    corners_of(const Accessor &object, const unsigned int n_corners)
    {
      CoarseMesh::Corners corners(n_corners);
      for (unsigned int v = 0; v < n_corners; ++v)
        corners[v] = object->vertex_index(v);
      return corners;
    }

    template <int dim, int spacedim>
    CoarseMesh
    read_in(const std::filesystem::path &path)
    {
      Triangulation<dim, spacedim> triangulation;
      try
        {
          read(triangulation, path);
        }
      catch (const ExceptionBase &error)
        {
          std::ostringstream reason;
          error.print_info(reason);
          throw InputError("deal.II's reader refuses it (" +
                           abridged(canonical(reason.str())) + ").");
        }
      catch (const InputError &)
        {
          throw;
        }
      catch (const std::exception &error)
        {
          throw InputError(concat("deal.II's reader fails on it (", error.what(), ")."));
        }
      if (triangulation.n_cells() == 0 ||
          (dim == 3 && !triangulation.all_reference_cells_are_hyper_cube()))
        throw InputError(dim == 3 ? "it must consist of hexahedra." : "it has no cells.");

      CoarseMesh mesh;
      for (const Point<spacedim> &vertex : triangulation.get_vertices())
        std::copy_n(&vertex[0], spacedim, mesh.vertices.emplace_back().begin());
      for (const auto &cell : triangulation.active_cell_iterators())
        {
          mesh.cells.push_back(corners_of(cell, cell->n_vertices()));
          mesh.cell_groups.push_back({static_cast<int>(cell->material_id())});
          for (const auto &face : cell->face_iterators())
            if (face->at_boundary() && face->boundary_id() != 0)
              mesh.face_groups[corners_of(face, GeometryInfo<dim>::vertices_per_face)]
                .insert(face->boundary_id());
        }
      return mesh;
    }
  } // namespace

  // In a space of the mesh's own dimension, GridIn would drop the other coordinates. The
  // formats that are left out here have none.
  template <int dim>
  CoarseMesh
  read_with_grid_in(const std::filesystem::path &path)
  {
    const std::set<std::string> with_z = {".inp", ".ucd", ".vtk", ".unv"};
    if (dim == 3 || with_z.count(extension_of(path)) == 0)
      return read_in<dim, dim>(path);

    // A mesh in the plane keeps that reader's numbering, on which checkpoints depend.
    try
      {
        CoarseMesh     in_space = read_in<dim, 3>(path);
        const Position first    = in_space.vertices[0];
        if (std::any_of(in_space.vertices.begin(),
                        in_space.vertices.end(),
                        [&](const Position &vertex) {
                          return !std::equal(
                            vertex.begin() + dim, vertex.end(), first.begin() + dim);
                        }))
          return in_space;
      }
    catch (const InputError &)
      {
        // The reader below gives the reason, if it fails too.
      }
    return read_in<dim, dim>(path);
  }

  template CoarseMesh
  read_with_grid_in<1>(const std::filesystem::path &);
  template CoarseMesh
  read_with_grid_in<2>(const std::filesystem::path &);
  template CoarseMesh
  read_with_grid_in<3>(const std::filesystem::path &);
} // namespace ledg::internal
