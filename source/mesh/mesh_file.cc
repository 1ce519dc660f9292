#include "mesh/mesh_file.h"

#include "base/text.h"
#include "import/checks.h"
#include "import/import.h"
#include "import/patches.h"
#include "mesh/circles.h"

#include <ledg/base/errors.h>

#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria.h>

namespace ledg::internal
{
  namespace
  {
    using namespace dealii;

    /// Turns the cell to positive orientation. Throws if its Jacobian changes sign.
    template <int dim>
    void
    orient(CoarseMesh::Corners &corners, const std::vector<Point<dim>> &vertices)
    {
      double least = 0;
      double most  = 0;
      for (unsigned int c = 0; c < corners.size(); ++c)
        {
          Tensor<2, dim> sides;
          for (unsigned int d = 0; d < dim; ++d)
            sides[d] =
              vertices[corners[c | (1U << d)]] - vertices[corners[c & ~(1U << d)]];
          least = std::min(least, determinant(sides));
          most  = std::max(most, determinant(sides));
        }
      if (std::min(most, -least) >= 1e-8 * std::max(most, -least))
        throw InputError(concat("the cell with a corner at (",
                                vertices[corners[0]],
                                ") is flat, twisted or not convex."));
      if (-least > most)
        for (unsigned int c = 0; c < corners.size(); c += 2)
          std::swap(corners[c], corners[c + 1]);
    }

    template <int dim>
    void
    create(Triangulation<dim> &triangulation, const CoarseMesh &mesh)
    {
      std::vector<Point<dim>> vertices(mesh.vertices.size());
      for (unsigned int v = 0; v < vertices.size(); ++v)
        for (unsigned int d = 0; d < dim; ++d)
          vertices[v][d] = mesh.vertices[v][d];

      std::vector<CellData<dim>> cells(mesh.cells.size());
      for (unsigned int c = 0; c < cells.size(); ++c)
        {
          cells[c].vertices = mesh.cells[c];
          orient(cells[c].vertices, vertices);
        }
      try
        {
          if constexpr (dim > 1)
            GridTools::consistently_order_cells(cells);
          triangulation.create_triangulation(vertices, cells, {});
        }
      catch (const ExceptionBase &)
        {
          throw InputError("its cells overlap, or more than two meet in a face.");
        }
    }

    template <int dim, typename Face>
    std::set<int>
    groups_of(const Face &face, const CoarseMesh &mesh)
    {
      CoarseMesh::Corners corners(GeometryInfo<dim>::vertices_per_face);
      for (unsigned int v = 0; v < corners.size(); ++v)
        corners[v] = face->vertex_index(v);
      std::sort(corners.begin(), corners.end());
      const auto found = mesh.face_groups.find(corners);
      return found == mesh.face_groups.end() ? std::set<int>() : found->second;
    }

    std::vector<std::string>
    names_of(const std::set<int> &groups, const std::map<int, std::string> &known)
    {
      std::vector<std::string> names;
      for (const int group : groups)
        {
          if (known.count(group) > 0)
            names.push_back(known.at(group));
          names.push_back(std::to_string(group));
        }
      return groups.empty() ? std::vector<std::string>{"untagged", "0"} : names;
    }

    template <int dim>
    EdgeNames
    mark_edges(Triangulation<dim> &triangulation, const CoarseMesh &mesh)
    {
      std::map<std::set<int>, unsigned int> ids;
      for (const auto &cell : triangulation.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          if (face->at_boundary())
            {
              const std::set<int> groups = groups_of<dim>(face, mesh);
              face->set_boundary_id(ids.try_emplace(groups, ids.size()).first->second);
            }

      EdgeNames names;
      for (const auto &[groups, id] : ids)
        names[id] = names_of(groups, mesh.group_names);
      return names;
    }

    template <int dim>
    void
    mark_interior(Triangulation<dim> &triangulation,
                  const CoarseMesh   &mesh,
                  const std::size_t   n_edges,
                  Mesh               &notes)
    {
      std::map<std::set<int>, unsigned int> lines;
      std::map<std::set<int>, unsigned int> regions;
      for (const auto &cell : triangulation.active_cell_iterators())
        {
          const unsigned int index = cell->index();
          cell->set_material_id(
            regions.try_emplace(mesh.cell_groups[index], regions.size()).first->second);
          for (const unsigned int f : cell->face_indices())
            if (const std::set<int> groups = groups_of<dim>(cell->face(f), mesh);
                !cell->at_boundary(f) && !groups.empty())
              notes.line_faces[{{index, f}}] =
                lines.try_emplace(groups, n_edges + lines.size()).first->second;
        }
      for (const auto &[groups, id] : lines)
        notes.lines[id].names = names_of(groups, mesh.group_names);
      for (const auto &[groups, id] : regions)
        notes.regions[id] = names_of(groups, mesh.region_names);
      for (const auto &[name, points] : mesh.points)
        notes.points[canonical(name)].assign(points.begin(), points.end());
    }

    void
    add_circles(Triangulation<2>               &triangulation,
                const std::vector<std::string> &circles,
                const EdgeNames                &names,
                const unsigned int              n_exact_vertices)
    {
      for (const std::string &circle : circles)
        try
          {
            const std::vector<unsigned int> ids = edges_called(circle, names);
            bend_to_circles(triangulation, {ids.begin(), ids.end()}, n_exact_vertices);
          }
        catch (const InputError &error)
          {
            throw InputError("Mesh/Circles names '" + circle + "', but " + error.what());
          }
      if (!circles.empty())
        blend_curved_cells(triangulation);
    }
  } // namespace

