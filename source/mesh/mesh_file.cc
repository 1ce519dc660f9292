#include "mesh/mesh_file.h"

#include "base/text.h"
#include "import/import.h"
#include "import/numbers.h"
#include "import/patches.h"
#include "mesh/circles.h"
#include "mesh/holes.h"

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
        throw InputError(
          concat("the cell with a corner at (",
                 vertices[corners[0]],
                 ") is flat, twisted or not convex. Do two edges touch there?"));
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

    /// The groups of the file that hold a @p face.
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

    /// The names and numbers by which groups go.
    class GroupNames
    {
    public:
      explicit GroupNames(const std::map<int, std::string> &known)
        : known(known)
      {
        for (const auto &[group, name] : known)
          taken.insert(name);
      }

      /// A group loses its number to one that has this for a name. A drawing's layer 0
      /// says little, and so comes last.
      std::vector<std::string>
      of(const std::set<int> &groups) const
      {
        std::vector<std::string> names;
        for (const int group : groups)
          {
            if (known.count(group) > 0)
              names.push_back(known.at(group));
            if (group >= 0 && taken.count(std::to_string(group)) == 0)
              names.push_back(std::to_string(group));
          }
        std::stable_partition(names.begin(), names.end(), [](const std::string &name) {
          return name != "0";
        });
        return names.empty() ? std::vector<std::string>{"untagged", "0"} : names;
      }

    private:
      const std::map<int, std::string> &known;
      std::set<std::string>             taken;
    };

    /// Whether the run uses `outer` or `holes`, and the file has no group of that name.
    bool
    needs_holes_apart(const MeshSource &source, const CoarseMesh &mesh)
    {
      std::set<std::string> used = source.names;
      for (const auto &[group, name] : mesh.group_names)
        used.erase(canonical(name));
      return used.count("outer") + used.count("holes") > 0;
    }

    /// Gives a boundary id to each set of groups that has a face on the boundary.
    template <int dim>
    EdgeNames
    mark_edges(Triangulation<dim> &triangulation,
               const CoarseMesh   &mesh,
               const MeshSource   &source)
    {
      std::vector<bool> is_of_hole;
      if constexpr (dim == 2)
        if (needs_holes_apart(source, mesh))
          is_of_hole = faces_of_holes(triangulation);

      std::map<std::pair<std::set<int>, bool>, unsigned int> ids;
      for (const auto &cell : triangulation.active_cell_iterators())
        for (const auto &face : cell->face_iterators())
          if (face->at_boundary())
            {
              const std::pair key(groups_of<dim>(face, mesh),
                                  !is_of_hole.empty() && is_of_hole[face->index()]);
              face->set_boundary_id(ids.try_emplace(key, ids.size()).first->second);
            }

      const GroupNames groups(mesh.group_names);
      EdgeNames        names;
      for (const auto &[key, id] : ids)
        names[id] = groups.of(key.first);
      return names;
    }

    /// Finds the regions, the interior lines and the named points.
    template <int dim>
    void
    mark_interior(Triangulation<dim> &triangulation,
                  const CoarseMesh   &mesh,
                  const std::size_t   n_edges,
                  Mesh               &result)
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
              result.line_faces[{{index, f}}] =
                lines.try_emplace(groups, n_edges + lines.size()).first->second;
        }
      const GroupNames of_lines(mesh.group_names);
      const GroupNames of_regions(mesh.region_names);
      for (const auto &[groups, id] : lines)
        result.lines[id].names = of_lines.of(groups);
      for (const auto &[groups, id] : regions)
        result.regions[id] = of_regions.of(groups);
      for (const auto &[name, points] : mesh.points)
        result.points[canonical(name)].assign(points.begin(), points.end());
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

    /// The edges with a number in a @p range.
    std::vector<unsigned int>
    edges_in(const std::array<long, 2> &range, const EdgeNames &names)
    {
      std::vector<unsigned int> ids;
      for (const auto &[id, aliases] : names)
        if (std::any_of(aliases.begin(), aliases.end(), [&](const std::string &alias) {
              return whole_number(alias) >= range[0] && whole_number(alias) <= range[1];
            }))
          ids.push_back(id);
      return ids;
    }

    /// Runs the @p task, and starts its errors with the file.
    void
    on_file(const MeshSource &source, const std::function<void()> &task)
    {
      try
        {
          task();
        }
      catch (const InputError &error)
        {
          throw InputError("Mesh/File: cannot use " + source.path.string() + ": " +
                           error.what());
        }
    }
  } // namespace

  std::optional<double>
  thickness_of_solid(const MeshDescription             &description,
                     MPI_Comm                           communicator,
                     const std::function<void(double)> &check_size)
  {
    std::optional<double> thickness;
    on_file(description.file, [&] {
      thickness =
        import_mesh({description.file, description.dim, communicator, check_size})
          ->thickness;
    });
    return thickness;
  }

  template <int dim>
  EdgeNames
  read_mesh_file(Triangulation<dim>                &triangulation,
                 const MeshDescription             &description,
                 MPI_Comm                           communicator,
                 const std::function<void(double)> &check_size,
                 Mesh                              &result)
  {
    const MeshSource             &source = description.file;
    std::shared_ptr<Patches>      patches;
    CoarseMesh                    mesh;
    [[maybe_unused]] unsigned int n_exact_vertices = 0;
    on_file(source, [&] {
      mesh = *import_mesh({source, dim, communicator, check_size});
      check_size(static_cast<double>(mesh.cells.size()));
      n_exact_vertices = mesh.vertices.size();
      if (mesh.curves.empty())
        split_triangles(mesh);
      else
        patches = std::make_shared<Patches>(mesh);
      create(triangulation, mesh);
    });
    for (const std::string &note : mesh.notes)
      result.notes.push_back(source.path.filename().string() + note);
    for (const std::string &warning : mesh.warnings)
      result.warnings.push_back(source.path.filename().string() + warning);
    result.thickness = mesh.thickness;

    EdgeNames names = mark_edges(triangulation, mesh, source);
    mark_interior(triangulation, mesh, names.size(), result);
    if constexpr (dim == 2)
      {
        name_outer_and_holes(triangulation, names);
        if (!patches)
          add_circles(triangulation, description.circles, names, n_exact_vertices);
        else if (!description.circles.empty() && !source.is_drawing())
          result.warnings.emplace_back(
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
    result.patches = patches;
    return names;
  }

  std::vector<unsigned int>
  edges_called(const std::string &name, const EdgeNames &names)
  {
    std::vector<unsigned int> ids;
    std::vector<std::string>  known;
    std::set<std::string>     seen;
    for (const auto &[id, aliases] : names)
      for (const std::string &alias : aliases)
        {
          if (canonical(alias) == canonical(name))
            ids.push_back(id);
          if (seen.insert(alias).second)
            known.push_back(alias);
        }
    if (const auto range = range_in(name); range && ids.empty())
      ids = edges_in(*range, names);
    if (ids.empty())
      throw InputError("the mesh has no edge '" + name + "'" +
                       (known.empty() ? "" :
                                        ". The nearest is '" + nearest(name, known) +
                                          "', of: " + abridged(join(known), 600)));
    return ids;
  }

  template EdgeNames
  read_mesh_file(Triangulation<1> &,
                 const MeshDescription &,
                 MPI_Comm,
                 const std::function<void(double)> &,
                 Mesh &);
  template EdgeNames
  read_mesh_file(Triangulation<2> &,
                 const MeshDescription &,
                 MPI_Comm,
                 const std::function<void(double)> &,
                 Mesh &);
  template EdgeNames
  read_mesh_file(Triangulation<3> &,
                 const MeshDescription &,
                 MPI_Comm,
                 const std::function<void(double)> &,
                 Mesh &);
} // namespace ledg::internal
