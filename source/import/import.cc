#include "import/import.h"

#include "base/activity.h"
#include "base/text.h"
#include "base/text_file.h"
#include "base/with_constant.h"
#include "import/abaqus.h"
#include "import/axes.h"
#include "import/cuts.h"
#include "import/drawing.h"
#include "import/dxf.h"
#include "import/formats.h"
#include "import/gmsh.h"
#include "import/grid_in.h"
#include "import/nastran.h"
#include "import/old_cells.h"
#include "import/programs.h"
#include "import/solid.h"
#include "import/units.h"
#include "import/vectors.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// Turns a straight or flat mesh into the first @p dim coordinates.
    void
    turn_into_place(CoarseMesh &mesh, const unsigned int dim)
    {
      const std::optional<Axes> found = axes_of(mesh.vertices, dim);
      if (found && found->directions.empty())
        return;
      // The skin of a foil would pass for flat.
      if (dim == 2 && !gap_in(mesh))
        throw InputError("it is the closed surface of a solid. Give a mesh of the "
                         "plate's face, or the solid as a STEP or STL file.");
      const Axes axes = found ? *found : flat_axes(mesh.vertices, dim);
      transform(mesh, axes);
      mesh.warnings.push_back(axes.text());
    }

    CoarseMesh
    from_gmsh_text(const std::string &text, const unsigned int dim)
    {
      CoarseMesh mesh = mesh_of(read_gmsh(text), dim);
      if (mesh.cells.empty())
        throw InputError(concat("it has no cells of dimension ",
                                dim,
                                ". Once there is a physical group, Gmsh saves only "
                                "what is in one: put the whole body in a group too."));
      return mesh;
    }

    /// The triangles of a solid's face are often slivers, so it is meshed anew.
    CoarseMesh
    from_stl(const ImportTask &task)
    {
      CoarseMesh surface =
        mesh_of(read_gmsh(run_meshio(task.source.path, task.communicator)), task.dim);
      tidy(surface);
      if (surface.cells.empty() || task.dim != 2)
        throw InputError("it has no triangles, or Dimension is not 2.");
      if (const std::optional<Position> gap = gap_in(surface))
        {
          if (!axes_of(surface.vertices, 2))
            throw InputError("it does not lie in one plane. It is a curved or folded "
                             "shell, which ledg does not solve, "
                             "or a solid whose surface is open at " +
                             position_text(*gap, 3) + '.');
          return surface;
        }

      const SolidPlate plate = as_plate(surface, true);
      CoarseMesh       face  = part_of(surface, plate.faces[0]);
      turn_into_place(face, 2);
      transform(face, [](const Position &point) {
        return Position{{point[0], point[1]}};
      });
      CoarseMesh mesh = mesh_sketch(outline_of(face), task);
      mesh.warnings.insert(
        mesh.warnings.end(), face.warnings.begin(), face.warnings.end());
      mesh.thickness = plate.thickness;
      return mesh;
    }

    CoarseMesh
    from_abaqus(const ImportTask &task)
    {
      Deck deck = read_abaqus(task.source.path, task.source.names);
      if (task.source.keeps_old_cells)
        restore_old_rods(deck, task.dim);
      return mesh_of(deck, task.dim, task.source);
    }

    CoarseMesh
    read(const ImportTask &task)
    {
      const std::filesystem::path &path = task.source.path;
      switch (format_of(path, task.dim))
        {
          case Format::drawing:
            return mesh_drawing(task);
          case Format::dxf:
            return mesh_dxf(task);
          case Format::stl:
            return from_stl(task);
          case Format::abaqus:
            return from_abaqus(task);
          case Format::nastran:
            return mesh_of(read_nastran(path), task.dim, task.source);
          case Format::gmsh:
            return from_gmsh_text(read_text_file(path), task.dim);
          case Format::for_gmsh:
            return from_gmsh_text(run_gmsh(
                                    [&](const auto & /*folder*/) {
                                      return std::vector<std::string>{path, "-0"};
                                    },
                                    task.communicator)
                                    .checked(),
                                  task.dim);
          case Format::for_meshio:
            return from_gmsh_text(run_meshio(path, task.communicator), task.dim);
          case Format::for_grid_in:
            break;
        }
      return with_constant<1, 3>(task.dim,
                                 [&](auto dim) { return read_with_grid_in<dim>(path); });
    }

    void
    apply_scale(CoarseMesh &mesh, const double scale)
    {
      transform(mesh, [&](const Position &point) { return scale * point; });
      if (mesh.thickness)
        *mesh.thickness *= scale;
    }

    /// Adds the notes and warnings on a finished mesh.
    void
    remark_on(CoarseMesh &mesh, const MeshSource &source, const unsigned int dim)
    {
      const std::string extension = extension_of(source.path);
      if (extension == ".step" || extension == ".stp")
        mesh.notes.push_back(step_unit_text(read_text_file(source.path), source.scale));
      if (mesh.thickness)
        mesh.notes.push_back(concat(
          " is a solid plate, of thickness ", *mesh.thickness, ". Its face is taken."));
      if (source.cell_size && !source.is_drawing() && !mesh.thickness)
        mesh.warnings.emplace_back(" has cells of its own, so Mesh/Cell size has no "
                                   "effect. Use Mesh/Refinements.");
      if (const std::string cut = find_cut(mesh, dim); !cut.empty())
        mesh.warnings.push_back(cut + (extension == ".geo" || extension == ".msh" ?
                                         " In Gmsh, 'Coherence;' or BooleanFragments "
                                         "joins surfaces that touch or overlap." :
                                         ""));
    }
  } // namespace

  std::shared_ptr<const CoarseMesh>
  import_mesh(const ImportTask &task)
  {
    const MeshSource                 &source = task.source;
    std::shared_ptr<const CoarseMesh> own;
    const std::pair                   key(source.follows_curvature && source.is_drawing(),
                        source.keeps_old_cells);
    std::shared_ptr<const CoarseMesh> &result = source.cache ? (*source.cache)[key] : own;
    if (result)
      return result;

    const Activity activity("reading " + source.path.filename().string());
    CoarseMesh     mesh = read(task);
    tidy(mesh);
    if (source.keeps_old_cells)
      restore_old_cells(mesh, source, task.dim);
    apply_scale(mesh, source.scale);
    turn_into_place(mesh, task.dim);
    remark_on(mesh, source, task.dim);
    return result = std::make_shared<CoarseMesh>(std::move(mesh));
  }
} // namespace ledg::internal