  template <int dim>
  EdgeNames
  read_mesh_file(Triangulation<dim>    &triangulation,
                 const MeshDescription &description,
                 MPI_Comm               communicator,
                 Mesh                  &notes)
  {
    const std::filesystem::path  &path = description.file;
    std::shared_ptr<Patches>      patches;
    CoarseMesh                    mesh;
    [[maybe_unused]] unsigned int n_exact_vertices = 0;
    try
      {
        mesh = import_mesh(description, communicator);
        if (mesh.is_deck)
          (mesh.has_model ? notes.warnings : notes.notes)
            .push_back(
              path.filename().string() +
              ": only its mesh and sets are read, not its supports, loads or materials.");
        tidy(mesh);
        if (const std::string axes = flatten(mesh, dim); !axes.empty())
          notes.warnings.push_back(path.string() + axes);
        n_exact_vertices = mesh.vertices.size();
        if (const std::string flaw = find_cut(mesh, dim); !flaw.empty())
          notes.warnings.push_back(path.string() + flaw +
                                   " In Gmsh, 'Coherence;' or BooleanFragments joins "
                                   "surfaces that touch or overlap.");
        if (mesh.curves.empty())
          split_triangles(mesh);
        else
          patches = std::make_shared<Patches>(mesh);
        create(triangulation, mesh);
      }
    catch (const InputError &error)
      {
        throw InputError("Mesh/File: cannot use " + path.string() + ": " + error.what());
      }

    EdgeNames names = mark_edges(triangulation, mesh);
    mark_interior(triangulation, mesh, names.size(), notes);
    if constexpr (dim == 2)
      {
        if (!patches)
          add_circles(triangulation, description.circles, names, n_exact_vertices);
        else if (!description.circles.empty() && !is_drawing(path))
          notes.warnings.emplace_back(
            "Mesh/Circles has no effect, for the file has curves of its own.");
        for (const auto &cell : triangulation.active_cell_iterators())
          if (patches)
            patches->reorder(cell->index(),
                             mesh.cells[cell->index()],
                             {cell->vertex_index(0),
                              cell->vertex_index(1),
                              cell->vertex_index(2),
                              cell->vertex_index(3)});
      }
    notes.patches = patches;
    return names;
  }

  std::vector<unsigned int>
  edges_called(const std::string &name, const EdgeNames &names)
  {
    std::vector<unsigned int> ids;
    std::vector<std::string>  known;
    for (const auto &[id, aliases] : names)
      for (const std::string &alias : aliases)
        {
          if (canonical(alias) == canonical(name))
            ids.push_back(id);
          if (std::count(known.begin(), known.end(), alias) == 0)
            known.push_back(alias);
        }
    if (ids.empty())
      throw InputError("the mesh has no edge '" + name + "'" +
                       (known.empty() ? "" :
                                        ". The nearest is '" + nearest(name, known) +
                                          "', of: " + join(known)));
    return ids;
  }

  template EdgeNames
  read_mesh_file(Triangulation<1> &, const MeshDescription &, MPI_Comm, Mesh &);
  template EdgeNames
  read_mesh_file(Triangulation<2> &, const MeshDescription &, MPI_Comm, Mesh &);
  template EdgeNames
  read_mesh_file(Triangulation<3> &, const MeshDescription &, MPI_Comm, Mesh &);
} // namespace ledg::internal
