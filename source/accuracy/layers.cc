#include "accuracy/layers.h"

#include "accuracy/sharp_data.h"
#include "base/collective.h"
#include "mesh/faces.h"
#include "model/data_features.h"
#include "space/grid.h"
#include "space/nodal_values.h"

namespace ledg::internal
{
  namespace
  {
    /// With n terms across a cell of the depth h, exp(-x/ℓ) is off by about exp(-n² ℓ/h).
    /// Two more terms halve that only while h < 4 (n + 1) ℓ / ln 2, which is 5.8 q ℓ for
    /// the curvature's n = q - 1. So a check is trusted up to this many widths for each
    /// degree.
    constexpr double widths_per_degree = 4;

    /// Beyond so many widths, nothing is left of a layer.
    constexpr double layer_reach = 10;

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
    /// only fall off in the layer. A plate on a foundation must bend to meet any edge
    /// that holds it. Springs and loads on any edge count for all.
    bool
    stress_peaks_at(const DiscreteProblem &problem,
                    const unsigned int     edge,
                    const bool             has_foundation)
    {
      const Attachments &given   = problem.settings.attachments;
      const Support     &support = *problem.structure.supports.at(edge);
      const bool         is_line = problem.space.mesh.lines.count(edge) > 0;
      if (support.fixes_displacement() &&
          (support.fixes_slope() || is_line || has_foundation))
        return true;
      return given.has({EdgeAction::resists_displacement,
                        EdgeAction::resists_slope,
                        EdgeAction::slope,
                        EdgeAction::moment,
                        EdgeAction::shear_force});
    }

    /// The largest k/D at each cell's nodes. There is none without loads, for a mode
    /// feels only k - ρω².
    std::vector<double>
    foundations_over_stiffness(const DiscreteProblem &problem)
    {
      const Space        &space = problem.space;
      std::vector<double> largest(space.n_cells());
      if (!problem.settings.has_loads())
        return largest;
      const Equation   &equation   = problem.dynamics.equation;
      const Coefficient foundation = NodalValues(space)(equation.material.foundation);
      const std::shared_ptr<const Moduli> &moduli = problem.structure.scheme().moduli;
      for (std::size_t node = 0; node < space.n_unknowns; ++node)
        {
          double &in_cell = largest[node / space.unknowns_per_cell];
          in_cell         = std::max(in_cell,
                             foundation[node] / (equation.stiffness *
                                                 (moduli ? moduli->stiffness[node] : 1)));
        }
      return largest;
    }

    /// The layers of one solution.
    class LayerSearch
    {
    public:
      explicit LayerSearch(const Solution &solution)
        : problem(*solution.problem)
        , space(problem.space)
        , tensions(solution.observations.tension_over_stiffness)
        , foundations(foundations_over_stiffness(problem))
      {}

      /// The least ℓ in a cell: for its largest membrane force, or for the one along a @p
      /// direction.
      double
      width_in(const std::size_t              cell,
               const std::optional<Position> &direction = {}) const
      {
        double square_of_rate = std::sqrt(foundations[cell] / 4);
        // A buckling run's tension is only a pattern.
        if (!tensions.empty() &&
            problem.settings.analysis != Settings::Analysis::buckling)
          {
            const auto [xx, yy, xy] = tensions[cell];
            const auto [x, y, z]    = direction.value_or(Position());
            const double tension =
              direction ? (xx * x * x + yy * y * y + 2 * xy * x * y) / (x * x + y * y) :
                          largest_principal(tensions[cell]);
            square_of_rate = std::max(square_of_rate, tension);
          }
        return 1 / std::sqrt(square_of_rate);
      }

      void
      add_edges()
      {
        for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
          for (unsigned int face = 0; face < 2 * space.dim; ++face)
            if (const std::optional<unsigned int> edge = space.edge_at(cell, face))
              {
                Layer layer = at_face(Layer::Kind::edge, cell, face);
                layer.edge  = *edge;
                if (stress_peaks_at(problem, *edge, foundations[cell] > 0) ||
                    has_probe(layer, face))
                  add(layer);
                if (!space.mesh.edge(*edge).curved)
                  continue;
                layer.kind  = Layer::Kind::hole;
                layer.width = radius_of_hole(space, cell, face) / 2;
                add(layer);
              }
      }

      void
      add_points()
      {
        const Probes points(space, fixed_points(problem.settings, space.mesh));
        for (const Probes::Share &share : points.cells())
          {
            Layer layer    = in_cell(Layer::Kind::point, share.cell);
            layer.position = points.points[share.probe];
            add(layer);
          }
      }

