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

    /// The eigenproblem of -K⁻¹ T, for the tension's stiffness T. Its eigenvalues are the
    /// inverses of the buckling factors. It is symmetric in the product that K gives.
    class BucklingProblem
    {
    public:
      BucklingProblem(const Dynamics &linear, const std::shared_ptr<LinearTerm> &tension)
        : space(linear.space)
        , tension(tension)
        , stiffness(linear)
        , geometric(linear.equation, linear.bending, {{tension}, {}, {}})
        , in(linear.bending->make_field())
        , out(in)
      {
        factor_if_stable(linear, stiffness);
      }

      bool
      is_held_softly() const
      {
        return stiffness.small_shift() < softness_limit * stiffness.scale;
      }

      /// One search for the modes that are missing from @p count. It trusts only
      /// eigenvalues above a @p share of the largest.
      void
      search(const std::size_t count, const double share)
      {
        Eigenvectors eigenvectors(
          space,
          [&](const Fields &fields) { apply(fields); },
          [&](const Fields &fields) { apply_metric(fields); });
        eigenvectors.find(count - modes.size());
        for (const Eigenpair &pair : eigenvectors.pairs)
          if (modes.size() < count &&
              pair.value > share * std::abs(eigenvectors.pairs[0].value))
            add_mode(pair);
      }

      /// The modes found so far.
      std::vector<BucklingMode> modes;

    private:
      using Fields = std::vector<double *>;

      /// x ← -K⁻¹ T x, without the modes that are found.
      void
      apply(const Fields &fields)
      {
        deflate(fields);
        transform(fields, [&] {
          geometric.add_linear_terms(-1 / geometric.equation.density, {&in}, out);
        });
        stiffness.invert(fields);
        deflate(fields);
      }

      /// x ← M K x, for the mass matrix M.
      void
      apply_metric(const Fields &fields)
      {
        transform(fields, [&] {
          stiffness.apply(in, stiffness.offset, out);
          for (const Chunk &chunk : space.chunks)
            multiply_by(space.mass(chunk), chunk.size, out.begin() + chunk.first);
        });
      }

      /// Replaces each field by the `out` that @p compute makes of it as `in`.
      void
      transform(const Fields &fields, const std::function<void()> &compute)
      {
        for (double *x : fields)
          {
            std::copy_n(x, space.n_unknowns, in.begin());
            out = 0;
            compute();
            std::copy_n(out.begin(), space.n_unknowns, x);
          }
      }

      /// Projects out the modes that are found, in the product that T gives, which has
      /// less round-off than K's.
      void
      deflate(const Fields &fields) const
      {
        for (double *x : fields)
          for (std::size_t k = 0; k < modes.size(); ++k)
            add_multiple(-space.product(duals[k].begin(), x),
                         modes[k].shape.begin(),
                         space.n_unknowns,
                         x);
      }

      /// Keeps an eigenvector, with the factor from its energies.
      void
      add_mode(const Eigenpair &pair)
      {
        std::copy(pair.vector.begin(), pair.vector.end(), in.begin());
        normalize_shape(space, in);
        Energy stored;
        Energy released;
        stiffness.rayleigh_quotient(in, &stored);
        tension->add_energy(in, released);
        // Round-off can make an eigenvalue of a translation, on which T does no work. Its
        // energies then give a factor far above the eigenvalue's.
        const double factor = -stored.total() / released.total();
        if (!(factor > 0 && factor * pair.value < largest_mismatch))
          return;

        modes.push_back({factor, in, stored});
        Field &dual = duals.emplace_back(geometric.bending->make_field());
        geometric.add_linear_terms(1, {&in}, dual);
        dual /= space.product(dual.begin(), in.begin());
      }

      const Space                      &space;
      const std::shared_ptr<LinearTerm> tension;
      Stiffness                         stiffness;
      /// The equation with the tension as its only term.
      const Dynamics geometric;
      /// T φ / (φ · T φ) for each mode φ.
      std::vector<Field> duals;
      Field              in, out;
    };
  } // namespace

  std::vector<BucklingMode>
  buckling_modes(const Dynamics                    &linear,
                 const std::shared_ptr<LinearTerm> &tension,
                 const unsigned int                 count)
  {
    const Activity             activity("finding the buckling loads");
    BucklingProblem            problem(linear, tension);
    std::vector<BucklingMode> &modes = problem.modes;

    // A plate on soft springs tips over at tiny factors, whose inverses drown the others.
    // Those take another search.
    const bool is_soft    = problem.is_held_softly();
    const int  n_searches = is_soft ? 3 : 1;
    for (int round = 0; round < n_searches && modes.size() < count; ++round)
      problem.search(count, is_soft ? least_share_if_soft : least_share);

    std::stable_sort(
      modes.begin(), modes.end(), [](const BucklingMode &a, const BucklingMode &b) {
        return a.factor < b.factor;
      });
    return std::move(modes);
  }
} // namespace ledg::internal
