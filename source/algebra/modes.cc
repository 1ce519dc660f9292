#include "algebra/modes.h"

#include "algebra/eigenvectors.h"
#include "algebra/soft_modes.h"
#include "base/activity.h"
#include "base/arrays.h"
#include "base/text.h"
#include "space/peak_search.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// A Krylov search costs the square of its count, so many modes are found in slices
    /// of the spectrum, each about a shift of its own.
    class SlicedSearch
    {
    public:
      SlicedSearch(const Dynamics &linear, Stiffness &stiffness)
        : space(linear.space)
        , stiffness(stiffness)
        , inertia(linear.terms.inertia.get())
      {
        for (const Chunk &chunk : space.chunks)
          for (std::size_t i = 0; i < chunk.size; ++i)
            inverse_root_mass.push_back(
              1 / root_mass.emplace_back(std::sqrt(space.mass(chunk)[i])));
      }

      /// The lowest eigenvalues of K, with their fields.
      std::vector<Eigenpair>
      lowest(const std::size_t count)
      {
        shift = stiffness.factor_below_spectrum();
        take_slice(count <= 2 * slice ? count : slice, 0, count);
        while (found.size() < count)
          {
            const Activity    activity(concat(found.size(), " found"));
            const std::size_t n_below =
              place_shift(std::min(slice / 2, (count - found.size()) / 2 + 2));
            // As many lie above the shift as below, and a few more show where to cut.
            take_slice(2 * n_below + 4, n_below, count);
          }

        found.resize(count);
        for (Eigenpair &pair : found)
          to_field(pair.vector.data());
        return std::move(found);
      }

    private:
      static constexpr std::size_t slice = 64;

      /// Whether some cell is 20 times smaller than the mean.
      bool
      is_graded() const
      {
        return std::pow(20 * space.smallest_cell, space.dim) *
                 static_cast<double>(space.n_global_cells) <
               space.volume;
      }

      /// K is symmetric in the variables (M R)^½ u.
      void
      to_symmetric(double *x) const
      {
        if (inertia != nullptr)
          inertia->multiply_by_root(x);
        multiply_by(root_mass.data(), root_mass.size(), x);
      }

      void
      to_field(double *x) const
      {
        multiply_by(inverse_root_mass.data(), root_mass.size(), x);
        if (inertia != nullptr)
          inertia->divide_by_root(x);
      }

      /// Factors about @p n eigenvalues above the cut. Returns how many there are.
      std::size_t
      place_shift(const std::size_t n)
      {
        // By Weyl's law, the number of eigenvalues below λ grows as λ^(dim/4).
        const auto known = static_cast<double>(found.size());
        double     reach = std::abs(cut) *
                       (std::pow(1 + static_cast<double>(n) / known, 4. / space.dim) - 1);
        // The factors of the search have no common power, so that no shift comes twice.
        constexpr unsigned int patient_attempts = 8;
        constexpr unsigned int most_attempts    = 40;
        for (unsigned int attempt = 0;; ++attempt)
          {
            shift                                       = -(cut + reach);
            const std::optional<std::size_t> n_negative = stiffness.factor(shift, true);
            const bool                       is_too_far =
              n_negative > found.size() + slice && attempt < patient_attempts;
            if (n_negative < found.size() || is_too_far)
              reach /= 2.3;
            else if (*n_negative == found.size())
              reach *= 3.1;
            else
              return *n_negative - found.size();
            if (attempt == most_attempts)
              throw RunError("The eigensolver cannot count the modes: round-off is too "
                             "large. Use fewer cells of a higher degree.");
          }
      }

      /// Finds the eigenvalues next to the shift. The factors' negative pivots tell that
      /// @p n_below of them lie between the cut and it, so that none can be missed.
      void
      take_slice(std::size_t n, const std::size_t n_below, const std::size_t count)
      {
        const double size   = std::abs(shift);
        const auto   invert = [&](const std::vector<double *> &fields) {
          for (double *x : fields)
            {
              to_field(x);
              if (inertia != nullptr)
                inertia->multiply(x);
            }
          stiffness.invert(fields);
          for (double *x : fields)
            {
              to_symmetric(x);
              scale(size, space.n_unknowns, x);
            }
        };
        Eigenvectors near(space, invert);

        for (;; n += std::max<std::size_t>(8, n / 4))
          {
            near.find(n);
            std::vector<Eigenpair> fresh = beyond_cut(near.pairs);
            const std::size_t      n_found_below =
              std::count_if(fresh.begin(), fresh.end(), [&](const Eigenpair &pair) {
                return pair.value < -shift;
              });

            if (n_found_below == n_below &&
                (found.size() + fresh.size() >= count || cut_at_gap(fresh, n_below)))
              {
                // The search's norm hardly sees noise in tiny cells. One more solve damps
                // it.
                if (is_graded())
                  for (Eigenpair &pair : fresh)
                    invert({pair.vector.data()});
                std::move(fresh.begin(), fresh.end(), std::back_inserter(found));
                return;
              }
            if (n_found_below > n_below || near.pairs.size() == space.n_global_unknowns)
              throw RunError(
                "The eigensolver's modes do not match their count: round-off is too "
                "large. Use fewer cells of a higher degree.");
          }
      }

      /// From pairs of |shift| (K + shift)⁻¹, those of K that lie above the cut, in
      /// ascending order.
      std::vector<Eigenpair>
      beyond_cut(const std::vector<Eigenpair> &of_inverse) const
      {
        std::vector<Eigenpair> pairs;
        for (const auto &[inverse, vector] : of_inverse)
          {
            double value = std::abs(shift) / inverse - shift;
            // Round-off can turn the least eigenvalues of the inverse negative.
            if (found.empty() && value < -shift)
              value = std::numeric_limits<double>::max();
            if (found.empty() || value > cut)
              pairs.push_back({value, vector});
          }
        std::sort(pairs.begin(), pairs.end(), [](const Eigenpair &a, const Eigenpair &b) {
          return a.value < b.value;
        });
        return pairs;
      }

      /// The last cluster may be incomplete. Drops it, if there is a gap before it.
      bool
      cut_at_gap(std::vector<Eigenpair> &fresh, const std::size_t n_below)
      {
        constexpr double least_gap = 1e-4;
        for (std::size_t n = fresh.size(); n > 1 && n > n_below; --n)
          if (const double gap = fresh[n - 1].value - fresh[n - 2].value;
              gap > least_gap * (std::abs(fresh[n - 1].value) + stiffness.scale))
            {
              cut = fresh[n - 2].value + gap / 2;
              fresh.resize(n - 1);
              return true;
            }
        if (n_below == 0)
          return false;
        cut = -shift;
        fresh.resize(n_below);
        return true;
      }

      const Space        &space;
      Stiffness          &stiffness;
      const Inertia      *inertia;
      std::vector<double> root_mass, inverse_root_mass;

      /// All eigenvalues below the cut.
      std::vector<Eigenpair> found;
      double                 cut   = 0;
      double                 shift = 0;
    };

    /// Membrane forces that balance among themselves leave a tilt without energy, but for
    /// about this share of Stiffness::scale.
    constexpr double round_off_share = 1e-13;

    /// The mode with this @p shape, and with ω² in the place of its frequency.
    Mode
    mode_of(Stiffness &stiffness, Field shape, const bool is_rigid = false)
    {
      normalize_shape(stiffness.dynamics().space, shape);
      Energy       energy;
      const double eigenvalue =
        is_rigid ? stiffness.offset : stiffness.rayleigh_quotient(shape, &energy);
      if (is_rigid || stiffness.is_false_motion(eigenvalue))
        return {stiffness.offset, std::move(shape), {}, true};
      return {eigenvalue,
              std::move(shape),
              energy,
              std::abs(eigenvalue - stiffness.offset) < soft_share * stiffness.scale};
    }

    /// The search cannot tell soft modes apart, nor from rigid motions.
    void
    replace_soft_modes(Stiffness &stiffness, std::vector<Mode> &modes)
    {
      if (!modes[0].is_soft || stiffness.has_false_motions())
        return;

      std::vector<SoftMode> soft;
      for (Field &motion : stiffness.dynamics().rigid_motions())
        soft.push_back({0, std::move(motion)});
      if (soft.size() >= modes.size() || modes[soft.size()].is_soft)
        {
          stiffness.factor_below_spectrum();
          soft = find_soft_modes(stiffness);
        }
      for (std::size_t k = 0; k < std::min(soft.size(), modes.size()); ++k)
        modes[k] = mode_of(stiffness, std::move(soft[k].shape), soft[k].eigenvalue == 0);
    }
  } // namespace

  std::vector<Mode>
  lowest_modes(const Dynamics    &linear,
               const unsigned int count,
               const std::string &if_unstable)
  {
    const Activity activity(concat("finding ", count, " modes"));
    const Space   &space = linear.space;
    Stiffness      stiffness(linear);

    std::vector<Mode> modes;
    for (Eigenpair &pair : SlicedSearch(linear, stiffness).lowest(count))
      {
        Field u = linear.bending->make_field();
        std::copy_n(std::exchange(pair.vector, {}).begin(), space.n_unknowns, u.begin());
        modes.push_back(mode_of(stiffness, std::move(u)));
      }
    replace_soft_modes(stiffness, modes);

    for (Mode &mode : modes)
      {
        // Up to here, Mode::frequency holds ω².
        const double eigenvalue = mode.frequency;
        if (!std::isfinite(eigenvalue))
          throw RunError("The eigensolver gave NaN or infinity");
        if (eigenvalue < -round_off_share * stiffness.scale)
          throw InputError(concat(if_unstable, " A mode has ω² = ", eigenvalue, '.'));
        mode.frequency = std::sqrt(std::max(eigenvalue, 0.));
      }
    std::stable_sort(modes.begin(), modes.end(), [](const Mode &a, const Mode &b) {
      return a.frequency < b.frequency;
    });
    return modes;
  }

  void
  normalize_shape(const Space &space, Field &u)
  {
    // Where a mode is as deep as it is high, round-off must not choose its sign.
    const auto [least, most] = range_of(space, u);
    const bool is_balanced   = std::abs(most + least) < 1e-4 * (most - least);
    bool       upright       = most > -least;
    if (is_balanced)
      {
        Field reference = u;
        space.fill_random(reference.begin(), 0);
        upright = reference * u > 0;
      }
    u /= upright ? 1 : -1;

    // That side's peak, unless the other one is higher between the nodes.
    const double peak = PeakSearch(space).of_field(u.begin()).value;
    u /= is_balanced ? std::abs(peak) : peak;
  }
} // namespace ledg::internal
