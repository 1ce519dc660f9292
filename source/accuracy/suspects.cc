#include "accuracy/suspects.h"

#include "accuracy/data_features.h"
#include "accuracy/singularities.h"
#include "base/gather.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "mesh/faces.h"
#include "space/grid.h"

namespace ledg::internal
{
  namespace
  {
    /// Two faces that turn by less than this angle are parts of one smooth curve.
    constexpr double least_bend = 0.02;

    constexpr const char *jump_of_data = "a jump of an edge's data";

    /// One end of a face that is part of an edge, a line or a jump of the material.
    struct FaceEnd
    {
      enum class Kind
      {
        edge,
        line,
        jump
      };

      Position vertex;
      /// Into the face.
      double angle;
      double cell_size;
      Kind   kind;
      /// Whether an edge's data jump or kink here.
      bool has_rough_data;
    };

    /// Williams's exponents are for an isotropic plate, with nothing at its edges but
    /// supports.
    bool
    has_unknown_corners(const Settings &settings)
    {
      const Attachments &given = settings.attachments;
      const bool         has_edge_loads =
        settings.has_loads() &&
        !(given.displacements.empty() && given.slopes.empty() && given.moments.empty());
      return !settings.equation.material.is_isotropic || has_edge_loads ||
             (settings.has_loads() &&
              (settings.equation.stretches || !given.tractions.empty()));
    }

    bool
    is_rough_at(const std::vector<Bounds> &data, const Position &from, const Position &to)
    {
      // A short stretch of the edge, to both sides of the vertex.
      Bounds::Box box{};
      for (const unsigned int d : {0, 1})
        {
          const double reach = 1e-6 * std::abs(to[d] - from[d]);
          box[d]             = {from[d] - reach, from[d] + reach};
        }
      return std::any_of(data.begin(), data.end(), [&](const Bounds &bounds) {
        return bounds.over(box).rough;
      });
    }

    std::vector<FaceEnd>
    face_ends(const DiscreteProblem &problem)
    {
      const Space                         &space = problem.space;
      const Grid<2>                       &grid  = *std::get<1>(space.grid);
      const std::shared_ptr<const Moduli> &moduli =
        problem.dynamics.bending->scheme.moduli;
      std::vector<Bounds> data;
      for (const Expression &formula : data_on_edges(problem.settings))
        data.emplace_back(formula, 2);

      std::vector<FaceEnd> ends;
      for (std::size_t c = 0; c < grid.cells.size(); ++c)
        for (unsigned int f = 0; f < 4; ++f)
          {
            const auto &cell     = *grid.cells[c];
            const bool  is_named = edge_of(space.mesh, cell, f).has_value();
            const bool  jumps    = moduli && !moduli->jumps.empty() &&
                               (moduli->jumps[cell.active_cell_index()] >> f) % 2 == 1;
            if (!is_named && !jumps)
              continue;
            const FaceEnd::Kind kind = is_edge(cell, f) ? FaceEnd::Kind::edge :
                                       is_named         ? FaceEnd::Kind::line :
                                                          FaceEnd::Kind::jump;

            const auto along = [&](const double share) {
              Position unit{{share, share}};
              unit[f / 2] = f % 2;
              return space.position(c, unit);
            };
            for (const unsigned int end : {0, 1})
              {
                const Position vertex = position_of(cell.face(f)->vertex(end));
                const Position from   = along(end);
                const Position to     = along(end == 0 ? 1e-3 : 1 - 1e-3);
                ends.push_back({vertex,
                                std::atan2(to[1] - from[1], to[0] - from[0]),
                                cell.diameter() / std::sqrt(2.),
                                kind,
                                is_named && is_rough_at(data, vertex, to)});
              }
          }
      return gather_all(ends, space.communicator);
    }

    /// Why the vertex at which these faces end is suspect, if it is.
    std::optional<std::string>
    cause_at(const std::vector<FaceEnd> &ends)
    {
      const auto has = [&](const FaceEnd::Kind kind) {
        return std::any_of(
          ends.begin(), ends.end(), [&](const FaceEnd &end) { return end.kind == kind; });
      };
      const auto turn = [&](const FaceEnd &end) {
        return std::abs(std::remainder(end.angle - ends[0].angle, 2 * M_PI));
      };
      const bool is_straight =
        std::all_of(ends.begin(), ends.end(), [&](const FaceEnd &end) {
          return turn(end) < least_bend || turn(end) > M_PI - least_bend;
        });
      const bool goes_on = std::any_of(ends.begin(), ends.end(), [&](const FaceEnd &end) {
        return turn(end) > M_PI / 2;
      });

      if (!(is_straight && goes_on) && has(FaceEnd::Kind::line))
        return has(FaceEnd::Kind::edge) ? "the end of a line" : "a corner of a line";
      if (!(is_straight && goes_on) && has(FaceEnd::Kind::jump))
        return "a corner of the material";
      if (std::any_of(ends.begin(), ends.end(), std::mem_fn(&FaceEnd::has_rough_data)))
        return jump_of_data;
      return std::nullopt;
    }
  } // namespace

  bool
  may_have_suspects(const Settings &settings)
  {
    const Material         &material = settings.equation.material;
    std::vector<Expression> data     = data_on_edges(settings);
    data.push_back(material.stiffness.expression);
    data.insert(data.end(), material.moduli.begin(), material.moduli.end());
    return settings.mesh.dim == 2 && !settings.manufactured &&
           (settings.mesh.shape == MeshDescription::Shape::file ||
            has_unknown_corners(settings) ||
            !std::all_of(data.begin(), data.end(), is_smooth_in_space));
  }

  std::vector<Suspect>
  find_suspects(const DiscreteProblem &problem)
  {
    std::map<Position, std::vector<FaceEnd>> by_vertex;
    for (const FaceEnd &end : face_ends(problem))
      by_vertex[end.vertex].push_back(end);

    const double         tolerance = 1e-9 * problem.space.diameter;
    std::vector<Suspect> suspects;
    for (const auto &[vertex, ends] : by_vertex)
      {
        const auto is_here = [&, &x = vertex](const auto &point) {
          return distance(point.position, x) < tolerance;
        };
        if (std::any_of(
              problem.singularities.begin(), problem.singularities.end(), is_here))
          continue;

        std::optional<std::string> cause   = cause_at(ends);
        const std::vector<Corner> &corners = problem.space.mesh.corners;
        const auto corner = std::find_if(corners.begin(), corners.end(), is_here);
        if (corner != corners.end() && has_unknown_corners(problem.settings))
          cause = cause.value_or(corner_text(*corner));
        if (!cause)
          continue;
        Suspect &suspect = suspects.emplace_back(
          Suspect{vertex, 0, *cause, corner == corners.end() && cause == jump_of_data});
        for (const FaceEnd &end : ends)
          suspect.cell_size = std::max(suspect.cell_size, end.cell_size);
      }
    return suspects;
  }
} // namespace ledg::internal
