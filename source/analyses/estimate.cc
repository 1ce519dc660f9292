#include "analyses/estimate.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/text.h"
#include "bending/shear_forces.h"
#include "mesh/faces.h"
#include "space/grid.h"

namespace ledg::internal
{
  namespace
  {
    // These constants are fitted to the reference problems, so that the estimate errs on
    // the large side.
    constexpr double residual_factor = 55;
    constexpr double gap_factor      = 0.3;
    constexpr double singular_factor = 2;
    /// The residual may hold forces that are no error, and so counts at most as this many
    /// gaps.
    constexpr double most_gaps           = 36;
    constexpr double displacement_factor = 0.6;
    /// What the solvers leave.
    constexpr double round_off = 1e-11;

    /// (h / (q + 1)²)⁴, the square of what two derivatives lose on a cell.
    double
    inverse_scale(const double size, const unsigned int degree)
    {
      return std::pow(size / (degree + 1) / (degree + 1), 4);
    }

    /// Keeps a line's Legendre polynomials from this degree on.
    LineMatrix
    tail_matrix(const Rule &nodes, const unsigned int from)
    {
      const auto n = static_cast<unsigned int>(nodes.points.size());
      LineMatrix matrix(n, n);
      for (unsigned int k = from; k < n; ++k)
        for (unsigned int i = 0; i < n; ++i)
          for (unsigned int j = 0; j < n; ++j)
            matrix(i, j) += (2 * k + 1) * std::legendre(k, 2 * nodes.points[i] - 1) *
                            std::legendre(k, 2 * nodes.points[j] - 1) * nodes.weights[j];
      return matrix;
    }
  } // namespace

  Estimate::Estimate(const Setup &setup)
    : setup(setup)
  {
    if (!is_wanted())
      return;
    gradient.emplace(setup.space);
    tail = tail_matrix(setup.space.nodes, std::max(setup.space.degree, 4U) - 3);
    survey_cells();
    tiny_size =
      max_over_ranks(sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end()),
                     setup.space.communicator) /
      50;
    shares.resize(sizes.size());

