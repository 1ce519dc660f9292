#include "scheme/face_law.h"

#include <ledg/base/errors.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace ledg::internal
{
  namespace
  {
    using Matrix = FaceLaw::Matrix;
    using Map    = std::function<Traces(const Traces &)>;

    constexpr std::array members{
      &Traces::v, &Traces::w, &Traces::slope_v, &Traces::slope_w};

    /// Unrelated numbers, on which a map that is not linear gives itself away.
    constexpr Traces sample{0.7, -1.9, 2.3, -0.4};
    constexpr Traces other{-1.3, 0.6, -1.1, 1.7};

    bool
    belongs_to_v(const unsigned int i)
    {
      return i == trace::v || i == trace::slope_v;
    }

    double
    round_off(const Matrix &matrix)
    {
      double largest = 1;
      for (const auto &row : matrix)
        for (const double entry : row)
          largest = std::max(largest, std::abs(entry));
      return 1e-14 * largest;
    }

    /// The matrix of a linear map, minus ½ I.
    Matrix
    coupling_of(const Map &map)
    {
      Matrix coupling{};
      for (unsigned int j = 0; j < 4; ++j)
        {
          Traces unit;
          unit.*members[j] = 1;
          for (unsigned int i = 0; i < 4; ++i)
            coupling[i][j] = map(unit).*members[i] - (i == j ? 0.5 : 0);
        }
      return coupling;
    }

    /// Whether the law with this @p coupling gives the flux @p star.
    bool
    gives(const Matrix &coupling,
          const Traces &left,
          const Traces &right,
          const Traces &star)
    {
      for (unsigned int i = 0; i < 4; ++i)
        {
          double misfit = 0.5 * (left.*members[i] + right.*members[i]) - star.*members[i];
          for (unsigned int j = 0; j < 4; ++j)
            misfit += coupling[i][j] * (left.*members[j] - right.*members[j]);
          if (!(std::abs(misfit) <= 100 * round_off(coupling)))
            return false;
        }
      return true;
    }

    /// The symmetric L with dE/dt = -jumpᵀ L jump. With c = coupling · jump,
    /// dE/dt = c(∂ₙv) [w] - c(v) [∂ₙw] - c(∂ₙw) [v] + c(w) [∂ₙv].
    Matrix
    energy_loss(const Matrix &coupling)
    {
      Matrix loss{};
      for (unsigned int i = 0; i < 4; ++i)
        for (unsigned int j = 0; j < 4; ++j)
          {
            const unsigned int partner = 3 - i;
            const double       half =
              (i == trace::v || i == trace::slope_w ? 0.5 : -0.5) * coupling[i][j];
            loss[partner][j] += half;
            loss[j][partner] += half;
          }
      return loss;
    }

    /// Whether elimination on matrix + shift I meets only positive pivots.
    bool
    is_positive(Matrix matrix, const double shift)
    {
      for (unsigned int k = 0; k < 4; ++k)
        {
          const double pivot = matrix[k][k] + shift;
          if (pivot <= 0)
            return false;
          for (unsigned int i = k + 1; i < 4; ++i)
            for (unsigned int j = k + 1; j < 4; ++j)
              matrix[i][j] -= matrix[i][k] * matrix[k][j] / pivot;
        }
      return true;
    }

    /// Checks that the @p coupling creates no energy, which is the paper's Theorem 1, and
    /// gives v its unit.
    FaceLaw
    law_of(const Matrix &coupling, const double wave_scale, const std::string &subject)
    {
      const Matrix loss = energy_loss(coupling);
      if (!is_positive(loss, round_off(coupling)))
        throw InputError(subject + " creates energy, so that no step would be stable");

      const auto unit = [&](const unsigned int i) {
        return belongs_to_v(i) ? wave_scale : 1.;
      };
      FaceLaw law;
      for (unsigned int i = 0; i < 4; ++i)
        for (unsigned int j = 0; j < 4; ++j)
          {
            law.coupling[i][j] = coupling[i][j] * (unit(i) / unit(j));
            if (std::abs(loss[i][j]) > round_off(coupling))
              {
                law.conserves_energy = false;
                law.symmetric &= belongs_to_v(i) == belongs_to_v(j);
              }
          }
      return law;
    }
  } // namespace

  FaceLaw
  face_law_of(const Flux &flux, const double wave_scale)
  {
    const std::string subject = "The flux '" + flux.name() + "'";
    const Matrix      coupling =
      coupling_of([&](const Traces &left) { return flux.apply(left, {}); });

    if (!gives(coupling, sample, other, flux.apply(sample, other)) ||
        !gives(coupling, other, sample, flux.apply(other, sample)))
      throw InputError(subject +
                       " must be linear, and return the traces when both sides agree");

    FaceLaw law = law_of(coupling, wave_scale, subject);
    law.twist   = coupling[trace::slope_v][trace::slope_v];
    return law;
  }

  FaceLaw
  face_law_of(const Support &support, const double wave_scale)
  {
    const std::string subject = "The support '" + support.name() + "'";
    const Matrix      coupling =
      coupling_of([&](const Traces &inside) { return support.apply(inside); });
    if (!gives(coupling, sample, {}, support.apply(sample)) ||
        !gives(coupling, other, {}, support.apply(other)))
      throw InputError(subject + " must be linear");

    // Where u is fixed, so is its tangential slope. Elsewhere the twisting moment is 0.
    FaceLaw law            = law_of(coupling, wave_scale, subject);
    law.twist              = support.fixes_displacement() ? -0.5 : 0.5;
    law.fixes_displacement = support.fixes_displacement();
    law.fixes_slope        = support.fixes_slope();
    return law;
  }
} // namespace ledg::internal
