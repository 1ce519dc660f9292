#include "accuracy/thickness_effects.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "bending/cell_stiffness.h"
#include "bending/shear_forces.h"
#include "mesh/faces.h"
#include "scheme/weak_form.h"
#include "space/shape_table.h"

namespace ledg::internal
{
  namespace
  {
    /// Reissner's, for a parabola of shear stress.
    constexpr double shear_factor = 5. / 6;

    Expression
    shear_modulus(const Settings::MaterialEntries &given)
    {
      return given.shear_modulus ? given.shear_modulus->expression :
                                   given.young_moduli[0].expression /
                                     (2. * (1. + given.poisson_ratio.expression));
    }
  } // namespace

  ThicknessEffects::ThicknessEffects(const Settings &settings, const Bending &bending)
    : bending(bending)
    , space(bending.space)
    , gradient(space)
  {
    const Material   &material = settings.equation.material;
    const Formula     t        = material.thickness.value_or(Formula());
    const NodalValues nodal(space);
    thickness = nodal(t);
    shear_stiffness =
      nodal(t.derived(shear_factor * shear_modulus(settings.material_entries) *
                        material.width * t.expression,
                      "the shear stiffness"));
    rotary_inertia =
      nodal(t.derived(material.density.expression * t.expression * t.expression / 12.,
                      "the rotary inertia"));
  }

  // At corners and point forces, ∫ Q² has no bound. But a real plate's moments cannot
  // turn within less than its thickness, so Q counts only up to π M / t.
  double
  ThicknessEffects::shear_energy(const State &state) const
  {
    const auto [largest, typical]   = moment_sizes(state);
    const std::vector<double> noise = round_off_in_shear(state.block(field::u));
    double                    sum   = edge_energy(state);
    for (const Chunk &chunk : space.chunks)
      {
        const std::array<std::vector<double>, 3> shear =
          moment_divergence(bending, gradient, state, chunk);
        for (std::size_t i = 0, node = chunk.first; i < chunk.size; ++i, ++node)
          {
            double square = 0;
            for (unsigned int d = 0; d < space.dim; ++d)
              square += shear[d][i] * shear[d][i];
            const std::size_t cell = node / space.unknowns_per_cell;
            square                 = std::max(square - noise[cell] * noise[cell], 0.);
            const double most =
              M_PI * std::max(largest[cell], 2 * typical) / thickness[node];
            sum += space.mass(chunk)[i] * std::min(square, most * most) /
                   shear_stiffness[node] / 2;
          }
      }
    return sum_over_ranks(sum, space.communicator);
  }

  double
  ThicknessEffects::rotary_energy(const Field &u) const
  {
    double sum = 0;
    for (const Chunk &chunk : space.chunks)
      for (const std::vector<double> &slopes : gradient(chunk, u.begin() + chunk.first))
        for (std::size_t i = 0; i < slopes.size(); ++i)
          sum += space.mass(chunk)[i] * rotary_inertia[chunk.first + i] * slopes[i] *
                 slopes[i] / 2;
    return sum_over_ranks(sum, space.communicator);
  }

  // The shear force takes three derivatives of u. Each multiplies u's round-off by up to
  // (q + 1)² / h.
  std::vector<double>
  ThicknessEffects::round_off_in_shear(const Field &u) const
  {
    std::vector<double> noise(space.n_cells());
    for (std::size_t c = 0; c < noise.size(); ++c)
      {
        const Chunk cell   = space.chunk_of(c);
        double      volume = 0;
        double      size   = 0;
        for (std::size_t i = 0; i < cell.size; ++i)
          {
            volume += space.mass(cell)[i];
            size = std::max(size, std::abs(u.local_element(cell.first + i)));
          }
        noise[c] =
          1e-15 * size * bending.scheme.rigidity * relative_stiffness(bending.scheme, c) *
          std::pow(std::pow(space.degree + 1, 2) / std::pow(volume, 1. / space.dim), 3);
      }
    return noise;
  }

  std::pair<std::vector<double>, double>
  ThicknessEffects::moment_sizes(const State &state) const
  {
    std::vector<double> sizes(space.n_unknowns);
    std::vector<double> moment(space.n_unknowns);
    for (unsigned int f = field::w; f < state.n_blocks(); ++f)
      {
        bending.moment(f, state, space.whole(), moment.data());
        for (std::size_t i = 0; i < sizes.size(); ++i)
          sizes[i] += moment[i] * moment[i];
      }

    std::vector<double> largest(space.n_cells());
    for (std::size_t i = 0; i < sizes.size(); ++i)
      {
        sizes[i]        = std::sqrt(sizes[i]);
        double &of_cell = largest[i / space.unknowns_per_cell];
        of_cell         = std::max(of_cell, sizes[i]);
      }
    return {largest, std::sqrt(space.product(sizes.data(), sizes.data()) / space.volume)};
  }

  // The twisting moment falls to 0 over the width ℓ = √(D₆₆ / S) = t / √10, as in a
  // twisted strip. That frees the energy M_nt² ℓ / (2 D₆₆) = M_nt² / (2 S ℓ).
  double
  ThicknessEffects::edge_energy(const State &state) const
  {
    if (state.n_blocks() < max_fields)
      return 0;

    const Grid<2>      &grid = *std::get<1>(space.grid);
    const std::size_t   n    = space.unknowns_per_cell;
    ShapeTables<2>      tables(grid);
    std::vector<double> moment(n);
    double              sum = 0;
    for (std::size_t c = 0; c < grid.cells.size(); ++c)
      for (const unsigned int face : grid.cells[c]->face_indices())
        {
          if (!is_edge(*grid.cells[c], face))
            continue;
          const FaceLaw &law =
            bending.scheme.edges.at(grid.cells[c]->face(face)->boundary_id());
          if (law.fixes_displacement || law.fixes_slope)
            continue;

          const FacePiece<2> &piece = tables.on_face(grid.cells[c], face);
          std::vector<double> twisting(piece.normals.size());
          for (const unsigned int f : {field::saddle, field::twist})
            {
              bending.moment(f, state, space.chunk_of(c), moment.data());
              for (std::size_t p = 0; p < twisting.size(); ++p)
                twisting[p] += dot(piece.here.row(p, 2), moment.data(), n) *
                               WeakForm<2, max_fields, double>::vertex(
                                 f, cross_product_2d(piece.normals[p]), piece.normals[p]);
            }
          const auto mean = [&](const Coefficient &values) {
            double total = 0;
            for (std::size_t i = c * n; i < (c + 1) * n; ++i)
              total += values[i];
            return total / static_cast<double>(n);
          };
          const double resistance =
            mean(shear_stiffness) * mean(thickness) / std::sqrt(10.);
          for (std::size_t p = 0; p < twisting.size(); ++p)
            sum += piece.here.weights[p] * twisting[p] * twisting[p] / (2 * resistance);
        }
    return sum;
  }
} // namespace ledg::internal
