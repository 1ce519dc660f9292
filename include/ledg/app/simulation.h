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
  /// A run from C++. It does what the ledg program does, output files included, with a
  /// program's own mesh and classes in the place of some parameters. MPI must be
  /// initialized, and all ranks make the same calls. Failures are an InputError or a
  /// RunError.
  template <int dim>
  class Simulation
  {
  public:
    using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

    /// A run with the mesh of the parameters, on MPI_COMM_WORLD; in 1D, on each rank
    /// alone. The entry Dimension is ignored.
    explicit Simulation(const Parameters &parameters);

    /// A run on the ranks of @p triangulation, which must outlive this object. It may
    /// have hanging nodes. Its edges are called by their boundary ids. Its manifolds and
    /// periodic faces are followed.
    Simulation(const Parameters                 &parameters,
               const dealii::Triangulation<dim> &triangulation);

    ~Simulation();

    /// Takes the place of Equation/Nonlinearity.
    void
    set_nonlinearity(const std::shared_ptr<const Nonlinearity> &nonlinearity);

    /// Takes the place of the flux of the parameters.
    void
    set_flux(const std::shared_ptr<const Flux> &flux);

    /// Takes the place of this @p edge's entry in Boundary/Conditions.
    void
    set_support(const std::string &edge, const std::shared_ptr<const Support> &support);

    /// A quiet run prints only warnings.
    void
    set_quiet(bool quiet);

    /// Runs the analysis. Of a convergence study, this returns the last run.
    Result
    run();

    /// Goes on from the checkpoint in the output directory.
    Result
    resume();

    // The solution, after a run: the state at the end, the equilibrium, or the lowest
    // mode. The element is FE_DGQArbitraryNodes at the Gauss points.

    /// The unknowns of one field.
    const dealii::DoFHandler<dim> &
    dof_handler() const;

    /// The mapping of the cells, which follows curved edges.
    const dealii::Mapping<dim> &
    mapping() const;

    /// The field u.
    const Vector &
    displacement() const;

    /// The field v = u_t.
    const Vector &
    velocity() const;

    /// The field w = Δu.
    const Vector &
    laplacian() const;

  private:
    struct Implementation;
    std::unique_ptr<Implementation> implementation;
  };
} // namespace ledg

#endif
