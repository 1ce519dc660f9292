#include "import/drawing.h"

#include "base/text.h"
#include "import/axes.h"
#include "import/drawing_body.h"
#include "import/formats.h"
#include "import/geo_script.h"
#include "import/gmsh_options.h"
#include "import/programs.h"
#include "import/sketch_script.h"
#include "import/tiny_edges.h"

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

    /// As shares of the drawing's size. Cells along a shorter edge would be 1e14 times as
    /// stiff as the plate, and their round-off would stall the solvers. The outline may
    /// move by so much area where such an edge is dropped.
    constexpr double shortest_edge = 3e-4;
    constexpr double moved_area    = 1e-7;

    /// A file, or else the text of a script.
    struct Drawing
    {
      fs::path    path;
      std::string text;
      /// See GeoScript.
      bool has_sizes = false;
    };

    /// The cells' sides follow the drawing at least as closely as any mapping can use.
    unsigned int
    order_for(const unsigned int dim)
    {
      return dim == 2 ? 8 : 1;
    }

    Translation
    run_gmsh_on(const Drawing     &drawing,
                const GmshOptions &options,
                const ImportTask  &task)
    {
      return run_gmsh(
        [&](const fs::path &folder) {
          const auto written = [&](const char *name, const std::string &text) {
            if (!(std::ofstream(folder / name) << text << std::flush))
              throw RunError("Cannot write " + (folder / name).string());
            return folder / name;
          };
          if (!drawing.path.empty() && !drawing.text.empty())
            fs::create_directory_symlink(drawing.path.parent_path(), folder / "here");
          std::vector<std::string> arguments = {
            drawing.text.empty() ? drawing.path : written("drawing.geo", drawing.text),
            written("options.geo", options.script()),
            concat('-', task.dim)};
          if (!options.order)
            arguments.insert(arguments.end(),
                             {"-order",
                              concat(order_for(task.dim)),
                              "-setnumber",
                              "Mesh.SecondOrderIncomplete",
                              "1"});
          // Six cells a turn leave circles alone, to which Gmsh gives seven. A sketch's
          // pieces turn little anyway.
          if (task.source.follows_curvature && !drawing.path.empty())
            arguments.insert(arguments.end(), {"-clcurv", "6"});
          return arguments;
        },
        task.communicator);
    }

    GmshFile
    file_of(const Translation &translation)
    {
      GmshFile file =
        read_gmsh(translation.text.empty() ? translation.checked() : translation.text);
      // Smaller cells cure no fault in a line of a script.
      if (file.blocks.empty() || translation.errors.find(", line ") != std::string::npos)
        translation.checked();
      return file;
    }

    /// The sides along the curves that bound the body, as their points.
    std::vector<std::vector<Position>>
    sides_around(const DrawingBody &body, const GmshFile &file)
    {
      std::set<long> curves;
      for (const long surface : body.entities)
        for (const int curve : file.entities.at({{2, surface}}).boundary)
          curves.insert(curve);
      std::vector<std::vector<Position>> sides;
      for (const GmshFile::Block &block : file.blocks)
        if (block.entity[0] == 1 && curves.count(block.entity[1]) > 0)
          for (auto node = block.nodes.begin(); node != block.nodes.end();
               node += block.n_nodes)
            {
              std::vector<Position> &side = sides.emplace_back(1, file.nodes[node[0]]);
              for (unsigned int k = 2; k < block.n_nodes; ++k)
                side.push_back(file.nodes[node[k]]);
              side.push_back(file.nodes[node[1]]);
            }
      return sides;
    }

    /// Gmsh sees only chords, and loses a hole that lies beyond the chord of a curve.
    /// This is a point of such a hole, or of a surface without cells.
    std::optional<Position>
    lost_point(const std::vector<std::vector<Position>> &sides, const CoarseMesh &mesh)
    {
      const std::set<Position> vertices(mesh.vertices.begin(), mesh.vertices.end());
      for (const std::vector<Position> &side : sides)
        if (vertices.count(side.front()) == 0)
          return side.front();
      return std::nullopt;
    }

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

    /// One run of Gmsh.
    struct Attempt
    {
      Attempt(const Translation &translation,
              const GmshFile    &file,
              const DrawingBody &body,
              const bool         seeks_flaws)
        : mesh(body.mesh_in(file))
        , failure(translation.errors)
      {
        if (!seeks_flaws)
          return;
        sides = sides_around(body, file);
        if (const std::optional<Position> lost = lost_point(sides, mesh);
            lost && failure.empty())
          failure = "Gmsh makes no cells at " + position_text(*lost, 3) +
                    ". Its curves may cross there, or a hole may lie outside the plate.";
        if (!failure.empty())
          {
            flaws = find_crowded_sides(sides);
            return;
          }

        drop_tiny_edges();
        split_concave_cells(mesh);
        flaws = find_flawed_cells(mesh);
        for (const Flaw &flaw : flaws)
          if (flaw.is_fatal)
            failure = "a curved cell at " + position_text(flaw.points[0], 3) +
                      " stays turned inside out. Its curves may touch or cross there, or "
                      "be Transfinite with too few points.";
      }

      void
      drop_tiny_edges()
      {
        const double size = extent_of(mesh.vertices);
        tiny_edges        = collapse_tiny_edges(mesh, shortest_edge * size);
        for (const TinyEdge &edge : tiny_edges)
          sides.erase(std::remove_if(sides.begin(),
                                     sides.end(),
                                     [&](const std::vector<Position> &side) {
                                       return std::max(
                                                distance(side.front(), edge.vertex),
                                                distance(side.back(), edge.vertex)) <
                                              2 * edge.length;
                                     }),
                      sides.end());
        if (!tiny_edges.empty())
          mesh.notes.push_back(concat(": edges shorter than ",
                                      shortest_edge,
                                      " of its size become corners, as at ",
                                      position_text(tiny_edges[0].vertex, 3),
                                      ". It has ",
                                      tiny_edges.size(),
                                      '.'));
      }

      CoarseMesh            mesh;
      std::vector<TinyEdge> tiny_edges;
      /// Why the mesh cannot be used, if so.
      std::string                        failure;
      std::vector<Flaw>                  flaws;
      std::vector<std::vector<Position>> sides;
    };

    /// Meshes again and again, until no flaw is left. Gives the last mesh that can be
    /// used.
    CoarseMesh
    mend(Attempt attempt, GmshOptions &options, const std::function<Attempt()> &try_again)
    {
      std::optional<CoarseMesh> usable;
      for (unsigned int round = 0, n_idle = 0;; ++round)
        {
          if (attempt.failure.empty())
            usable = attempt.mesh;
          const std::size_t n_before = options.flaws.size();
          for (Flaw flaw : attempt.flaws)
            if (flaw.is_fatal || (round < rounds_for_poor_cells && n_idle == 0))
              {
                flaw.size = std::ldexp(flaw.size, -static_cast<int>(n_idle));
                options.flaws.push_back(flaw);
              }
          if (options.flaws.size() == n_before || round == most_rounds ||
              n_idle == most_idle_rounds)
            break;
          const Attempt before = std::exchange(attempt, try_again());
          n_idle               = attempt.sides == before.sides &&
                       attempt.mesh.vertices == before.mesh.vertices ?
                                   n_idle + 1 :
                                   0;
        }
      if (!usable)
        throw InputError(attempt.failure);
      return *usable;
    }

    /// Lets the cells grow away from the short sides of an @p attempt, in a drawing of
    /// this @p size.
    void
    grade(const Attempt &attempt,
          const double   size,
          const bool     has_sizes,
          GmshOptions   &options)
    {
      double longest = has_sizes ? 0 : usual_size * size;
      for (const std::vector<Position> &side : attempt.sides)
        longest = std::max(longest, distance(side.front(), side.back()));
      options.is_graded    = true;
      options.largest_size = std::min(options.largest_size.value_or(HUGE_VAL), longest);
      options.flaws        = find_short_sides(attempt.sides, *options.largest_size);
      for (const TinyEdge &edge : attempt.tiny_edges)
        if (edge.offset * *options.largest_size > moved_area * size * size)
          options.flaws.push_back(
            {{edge.vertex},
             std::max(10 * edge.length, moved_area * size * size / edge.offset),
             false});
    }

    CoarseMesh
    mesh_and_mend(const Drawing &drawing, GmshOptions options, const ImportTask &task)
    {
      const bool seeks_flaws = task.dim == 2 && !task.source.keeps_old_cells;
      if (!task.source.keeps_old_cells)
        options.order = order_for(task.dim);
      const Translation first = run_gmsh_on(drawing, options, task);
      const GmshFile    file  = file_of(first);
      const DrawingBody body(file, task.dim);
      Attempt           attempt(first, file, body, seeks_flaws);
      const auto        try_again = [&] {
        const Translation next = run_gmsh_on(drawing, options, task);
        return Attempt(next, file_of(next), body, seeks_flaws);
      };

      if (body.thickness)
        {
          options.surfaces = body.entities;
          options.surfaces.insert(body.opposite.begin(), body.opposite.end());
        }
      if (task.source.cell_size)
        {
          options.largest_size = *task.source.cell_size / task.source.scale;
          task.check_size(count_cells(attempt.mesh, task.dim, *options.largest_size));
        }
      const bool is_wasteful =
        !drawing.has_sizes && attempt.mesh.cells.size() > many_cells;
      if (seeks_flaws &&
          (options.is_graded || is_wasteful || !attempt.tiny_edges.empty()))
        grade(attempt, extent_of(file.nodes), drawing.has_sizes, options);
      return mend(
        options.largest_size ? try_again() : std::move(attempt), options, try_again);
    }
  } // namespace

  CoarseMesh
  mesh_drawing(const ImportTask &task)
  {
    Drawing     drawing{task.source.path, ""};
    GmshOptions options;
    if (extension_of(drawing.path) == ".geo")
      {
        const GeoScript script(drawing.path);
        options.background_field = script.background_field;
        drawing.has_sizes        = script.has_sizes;
        if (script.exits)
          drawing.text = script.portable_text;
      }
    return mesh_and_mend(drawing, options, task);
  }

  CoarseMesh
  mesh_sketch(const Sketch &sketch, const ImportTask &task)
  {
    const Loops        loops  = close_loops(sketch);
    const SketchScript script = script_of(loops.loops);
    GmshOptions        options;
    options.is_graded = true;
    CoarseMesh mesh   = mesh_and_mend({"", script.text}, options, task);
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
