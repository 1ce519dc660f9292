#include "terms/damper.h"

namespace ledg::internal
{
  namespace
  {
    class Damper : public LinearTerm
    {
    public:
      explicit Damper(std::shared_ptr<LinearTerm> spring)
        : spring(std::move(spring))
      {}

      void
      prepare(const Motion &motion) override
      {
        spring->prepare({motion.v});
      }

      void
      add(const Chunk  &chunk,
          const double  factor,
          const Motion &motion,
          double       *out) override
      {
        spring->add(chunk, factor, {motion.v}, out);
      }

      void
      add_energy(const Field & /*u*/, Energy & /*energy*/) override
      {}

      void
      add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const override
      {
        spring->add_to(matrix, {factors.damping});
      }

      void
      restrain(RigidMotions & /*motions*/) const override
      {}

      void
      add_reactions(const Motion &motion, NamedForces &reactions) const override
      {
        spring->add_reactions({motion.v}, reactions);
      }

    private:
      std::shared_ptr<LinearTerm> spring;
    };
  } // namespace

  std::shared_ptr<LinearTerm>
  make_damper(std::shared_ptr<LinearTerm> spring)
  {
    return std::make_shared<Damper>(std::move(spring));
  }
} // namespace ledg::internal
