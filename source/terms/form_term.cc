#include "terms/form_term.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "space/dense.h"

namespace ledg::internal
{
  FormTerm::FormTerm(std::shared_ptr<const LinearForms> forms,
                     const unsigned int                 block_size,
                     std::vector<double>                weights,
                     double Energy::*part,
                     CellMatrices    corrections)
    : forms(std::move(forms))
    , block_size(block_size)
    , weights(std::move(weights))
    , corrections(std::move(corrections))
    , part(part)
  {}

  void
  FormTerm::weigh(const std::size_t first_row,
                  const std::size_t n_rows,
                  const double     *in,
                  const std::size_t width,
                  double           *out) const
  {
    const double *weight = weights.data() + first_row * block_size;
    std::fill_n(out, n_rows * width, 0.);
    for (std::size_t block = 0; block < n_rows; block += block_size)
      for (std::size_t i = block; i < block + block_size; ++i)
        for (std::size_t j = block; j < block + block_size; ++j, ++weight)
          for (std::size_t k = 0; k < width; ++k)
            out[i * width + k] += *weight * in[j * width + k];

    for (auto found = corrections.lower_bound(first_row);
         found != corrections.end() && found->first < first_row + n_rows;
         ++found)
      {
        const std::size_t n     = std::lround(std::sqrt(found->second.size()));
        const std::size_t first = (found->first - first_row) * width;
        multiply({found->second.data(), n, n}, {in + first, n, width}, out + first, true);
      }
  }

  std::vector<double>
  FormTerm::weigh(const std::vector<double> &values) const
  {
    std::vector<double> result(values.size());
    weigh(0, values.size(), values.data(), 1, result.data());
    return result;
  }

  double
  FormTerm::product(const std::vector<double> &a, const std::vector<double> &b) const
  {
    return sum_over_ranks(dot(a.data(), weigh(b).data(), a.size()),
                          forms->space.communicator);
  }

  void
  FormTerm::prepare(const Motion &motion)
  {
    force.assign(forms->space.n_unknowns, 0.);
    if (motion.u != nullptr)
      forms->add_transposed(1, weigh(forms->evaluate(motion.u->begin())), force.data());
  }

  void
  FormTerm::add(const Chunk &chunk,
                const double factor,
                const Motion & /*motion*/,
                double *out)
  {
    add_multiple(factor, &force[chunk.first], chunk.size, out);
  }

  void
  FormTerm::add_energy(const Field &u, Energy &energy)
  {
    const std::vector<double> values = forms->evaluate(u.begin());
    energy.*part += product(values, values) / 2;
  }

  void
  FormTerm::add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const
  {
    forms->for_each_group(
      [&](const LinearForms::Group &group, const std::size_t first_row) {
        matrix.add_product(factors.stiffness,
                           group.cells,
                           group.n_rows,
                           group.entries.data(),
                           [&](const double *in, const std::size_t width, double *out) {
                             weigh(first_row, group.n_rows, in, width, out);
                           });
      });
  }

  // Each group of forms counts with the strength 1. Tension may have either sign, and so
  // counts with its square.
  void
  FormTerm::restrain(RigidMotions &motions) const
  {
    const std::size_t                n = motions.fields.size();
    std::vector<std::vector<double>> values;
    std::vector<std::vector<double>> forces;
    for (const std::vector<double> &field : motions.fields)
      {
        values.push_back(forms->evaluate(field.data()));
        scale(std::pow(forms->space.diameter, forms->n_derivatives),
              forms->size(),
              values.back().data());
        forces.push_back(weigh(values.back()));
      }

    std::vector<double> matrix(n * n);
    forms->for_each_group([&](const LinearForms::Group &group, const std::size_t first) {
      double strength = 0;
      for (std::size_t k = 0; k < group.n_rows * block_size; ++k)
        strength = std::max(strength, std::abs(weights[first * block_size + k]));
      if (const auto found = corrections.find(first); found != corrections.end())
        for (const double entry : found->second)
          strength = std::max(strength, std::abs(entry));

      if (!(strength > 0))
        return;
      for (std::size_t i = 0; i < n; ++i)
        for (std::size_t j = 0; j < n; ++j)
          if (part == &Energy::tension)
            matrix[i * n + j] += dot(&forces[i][first], &forces[j][first], group.n_rows) /
                                 strength / strength;
          else
            matrix[i * n + j] +=
              dot(&values[i][first], &forces[j][first], group.n_rows) / strength;
    });
    motions.restrain(std::move(matrix));
  }
} // namespace ledg::internal
