#include "modal/modal_stretching.h"

#include "base/activity.h"
#include "base/arrays.h"
#include "base/collective.h"
#include "base/gather.h"
#include "base/hash.h"
#include "base/work.h"
#include "modal/quartic_form.h"
#include "space/small_matrices.h"

namespace ledg::internal
{
  namespace
  {
    using Vector = std::vector<double>;

    /// Up to this many modes, all pairs are features, and nothing is approximated.
    constexpr std::size_t few_modes = 24;
    /// Of more modes, so many of the lowest are coupled exactly.
    constexpr std::size_t n_exact_modes = 7;
    /// The others need about ten features each, which are picked among the slopes at so
    /// many nodes.
    constexpr double      nodes_per_mode         = 14;
    constexpr std::size_t most_features_per_mode = 24;

    /// The entries of all ranks, on each of them. Every vector has this @p length.
    std::map<std::uint64_t, Vector>
    merged(const std::map<std::uint64_t, Vector> &own,
           const std::size_t                      length,
           MPI_Comm                               communicator)
    {
      std::vector<std::uint64_t> keys;
      Vector                     values;
      for (const auto &[key, vector] : own)
        {
          keys.push_back(key);
          values.insert(values.end(), vector.begin(), vector.end());
        }
      keys   = gather_all(keys, communicator);
      values = gather_all(values, communicator);

      std::map<std::uint64_t, Vector> all;
      for (std::size_t k = 0; k < keys.size(); ++k)
        all.try_emplace(keys[k], &values[k * length], &values[k * length] + length);
      return all;
    }

