#include "terms/foundation.h"

#include "base/arrays.h"
#include "base/collective.h"

namespace ledg::internal
{
  namespace
  {
    class Foundation : public LinearTerm
    {
    public:
      Foundation(const Space &space, Coefficient stiffness, Coefficient damping)
        : space(space)
        , stiffness(std::move(stiffness))
        , damping(std::move(damping))
        , varies(
            on_any_rank(!this->stiffness.nodal.empty() || !this->damping.nodal.empty(),
                        space.communicator))
      {
        const std::vector<double> &k = this->stiffness.nodal;
        least = !k.empty()           ? *std::min_element(k.begin(), k.end()) :
                space.n_unknowns > 0 ? this->stiffness.uniform :
                                       std::numeric_limits<double>::max();
        least = -max_over_ranks(-least, space.communicator);
      }

      void
      add(const Chunk  &chunk,
          const double  factor,
          const Motion &motion,
          double       *out) override
      {
        add_product(stiffness, motion.u, chunk, factor, out);
        add_product(damping, motion.v, chunk, factor, out);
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
      add_to(Matrix &matrix, const Shares &shares) const override
      {
        for (const auto &[c, share] :
             {std::pair(&stiffness, shares.stiffness), {&damping, shares.damping}})
          if (c->nodal.empty())
            matrix.add_diagonal(share * c->uniform, nullptr);
          else
            matrix.add_diagonal(share, c->nodal.data());
      }

      std::optional<double>
      as_number(const Shares &shares) const override
      {
        if (varies)
          return std::nullopt;
        return shares.stiffness * stiffness.uniform + shares.damping * damping.uniform;
      }

      double
      uniform_stiffness() const override
      {
        return least;
      }

    private:
      static void
      add_product(const Coefficient &c,
                  const Field       *field,
                  const Chunk       &chunk,
                  const double       factor,
                  double            *out)
      {
        if (field == nullptr)
          return;
        const double *values = field->begin() + chunk.first;
        if (!c.nodal.empty())
          {
            const double *nodal = &c.nodal[chunk.first];
#pragma omp simd
            for (std::size_t i = 0; i < chunk.size; ++i)
              out[i] += factor * nodal[i] * values[i];
          }
        else if (c.uniform != 0)
          add_multiple(factor * c.uniform, values, chunk.size, out);
      }

      const Space &space;
      Coefficient  stiffness, damping;
      bool         varies;
      double       least = 0;
    };
  } // namespace

  std::shared_ptr<LinearTerm>
  make_foundation(const Space &space, Coefficient stiffness, Coefficient damping)
  {
    return std::make_shared<Foundation>(space, std::move(stiffness), std::move(damping));
  }
} // namespace ledg::internal
