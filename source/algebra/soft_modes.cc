#include "algebra/soft_modes.h"

#include "space/small_matrices.h"

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    /// Each round shrinks the modes that bend tenfold or more, beside a soft one. So many
    /// bring one to light in a random field.
    constexpr unsigned int rounds_to_show = 5;
    constexpr unsigned int most_rounds    = 60;

    /// The best approximations to modes within the span of a @p block, at right angles
    /// to the @p rigid motions, in ascending order.
    void
    rayleigh_ritz(Stiffness                &stiffness,
                  const std::vector<Field> &rigid,
                  std::vector<SoftMode>    &block)
    {
      const Dynamics    &linear = stiffness.dynamics();
      const std::size_t  n      = block.size();
      std::vector<Field> basis  = rigid;
      for (std::size_t k = 0; k < n; ++k)
        {
          Field &u = block[k].shape;
          linear.remove(basis, u);
          basis.push_back(u /= std::sqrt(linear.product(u, u)));
        }
      const Field *fields = &basis[rigid.size()];

      std::vector<double> matrix;
      Field               force = fields[0];
      for (std::size_t i = 0; i < n; ++i)
        {
          stiffness.apply(fields[i], 0, force);
          for (std::size_t j = 0; j < n; ++j)
            matrix.push_back(linear.space.product(fields[j].begin(), force.begin()));
        }

      const auto [values, vectors] = eigensystem(matrix);
      for (std::size_t k = 0; k < n; ++k)
        {
          block[k].eigenvalue = values[k];
          block[k].shape      = 0;
          for (std::size_t j = 0; j < n; ++j)
            block[k].shape.add(vectors[k * n + j], fields[j]);
        }
    }

    /// One step of inverse iteration, as a correction. Returns the size of that.
    double
    improve(Stiffness &stiffness, const std::vector<Field> &rigid, SoftMode &mode)
    {
      const Dynamics &linear     = stiffness.dynamics();
      Field           correction = mode.shape;
      stiffness.apply(mode.shape, -mode.eigenvalue, correction);
      stiffness.invert(correction, stiffness.scale);
      linear.remove(rigid, correction);
      mode.shape -= correction;
      return std::sqrt(linear.product(correction, correction));
    }

    /// The soft modes that are not @p rigid, by subspace iteration in a block that grows
    /// until its last member is not soft.
    std::vector<SoftMode>
    iterate(Stiffness &stiffness, const std::vector<Field> &rigid)
    {
      const Space          &space = stiffness.dynamics().space;
      const double          limit = soft_share * stiffness.scale;
      std::vector<SoftMode> block;
      std::size_t           n_soft = 0;
      while (n_soft == block.size() &&
             rigid.size() + block.size() < space.n_global_unknowns)
        {
          const std::size_t size = std::min(block.empty() ? 1 : block.size() + 3,
                                            space.n_global_unknowns - rigid.size());
          while (block.size() < size)
            {
              block.push_back({0, stiffness.dynamics().bending->make_field()});
              space.fill_random(block.back().shape.begin(), block.size());
            }
          rayleigh_ritz(stiffness, rigid, block);

          double previous = HUGE_VAL;
          for (unsigned int round = 1; round <= most_rounds; ++round)
            {
              double change = 0;
              for (SoftMode &mode : block)
                if (const double length = improve(stiffness, rigid, mode);
                    mode.eigenvalue < limit)
                  change = std::max(change, length);
              rayleigh_ritz(stiffness, rigid, block);

              // Under this much compression, the caller finds the plate unstable.
              if (block[0].eigenvalue < -limit)
                return {};
              n_soft =
                std::count_if(block.begin(), block.end(), [&](const SoftMode &mode) {
                  return mode.eigenvalue < limit;
                });
              // It is at round-off, or small and no longer shrinking.
              const bool has_settled =
                change < 1e-13 || (change > 0.9 * previous && change < 1e-6);
              if (round >= rounds_to_show &&
                  (n_soft == size || n_soft == 0 || (change > 0 && has_settled)))
                break;
              previous = change > 0 ? change : HUGE_VAL;
            }
        }

      // Among themselves, they are free of the others' round-off.
      block.resize(n_soft);
      if (n_soft > 0)
        rayleigh_ritz(stiffness, rigid, block);
      return block;
    }

    /// Inverse iteration finds a motion without energy within a few rounds.
    bool
    shows_false_motion(Stiffness &stiffness)
    {
      Field motion = stiffness.dynamics().bending->make_field();
      stiffness.dynamics().space.fill_random(motion.begin(), 0);
      for (unsigned int round = 0; round <= rounds_to_show; ++round)
        {
          stiffness.invert(motion, stiffness.scale);
          motion /= motion.l2_norm();
        }
      return stiffness.is_false_motion(stiffness.rayleigh_quotient(motion));
    }
  } // namespace

  std::vector<SoftMode>
  find_soft_modes(Stiffness &stiffness)
  {
    const std::vector<Field> rigid = stiffness.dynamics().rigid_motions();
    std::vector<SoftMode>    modes = iterate(stiffness, rigid);
    for (auto motion = rigid.rbegin(); motion != rigid.rend(); ++motion)
      modes.insert(modes.begin(), {0, *motion});
    return modes;
  }

  bool
  prepare_for_statics(Stiffness &stiffness)
  {
    bool is_held = true;
    if (stiffness.offset >= 0 && stiffness.offset < soft_share * stiffness.scale)
      {
        stiffness.factor_below_spectrum();
        if (stiffness.has_false_motions())
          return stiffness.offset > 0 || !shows_false_motion(stiffness);

        std::vector<SoftMode> modes = find_soft_modes(stiffness);
        if (modes.empty())
          return true;
        is_held = stiffness.offset > 0 || modes[0].eigenvalue != 0;
        stiffness.set_soft_modes(std::move(modes));
      }
    stiffness.factor_as_preconditioner();
    return is_held;
  }
} // namespace ledg::internal
