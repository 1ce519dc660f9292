#include "modal/modal_potential.h"

#include "base/arrays.h"

namespace ledg::internal
{
  namespace
  {
    class Projected : public ModalPotential
    {
    public:
      Projected(const ModalBasis                     &basis,
                ModalLoads                           &loads,
                const std::shared_ptr<NonlinearTerm> &term)
        : basis(basis)
        , loads(loads)
        , own(basis.linear.equation,
              basis.linear.bending,
              {{term->linearized(nullptr, 1)}, {term}, {}})
      {}

      // The modes have the term's slope at 0 already.
      double
      add_gradient(const double               time,
                   const std::vector<double> &q,
                   std::vector<double>       &gradient) override
      {
        Field u = basis.field_of(q);
        if (loads.moves_supports)
          u += loads.field(time, 0);
        Field force = own.bending->make_field();
        own.add_nonlinear_terms(1, {NonlinearArgument::Kind::value, time, &u}, force);
        own.add_linear_terms(-1, {&u}, force);
        add_multiple(1, basis.forces(force.begin()).data(), q.size(), gradient.data());

        Energy whole;
        Energy quadratic;
        own.terms.nonlinear[0]->add_energy(time, u, whole);
        own.terms.linear[0]->add_energy(u, quadratic);
        part = whole.stretching != 0 ? &Energy::stretching : part;
        return (whole.total() - quadratic.total()) / own.equation.density;
      }

    private:
      const ModalBasis &basis;
      ModalLoads       &loads;
      Dynamics          own;
    };
  } // namespace

  std::shared_ptr<ModalPotential>
  make_projected_potential(const ModalBasis                     &basis,
                           ModalLoads                           &loads,
                           const std::shared_ptr<NonlinearTerm> &term)
  {
    return std::make_shared<Projected>(basis, loads, term);
  }
} // namespace ledg::internal
