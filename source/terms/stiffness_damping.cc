#include "terms/stiffness_damping.h"

#include "base/arrays.h"

namespace ledg::internal
{
  namespace
  {
    class StiffnessDamping : public LinearTerm
    {
    public:
      explicit StiffnessDamping(const Dynamics &linear)
        : elastic(linear.linear_part())
        , beta(linear.equation.stiffness_damping)
        , work(linear.bending->make_state())
        , force(linear.bending->make_field())
      {}

      // It prepares the other terms anew, and so must come before them in the list.
      void
      prepare(const Motion &motion) override
      {
        if (motion.v != nullptr)
          elastic.elastic_force(*motion.v, work, force);
      }

      void
      add(const Chunk  &chunk,
          const double  factor,
          const Motion &motion,
          double       *out) override
      {
        if (motion.v != nullptr)
          add_multiple(factor * beta * elastic.equation.density,
                       force.begin() + chunk.first,
                       chunk.size,
                       out);
      }

      void
      add_energy(const Field & /*u*/, Energy & /*energy*/) override
      {}

      void
      add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const override
      {
        matrix.bending += beta * factors.damping * elastic.equation.density;
        for (const auto &term : elastic.terms.linear)
          term->add_to(matrix, {beta * factors.damping});
      }

      void
      restrain(RigidMotions & /*motions*/) const override
      {}

      std::optional<double>
      as_number(const MatrixFactors &factors) const override
      {
        return factors.damping == 0 ? std::optional(0.) : std::nullopt;
      }

    private:
      Dynamics elastic;
      double   beta;
      State    work;
      Field    force;
    };
  } // namespace

  std::shared_ptr<LinearTerm>
  make_stiffness_damping(const Dynamics &elastic)
  {
    return std::make_shared<StiffnessDamping>(elastic);
  }
} // namespace ledg::internal
