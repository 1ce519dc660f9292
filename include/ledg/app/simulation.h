#ifndef ledg_app_simulation_h
#define ledg_app_simulation_h

#include <ledg/app/parameters.h>
#include <ledg/output/result.h>
#include <ledg/problem/nonlinearity.h>
#include <ledg/scheme/flux.h>
#include <ledg/scheme/support.h>

#include <deal.II/dofs/dof_handler.h>

#include <deal.II/fe/mapping.h>

#include <deal.II/grid/tria.h>

#include <deal.II/lac/la_parallel_vector.h>

#include <memory>

namespace ledg
{
  /// Does what the ledg program does, output files included, with a program's own mesh
  /// and classes in the place of some parameters. MPI must be initialized, and all ranks
  /// make the same calls. Failures are an InputError or a RunError.
  template <int dim>
  class Simulation
  {
  public:
    using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

    /// With the mesh of the parameters, on MPI_COMM_WORLD; in 1D, on each rank alone. The
    /// entry Dimension is ignored.
    explicit Simulation(const Parameters &parameters);

    /// On the ranks of @p triangulation, which must outlive this object, and have no
    /// hanging nodes. Its edges are called by their boundary ids. Its manifolds and
    /// periodic faces are followed.
    Simulation(const Parameters                 &parameters,
               const dealii::Triangulation<dim> &triangulation);

    ~Simulation();

    void
    set_nonlinearity(const std::shared_ptr<const Nonlinearity> &nonlinearity);

    void
    set_flux(const std::shared_ptr<const Flux> &flux);

    void
    set_support(const std::string &edge, const std::shared_ptr<const Support> &support);

    /// Prints only warnings.
    void
    set_quiet(bool quiet);

    /// Of a convergence study, this returns the last run.
    Result
    run();

    /// Goes on from the checkpoint in the output directory.
    Result
    resume();

    // The solution, after a run: the state at the end, the equilibrium, or the lowest
    // mode. The element is FE_DGQArbitraryNodes at the Gauss points.

    const dealii::DoFHandler<dim> &
    dof_handler() const;

    const dealii::Mapping<dim> &
    mapping() const;

    const Vector &
    displacement() const;

    const Vector &
    velocity() const;

    const Vector &
    laplacian() const;

  private:
    struct Implementation;
    std::unique_ptr<Implementation> implementation;
  };
} // namespace ledg

#endif
