#include "accuracy/layers.h"

#include "accuracy/data_features.h"
#include "base/collective.h"
#include "base/gather.h"
#include "base/text.h"
#include "mesh/faces.h"
#include "space/grid.h"

namespace ledg::internal
{
  namespace
  {
    using Layer = Layers::Layer;
    using Shape = MeshDescription::Shape;

    /// A check sees a layer if its cell is at most so many widths deep for each degree.
    constexpr double widths_per_degree = 4;

    /// The cells that are made for a layer are so many widths deep, and grow by this
    /// factor.
    constexpr double grading = 4;

    /// Along an edge, cells are halved at most so often.
    constexpr unsigned int most_levels_along = 3;

    /// Beyond so many widths, nothing is left of a layer.
    constexpr double reach = 10;

    /// A point of a face, at a share of its length.
    Position
    on_face(const unsigned int face, const double along = 0.5)
    {
      Position unit{{along, along}};
      unit[face / 2] = face % 2;
      return unit;
    }

    /// √(D/N), for the force along the line from @p a to @p b.
    double
    width_between(const std::array<double, 3> &tension,
                  const Position              &a,
                  const Position              &b)
    {
      const double x = (b[0] - a[0]) / distance(a, b);
      const double y = (b[1] - a[1]) / distance(a, b);
      return 1 / std::sqrt(std::max(
                   tension[0] * x * x + tension[1] * y * y + 2 * tension[2] * x * y, 0.));
    }

    /// Of the circle through a face's ends and middle, if that bulges into the cell; and
    /// else infinite.
    double
    radius_of_hole(const Space &space, const std::size_t cell, const unsigned int face)
    {
      const Position start     = space.position(cell, on_face(face, 0));
      const Position end       = space.position(cell, on_face(face, 1));
      const auto     off_chord = [&](const Position &point) {
        return ((end[0] - start[0]) * (point[1] - start[1]) -
                (end[1] - start[1]) * (point[0] - start[0])) /
               distance(start, end);
      };
      const Position middle = space.position(cell, on_face(face));
      const double   bulge  = off_chord(middle);
      if (!(bulge * off_chord(space.position(cell, on_face(face ^ 1U))) > 0))
        return HUGE_VAL;
      return distance(start, middle) * distance(middle, end) / (2 * std::abs(bulge));
    }

    /// A membrane meets a plain hinged, guided or free edge by itself. The moments then
    /// fall off in the layer, which only a probe there shows.
    bool
    has_peak(const DiscreteProblem &problem, const unsigned int edge)
    {
      const Attachments &given   = problem.settings.attachments;
      const Support     &support = *problem.supports.at(edge);
      if (problem.space.mesh.lines.count(edge) > 0 ?
            support.fixes_displacement() :
            support.fixes_displacement() && support.fixes_slope())
        return true;
      return !(given.rotational_springs.empty() && given.edge_springs.empty() &&
               given.moments.empty() && given.slopes.empty() &&
               given.shear_forces.empty());
    }

    bool
    has_probe(const Probes      &probes,
              const std::size_t  cell,
              const unsigned int face,
              const double       share_of_depth)
    {
      return std::any_of(
        probes.cells().begin(), probes.cells().end(), [&](const Probes::Share &share) {
          return share.cell == cell &&
                 std::abs(share.unit[face / 2] - face % 2) < share_of_depth;
        });
    }

    void
    add_layers_at_edges(const DiscreteProblem &problem,
                        const Observations    &seen,
                        std::vector<Layer>    &layers)
    {
      const Space &space = problem.space;
      for (std::size_t cell = 0; cell < space.cell_keys.size(); ++cell)
        for (unsigned int face = 0; face < 2 * space.dim; ++face)
          {
            const std::optional<unsigned int> edge = space.visit([&](const auto &grid) {
              return edge_of(space.mesh, *grid.cells[cell], face);
            });
            const bool is_curved = edge && space.mesh.edge(*edge).curved;
            if (!edge || (!is_curved && seen.tensions.empty()))
              continue;
            const Position here   = space.position(cell, on_face(face));
            const Position across = space.position(cell, on_face(face ^ 1U));
            const double   depth  = distance(here, across);
            const CellPart part   = CellPart::face(cell, face);

            // Around a hole of the radius a, the moments go as (a/r)², which is
            // exp(-2x/a) at first.
            if (is_curved)
              layers.push_back({Layer::Kind::hole,
                                part,
                                here,
                                radius_of_hole(space, cell, face) / 2,
                                depth,
                                *edge});
            if (seen.tensions.empty())
              continue;
            const double width = width_between(seen.tensions[cell], here, across);
            if (has_peak(problem, *edge) ||
                has_probe(problem.probes, cell, face, reach * width / depth))
              layers.push_back({Layer::Kind::edge, part, here, width, depth, *edge});
          }
    }

    void
    add_layers_at_points(const DiscreteProblem &problem,
                         const Observations    &seen,
                         std::vector<Layer>    &layers)
    {
      const Space &space = problem.space;
      const auto   add =
        [&](const Layer::Kind kind, const std::size_t cell, const Position &position) {
          layers.push_back(
            {kind,
             {cell},
             position,
             1 / std::sqrt(std::max(largest_principal(seen.tensions[cell]), 0.)),
             std::pow(space.volume_of(cell), 1. / space.dim)});
        };
      const Probes points(space, fixed_points(problem.settings, space.mesh));
      for (const Probes::Share &share : points.cells())
        add(Layer::Kind::point, share.cell, points.points[share.probe]);

      // On a plate, a moving force has no largest stress anyway.
      const std::vector<PointItem> &forces = problem.settings.attachments.forces;
      if (space.dim == 1 && problem.settings.analysis == Settings::Analysis::transient &&
          std::any_of(forces.begin(), forces.end(), std::mem_fn(&PointItem::moves)))
        for (std::size_t cell = 0; cell < space.cell_keys.size(); ++cell)
          add(Layer::Kind::path, cell, space.position(cell, {{0.5}}));
    }

