#include "import/import.h"

#include "base/activity.h"
#include "base/text.h"
#include "base/text_file.h"
#include "base/with_constant.h"
#include "import/abaqus.h"
#include "import/axes.h"
#include "import/cuts.h"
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
    void
    turn_into_place(CoarseMesh &mesh, const unsigned int dim)
    {
      const Axes axes = flat_axes(mesh.vertices, dim);
      if (axes.directions.empty())
        return;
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
      if (surface.cells.empty())
        throw InputError("it has no triangles, or Dimension is not 2.");
      if (task.dim != 2 || axes_of(surface.vertices, 2) || !is_closed(surface))
        return surface;

      const SolidPlate plate = as_plate(surface);
      CoarseMesh       face  = part_of(surface, plate.faces[0]);
      turn_into_place(face, 2);
      transform(face, [](const Position &point) {
        return Position{{point[0], point[1]}};
      });
      CoarseMesh mesh = mesh_sketch(outline_of(face), task);
      mesh.warnings   = face.warnings;
      mesh.thickness  = plate.thickness;
      return mesh;
    }

    /// Each set takes its edges away from `untagged`, and names their reactions. So it
    /// counts only if the run names it, or if it has a number and @p takes_numbered is
    /// set.
    CoarseMesh
    from_deck(Deck deck, const ImportTask &task, const bool takes_numbered)
    {
      std::set<std::string> others;
      for (Deck::Set &set : deck.sets)
        if (!set.name.empty() && task.source.names.count(canonical(set.name)) == 0 &&
            !(takes_numbered && set.number > 0))
          others.insert(std::exchange(set, {}).name);
      CoarseMesh mesh = mesh_of(deck, task.dim, task.source.names);
      if (!others.empty())
        mesh.notes.push_back(" has sets that the parameters may name: " +
                             abridged(join({others.begin(), others.end()}), 400));
      return mesh;
    }

    /// A deck of quadrilaterals has only `untagged` edges, until the run names one of its
    /// sets.
    CoarseMesh
    from_abaqus(const ImportTask &task)
    {
      const MeshSource &source = task.source;
      Deck              deck   = read_abaqus(source.path, source.names);
      if (source.keeps_old_cells)
        restore_old_rods(deck, task.dim);
      const bool is_plain = std::all_of(
        deck.elements.begin(), deck.elements.end(), [&](const Deck::Element &element) {
          return element.shape.n_corners == 1U << task.dim;
        });
      return from_deck(std::move(deck),
                       task,
                       !is_plain || source.uses_words() || source.keeps_old_cells);
    }

    CoarseMesh
    read(const ImportTask &task)
    {
      const std::filesystem::path &path = task.source.path;
      switch (format_of(path))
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
            return from_deck(read_nastran(path), task, false);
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
    apply_scale(CoarseMesh &mesh, const MeshSource &source)
    {
      transform(mesh, [&](const Position &point) { return source.scale * point; });
      if (const std::string extension = extension_of(source.path);
          extension == ".step" || extension == ".stp")
        mesh.notes.push_back(step_unit_text(read_text_file(source.path), source.scale));
      if (mesh.thickness)
        {
          *mesh.thickness *= source.scale;
          mesh.notes.push_back(concat(
            " is a solid plate, of thickness ", *mesh.thickness, ". Its face is taken."));
        }
      if (source.cell_size && !source.is_drawing() && !mesh.thickness)
        mesh.warnings.emplace_back(" has cells of its own, so Mesh/Cell size has no "
                                   "effect. Use Mesh/Refinements.");
    }
  } // namespace

  std::shared_ptr<const CoarseMesh>
  import_mesh(const ImportTask &task)
  {
    const MeshSource                  &source = task.source;
    std::shared_ptr<const CoarseMesh>  own;
    std::shared_ptr<const CoarseMesh> &result =
      source.cache && !source.keeps_old_cells ?
        (*source.cache)[source.follows_curvature && source.is_drawing()] :
        own;
    if (result)
      return result;

    const Activity activity("reading " + source.path.filename().string());
    CoarseMesh     mesh = read(task);
    tidy(mesh);
    if (source.keeps_old_cells)
      restore_old_cells(mesh, source, task.dim);
    apply_scale(mesh, source);
    turn_into_place(mesh, task.dim);
    if (const std::string cut = find_cut(mesh, task.dim); !cut.empty())
      mesh.warnings.push_back(cut + (format_of(source.path) == Format::drawing ||
                                         extension_of(source.path) == ".msh" ?
                                       " In Gmsh, 'Coherence;' or BooleanFragments joins "
                                       "surfaces that touch or overlap." :
                                       ""));
    return result = std::make_shared<CoarseMesh>(std::move(mesh));
  }
} // namespace ledg::internal
