#include "terms/foundation.h"

#include "base/collective.h"

namespace ledg::internal
{
  namespace
  {
    class Foundation : public LinearTerm
    {
    public:
      Foundation(const Space &space, WeightedMass stiffness, WeightedMass damping)
        : space(space)
        , stiffness(std::move(stiffness))
        , damping(std::move(damping))
        , varies(on_any_rank(!this->stiffness.nodal.nodal.empty() ||
                               !this->damping.nodal.nodal.empty(),
                             space.communicator))
      {
        const Coefficient &k = this->stiffness.nodal;
        least                = std::numeric_limits<double>::max();
        if (space.n_unknowns > 0)
          least = k.nodal.empty() ? k.uniform :
                                    *std::min_element(k.nodal.begin(), k.nodal.end());
        least = min_over_ranks(least, space.communicator);
      }

      void
      add(const Chunk  &chunk,
          const double  factor,
          const Motion &motion,
          double       *out) override
      {
        if (motion.u != nullptr)
          stiffness.add(space, chunk, factor, motion.u->begin() + chunk.first, out);
        if (motion.v != nullptr)
          damping.add(space, chunk, factor, motion.v->begin() + chunk.first, out);
      }

      void
      add_energy(const Field &u, Energy &energy) override
      {
        if (!varies)
          {
            energy.foundation += least * space.product(u.begin(), u.begin()) / 2;
            return;
          }
        std::vector<double> force(space.n_unknowns);
        for (const Chunk &chunk : space.chunks)
          add(chunk, 1, {&u}, &force[chunk.first]);
        energy.foundation += space.product(u.begin(), force.data()) / 2;
      }

      void
      add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const override
      {
        matrix.add_weighted_mass(space, factors.stiffness, stiffness);
        matrix.add_weighted_mass(space, factors.damping, damping);
      }

      void
      restrain(RigidMotions &motions) const override
      {
        std::vector<std::size_t> nodes;
        for (std::size_t i = 0; i < space.n_unknowns; ++i)
          if (stiffness.nodal[i] != 0 ||
              stiffness.corrections.count(i / space.unknowns_per_cell) > 0)
            nodes.push_back(i);
        motions.hold(nodes);
      }

      std::optional<double>
      as_number(const MatrixFactors &factors) const override
      {
        if (varies)
          return std::nullopt;
        return factors.stiffness * stiffness.nodal.uniform +
               factors.damping * damping.nodal.uniform;
      }

      double
      uniform_stiffness() const override
      {
        return least;
      }

    private:
      const Space &space;
      WeightedMass stiffness, damping;
      bool         varies;
      /// The least k of all ranks.
      double least = 0;
    };
  } // namespace

  std::shared_ptr<LinearTerm>
  make_foundation(const Space &space, WeightedMass stiffness, WeightedMass damping)
  {
    return std::make_shared<Foundation>(space, std::move(stiffness), std::move(damping));
  }
} // namespace ledg::internal
