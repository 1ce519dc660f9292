#include "modal/modal_stretching.h"

#include "base/activity.h"
#include "base/arrays.h"
#include "base/collective.h"
#include "base/hash.h"
#include "base/work.h"
#include "modal/quartic_form.h"
#include "space/small_matrices.h"

#include <deal.II/base/mpi.h>

#include <boost/serialization/map.hpp>
#include <boost/serialization/vector.hpp>

namespace ledg::internal
{
  namespace
  {
    using Vector = std::vector<double>;

    /// Up to this many modes, all pairs are features, and nothing is approximated.
    constexpr std::size_t few_modes = 24;

    /// The modes, each scaled to about the same energy.
    class Modes
    {
    public:
      Modes(const ModalBasis &basis, const Stretching &stretching)
        : basis(basis)
        , stretching(stretching)
        , space(basis.linear.space)
        , n(basis.size())
      {
        const double least = 1e-3 * std::sqrt(basis.eigenvalues.back()) +
                             std::sqrt(basis.linear.bending->scheme.stiffness) * 10 /
                               space.volume * (space.dim == 1 ? 1 / space.volume : 1);
        for (std::size_t k = 0; k < n; ++k)
          {
            weights.push_back(1 / std::max(std::sqrt(basis.eigenvalues[k]), least));
            for (const auto &[x, y] : stretching.slopes(shape(k), 0, 0))
              slopes.insert(slopes.end(), {x, y});
          }
      }

      /// The relaxed strains of features, as vectors whose products give energies over ρ.
      Vector
      strains_of(const Feature *features, const std::size_t count) const
      {
        const std::size_t width = slopes.size() / n;
        Vector            result;
        for (std::size_t first = 0; first < count; first += 64)
          {
            Vector forms;
            for (std::size_t s = first; s < std::min(first + 64, count); ++s)
              forms.insert(forms.end(), features[s].begin(), features[s].end());
            const Vector values =
              product_of({forms.data(), forms.size() / n, n}, {slopes.data(), n, width});
            const double *row = values.data();
            for (std::size_t s = first; s < std::min(first + 64, count); ++s)
              {
                Stretching::Slopes along(width / 2);
                for (auto &slope : along)
                  slope = {{*row++, *row++}};
                Stretching::Triples strain;
                Stretching::add_strain(
                  1 / std::sqrt(basis.linear.equation.density), along, along, strain);
                stretching.membrane->relax(strain);
                for (std::size_t p = 0; p < strain.size(); ++p)
                  for (const double value : stretching.membrane->root(p, strain[p]))
                    result.push_back(value);
              }
          }
        return result;
      }

      /// The slopes along x, y and the diagonal at up to about @p most nodes, in an order
      /// that does not depend on the ranks.
      void
      add_features(const double most, std::vector<Feature> &pool) const
      {
        std::map<std::uint64_t, Vector> own;

        for (std::size_t k = 0; k < n; ++k)
          {

            const Vector gradient = stretching.gradient->evaluate(shape(k).begin());
            for (std::size_t i = 0; i < space.n_unknowns; ++i)
              if (const std::uint64_t key =
                    mix(mix(1, space.cell_keys[i / space.unknowns_per_cell]),
                        i % space.unknowns_per_cell);
                  std::ldexp(static_cast<double>(key), -64) *
                    static_cast<double>(space.n_global_unknowns) <
                  most)
                {
                  Vector &forms =
                    own.try_emplace(key, (space.dim == 1 ? 1 : 3) * n).first->second;
                  for (std::size_t j = 0; j < forms.size() / n; ++j)
                    forms[j * n + k] = j < 2 ? gradient[i * space.dim + j] :
                                               gradient[2 * i] + gradient[2 * i + 1];
                }
          }
        std::map<std::uint64_t, Vector> all;
        for (auto &of_rank : dealii::Utilities::MPI::all_gather(space.communicator, own))
          all.merge(of_rank);
        for (const auto &[key, forms] : all)
          for (std::size_t first = 0; first < forms.size(); first += n)
            pool.emplace_back(&forms[first], &forms[first] + n);
      }

      Vector weights;

    private:
      Field
      shape(const std::size_t k) const
      {
        Field u = basis.shape(k);
        return u *= weights[k];
      }

      const ModalBasis &basis;
      const Stretching &stretching;
      const Space      &space;
      std::size_t       n;
      /// By mode.
      Vector slopes;
    };

    std::vector<Feature>
    pairs_of(const std::size_t n_lowest, const std::size_t n)
    {
      std::vector<Feature> pairs;
      for (std::size_t i = 0; i < n_lowest; ++i)
        for (std::size_t j = i + 1; j-- > 0;)
          {
            Feature &form = pairs.emplace_back(n);
            form[i] = form[j] = 1;
          }
      return pairs;
    }

