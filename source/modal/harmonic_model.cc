#include "modal/harmonic_model.h"

#include "algebra/modes.h"
#include "base/activity.h"
#include "base/arrays.h"
#include "base/text.h"
#include "base/work.h"
#include "space/dense.h"
#include "space/small_matrices.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    using Complex = std::complex<double>;

    /// The rows and columns from @p first on.
    std::vector<double>
    filled_in(const std::vector<std::vector<double>> &triangle, const std::size_t first)
    {
      const std::size_t   n = triangle.size() - first;
      std::vector<double> matrix(n * n);
      for (std::size_t i = 0; i < n; ++i)
        for (std::size_t j = 0; j <= i; ++j)
          matrix[i * n + j] = matrix[j * n + i] = triangle[first + i][first + j];
      return matrix;
    }
  } // namespace

  HarmonicModel::HarmonicModel(const Dynamics    &dynamics,
                               DampingRatio       ratio,
                               const double       highest,
                               const std::string &if_unstable)
    : ratio(std::move(ratio))
    , linear(dynamics.linearized())
    , stiffness(linear)
    , curvature(linear.bending->make_state())
    , loads{{linear.bending->make_field(), linear.bending->make_field()}}
  {
    for (const auto &load : dynamics.terms.loads)
      Dynamics(linear.equation, linear.bending, {{}, {}, {load}})
        .add_loads(0, 1 / linear.equation.density, loads[load->moves_supports() ? 1 : 0]);
    dynamics.report_faults();
    Field ones = linear.bending->make_field();
    ones       = 1;
    mass       = dynamics.product(ones, ones);

    // The factors' negative pivots count the modes up to 1.45 times the highest ω.
    const std::size_t n_below =
      stiffness.factor(stiffness.offset - 2.1 * highest * highest - stiffness.scale, true)
        .value_or(0);
    if (n_below > most_modes)
      throw InputError(concat("Harmonic/Frequencies: there are about ",
                              n_below,
                              " modes up to them, and ledg takes at most ",
                              most_modes));
    for (Mode &mode : lowest_modes(
           linear, std::min(n_below + 4, linear.space.n_global_unknowns), if_unstable))
      if (extend(std::move(mode.shape), 0) && mode.is_soft)
        soft_eigenvalues.push_back(mode.frequency * mode.frequency);

    // The static responses add what the other modes do. The shift is far below those.
    shift = stiffness.scale + 0.01 * highest * highest;
    if (stiffness.factor(stiffness.offset + shift, false) != std::size_t{0})
      stiffness.factor_below_spectrum();
    for (Field response : loads)
      if (!response.all_zero())
        {
          stiffness.invert({response.begin()});
          extend(response, 1e-10 * std::sqrt(linear.product(response, response)));
        }
    diagonalize();
  }

  bool
  HarmonicModel::extend(Field field, const double least)
  {
    const Space &space = linear.space;
    count_work(3. * static_cast<double>(basis.size() * space.n_global_unknowns));
    linear.remove(basis, field);
    const double norm = std::sqrt(linear.product(field, field));
    if (!(norm > least) || basis.size() == space.n_global_unknowns)
      return false;
    const Field &added = basis.emplace_back(field /= norm);

    const auto row_of = [&](const Field &image) {
      std::vector<double> row;
      row.reserve(basis.size());
      for (const Field &known : basis)
        row.push_back(space.product(known.begin(), image.begin()));
      return row;
    };
    linear.elastic_force(added, curvature, field);
    elastic.push_back(row_of(field));
    field = 0;
    linear.add_linear_terms(1 / linear.equation.density, {nullptr, &added}, field);
    viscous.push_back(row_of(field));
    for (const unsigned int k : {0, 1})
      projected_loads[k].push_back(space.product(added.begin(), loads[k].begin()));
    return true;
  }

  // The inverse problem gives the low modes their full accuracy. The soft ones have
  // theirs already, and it would be lost beside the shift.
  void
  HarmonicModel::diagonalize()
  {
    const std::size_t n     = basis.size();
    const std::size_t first = soft_eigenvalues.size();
    const std::size_t m     = n - first;
    count_work(4 * std::pow(n, 3));
    std::vector<double> identity(m * m);
    std::vector<double> shifted = filled_in(elastic, first);
    for (std::size_t i = 0; i < m; ++i)
      {
        identity[i * m + i] = 1;
        shifted[i * m + i] += shift;
      }
    const Eigensystem inverse = eigensystem(identity, shifted);

    eigenvalues = soft_eigenvalues;
    vectors.assign(n * n, 0.);
    for (std::size_t k = 0; k < first; ++k)
      vectors[k * n + k] = 1;
    for (std::size_t k = first; k < n; ++k)
      {
        const double *vector      = &inverse.vectors[(n - 1 - k) * m];
        const double  square_norm = dot(vector, vector, m);
        add_multiple(1 / std::sqrt(square_norm), vector, m, &vectors[k * n + first]);
        eigenvalues.push_back(std::max(1 / square_norm - shift, 0.));
      }
    modal_damping.clear();
    for (const double eigenvalue : eigenvalues)
      modal_damping.push_back(ratio.damping_of(eigenvalue));

    shifted.resize(n * n);
    const DenseView turn{vectors.data(), n, n};
    damping.resize(n * n);
    multiply(turn, {filled_in(viscous, 0).data(), n, n}, shifted.data());
    multiply({shifted.data(), n, n}, turn.transposed(), damping.data());
    is_coupled = has_coupling(damping, 1e-8);
    for (std::size_t i = 0; i < n; ++i)
      damping[i * n + i] += modal_damping[i];
    for (const unsigned int k : {0, 1})
      modal_loads[k] = times(vectors, projected_loads[k]);
  }

  HarmonicModel::Amplitudes
  HarmonicModel::solve_for_modes(const double omega) const
  {
    // β and ζ damp only the motion relative to that which slow supports would give.
    const std::size_t n = basis.size();
    Amplitudes        y(n);
    for (std::size_t k = 0; k < n; ++k)
      {
        const double lag = linear.equation.stiffness_damping +
                           (eigenvalues[k] > 0 ? modal_damping[k] / eigenvalues[k] : 0);
        y[k] = modal_loads[0][k] + modal_loads[1][k] * Complex(1, omega * lag);
      }

    bool regular = true;
    if (is_coupled)
      regular = solve_coupled(omega, y);
    else
      for (std::size_t k = 0; k < n; ++k)
        {
          regular &= std::abs(impedance(omega, k)) > 1e-13 * eigenvalues[k];
          y[k] /= impedance(omega, k);
        }
    if (!regular)
      throw InputError(
        concat("Harmonic/Frequencies: ",
               omega / (2 * M_PI),
               " Hz is a natural frequency, and no damping bounds the response there"));
    return y;
  }

  Complex
  HarmonicModel::impedance(const double omega, const std::size_t k) const
  {
    return {eigenvalues[k] - omega * omega, omega * damping[k * basis.size() + k]};
  }

  // As a real system, in which the real and imaginary parts take turns.
  bool
  HarmonicModel::solve_coupled(const double omega, Amplitudes &forces) const
  {
    const std::size_t n = basis.size();
    count_work(0.3 * std::pow(n, 3));
    std::vector<double> matrix(4 * n * n);
    const auto entry = [&](const std::size_t row, const std::size_t column) -> double & {
      return matrix[column * 2 * n + row];
    };
    std::vector<double> x;
    for (std::size_t j = 0; j < n; ++j)
      {
        x.insert(x.end(), {forces[j].real(), forces[j].imag()});
        entry(2 * j, 2 * j) = entry(2 * j + 1, 2 * j + 1) =
          eigenvalues[j] - omega * omega;
        for (std::size_t i = 0; i < n; ++i)
          {
            entry(2 * i + 1, 2 * j) = omega * damping[i * n + j];
            entry(2 * i, 2 * j + 1) = -omega * damping[i * n + j];
          }
      }

    const bool regular = solve_dense(std::move(matrix), x);
    for (std::size_t k = 0; k < n; ++k)
      forces[k] = {x[2 * k], x[2 * k + 1]};
    return regular;
  }

  HarmonicModel::Amplitudes
  HarmonicModel::to_basis(const Amplitudes &of_modes) const
  {
    const std::size_t n = basis.size();
    Amplitudes        result(n);
    for (std::size_t k = 0; k < n; ++k)
      for (std::size_t i = 0; i < n; ++i)
        result[i] += of_modes[k] * vectors[k * n + i];
    return result;
  }

  HarmonicModel::Amplitudes
  HarmonicModel::solve(const double omega) const
  {
    return to_basis(solve_for_modes(omega));
  }

  double
  HarmonicModel::rms(const Amplitudes &amplitudes) const
  {
    double square = 0;
    for (const std::complex<double> &amplitude : amplitudes)
      square += std::norm(amplitude);
    return std::sqrt(square / mass);
  }

  Field
  HarmonicModel::field_of(const Amplitudes &amplitudes, const Complex factor) const
  {
    Field sum = linear.bending->make_field();
    for (std::size_t i = 0; i < amplitudes.size(); ++i)
      add_multiple((factor * amplitudes[i]).real(),
                   basis[i].begin(),
                   linear.space.n_unknowns,
                   sum.begin());
    return sum;
  }

  Complex
  HarmonicModel::damping_force(const double      omega,
                               const std::size_t k,
                               const Complex     amplitude) const
  {
    return Complex(0, omega * modal_damping[k]) *
           ((eigenvalues[k] > 0 ? modal_loads[1][k] / eigenvalues[k] : 0) - amplitude);
  }

  HarmonicModel::Amplitudes
  HarmonicModel::damping_forces(const double omega) const
  {
    Amplitudes y = solve_for_modes(omega);
    for (std::size_t k = 0; k < y.size(); ++k)
      y[k] = damping_force(omega, k, y[k]);
    return to_basis(y);
  }

  Field
  HarmonicModel::correction_for(const double      omega,
                                const Amplitudes &x,
                                const Amplitudes &y,
                                const Complex     phase)
  {
    Field residual = field_of(y, phase);
    linear.multiply_by_inertia(residual);
    const Complex of_supports =
      phase * Complex(1, omega * linear.equation.stiffness_damping);
    residual.add(phase.real(), loads[0], of_supports.real(), loads[1]);

    const Field v = field_of(x, phase * Complex(0, omega));
    linear.add_linear_terms(-1 / linear.equation.density, {nullptr, &v}, residual);
    Field force = v;
    linear.elastic_force(field_of(x, phase), curvature, force);
    residual -= force;

    stiffness.invert({residual.begin()});
    return residual;
  }

  void
  HarmonicModel::refine(const std::vector<double> &omegas)
  {
    const Activity        activity("finding the response");
    constexpr std::size_t most_added = 400;
    const std::size_t     first_size = basis.size();
    for (const double omega : omegas)
      for (bool grown = true; grown;)
        {
          // Inertia and ζ give forces within R × the basis, which are found from its
          // modes.
          Amplitudes       y           = solve_for_modes(omega);
          const Amplitudes x           = to_basis(y);
          double           square_norm = 0;
          for (std::size_t k = 0; k < y.size(); ++k)
            {
              // Soft modes may dwarf the bending, but the stresses come from that. So
              // they count with a thousandth of their size.
              square_norm += std::norm(y[k]) * (k < soft_eigenvalues.size() ? 1e-6 : 1);
              y[k] = omega * omega * y[k] + damping_force(omega, k, y[k]);
            }
          y = to_basis(y);

          // A damping ratio is a root of the stiffness, which the basis follows only
          // slowly under rough loads. So the second half of the additions asks for less.
          const double tolerance =
            basis.size() >= first_size + most_added / 2 && modal_damping.back() > 0 ?
              1e-6 :
              1e-8;
          grown = false;
          for (const Complex phase : {Complex(1, 0), Complex(0, -1)})
            grown |= extend(correction_for(omega, x, y, phase),
                            tolerance * std::sqrt(square_norm));
          if (basis.size() > first_size + most_added)
            throw RunError(concat("The response at ",
                                  omega / (2 * M_PI),
                                  " Hz does not converge: the damping is too strong, or "
                                  "round-off too large."));
          if (grown)
            diagonalize();
        }
  }

  std::vector<HarmonicModel::Resonance>
  HarmonicModel::resonances() const
  {
    std::vector<Resonance> result;
    for (std::size_t k = 0; k < eigenvalues.size(); ++k)
      if (const double omega = std::sqrt(eigenvalues[k]); omega > 0)
        result.push_back({omega, damping[k * eigenvalues.size() + k] / (2 * omega)});
    return result;
  }

  double
  HarmonicModel::amplification(const double omega) const
  {
    const Amplitudes y      = solve_for_modes(omega);
    double           size   = 0;
    double           change = 0;
    for (std::size_t k = 0; k < y.size(); ++k)
      {
        size += std::norm(y[k]);
        change += std::norm(y[k] * eigenvalues[k] / impedance(omega, k));
      }
    return size > 0 ? std::sqrt(change / size) : 0;
  }
} // namespace ledg::internal