    // A hinged edge feels the curvature that the kinks take from it, and any edge where
    // it lies.
    for (const auto &[id, edge] : setup.space.mesh.edges)
      of_geometry += 0.1 * edge.kinked_area / setup.space.volume +
                     (setup.supports.at(id)->fixes_displacement() !=
                          setup.supports.at(id)->fixes_slope() ?
                        edge.kinks / (2 * M_PI) :
                        0);
  }

  bool
  Estimate::is_wanted() const
  {
    return setup.settings.estimates_error;
  }

  void
  Estimate::survey_cells()
  {
    const Space &space   = setup.space;
    const double tension = std::max(setup.fabric.tension_range[1], 0.);
    space.visit([&](const auto &grid) {
      for (const auto &cell : grid.cells)
        {
          sizes.push_back(std::pow(cell->measure(), 1. / space.dim));
          lonely.push_back(0);
          for (unsigned int d = 0; d < space.dim; ++d)
            lonely.back() |=
              is_edge(*cell, 2 * d) && is_edge(*cell, 2 * d + 1) ? 1U << d : 0;

          // Each halving of the cell at a singularity would bring to light only a share
          // of the error.
          double least = 3;
          for (const Singularity &place : setup.singularities)
            if (cell->center().distance(point_of<std::decay_t<decltype(grid)>::dimension>(
                  place.position)) < 0.65 * cell->diameter())
              least = std::min(least, place.exponent);
          is_singular.push_back(least < 3);
          weights.push_back(
            (least < 3 ? singular_factor / (1 - std::pow(4, 1 - least)) : 1) *
            (1 + tension * sizes.back() * sizes.back() /
                   (setup.equation.stiffness * std::pow(space.degree + 1, 4))));
        }
    });
  }

  State
  Estimate::gaps_of(const State &state) const
  {
    const Space &space = setup.space;
    State        gaps  = state;
    for (const Chunk &chunk : space.chunks)
      {
        const auto slopes =
          (*gradient)(chunk, state.block(field::u).begin() + chunk.first);
        for (unsigned int d = 0; d < space.dim; ++d)
          {
            const auto second = (*gradient)(chunk, slopes[d].data());
            add_multiple(-1,
                         second[d].data(),
                         chunk.size,
                         gaps.block(field::w).begin() + chunk.first);
            if (state.n_blocks() < max_fields)
              continue;
            add_multiple(d == 0 ? -1 : 1,
                         second[d].data(),
                         chunk.size,
                         gaps.block(field::stretch).begin() + chunk.first);
            add_multiple(-1,
                         second[1 - d].data(),
                         chunk.size,
                         gaps.block(field::twist).begin() + chunk.first);
          }
      }

    return gaps;
  }

  std::vector<double>
  Estimate::residuals_of(const State &state,
                         const double load_factor,
                         const double square) const
  {
    const Space    &space    = setup.space;
    const Dynamics &dynamics = setup.dynamics;
    const double    density  = setup.equation.density;
    const Field    &u        = state.block(field::u);

    // Forces at edges and points make the moments jump, and rightly so.
    const Dynamics sharp(setup.equation, dynamics.bending, setup.structure.concentrated);
    Field          forces = dynamics.bending->make_field();
    if (dynamics.terms.inertia && dynamics.terms.inertia->has_points())
      add_multiple(density * square,
                   dynamics.terms.inertia->of_points(u.begin()).data(),
                   space.n_unknowns,
                   forces.begin());
    sharp.add_linear_terms(-1, {&u}, forces);
    if (load_factor != 0)
      sharp.add_loads(0, load_factor, forces);

    Bending::Inputs curvature{};
    for (unsigned int f = field::w; f < state.n_blocks(); ++f)
      curvature[f] = &state.block(f);
    const std::shared_ptr<const Moduli> &moduli = dynamics.bending->scheme.moduli;
    std::vector<double>                  sums(sizes.size());
    dynamics.bending->sweep(
      curvature, [&](const Chunk &chunk, const Bending::Rates &rates) {
        double *residual = forces.begin() + chunk.first;
        add_multiple(density, rates[field::v], chunk.size, residual);
        add_multiple(1, double_divergence(state, chunk).data(), chunk.size, residual);
        for (std::size_t i = 0; i < chunk.size; ++i)
          sums[chunk.first_cell + i / space.unknowns_per_cell] +=
            space.mass(chunk)[i] * residual[i] * residual[i] /
            (moduli ? moduli->stiffness[chunk.first + i] : 1);
      });
    for (std::size_t c = 0; c < sums.size(); ++c)
      sums[c] *= inverse_scale(sizes[c], space.degree) / setup.equation.stiffness;
    return sums;
  }

  std::vector<double>
  Estimate::double_divergence(const State &state, const Chunk &chunk) const
  {
    const unsigned int                       dim = setup.space.dim;
    std::vector<double>                      values(chunk.size);
    const std::array<std::vector<double>, 3> shear =
      moment_divergence(*setup.dynamics.bending, *gradient, state, chunk);
    for (unsigned int d = 0; d < dim; ++d)
      add_multiple(
        1, (*gradient)(chunk, shear[d].data())[d].data(), chunk.size, values.data());
    return values;
  }

  Estimate::Errors
  Estimate::errors_of(const State &state,
                      const double load_factor,
                      const double square) const
  {
    const Space        &space     = setup.space;
    const Bending      &bending   = *setup.dynamics.bending;
    const std::size_t   n         = space.unknowns_per_cell;
    const State         gaps      = gaps_of(state);
    std::vector<double> residuals = residuals_of(state, load_factor, square);

    double gap_sum = 0;
    Errors result{std::vector<double>(sizes.size()), std::vector<double>(sizes.size())};
    std::vector<double> moment(n);
    for (std::size_t c = 0; c < sizes.size(); ++c)
      {
        const Chunk cell    = space.chunk_of(c);
        const auto  product = [&](const double *a, const double *b) {
          double sum = 0;
          for (std::size_t i = 0; i < n; ++i)
            sum += space.mass(c)[i] * a[i] * b[i];
          return sum;
        };
        const auto   unresolved = setup.fabric.unresolved_cells.find(c);
        const double doubt =
          unresolved == setup.fabric.unresolved_cells.end() ? 0 : unresolved->second;
        double whole = 0;
        double top   = 0;
        for (unsigned int f = field::w; f < state.n_blocks(); ++f)
          {
            const double *gap = gaps.block(f).begin() + cell.first;
            bending.moment(f, gaps, cell, moment.data());
            result.energy[c] += weights[c] * product(gap, moment.data());
            result.square[c] += product(gap, gap) * inverse_scale(sizes[c], space.degree);
            if (lonely[c] == 0 && doubt == 0)
              continue;

            // Where there are no jumps to tell, the highest terms of the curvature go on
            // falling as they did.
            const double *curvature = state.block(f).begin() + cell.first;
            bending.moment(f, state, cell, moment.data());
            whole += product(curvature, moment.data());
            for (unsigned int d = 0; d < space.dim; ++d)
              if ((lonely[c] >> d) % 2 == 1)
                top += product(apply_along(tail, curvature, n, d).data(), moment.data());
          }
        gap_sum += result.energy[c];
        const bool has_residual = !is_singular[c] && sizes[c] > tiny_size;
        residuals[c]            = has_residual ? residuals[c] : 0;
        // Under much tension, the gaps tell more than the residual of the bending term.
        result.energy[c] =
          (!has_residual ? 1 : gap_factor + 2 * (1 - 1 / weights[c])) * result.energy[c] +
          (whole > 0 ? 0.09 * top * top / whole + 0.3 * doubt * whole : 0);
      }
    gap_sum = sum_over_ranks(gap_sum, space.communicator);
    const double residual_sum =
      sum_over_ranks(std::reduce(residuals.begin(), residuals.end()), space.communicator);
    add_multiple(residual_sum > 0 ?
                   std::min(residual_factor, most_gaps * gap_sum / residual_sum) :
                   0,
                 residuals.data(),
                 residuals.size(),
                 result.energy.data());
    return result;
  }

  void
  Estimate::add_ratio(const State       &shape,
                      const Energy      &energy,
                      const double       square,
                      const std::string &subject)
  {
    if (!is_wanted())
      return;
    // A rigid motion is exact.
    std::vector<double> by_cell = energy.total() > 0 ?
                                    errors_of(shape, 0, square).energy :
                                    std::vector<double>(sizes.size());
    scale(energy.total() > 0 ? (square > 0 ? 0.5 : 1) / (2 * energy.total()) : 0,
          by_cell.size(),
          by_cell.data());
    add(by_cell, subject);
  }

  void
  Estimate::add_displacement(const std::vector<Part> &parts,
                             const double             omega,
                             const double             energy,
                             const double             amplification,
                             const std::string       &subject)
  {
    if (!is_wanted())
      return;
    const Space &space = setup.space;
    Errors sums{std::vector<double>(sizes.size()), std::vector<double>(sizes.size())};
    double square = 0;
    for (const auto &[part, load_factor] : parts)
      {
        const Errors found = errors_of(*part, load_factor, omega * omega);
        add_multiple(1, found.energy.data(), sizes.size(), sums.energy.data());
        add_multiple(1, found.square.data(), sizes.size(), sums.square.data());
        square += std::pow(setup.dynamics.norm(part->block(field::u)), 2);
      }

    // One part of the error spreads over the plate, and the other stays in its cell.
    const double stored = 2 * std::abs(energy) +
                          setup.equation.stiffness * square / std::pow(space.diameter, 4);
    const double local = sum_over_ranks(
      std::reduce(sums.square.begin(), sums.square.end()), space.communicator);
    scale(square > 0 ? displacement_factor * amplification / stored : 0,
          sizes.size(),
          sums.energy.data());
    add_multiple(local > 0 ? 1 / std::sqrt(local * square) : 0,
                 sums.square.data(),
                 sizes.size(),
                 sums.energy.data());
    add(sums.energy, subject);
  }

  void
  Estimate::add(const std::vector<double> &by_cell, const std::string &subject)
  {
    const double error = round_off + of_geometry +
                         sum_over_ranks(std::reduce(by_cell.begin(), by_cell.end()),
                                        setup.space.communicator);
    if (errors.empty() || error > *std::max_element(errors.begin(), errors.end()))
      worst = subject;
    if (first_too_large.empty() && error > 0.01)
      first_too_large = subject;
    errors.push_back(error);
    std::transform(shares.begin(),
                   shares.end(),
                   by_cell.begin(),
                   shares.begin(),
                   [](const double a, const double b) { return std::max(a, b); });
  }

  void
  Estimate::report(Result &result, std::vector<std::string> &warnings) const
  {
    if (errors.empty())
      return;
    const double error      = *std::max_element(errors.begin(), errors.end());
    result.estimated_error  = error;
    result.estimated_errors = errors;

    if (of_geometry > std::min(1e-3, setup.settings.accuracy.value_or(1)))
      warnings.push_back(concat(setup.settings.places.at("Mesh/File"),
                                ": its curved sides only come near the true geometry, "
                                "which may leave an error of ",
                                percent(of_geometry),
                                " however they are refined. Use the drawing itself, or a "
                                "finer mesh or one of higher order."));
    if (error - of_geometry <= 0.01 || setup.settings.accuracy)
      return;

    std::string remedy = ", or use more cells or a higher Discretization/Degree.";
    for (const Singularity &place : setup.singularities)
      if (place.exponent < 1.7)
        remedy = ", which refines towards " + place.cause + " at " +
                 position_text(place.position, 2) +
                 ". The moments grow without bound there, so that finer cells everywhere "
                 "gain little.";
    warnings.push_back(
      concat("the mesh is too coarse for ",
             first_too_large,
             ": the error",
             worst == first_too_large ? "" : " of " + worst,
             error < 0.5 ? " may be " + percent(error) : " may be over 50%",
             ". Set Discretization/Accuracy = 1e-3",
             remedy));
  }
} // namespace ledg::internal
