#include "accuracy/error_indicator.h"

#include "base/collective.h"

namespace ledg::internal
{
  namespace
  {
    /// Keeps the Legendre polynomials below this degree, along each direction.
    TensorProduct
    head_below(const Space &space, const unsigned int degree)
    {
      const Rule &nodes = space.nodes;
      const auto  n     = static_cast<unsigned int>(nodes.points.size());
      LineMatrix  matrix(n, n);
      for (unsigned int k = 0; k < std::max(degree, 1U); ++k)
        for (unsigned int i = 0; i < n; ++i)
          for (unsigned int j = 0; j < n; ++j)
            matrix(i, j) += (2 * k + 1) * std::legendre(k, 2 * nodes.points[i] - 1) *
                            std::legendre(k, 2 * nodes.points[j] - 1) * nodes.weights[j];
      return {matrix, space.dim};
    }
  } // namespace

  // The curvature is right up to the degree q - 2, and the membrane forces up to q - 1.
  ErrorIndicator::ErrorIndicator(const Bending &bending)
    : shares(bending.space.n_cells())
    , bending(bending)
    , curvature_head(head_below(bending.space, bending.space.degree - 1))
    , membrane_head(head_below(bending.space, bending.space.degree))
    , of_curvature{0, shares}
    , of_membrane{0, shares}
  {}

  void
  ErrorIndicator::add(const Snapshot &snapshot)
  {
    const Coefficient                    uniform{1};
    const std::shared_ptr<const Moduli> &moduli = bending.scheme.moduli;
    for (unsigned int f = field::w; f < bending.scheme.n_fields; ++f)
      add_field(snapshot.state().block(f).begin(),
                moduli ? moduli->stiffness : uniform,
                curvature_head,
                of_curvature);
    for (const Coefficient &force : snapshot.membrane)
      if (!force.nodal.empty())
        add_field(force.nodal.data(), uniform, membrane_head, of_membrane);
  }

  void
  ErrorIndicator::end_motion()
  {
    for (Energies *energies : {&of_curvature, &of_membrane})
      {
        const double whole = sum_over_ranks(energies->whole, bending.space.communicator);
        for (std::size_t c = 0; c < shares.size() && whole > 0; ++c)
          shares[c] = std::max(shares[c], energies->of_tails[c] / whole);
        *energies = {0, std::vector<double>(shares.size())};
      }
  }

  void
  ErrorIndicator::add_field(const double        *field,
                            const Coefficient   &modulus,
                            const TensorProduct &head,
                            Energies            &energies) const
  {
    const Space        &space = bending.space;
    std::vector<double> low(space.chunk_cells * space.unknowns_per_cell);
    for (const Chunk &chunk : space.chunks)
      {
        const double *values = field + chunk.first;
        head.apply(values, low.data(), chunk.n_cells);
        for (std::size_t i = 0; i < chunk.size; ++i)
          {
            const double weight = space.mass(chunk)[i] * modulus[chunk.first + i];
            energies.whole += weight * values[i] * values[i];
            energies.of_tails[chunk.first_cell + i / space.unknowns_per_cell] +=
              weight * (values[i] - low[i]) * (values[i] - low[i]);
          }
      }
  }
} // namespace ledg::internal