    /// The modes, each scaled to about the same energy.
    class ScaledModes
    {
    public:
      ScaledModes(const ModalBasis &basis, const Stretching &stretching)
        : basis(basis)
        , stretching(stretching)
        , space(basis.linear.space)
        , n(basis.size())
      {
        // Rigid motions count as if they had about the lowest frequency of a plate of
        // this size, which is 10 √(D/ρ) / length².
        const double of_plate =
          std::sqrt(basis.linear.bending->scheme.specific_rigidity) * 10 / space.volume *
          (space.dim == 1 ? 1 / space.volume : 1);
        const double least = 1e-3 * std::sqrt(basis.eigenvalues.back()) + of_plate;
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
        const std::size_t     width = slopes.size() / n;
        constexpr std::size_t batch = 64;
        Vector                result;
        for (std::size_t first = 0; first < count; first += batch)
          {
            Vector forms;
            for (std::size_t s = first; s < std::min(first + batch, count); ++s)
              forms.insert(forms.end(), features[s].begin(), features[s].end());
            const Vector values =
              product_of({forms.data(), forms.size() / n, n}, {slopes.data(), n, width});
            const double *row = values.data();
            for (std::size_t s = first; s < std::min(first + batch, count); ++s)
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
        const auto key_of = [&](const std::size_t node) {
          return mix(mix(1, space.cell_keys[node / space.unknowns_per_cell]),
                     node % space.unknowns_per_cell);
        };
        const auto is_drawn = [&](const std::uint64_t key) {
          return std::ldexp(static_cast<double>(key), -64) *
                   static_cast<double>(space.n_global_unknowns) <
                 most;
        };

        const std::size_t               n_forms = space.dim == 1 ? 1 : 3;
        std::map<std::uint64_t, Vector> own;
        for (std::size_t k = 0; k < n; ++k)
          {
            const Vector gradient = stretching.gradient->evaluate(shape(k).begin());
            for (std::size_t i = 0; i < space.n_unknowns; ++i)
              if (const std::uint64_t key = key_of(i); is_drawn(key))
                {
                  Vector &forms = own.try_emplace(key, n_forms * n).first->second;
                  for (std::size_t j = 0; j < n_forms; ++j)
                    forms[j * n + k] = j < 2 ? gradient[i * space.dim + j] :
                                               gradient[2 * i] + gradient[2 * i + 1];
                }
          }
        for (const auto &[key, forms] : merged(own, n_forms * n, space.communicator))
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

    /// qᵢ² and (qᵢ + qⱼ)² for the lowest modes, which span all their products.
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

    constexpr std::size_t trials_of_a_kind = 4;

    /// Motions of three kinds: of the lowest fifth of the modes, of all, and of the upper
    /// half.
    std::vector<Feature>
    trial_motions(const ModalBasis &basis)
    {
      const std::size_t    n = basis.size();
      std::vector<Feature> trials;
      for (const auto &[first, end] :
           {std::pair<std::size_t, std::size_t>(0, n / 5 + 1), {0, n}, {n / 2, n}})
        for (unsigned int copy = 0; copy < trials_of_a_kind; ++copy)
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

    /// The strains of the modes' products, interpolated from those of some features.
    class StrainInterpolation
    {
    public:
      StrainInterpolation(const ScaledModes &modes,
                          const ModalBasis  &basis,
                          FeaturePicker     &picker)
        : modes(modes)
        , picker(picker)
        , communicator(basis.linear.space.communicator)
        , trials(trial_motions(basis))
        , exact(modes.strains_of(trials.data(), trials.size()))
        , width(exact.size() / trials.size())
        , coordinates(trials.size())
      {}

      /// Picks features up to this @p count. Returns false if no other adds anything.
      bool
      extend(const std::size_t count)
      {
        const std::size_t known = picker.picked.size();
        picker.pick(count);
        if (picker.picked.size() == known)
          return false;
        const Vector more =
          modes.strains_of(&picker.picked[known], picker.picked.size() - known);
        strains.insert(strains.end(), more.begin(), more.end());
        return true;
      }

      /// The relative error in the forces of the worst kind of trial motion.
      double
      measure_error()
      {
        const std::size_t n_features = picker.picked.size();
        Vector            factors;
        for (std::size_t t = 0; t < trials.size(); ++t)
          {
            Vector values;
            for (const Feature &feature : picker.picked)
              values.push_back(
                std::pow(dot(feature.data(), trials[t].data(), feature.size()), 2));
            coordinates[t] = picker.orthonormal(values);
            for (const double factor : picker.transposed(coordinates[t]))
              factors.push_back(factor);
          }
        Vector misfits = product_of({factors.data(), trials.size(), n_features},
                                    {strains.data(), n_features, width});
        add_multiple(-1, exact.data(), exact.size(), misfits.data());

        const auto square = [&](const double *values, const std::size_t n_trials) {
          return sum_over_ranks(dot(values, values, n_trials * width), communicator);
        };
        // Rigid motions leave only round-off in their forces.
        const double round_off = 1e-12 * square(exact.data(), trials.size());
        double       error     = 0;
        for (std::size_t first = 0; first < trials.size(); first += trials_of_a_kind)
          {
            const double size =
              square(exact.data() + first * width, trials_of_a_kind) + round_off + 1e-300;
            error = std::max(
              error,
              std::sqrt(square(misfits.data() + first * width, trials_of_a_kind) / size));
          }
        return error;
      }

      /// The rows of a Y for which ½ |Y z|² is the energy of the features z. It leaves
      /// out the softest modes in the plane, while each trial loses at most this @p share
      /// of its energy.
      std::vector<Vector>
      energy_rows(const double share) const
      {
        const Eigensystem plane     = modes_in_plane();
        const std::size_t r         = picker.picked.size();
        std::size_t       n_dropped = r;
        for (const Vector &trial : coordinates)
          {
            Vector sums = times(plane.vectors, trial);
            for (std::size_t k = 0; k < r; ++k)
              sums[k] = (k > 0 ? sums[k - 1] : 0) +
                        std::max(plane.values[k], 0.) * sums[k] * sums[k];
            const std::size_t n_negligible =
              std::upper_bound(sums.begin(), sums.end(), share * sums.back()) -
              sums.begin();
            n_dropped = std::min(n_dropped, n_negligible);
          }

        std::vector<Vector> rows;
        for (std::size_t k = n_dropped; k < r; ++k)
          {
            rows.push_back(
              picker.transposed({&plane.vectors[k * r], &plane.vectors[k * r] + r}));
            scale(std::sqrt(std::max(plane.values[k], 0.)), r, rows.back().data());
          }
        return rows;
      }

    private:
      /// Of the energy's matrix in the orthonormal features.
      Eigensystem
      modes_in_plane() const
      {
        const std::size_t r = picker.picked.size();
        const DenseView   view{strains.data(), r, width};
        Vector            gram = product_of(view, view.transposed());
        sum_in_place(gram, communicator);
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
        return eigensystem(std::move(gram));
      }

      const ScaledModes         &modes;
      FeaturePicker             &picker;
      MPI_Comm                   communicator;
      const std::vector<Feature> trials;
      /// The strains of the trials, and of the picked features. Each has `width` values.
      const Vector      exact;
      Vector            strains;
      const std::size_t width;
      /// Of each trial, in the orthonormal features.
      std::vector<Vector> coordinates;
    };
  } // namespace

  std::shared_ptr<ModalPotential>
  make_modal_stretching(const ModalBasis &basis,
                        const Stretching &stretching,
                        const double      tolerance,
                        double           &error)
  {
    const Activity    activity("coupling the modes");
    const Space      &space    = basis.linear.space;
    const std::size_t n        = basis.size();
    const bool        is_exact = n <= few_modes;
    count_work(std::pow(n, 2) * (100. * static_cast<double>(space.n_global_unknowns) +
                                 20 * std::pow(n, 2)));

    const ScaledModes    modes(basis, stretching);
    std::vector<Feature> pool    = pairs_of(is_exact ? n : n_exact_modes, n);
    const std::size_t    n_pairs = pool.size();
    if (!is_exact)
      modes.add_features(nodes_per_mode * static_cast<double>(n), pool);
    FeaturePicker picker(std::move(pool), n_pairs);

    // It starts with three features for each mode and direction, and adds half of one at
    // a time.
    StrainInterpolation interpolation(modes, basis, picker);
    error = HUGE_VAL;
    for (std::size_t count = n_pairs + 3 * space.dim * n;
         error > tolerance &&
         picker.picked.size() < n_pairs + most_features_per_mode * n &&
         interpolation.extend(count);
         count = picker.picked.size() + n / 2 + 1)
      error = interpolation.measure_error();
    if (is_exact)
      error = 0;

    return std::make_shared<QuarticForm>(
      modes.weights,
      picker.picked,
      interpolation.energy_rows(is_exact ? 1e-14 : tolerance / 4));
  }
} // namespace ledg::internal
