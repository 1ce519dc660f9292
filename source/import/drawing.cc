#include "import/drawing.h"

#include "base/text.h"
#include "import/attempt.h"
#include "import/axes.h"
#include "import/formats.h"
#include "import/geo_script.h"
#include "import/gmsh_options.h"
#include "import/programs.h"
#include "import/sketch_script.h"
#include "import/vectors.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <utility>

namespace ledg::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    /// Each round about halves the sides that are at fault. Cells that are only poor get
    /// fewer rounds.
    constexpr unsigned int most_rounds           = 12;
    constexpr unsigned int rounds_for_poor_cells = 4;
    /// A structured mesh follows no sizes, however often they are halved.
    constexpr unsigned int most_idle_rounds = 3;

    /// Gmsh's own size along the edges, as a share of the drawing's.
    constexpr double usual_size = 0.1;
    /// That gives a square 160 triangles. With more than these, grading is worth a second
    /// run.
    constexpr std::size_t many_cells = 400;

    /// This leaves circles alone, to which Gmsh gives seven cells.
    constexpr int cells_a_turn = 6;

    bool
    needs_curvature(const MeshAttempt &attempt)
    {
      return std::any_of(attempt.sides.begin(),
                         attempt.sides.end(),
                         [](const std::vector<Position> &side) {
                           return turns_sharply(side, 2 * M_PI / cells_a_turn);
                         });
    }

    /// The share of the drawing's area by which its outline may move at a tiny edge.
    constexpr double moved_area = 1e-7;

    /// A low estimate, for cells of the size @p largest.
    double
    count_cells(const CoarseMesh &mesh, const unsigned int dim, const double largest)
    {
      double n = 0;
      for (const CoarseMesh::Corners &cell : mesh.cells)
        n += std::pow(distance(mesh.vertices[cell[0]], mesh.vertices[cell[1]]) / largest,
                      dim);
      return n;
    }

    fs::path
    written(const fs::path &path, const std::string &text)
    {
      if (!(std::ofstream(path) << text << std::flush))
        throw RunError("Cannot write " + path.string());
      return path;
    }

    /// Makes a folder in which the copy of a script finds what the original finds in its
    /// @p own.
    void
    link_files(const fs::path &own, const fs::path &folder)
    {
      fs::create_directory(folder);
      fs::create_directory_symlink(own, folder / "ledg-here");
      std::error_code error;
      for (const fs::path &file : fs::directory_iterator(own, error))
        if (file.filename() != "ledg-drawing.geo")
          fs::create_symlink(file, folder / file.filename(), error);
    }

    /// Runs Gmsh on one drawing, until its mesh has no flaws.
    class Mesher
    {
    public:
      /// A sketch has no @p path, and only the @p script's copy, which is drawn from an
      /// @p origin.
      Mesher(const ImportTask &task,
             fs::path          path,
             GeoScript         script,
             const Position   &origin = {})
        : task(task)
        , path(std::move(path))
        , script(std::move(script))
        , seeks_flaws(task.dim == 2 && !task.source.keeps_old_cells)
      {
        if (!task.source.keeps_old_cells)
          options.order = order();
        options.origin    = origin;
        options.is_graded = this->path.empty();
        follows_curvature = task.source.follows_curvature && task.source.keeps_old_cells;
      }

      CoarseMesh
      mesh()
      {
        MeshAttempt first = first_attempt();
        if (body->thickness)
          {
            options.surfaces = body->entities;
            options.surfaces.insert(body->opposite.begin(), body->opposite.end());
          }
        // On a curved surface, this could take Gmsh for ever. So it waits until the body
        // is known.
        if (task.source.follows_curvature && !path.empty() && needs_curvature(first))
          {
            follows_curvature = true;
            first             = attempt();
          }
        if (task.source.cell_size)
          {
            options.largest_size = *task.source.cell_size / task.source.scale;
            task.check_size(count_cells(first.mesh, task.dim, *options.largest_size));
          }
        const bool is_wasteful =
          !script.has_sizes && first.mesh.cells.size() > many_cells;
        if (seeks_flaws && !script.refines_mesh &&
            (options.is_graded || is_wasteful || !first.tiny_edges.empty()))
          grade(first);
        return mended(options.largest_size ? attempt() : std::move(first));
      }

    private:
      /// The cells' sides follow the drawing at least as closely as any mapping can use.
      unsigned int
      order() const
      {
        return task.dim == 2 ? 8 : 1;
      }

      std::vector<std::string>
      arguments(const fs::path &folder) const
      {
        const bool runs_copy =
          script.needs_copy || (script.has_background_field && !options.flaws.empty());
        if (runs_copy && !path.empty())
          link_files(path.parent_path(), folder / "script");
        std::vector<std::string> words = {
          runs_copy ?
            written(folder / (path.empty() ? "" : "script") / "ledg-drawing.geo",
                    script.copy) :
            path,
          written(folder / "options.geo", options.script()),
          concat('-', task.dim)};
        if (!options.order)
          words.insert(
            words.end(),
            {"-order", concat(order()), "-setnumber", "Mesh.SecondOrderIncomplete", "1"});
        if (follows_curvature)
          words.insert(words.end(), {"-clcurv", concat(cells_a_turn)});
        return words;
      }

      /// If a script's own ways of meshing fail, Gmsh's usual ones get a try.
      MeshAttempt
      first_attempt()
      {
        if (!seeks_flaws || extension_of(path) != ".geo")
          return attempt();
        try
          {
            if (MeshAttempt first = attempt();
                first.failure.empty() || !first.flaws.empty())
              return first;
          }
        catch (const InputError &)
          {
            // It comes again below, unless those ways were the cause.
          }
        options.is_plain = true;
        body.reset();
        return attempt();
      }

      /// The first one finds the body.
      MeshAttempt
      attempt()
      {
        const Translation result =
          run_gmsh([this](const fs::path &folder) { return arguments(folder); },
                   task.communicator);
        // Smaller cells cure no fault in a line of a script.
        const bool is_hopeless =
          result.text.empty() || result.errors.find(", line ") != std::string::npos;
        GmshFile file = read_gmsh(is_hopeless ? result.checked() : result.text);
        for (Position &node : file.nodes)
          node = node + options.origin;
        if (file.blocks.empty())
          result.checked();
        if (!body)
          {
            body.emplace(file, task.dim);
            size = extent_of(file.nodes);
          }
        MeshAttempt made{body->mesh_in(file), result.errors};
        if (seeks_flaws)
          made.inspect(file, *body, task.source);
        if (made.mesh.cells.empty() && made.failure.empty())
          made.failure = "Gmsh makes no cells of it.";
        return made;
      }

      /// Lets the cells grow away from the short sides of the @p first mesh.
      void
      grade(const MeshAttempt &first)
      {
        double largest = script.has_sizes ? 0 : usual_size * size;
        for (const std::vector<Position> &side : first.sides)
          largest = std::max(largest, distance(side.front(), side.back()));
        largest              = std::min(largest, options.largest_size.value_or(HUGE_VAL));
        options.is_graded    = true;
        options.largest_size = largest;
        options.flaws        = find_short_sides(first.sides, largest);

        // A vertex that is off by d moves the area d h along sides of the length h. Those
        // must stay far longer than the edge, or it would not count as tiny.
        const double area = moved_area * size * size;
        for (const TinyEdge &edge : first.tiny_edges)
          if (edge.offset * largest > area)
            options.flaws.push_back(
              {{edge.vertex}, std::max(area / edge.offset, 10 * edge.length), false});
      }

      /// The last mesh that can be used.
      CoarseMesh
      mended(MeshAttempt last)
      {
        std::optional<CoarseMesh> usable;
        for (unsigned int round = 0, n_idle = 0;; ++round)
          {
            if (last.failure.empty())
              usable = last.mesh;
            const bool minds_poor =
              round < rounds_for_poor_cells && n_idle == 0 && !script.refines_mesh;
            const std::size_t n_before = options.flaws.size();
            for (const auto &[points, wanted, is_fatal] : last.flaws)
              if (is_fatal || minds_poor)
                options.flaws.push_back({points, wanted / (1 << n_idle), is_fatal});
            if (options.flaws.size() == n_before || round == most_rounds ||
                n_idle == most_idle_rounds)
              break;
            try
              {
                const MeshAttempt before  = std::exchange(last, attempt());
                const bool        is_same = last.sides == before.sides &&
                                     last.mesh.vertices == before.mesh.vertices;
                n_idle = is_same ? n_idle + 1 : 0;
              }
            catch (const InputError &)
              {
                break; // what was wrong before says more
              }
          }
        if (!usable)
          throw InputError(last.failure);
        return *usable;
      }

      const ImportTask          &task;
      fs::path                   path;
      GeoScript                  script;
      bool                       seeks_flaws;
      bool                       follows_curvature = false;
      GmshOptions                options;
      std::optional<DrawingBody> body;
      /// The drawing's diagonal.
      double size = 0;
    };
  } // namespace

  CoarseMesh
  mesh_drawing(const ImportTask &task)
  {
    const fs::path &path = task.source.path;
    return Mesher(task,
                  path,
                  extension_of(path) == ".geo" ? GeoScript::read(path) : GeoScript())
      .mesh();
  }

  CoarseMesh
  mesh_sketch(const Sketch &sketch, const ImportTask &task)
  {
    const Loops        loops  = close_loops(sketch);
    const SketchScript script = script_of(loops.loops);
    // Gmsh knows only the numbers of its curves.
    MeshSource source = task.source;
    source.names.clear();
    for (const auto &[curve, groups] : script.groups)
      for (const int group : groups)
        if (task.source.uses(group < 0 ? sketch.group_names.at(group) :
                                         std::to_string(group)))
          source.names.insert(std::to_string(curve));
    const ImportTask by_curves{source, task.dim, task.communicator, task.check_size};
    CoarseMesh mesh = Mesher(by_curves, "", {script.text, true}, script.origin).mesh();
    for (auto &[face, groups] : mesh.face_groups)
      groups = script.groups.at(*groups.begin());
    mesh.group_names = sketch.group_names;
    if (loops.gap > 0)
      mesh.notes.push_back(
        concat(": gaps in its outline are closed. The widest was ",
               std::setprecision(2),
               loops.gap,
               ", at ",
               position_text(loops.place_of_gap, 2, extent_of(mesh.vertices)),
               '.'));
    return mesh;
  }
} // namespace ledg::internal
