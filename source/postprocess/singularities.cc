#include "postprocess/singularities.h"

#include "base/text.h"
#include "mesh/faces.h"
#include "model/supports.h"
#include "space/grid.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    /// Above this λ, the moments' growth as r^(λ - 2) is too slow to show.
    constexpr double least_bounded_exponent = 1.98;

    bool
    is_guided(const Support &support)
    {
      return support.fixes_slope() && !support.fixes_displacement();
    }

    /// Whether a force at a @p point only twists the plate, as one does at a corner of at
    /// most a right angle. But a guided edge is a mirror, in which that is no corner.
    bool
    only_twists(const Position &point, const Space &space, const Supports &supports)
    {
      constexpr double right_angle = 0.51 * M_PI;
      const auto       is_twisted  = [&](const Corner &corner) {
        return corner.angle < right_angle && !is_guided(*supports.at(corner.edges[0])) &&
               !is_guided(*supports.at(corner.edges[1])) &&
               distance(point, corner.position) < 1e-9 * space.diameter;
      };
      return std::any_of(
        space.mesh.corners.begin(), space.mesh.corners.end(), is_twisted);
    }

    /// An angle of up to so many half turns is a straight one, and a root of up
    /// to this is 1.
    constexpr double nearly_one = 1.007;
    /// Stands for any λ that leaves the moments bounded.
    constexpr double regular = 3;

    /// Williams's least λ between two hinged or two guided edges, at the angle π × @p
    /// angle_over_pi. The roots are k / angle_over_pi and 2 ± k / angle_over_pi. The root
    /// 1 belongs to a polynomial.
    double
    exponent_of_hinges(const double angle_over_pi)
    {
      double least = regular;
      for (int k = 1; k <= 4; ++k)
        for (const double root : {k / angle_over_pi, 2 - k / angle_over_pi})
          if (root > nearly_one)
            least = std::min(least, root);
      return least;
    }

    /// The λ of u ~ r^λ at a corner with this @p angle, between the supports @p a and @p
    /// b. Where Williams's equations have no closed form, it is a fit to their roots.
    double
    exponent_at(const double angle, const Support &a, const Support &b)
    {
      // A guided edge is a mirror.
      if (is_guided(a) != is_guided(b))
        return is_guided(a) ? exponent_at(2 * angle, b, b) : exponent_at(2 * angle, a, a);

      const auto is_hinged = [](const Support &s) {
        return !s.fixes_slope() && s.fixes_displacement();
      };
      const double angle_over_pi = angle / M_PI;
      if (is_guided(a) || (is_hinged(a) && is_hinged(b)))
        return exponent_of_hinges(angle_over_pi);

      // Two clamped or two free edges: from 2 on a straight edge to 3/2 at a slit.
      if (a.fixes_slope() == b.fixes_slope() &&
          a.fixes_displacement() == b.fixes_displacement())
        return angle_over_pi > nearly_one ?
                 1.5 + 0.5 * std::pow(std::max(2 - angle_over_pi, 0.), 3.5) :
                 regular;

      // Unlike edges: 3/2 on a straight edge, and 5/4 at a slit. The power gives the
      // angle at which λ passes 2.
      constexpr double clamped_and_free   = 1.09;
      constexpr double clamped_and_hinged = 2.07;
      constexpr double hinged_and_free    = 1;
      double           power              = clamped_and_free;
      if (is_hinged(a) || is_hinged(b))
        power = a.fixes_slope() || b.fixes_slope() ? clamped_and_hinged : hinged_and_free;
      return std::max(1 + 0.5 * std::pow(angle_over_pi, -power), 1.25);
    }

    double
    exponent_of(const Corner &corner, const Supports &supports)
    {
      return exponent_at(corner.is_bent ? corner.angle : M_PI,
                         *supports.at(corner.edges[0]),
                         *supports.at(corner.edges[1]));
    }

    /// Where a line that holds something ends inside the plate.
    std::vector<Position>
    loose_ends(const Space &space, const Supports &supports)
    {
      const Mesh                     &mesh = space.mesh;
      std::map<unsigned int, int>     counts;
      const dealii::Triangulation<2> &triangulation = *std::get<1>(mesh.triangulation);
      if (mesh.lines.empty())
        return {};

      // Each face counts twice at its ends, for one of a line is met from both sides. So
      // a vertex with the count 2 has only one.
      const auto holds = [&](const unsigned int id) {
        return supports.at(id)->fixes_displacement() || supports.at(id)->fixes_slope();
      };
      for (const auto &cell : triangulation.cell_iterators_on_level(0))
        for (const unsigned int f : cell->face_indices())
          if (const auto id = edge_of(mesh, *cell, f);
              id && (cell->at_boundary(f) || holds(*id)))
            for (const unsigned int end : {0, 1})
              counts[cell->face(f)->vertex_index(end)] += cell->at_boundary(f) ? 2 : 1;
      std::vector<Position> ends;
      for (const auto &[vertex, count] : counts)
        if (count == 2)
          ends.push_back(position_of(triangulation.get_vertices()[vertex]));
      return ends;
    }
  } // namespace

  std::string
  corner_text(const Corner &corner)
  {
    return concat("a corner of ", std::lround(corner.angle * 180 / M_PI), "°");
  }

  bool
  goes_straight_on(const double angle, const double other_angle)
  {
    constexpr double least_bend = 0.02;
    return std::abs(std::remainder(angle - other_angle + M_PI, 2 * M_PI)) < least_bend;
  }

  bool
  is_singular(const Position                 &point,
              const std::vector<Singularity> &singularities,
              const Space                    &space)
  {
    return std::any_of(
      singularities.begin(), singularities.end(), [&](const Singularity &singularity) {
        return distance(singularity.position, point) < 1e-6 * space.diameter;
      });
  }

  std::vector<Position>
  nearly_singular_corners(const Mesh &mesh, const Supports &supports)
  {
    // A λ of 2 belongs to a polynomial. Below the upper bound, the moments lose under
    // 13% with each halving of r.
    constexpr double least = 2.01;
    constexpr double most  = 2.2;

    std::vector<Position> places;
    for (const Corner &corner : mesh.corners)
      if (const double exponent = exponent_of(corner, supports);
          exponent > least && exponent < most)
        places.push_back(corner.position);
    return places;
  }

  std::vector<Corner>
  corners_of_unbounded_force(const Space                    &space,
                             const Supports                 &supports,
                             const std::vector<Singularity> &singularities,
                             const std::vector<Singularity> &moment_jumps)
  {
    std::vector<Singularity> strong = moment_jumps;
    std::copy_if(
      singularities.begin(),
      singularities.end(),
      std::back_inserter(strong),
      [](const Singularity &place) { return place.exponent < least_bounded_exponent; });

    std::vector<Corner> corners;
    for (const Corner &corner : space.mesh.corners)
      if (const auto [a, b] = corner.edges; a != b &&
                                            supports.at(a)->fixes_displacement() &&
                                            supports.at(b)->fixes_displacement() &&
                                            is_singular(corner.position, strong, space))
        corners.push_back(corner);
    return corners;
  }

  void
  add_periodic_images(const Settings           &settings,
                      const Space              &space,
                      std::vector<Singularity> &singularities)
  {
    if (!space.mesh.is_periodic || !space.mesh.has_box_edges)
      return;
    const Box &box = settings.mesh.box;
    for (const unsigned int d : {0, 1})
      for (Singularity image : std::vector(singularities))
        {
          const double to_middle = (box.lower[d] + box.upper[d]) / 2 - image.position[d];
          image.position[d]      = to_middle > 0 ? box.upper[d] : box.lower[d];
          const bool is_on_edge =
            std::abs(to_middle) > (0.5 - 1e-6) * (box.upper[d] - box.lower[d]);
          if (is_on_edge && periodic_directions(settings)[d] &&
              !is_singular(image.position, singularities, space))
            singularities.push_back(image);
        }
  }

  std::vector<Singularity>
  find_singularities(const Settings &settings,
                     const Space    &space,
                     const Supports &supports)
  {
    std::vector<Singularity> found;
    if (space.dim != 2 || settings.manufactured)
      return found;
    for (const Corner &corner : space.mesh.corners)
      if (const double exponent = exponent_of(corner, supports);
          exponent < least_bounded_exponent)
        found.push_back({corner.position, exponent, corner_text(corner)});
    for (const Position &end : loose_ends(space, supports))
      found.push_back({end, 1.5, "the end of a line"});

    const auto add_points = [&](const std::vector<PointItem> &items,
                                const std::string            &cause) {
      for (const Position &point : positions_of(at_points(space.mesh, items)))
        if (!only_twists(point, space, supports))
          found.push_back({point, 2, cause});
    };
    const Attachments &given = settings.attachments;
    add_points(given.forces, "a point force");
    add_points(given.supports, "a point support");
    for (const auto &[entry, kind, items] : given.point_lists)
      if (kind.acts_at_rest || settings.analysis != Settings::Analysis::statics)
        add_points(items, kind.description);
    return found;
  }
} // namespace ledg::internal
