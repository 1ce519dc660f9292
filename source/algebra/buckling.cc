#include "algebra/buckling.h"

#include "algebra/eigenvectors.h"
#include "algebra/soft_modes.h"
#include "base/activity.h"
#include "base/arrays.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// A plate is held softly if its lowest eigenvalues lie below this share of the usual
    /// ones.
    constexpr double softness_limit = 1e-3;

    /// Of a search's largest eigenvalue: below this share the others are round-off, or on
    /// soft springs, drowned.
    constexpr double least_share         = 1e-10;
    constexpr double least_share_if_soft = 1e-3;

    /// A mode's energies may give a factor up to so many times its eigenvalue's.
    constexpr double largest_mismatch = 1e3;

    void
    factor_if_stable(const Dynamics &linear, Stiffness &stiffness)
    {
      const std::string unstable =
        "Boundary: the plate is not stable even without tension. Support enough edges or "
        "points, or give a positive Equation/Foundation stiffness.";
      if (!prepare_for_statics(stiffness))
        throw InputError(unstable);

      // Round-off may leave a pivot that is not positive. The lowest mode's energy
      // decides then, for it does not cancel.
      const std::optional<std::size_t> n_negative =
        stiffness.factor(stiffness.offset, false);
      if (n_negative != std::size_t{0} &&
          lowest_modes(linear, 1, unstable)[0].frequency == 0)
        throw InputError(unstable);
      if (!n_negative)
        throw RunError(
          "Round-off ruins the sparse solver: for cells this small, the plate is "
          "held too softly. Use fewer cells, or stiffer supports.");
    }
  } // namespace

  // With T for the tension's stiffness, the eigenvalues of -K⁻¹ T are the factors'
  // inverses. It is symmetric in the product that K gives.
  std::vector<BucklingMode>
  buckling_modes(const Dynamics                    &linear,
                 const std::shared_ptr<LinearTerm> &tension,
                 const unsigned int                 count)
  {
    const Activity activity("finding the buckling loads");
    const Space   &space = linear.space;
    Stiffness      stiffness(linear);
    factor_if_stable(linear, stiffness);

    const Dynamics geometric(linear.equation, linear.bending, {{tension}, {}, {}});
    Field          in       = linear.bending->make_field();
    Field          out      = in;
    const auto     for_each = [&](const std::vector<double *> &fields,
                              const std::function<void()> &apply) {
      for (double *x : fields)
        {
          std::copy_n(x, space.n_unknowns, in.begin());
          out = 0;
          apply();
          std::copy_n(out.begin(), space.n_unknowns, x);
        }
    };

    // The modes that are found are projected out in the product that T gives, which has
    // less round-off than K's.
    std::vector<BucklingMode> modes;
    std::vector<Field>        duals;
    const auto                deflate = [&](const std::vector<double *> &fields) {
      for (double *x : fields)
        for (std::size_t k = 0; k < modes.size(); ++k)
          add_multiple(-space.product(duals[k].begin(), x),
                       modes[k].shape.begin(),
                       space.n_unknowns,
                       x);
    };
    const BlockMap map = [&](const std::vector<double *> &fields) {
      deflate(fields);
      for_each(fields, [&] {
        geometric.add_linear_terms(-1 / linear.equation.density, {&in}, out);
      });
      stiffness.invert(fields);
      deflate(fields);
    };
    const BlockMap metric = [&](const std::vector<double *> &fields) {
      for_each(fields, [&] {
        stiffness.apply(in, stiffness.offset, out);
        for (const Chunk &chunk : space.chunks)
          multiply_by(space.mass(chunk), chunk.size, out.begin() + chunk.first);
      });
    };

    // A plate on soft springs tips over at tiny factors, whose inverses drown the others.
    // Those take another search.
    const bool   is_soft    = stiffness.small_shift() < softness_limit * stiffness.scale;
    const int    n_searches = is_soft ? 3 : 1;
    const double trusted_share = is_soft ? least_share_if_soft : least_share;
    for (int round = 0; round < n_searches && modes.size() < count; ++round)
      {
        Eigenvectors search(space, map, metric);
        search.find(count - modes.size());
        for (const auto &[value, vector] : search.pairs)
          if (modes.size() < count &&
              value > trusted_share * std::abs(search.pairs[0].value))
            {
              std::copy(vector.begin(), vector.end(), in.begin());
              normalize_shape(space, in);
              Energy stored;
              Energy released;
              stiffness.rayleigh_quotient(in, &stored);
              tension->add_energy(in, released);
              // Round-off can make an eigenvalue of a translation, on which T does no
              // work. Its energies then give a factor far above the eigenvalue's.
              const double factor = -stored.total() / released.total();
              if (!(factor > 0 && factor * value < largest_mismatch))
                continue;

              modes.push_back({factor, in, stored});
              Field &dual = duals.emplace_back(linear.bending->make_field());
              geometric.add_linear_terms(1, {&in}, dual);
              dual /= space.product(dual.begin(), in.begin());
            }
      }
    std::stable_sort(
      modes.begin(), modes.end(), [](const BucklingMode &a, const BucklingMode &b) {
        return a.factor < b.factor;
      });
    return modes;
  }
} // namespace ledg::internal