      /// These hardly change u, and so count only where there are moments to report.
      void
      add_jumps()
      {
        SharpData                            data(problem.structure.fine_quadrature,
                       data_in_cells(problem.settings));
        const std::shared_ptr<const Moduli> &moduli = problem.structure.scheme().moduli;
        for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
          {
            if (const Layer layer = in_cell(Layer::Kind::jump, cell);
                is_missed(layer) && data.touch(layer.part))
              add(layer);
            if (!moduli || moduli->jumps.empty())
              continue;
            const unsigned int index = space.visit(
              [&](const auto &grid) { return grid.cells[cell]->active_cell_index(); });
            for (unsigned int face = 0; face < 2 * space.dim; ++face)
              if ((moduli->jumps[index] >> face) % 2 == 1)
                add(at_face(Layer::Kind::jump, cell, face));
          }
      }

      /// On a plate, a moving force has no largest stress anyway.
      void
      add_moving_forces()
      {
        if (space.dim == 1 && problem.settings.has_moving_forces())
          for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
            add(in_cell(Layer::Kind::moving_force, cell));
      }

      std::vector<Layer> missed;

    private:
      Layer
      in_cell(const Layer::Kind kind, const std::size_t cell) const
      {
        double depth = 0;
        for (unsigned int d = 0; d < space.dim; ++d)
          depth = std::max(depth,
                           distance(space.position(cell, on_face(2 * d)),
                                    space.position(cell, on_face(2 * d + 1))));
        return {kind, {cell}, space.position(cell, {{0.5, 0.5}}), width_in(cell), depth};
      }

      Layer
      at_face(const Layer::Kind  kind,
              const std::size_t  cell,
              const unsigned int face) const
      {
        const Position here     = space.position(cell, on_face(face));
        const Position opposite = space.position(cell, on_face(face ^ 1U));
        const Position across{{opposite[0] - here[0], opposite[1] - here[1]}};
        return {kind,
                CellPart::face(cell, face),
                here,
                width_in(cell, across),
                distance(here, opposite)};
      }

      bool
      has_probe(const Layer &layer, const unsigned int face) const
      {
        const std::vector<Probes::Share> &shares = problem.postprocessor.probes.cells();
        return std::any_of(shares.begin(), shares.end(), [&](const Probes::Share &share) {
          return share.cell == layer.part.cell &&
                 std::abs(share.unit[face / 2] - face % 2) * layer.depth <
                   layer_reach * layer.width;
        });
      }

      bool
      is_missed(const Layer &layer) const
      {
        return layer.depth > trusted_depth(layer, space);
      }

      void
      add(const Layer &layer)
      {
        if (is_missed(layer))
          missed.push_back(layer);
      }

      const DiscreteProblem                    &problem;
      const Space                              &space;
      const std::vector<std::array<double, 3>> &tensions;
      const std::vector<double>                 foundations;
    };
  } // namespace

  // Where a plate's jump bends or meets an edge, two layers cross. Their errors may
  // cancel in the difference, so each must fall to a quarter.
  double
  trusted_depth(const Layer &layer, const Space &space)
  {
    const bool may_cross = layer.kind == Layer::Kind::jump && space.dim > 1;
    return widths_per_degree * space.degree * layer.width / (may_cross ? 2 : 1);
  }

  std::vector<Layer>
  find_missed_layers(const Solution &solution)
  {
    const DiscreteProblem &problem = *solution.problem;
    if (problem.space.dim == 3 || problem.settings.manufactured)
      return {};
    LayerSearch search(solution);
    search.add_edges();
    // Where even the thinnest layer would be seen in one cell, only holes can be missed.
    const Layer thinnest{Layer::Kind::jump, {}, {}, least_layer_width(solution), 0};
    if (trusted_depth(thinnest, problem.space) > problem.space.diameter)
      return search.missed;

    search.add_points();
    search.add_moving_forces();
    if (problem.settings.has_loads() && !problem.postprocessor.resultants.names.empty())
      search.add_jumps();
    return search.missed;
  }

  double
  least_layer_width(const Solution &solution)
  {
    const Space      &space = solution.problem->space;
    const LayerSearch search(solution);
    double            rate = 0;
    for (std::size_t cell = 0; cell < space.n_cells(); ++cell)
      rate = std::max(rate, 1 / search.width_in(cell));
    return 1 / max_over_ranks(rate, space.communicator);
  }
} // namespace ledg::internal
