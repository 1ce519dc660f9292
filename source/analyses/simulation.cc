#include "analyses/study.h"
#include "base/versions.h"
#include "space/grid.h"

#include <ledg/app/simulation.h>
#include <ledg/base/errors.h>

namespace ledg
{
  using namespace internal;

  template <int dim>
  struct Simulation<dim>::Implementation
  {
    Result
    carry_out(const Study::Task task)
    {
      solved = false;
      study.emplace(parameters, extensions, communicator, quiet);
      Result result = study->carry_out(task).back();
      solved        = true;
      return result;
    }

    const Study &
    finished() const
    {
      if (!solved)
        throw RunError("The simulation has no solution until a run has finished");
      return *study;
    }

    const Grid<dim> &
    grid() const
    {
      return *std::get<dim - 1>(finished().problem->space.grid);
    }

    Parameters           parameters;
    Extensions           extensions;
    MPI_Comm             communicator = dim == 1 ? MPI_COMM_SELF : MPI_COMM_WORLD;
    bool                 quiet        = false;
    std::optional<Study> study;
    bool                 solved = false;
  };

  template <int dim>
  Simulation<dim>::Simulation(const Parameters &parameters)
    : implementation(std::make_unique<Implementation>())
  {
    if (!dealii::Utilities::MPI::job_supports_mpi())
      throw RunError(
        "ledg needs MPI: create a dealii::Utilities::MPI::MPI_InitFinalize first");
    implementation->parameters = parameters;
    implementation->parameters.set("Dimension", std::to_string(dim));
  }

  template <int dim>
  Simulation<dim>::Simulation(const Parameters                 &parameters,
                              const dealii::Triangulation<dim> &triangulation)
    : Simulation(parameters)
  {
    const TriangulationPointer<dim> borrowed(&triangulation,
                                             [](const auto * /*triangulation*/) {});
    implementation->extensions.make_mesh = [borrowed] {
      return survey<dim>(borrowed, {});
    };
    implementation->communicator = communicator_of(triangulation);
  }

  template <int dim>
  Simulation<dim>::~Simulation() = default;

  template <int dim>
  void
  Simulation<dim>::set_nonlinearity(
    const std::shared_ptr<const Nonlinearity> &nonlinearity)
  {
    implementation->extensions.nonlinearity = nonlinearity;
  }

  template <int dim>
  void
  Simulation<dim>::set_flux(const std::shared_ptr<const Flux> &flux)
  {
    implementation->extensions.flux = flux;
  }

  template <int dim>
  void
  Simulation<dim>::set_support(const std::string                    &edge,
                               const std::shared_ptr<const Support> &support)
  {
    if (support)
      implementation->extensions.supports[edge] = support;
    else
      implementation->extensions.supports.erase(edge);
  }

  template <int dim>
  void
  Simulation<dim>::set_quiet(const bool quiet)
  {
    implementation->quiet = quiet;
  }

  template <int dim>
  Result
  Simulation<dim>::run()
  {
    return implementation->carry_out(Study::Task::run);
  }

  template <int dim>
  Result
  Simulation<dim>::resume()
  {
    return implementation->carry_out(Study::Task::resume);
  }

  template <int dim>
  const dealii::DoFHandler<dim> &
  Simulation<dim>::dof_handler() const
  {
    return implementation->grid().dofs;
  }

  template <int dim>
  const dealii::Mapping<dim> &
  Simulation<dim>::mapping() const
  {
    return *implementation->grid().mapping;
  }

  template <int dim>
  const typename Simulation<dim>::Vector &
  Simulation<dim>::displacement() const
  {
    return implementation->finished().analysis->state.block(field::u);
  }

  template <int dim>
  const typename Simulation<dim>::Vector &
  Simulation<dim>::velocity() const
  {
    return implementation->finished().analysis->state.block(field::v);
  }

  template <int dim>
  const typename Simulation<dim>::Vector &
  Simulation<dim>::laplacian() const
  {
    return implementation->finished().analysis->state.block(field::w);
  }

  template class Simulation<1>;
  template class Simulation<2>;
  template class Simulation<3>;
} // namespace ledg
