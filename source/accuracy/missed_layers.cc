#include "accuracy/missed_layers.h"

#include "accuracy/sharp_data.h"
#include "base/gather.h"
#include "base/text.h"
#include "model/data_features.h"

namespace ledg::internal
{
  namespace
  {
    using Shape = MeshDescription::Shape;

    /// The first cell that is made for a layer is so many widths deep.
    constexpr double first_cell_widths = 4;

    /// From one graded line to the next, the distance to the edge grows by this factor.
    constexpr double growth_ratio = 4;

    /// Along a curve, cells are halved at most so often.
    constexpr unsigned int most_levels_along = 4;

    /// Adds lines at growing distances from the first or the last, within half of the
    /// cell there.
    void
    grade(std::vector<double> &lines, const bool at_end, const double first_distance)
    {
      const double edge  = at_end ? lines.back() : lines.front();
      const double depth = at_end ? edge - lines[lines.size() - 2] : lines[1] - edge;
      for (double distance = first_distance; distance < depth / 2;
           distance *= growth_ratio)
        lines.push_back(at_end ? edge - distance : edge + distance);
      std::sort(lines.begin(), lines.end());
    }

    /// Those of a box or a round plate, before any refinement.
    GridLines
    coarse_lines(const MeshDescription &mesh)
    {
      GridLines lines = mesh.grid_lines;
      if (!lines[0].empty())
        return lines;
      if (mesh.shape != Shape::box)
        return {{{mesh.shape == Shape::disc ? 0 : mesh.inner_radius, mesh.radius}}};
      for (unsigned int d = 0; d < mesh.dim; ++d)
        {
          for (unsigned int i = 0; i < mesh.box.cells[d]; ++i)
            lines[d].push_back(mesh.box.lower[d] + i * mesh.box.cell_size(d));
          lines[d].push_back(mesh.box.upper[d]);
        }
      return lines;
    }
  } // namespace

  MissedLayers::MissedLayers(const Solution &solution)
    : problem(*solution.problem)
    , own(find_missed_layers(solution))
    , all(gather_all(own, problem.space.communicator))
  {}

  bool
  MissedLayers::empty() const
  {
    return all.empty();
  }

  bool
  MissedLayers::is_extended(const Layer &layer) const
  {
    return layer.kind == Layer::Kind::moving_force ||
           (layer.kind != Layer::Kind::point && problem.space.dim > 1);
  }

  // Along a curve, the cells become just small enough for the check.
  unsigned int
  MissedLayers::levels_for(const Layer &layer) const
  {
    const double depth = is_extended(layer) ? trusted_depth(layer, problem.space) :
                                              first_cell_widths * layer.width;
    return static_cast<unsigned int>(std::ceil(std::log2(layer.depth / depth)));
  }

  bool
  MissedLayers::are_within_reach() const
  {
    return std::none_of(all.begin(), all.end(), [&](const Layer &layer) {
      return problem.structure.has_own_mesh ||
             (is_extended(layer) && levels_for(layer) > most_levels_along);
    });
  }

  void
  MissedLayers::mark_cells(RefinementPlan &plan) const
  {
    for (const Layer &layer : all)
      if (layer.kind == Layer::Kind::point)
        plan.add_point(layer.position, levels_for(layer));
    if (own.empty())
      return;

    const bool takes_extended = are_within_reach();
    SharpData  data(problem.structure.fine_quadrature, data_in_cells(problem.settings));
    for (const Layer &layer : own)
      if (layer.kind != Layer::Kind::point && (takes_extended || !is_extended(layer)))
        plan.add_part(layer.part, levels_for(layer), [&](const CellPart &part) {
          return layer.kind != Layer::Kind::jump || part.is_on_face() || data.touch(part);
        });
  }

  std::optional<Discretization>
  MissedLayers::with_graded_lines() const
  {
    const MeshDescription         &mesh = problem.settings.mesh;
    std::map<unsigned int, double> widths;
    for (const Layer &layer : all)
      if (layer.kind == Layer::Kind::edge || layer.kind == Layer::Kind::hole)
        {
          double &least = widths.try_emplace(layer.edge, HUGE_VAL).first->second;
          least         = std::min(least, layer.width);
        }
    if (widths.empty() || mesh.dim == 1 || mesh.shape == Shape::file ||
        !mesh.refined.empty() || problem.settings.needs_equal_cells())
      return std::nullopt;

    Discretization graded = problem.discretization;
    graded.grid_lines     = coarse_lines(mesh);
    // The refinements will halve these cells again.
    const double n_widths =
      std::ldexp(first_cell_widths, static_cast<int>(mesh.refinements));
    // The ids count the two ends of each direction, but a disc has only the second.
    for (const auto &[edge, width] : widths)
      grade(graded.grid_lines[edge / 2],
            edge % 2 == 1 || mesh.shape == Shape::disc,
            n_widths * width);
    return graded;
  }

  std::optional<Discretization>
  MissedLayers::with_halved_cells() const
  {
    RefinementPlan plan(problem.space);
    mark_cells(plan);
    Discretization halved = problem.discretization;
    if (plan.add_to(halved) > static_cast<double>(problem.space.n_global_cells))
      return halved;
    return std::nullopt;
  }

  std::string
  MissedLayers::warning() const
  {
    const Layer &worst =
      *std::max_element(all.begin(), all.end(), [](const Layer &a, const Layer &b) {
        return a.depth / a.width < b.depth / b.width;
      });
    const Settings &settings = problem.settings;
    const bool      is_hole  = worst.kind == Layer::Kind::hole;
    const char     *bending  = worst.kind == Layer::Kind::jump ?
                                 "the bending at the jump near " :
                                 "the bending at ";
    return concat(
      std::setprecision(2),
      "the check is rough, and cannot see ",
      is_hole ? "the edge at " : bending,
      position_text(worst.position, problem.space.dim),
      is_hole ? ", whose radius is only " : ", which is confined to a layer of ",
      is_hole ? 2 * worst.width : worst.width,
      ", for the cells there are ",
      worst.depth,
      " deep. Results may be further off than stated",
      settings.has_loads() ? ", above all the moments and stresses there" : "",
      ". Use smaller cells there",
      settings.has_auto_mesh() || settings.accuracy ? "." :
                                                      ", or leave the mesh to ledg.");
  }
} // namespace ledg::internal
