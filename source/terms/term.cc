#include "terms/term.h"

#include "space/dense.h"

namespace ledg::internal
{
  namespace
  {
    constexpr std::array parts_of_energy{&Energy::kinetic,
                                         &Energy::bending,
                                         &Energy::springs,
                                         &Energy::foundation,
                                         &Energy::nonlinear,
                                         &Energy::tension,
                                         &Energy::mounts,
                                         &Energy::stretching};
  } // namespace

  double
  Energy::total() const
  {
    double sum = 0;
    for (const auto part : parts_of_energy)
      sum += this->*part;
    return sum;
  }

  Energy &
  Energy::operator+=(const Energy &other)
  {
    for (const auto part : parts_of_energy)
      this->*part += other.*part;
    return *this;
  }

  void
  MatrixAssembler::add_weighted_mass(const Space        &space,
                                     const double        factor,
                                     const WeightedMass &c)
  {
    if (c.nodal.nodal.empty())
      add_diagonal(factor * c.nodal.uniform, nullptr);
    else
      add_diagonal(factor, c.nodal.nodal.data());

    const std::size_t   n = space.unknowns_per_cell;
    std::vector<double> identity(n * n);
    for (std::size_t i = 0; i < n; ++i)
      identity[i * n + i] = 1;
    for (const auto &[cell, matrix] : c.corrections)
      add_product(
        factor,
        {space.offset + cell * n},
        n,
        identity.data(),
        [&, &entries = matrix](const double *in, const std::size_t width, double *out) {
          multiply({entries.data(), n, n}, {in, n, width}, out);
        });
  }

  void
  MatrixAssembler::add_points(const Probes &points, const std::vector<double> &factors)
  {
    std::size_t p = 0;
    for (const Probes::Form &form : points.forms())
      add_product(factors[p++],
                  form.cells,
                  1,
                  form.weights.data(),
                  [](const double *in, const std::size_t width, double *out) {
                    std::copy_n(in, width, out);
                  });
  }
} // namespace ledg::internal