    /// Adds lines at growing distances from the first or the last, within half of the
    /// cell there.
    void
    grade(std::vector<double> &lines, const bool at_end, const double first_distance)
    {
      const double edge  = at_end ? lines.back() : lines.front();
      const double depth = at_end ? edge - lines[lines.size() - 2] : lines[1] - edge;
      for (double distance = first_distance; distance < depth / 2; distance *= grading)
        lines.push_back(at_end ? edge - distance : edge + distance);
      std::sort(lines.begin(), lines.end());
    }
  } // namespace

  Layers::Layers(const Solution &solution)
    : problem(*solution.problem)
  {
    // The tension of a buckling run is only a pattern.
    const Space &space = problem.space;
    if (space.dim == 3 || problem.settings.manufactured ||
        problem.settings.analysis == Settings::Analysis::buckling)
      return;
    add_layers_at_edges(problem, solution.observations, own);
    if (on_any_rank(!solution.observations.tensions.empty(), space.communicator))
      add_layers_at_points(problem, solution.observations, own);

    const auto is_seen = [&](const Layer &layer) {
      return layer.depth <= widths_per_degree * space.degree * layer.width;
    };
    own.erase(std::remove_if(own.begin(), own.end(), is_seen), own.end());
    all = gather_all(own, space.communicator);
  }

  bool
  Layers::empty() const
  {
    return all.empty();
  }

  bool
  Layers::is_extended(const Layer &layer) const
  {
    return layer.kind == Layer::Kind::path ||
           (layer.kind != Layer::Kind::point && problem.space.dim > 1);
  }

  unsigned int
  Layers::levels_for(const Layer &layer) const
  {
    const double widths =
      is_extended(layer) ? widths_per_degree * problem.space.degree : grading;
    return static_cast<unsigned int>(
      std::ceil(std::log2(layer.depth / (widths * layer.width))));
  }

  bool
  Layers::add_to(Halving &halving) const
  {
    const bool takes_extended =
      std::none_of(all.begin(), all.end(), [&](const Layer &layer) {
        return is_extended(layer) && levels_for(layer) > most_levels_along;
      });
    for (const Layer &layer : own)
      if (layer.kind != Layer::Kind::point && (takes_extended || !is_extended(layer)))
        halving.add_part(layer.part, levels_for(layer));
    for (const Layer &layer : all)
      if (layer.kind == Layer::Kind::point)
        halving.add_point(layer.position, levels_for(layer));
    return takes_extended;
  }

  std::optional<GridLines>
  Layers::graded_lines() const
  {
    const MeshDescription         &mesh = problem.settings.mesh;
    std::map<unsigned int, double> widths;
    for (const Layer &layer : all)
      if (layer.kind != Layer::Kind::point &&
          (widths.count(layer.edge) == 0 || layer.width < widths[layer.edge]))
        widths[layer.edge] = layer.width;

    GridLines lines = mesh.grid_lines;
    if (lines[0].empty() && (mesh.shape == Shape::disc || mesh.shape == Shape::annulus))
      lines[0] = {mesh.shape == Shape::disc ? 0 : mesh.inner_radius, mesh.radius};
    if (widths.empty() || mesh.dim == 1 || lines[0].empty() || !mesh.refined.empty() ||
        !problem.settings.has_auto_cells())
      return std::nullopt;

    // The ids count the two ends of each direction, but a disc has only the second.
    for (const auto &[edge, width] : widths)
      grade(lines[edge / 2],
            edge % 2 == 1 || mesh.shape == Shape::disc,
            std::ldexp(grading * width, static_cast<int>(mesh.refinements)));
    return lines;
  }

  Discretization
  Layers::finer_discretization() const
  {
    Discretization finer = problem.discretization;
    if (const std::optional<GridLines> lines = graded_lines())
      finer.grid_lines = *lines;
    else
      {
        Halving halving(problem.space);
        add_to(halving);
        halving.add_to(finer);
      }
    return finer;
  }

  std::string
  Layers::warning() const
  {
    const Layer &worst =
      *std::max_element(all.begin(), all.end(), [](const Layer &a, const Layer &b) {
        return a.depth / a.width < b.depth / b.width;
      });
    const std::string place = position_text(worst.position, problem.space.dim);
    return concat(std::setprecision(2),
                  "the check is rough, and cannot see ",
                  worst.kind == Layer::Kind::hole ?
                    concat(std::setprecision(2),
                           "the edge at ",
                           place,
                           ", whose radius is only ",
                           2 * worst.width) :
                    concat(std::setprecision(2),
                           "the bending at ",
                           place,
                           ", which the tension confines to a layer of ",
                           worst.width),
                  ". The cells there are ",
                  worst.depth,
                  " deep. Results may be further off than stated, and the stresses there "
                  "far too low. Use smaller cells there",
                  problem.settings.has_auto_cells() ? "." :
                                                      ", or leave the mesh to ledg.");
  }
} // namespace ledg::internal
