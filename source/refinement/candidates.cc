#include "refinement/candidates.h"

#include "base/gather.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "mesh/faces.h"
#include "postprocess/singularities.h"
#include "space/grid.h"

namespace ledg::internal
{
  namespace
  {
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
    };

    /// Williams's exponents are for an isotropic plate, with nothing at its edges but
    /// supports.
    bool
    has_unknown_corners(const Settings &settings)
    {
      const Attachments &given = settings.attachments;
      const bool         has_edge_loads =
        settings.has_loads() && given.has({EdgeAction::displacement,
                                           EdgeAction::slope,
                                           EdgeAction::moment,
                                           EdgeAction::resists_slope});
      return !settings.equation.material.is_isotropic || has_edge_loads ||
             (settings.has_loads() &&
              (settings.equation.is_von_karman || !given.tractions.empty()));
    }

    std::vector<FaceEnd>
    face_ends(const DiscreteProblem &problem)
    {
      const Space                         &space  = problem.space;
      const Grid<2>                       &grid   = *std::get<1>(space.grid);
      const std::shared_ptr<const Moduli> &moduli = problem.structure.scheme().moduli;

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

            for (const unsigned int end : {0, 1})
              {
                const Position vertex = position_of(cell.face(f)->vertex(end));
                const Position from   = space.position(c, on_face(f, end));
                const Position to = space.position(c, on_face(f, std::abs(end - 1e-3)));
                ends.push_back({vertex,
                                std::atan2(to[1] - from[1], to[0] - from[0]),
                                cell.diameter() / std::sqrt(2.),
                                kind});
              }
          }
      return gather_all(ends, space.communicator);
    }

    /// Why the vertex at which these faces end is a candidate, if it is.
    std::optional<std::string>
    cause_at(const std::vector<FaceEnd> &ends)
    {
      const auto has = [&](const FaceEnd::Kind kind) {
        return std::any_of(
          ends.begin(), ends.end(), [&](const FaceEnd &end) { return end.kind == kind; });
      };
      const auto is_opposite = [&](const FaceEnd &end) {
        return goes_straight_on(ends[0].angle, end.angle);
      };
      const auto is_in_line = [&](const FaceEnd &end) {
        return is_opposite(end) || goes_straight_on(ends[0].angle + M_PI, end.angle);
      };
      if (std::all_of(ends.begin(), ends.end(), is_in_line) &&
          std::any_of(ends.begin(), ends.end(), is_opposite))
        return std::nullopt;

      if (has(FaceEnd::Kind::line))
        return has(FaceEnd::Kind::edge) ? "the end of a line" : "a corner of a line";
      if (has(FaceEnd::Kind::jump))
        return "a corner of the material";
      return std::nullopt;
    }
  } // namespace

  bool
  may_have_candidates(const Settings &settings)
  {
    const Material &material = settings.equation.material;
    std::vector     data{material.stiffness.expression};
    data.insert(data.end(), material.moduli.begin(), material.moduli.end());
    return settings.mesh.dim == 2 && !settings.manufactured &&
           (settings.mesh.shape == MeshDescription::Shape::file ||
            has_unknown_corners(settings) ||
            !std::all_of(data.begin(), data.end(), is_smooth_in_space));
  }

  std::vector<Candidate>
  find_candidates(const DiscreteProblem &problem)
  {
    std::map<Position, std::vector<FaceEnd>> by_vertex;
    for (const FaceEnd &end : face_ends(problem))
      by_vertex[end.vertex].push_back(end);

    const double           tolerance = 1e-9 * problem.space.diameter;
    std::vector<Candidate> candidates;
    for (const auto &[vertex, ends] : by_vertex)
      {
        const auto is_here = [&, &x = vertex](const auto &point) {
          return distance(point.position, x) < tolerance;
        };
        if (std::any_of(
              problem.singularities().begin(), problem.singularities().end(), is_here))
          continue;

        std::optional<std::string> cause   = cause_at(ends);
        const std::vector<Corner> &corners = problem.space.mesh.corners;
        const auto corner = std::find_if(corners.begin(), corners.end(), is_here);
        if (corner != corners.end() && has_unknown_corners(problem.settings))
          cause = cause.value_or(corner_text(*corner));
        if (!cause)
          continue;
        Candidate &candidate = candidates.emplace_back(Candidate{vertex, 0, *cause});
        for (const FaceEnd &end : ends)
          candidate.cell_size = std::max(candidate.cell_size, end.cell_size);
      }
    return candidates;
  }
} // namespace ledg::internal