    /// Motions of the lowest fifth of the modes, of all, and of the upper half.
    std::vector<Feature>
    trial_motions(const ModalBasis &basis)
    {
      const std::size_t    n = basis.size();
      std::vector<Feature> trials;
      for (const auto &[first, end] :
           {std::pair<std::size_t, std::size_t>(0, n / 5 + 1), {0, n}, {n / 2, n}})
        for (unsigned int copy = 0; copy < 4; ++copy)
          {
            Field noise = basis.linear.bending->make_field();
            basis.linear.space.fill_random(noise.begin(), trials.size());
            Vector q = basis.coordinates(noise);
            for (std::size_t k = 0; k < n; ++k)
              q[k] = k >= first && k < end ? q[k] : 0;
            trials.push_back(q);
          }
      return trials;
    }

  } // namespace

  std::shared_ptr<ModalPotential>
  make_modal_stretching(const ModalBasis &basis,
                        const Stretching &stretching,
                        const double      tolerance,
                        double           &error)
  {
    const Activity    activity("coupling the modes");
    const Space      &space = basis.linear.space;
    const std::size_t n     = basis.size();
    count_work(std::pow(n, 2) * (100. * static_cast<double>(space.n_global_unknowns) +
                                 20 * std::pow(n, 2)));
    const Modes modes(basis, stretching);

    // The lowest modes are coupled exactly in any case.

    std::vector<Feature> pool    = pairs_of(n <= few_modes ? n : 7, n);
    const std::size_t    n_pairs = pool.size();
    if (n > few_modes)
      modes.add_features(14. * static_cast<double>(n), pool);
    FeaturePicker picker(std::move(pool), n_pairs);

    const std::vector<Feature> trials = trial_motions(basis);
    const Vector               exact  = modes.strains_of(trials.data(), trials.size());
    const std::size_t          width  = exact.size() / trials.size();
    Vector                     strains;
    std::vector<Vector>        coordinates(trials.size());
    error = HUGE_VAL;
    for (std::size_t known = 0; error > tolerance && known < 24 * n + n_pairs;)
      {
        picker.pick(known == 0 ? n_pairs + 3 * space.dim * n : known + n / 2 + 1);
        if (picker.picked.size() == known)
          break;
        const Vector more =
          modes.strains_of(&picker.picked[known], picker.picked.size() - known);
        strains.insert(strains.end(), more.begin(), more.end());
        known = picker.picked.size();

        Vector factors;
        for (std::size_t t = 0; t < trials.size(); ++t)
          {
            Vector values;
            for (const Feature &feature : picker.picked)
              values.push_back(std::pow(dot(feature.data(), trials[t].data(), n), 2));
            for (const double factor :
                 picker.transposed(coordinates[t] = picker.orthonormal(values)))
              factors.push_back(factor);
          }
        Vector misfits = product_of({factors.data(), trials.size(), known},
                                    {strains.data(), known, width});
        add_multiple(-1, exact.data(), exact.size(), misfits.data());
        error = 0;
        for (std::size_t first = 0; first < trials.size(); first += 4)
          {
            const auto square = [&](const Vector &all) {
              return sum_over_ranks(
                dot(all.data() + first * width, all.data() + first * width, 4 * width),
                space.communicator);
            };

            error = std::max(
              error,
              std::sqrt(
                square(misfits) /
                (square(exact) +
                 1e-12 * sum_over_ranks(dot(exact.data(), exact.data(), exact.size()),
                                        space.communicator) +
                 1e-300)));
          }
      }
    error = n <= few_modes ? 0 : error;

    // The energy's matrix in the orthonormal features. Its eigenvectors are the modes in
    // the plane.
    const std::size_t r = picker.picked.size();
    const DenseView   view{strains.data(), r, width};
    Vector            gram = product_of(view, view.transposed());
    sum_in_place(gram, space.communicator);
    for (unsigned int side = 0; side < 2; ++side)
      {
        const Vector before = gram;
        for (std::size_t i = 0; i < r; ++i)
          {
            const Vector column =
              picker.orthonormal({&before[i * r], &before[i * r] + r});
            for (std::size_t j = 0; j < r; ++j)
              gram[j * r + i] = column[j];
          }
      }
    const Eigensystem plane = eigensystem(std::move(gram));

    // The softest of those are left out, while every trial keeps all but a trace of its
    // energy.
    std::size_t n_dropped = r;
    for (const Vector &trial : coordinates)
      {
        Vector sums = times(plane.vectors, trial);
        for (std::size_t k = 0; k < r; ++k)
          sums[k] =
            (k > 0 ? sums[k - 1] : 0) + std::max(plane.values[k], 0.) * sums[k] * sums[k];
        n_dropped = std::min<std::size_t>(
          n_dropped,
          std::upper_bound(sums.begin(),
                           sums.end(),
                           (n <= few_modes ? 1e-14 : tolerance / 4) * sums.back()) -
            sums.begin());
      }
    std::vector<Vector> rows;
    for (std::size_t k = n_dropped; k < r; ++k)
      scale(std::sqrt(std::max(plane.values[k], 0.)),
            r,
            rows
              .emplace_back(
                picker.transposed({&plane.vectors[k * r], &plane.vectors[k * r] + r}))
              .data());

    return std::make_shared<QuarticForm>(modes.weights, picker.picked, rows);
  }
} // namespace ledg::internal
