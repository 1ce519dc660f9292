#include "refinement/first_mesh.h"

#include "model/data_features.h"
#include "model/supports.h"
#include "stepping/method.h"

namespace ledg::internal
{
  namespace
  {
    using Shape = MeshDescription::Shape;

    /// A long strip gets longer cells rather than more than these.
    constexpr double most_cells_along = 200;

    /// By dimension. Each line runs through the whole box.
    constexpr std::array<std::size_t, 3> most_lines{{500, 14, 5}};

    /// The side of a cell: a beam has 8, a square 16 and a cube 8. Modes need about one
    /// each.
    double
    cell_size_for(const Settings &settings)
    {
      const unsigned int dim = settings.mesh.dim;
      const Box         &box = settings.mesh.box;
      const double       for_modes =
        settings.counts_modes() ? settings.n_modes / (dim == 1 ? 1. : 2.) : 0.;
      const double n_cells =
        std::max({dim == 2 ? 16. : 8., for_modes, 1. * settings.initial_mode});

      double volume   = 1;
      double shortest = HUGE_VAL;
      double longest  = 0;
      for (unsigned int d = 0; d < dim; ++d)
        {
          const double side = box.upper[d] - box.lower[d];
          volume *= side;
          shortest = std::min(shortest, side);
          longest  = std::max(longest, side);
        }
      const double size = std::pow(volume / n_cells, 1. / dim);
      return std::min(size, std::max(shortest, longest / most_cells_along));
    }

    /// The narrowest cell, over the usual one. Slivers cost round-off, and explicit steps
    /// shrink as their square.
    double
    least_width(const Settings &settings)
    {
      if (settings.steps_on_mesh() && Method(settings.method).is_explicit() &&
          !settings.is_auto("Time/Method"))
        return 1. / 3;
      return settings.mesh.dim == 1 ? 1. / 200 : 1. / 12;
    }

    /// Where the data jump along a @p direction, or points lie. The most important come
    /// first.
    std::vector<double>
    wanted_lines(const Settings    &settings,
                 const unsigned int direction,
                 const Interval    &span)
    {
      std::vector<double> lines;
      const auto          add_breaks = [&](const Expression &formula) {
        const std::vector<double> breaks = breaks_of(formula, direction, span);
        lines.insert(lines.end(), breaks.begin(), breaks.end());
      };
      add_breaks(settings.equation.material.stiffness.expression);
      for (const Position &point : fixed_points(settings, {}))
        lines.push_back(point[direction]);
      for (const std::vector<Expression> &data :
           {data_on_edges(settings), data_in_cells(settings)})
        std::for_each(data.begin(), data.end(), add_breaks);
      return lines;
    }

    std::vector<double>
    lines_along(const Settings    &settings,
                const unsigned int direction,
                const double       cell_size)
    {
      const Interval span{settings.mesh.box.lower[direction],
                          settings.mesh.box.upper[direction]};
      const double   least_gap = least_width(settings) * cell_size;
      std::set       fixed{span.low, span.high};
      for (const double x : wanted_lines(settings, direction, span))
        if (x > span.low && x < span.high &&
            fixed.size() < 2 + most_lines[settings.mesh.dim - 1])
          if (const auto next = fixed.lower_bound(x);
              *next - x >= least_gap && x - *std::prev(next) >= least_gap)
            fixed.insert(x);

      // A cell must not be its own neighbour.
      const double fewest =
        fixed.size() == 2 && periodic_directions(settings)[direction] ? 2 : 1;
      std::vector lines{span.low};
      for (auto end = std::next(fixed.begin()); end != fixed.end(); ++end)
        {
          const double start = lines.back();
          // A quarter of a cell is not worth another.
          const double n_cells =
            std::max(std::ceil((*end - start) / cell_size - 0.25), fewest);
          for (double i = 1; i < n_cells; ++i)
            lines.push_back(start + (*end - start) * i / n_cells);
          lines.push_back(*end);
        }
      return lines;
    }
  } // namespace

  GridLines
  grid_lines_for(const Settings &settings)
  {
    GridLines lines;
    for (unsigned int d = 0; d < settings.mesh.dim; ++d)
      lines[d] = lines_along(settings, d, cell_size_for(settings));
    return lines;
  }

  Discretization
  first_mesh(const Settings &settings)
  {
    const MeshDescription &mesh           = settings.mesh;
    const bool             lays_out_cells = settings.has_auto_cells();
    Discretization         first;
    // A file's cells are many and small already.
    if (chooses_degree(settings))
      first.degree = lays_out_cells && mesh.shape != Shape::file && mesh.dim < 3 ? 5 : 4;

    first.follows_curvature = lays_out_cells && mesh.shape == Shape::file;
    if (lays_out_cells && mesh.shape == Shape::disc)
      first.refinements = 1;
    if (lays_out_cells && mesh.shape == Shape::box && !settings.needs_equal_cells())
      first.grid_lines = grid_lines_for(settings);
    return first;
  }

  bool
  chooses_degree(const Settings &settings)
  {
    return settings.defaults.count("Discretization/Degree") > 0 &&
           !settings.quadrature_points;
  }
} // namespace ledg::internal
