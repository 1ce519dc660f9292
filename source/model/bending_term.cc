#include "model/bending_term.h"

#include "algebra/box_solver.h"
#include "base/text.h"
#include "input/memory.h"
#include "stepping/method.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    Mesh
    mesh_for(const Settings   &settings,
             const Extensions &extensions,
             MPI_Comm          communicator)
    {
      MeshDescription description = settings.mesh;
      if (!extensions.make_mesh && description.shape == MeshDescription::Shape::box)
        description.box.periodic = periodic_directions(settings);
      Mesh mesh =
        extensions.make_mesh ?
          extensions.make_mesh() :
          make_mesh(description, communicator, size_check(settings, communicator));
      encode_regions(settings, mesh);
      return mesh;
    }

    /// The stencils serve the steps of the biharmonic model on a box. But accurate
    /// solvers need MatrixFree: it forms a spring's jump before it multiplies by the huge
    /// stiffness, and so keeps round-off out of the smooth modes.
    bool
    suits_stencils(const Settings &settings, const Space &space, const Scheme &scheme)
    {
      if (!settings.allows_box_path || !settings.steps_on_mesh() || !space.mesh.box ||
          settings.equation.model != Model::biharmonic ||
          (scheme.moduli && !scheme.moduli->spring_factors.empty()))
        return false;

      // The stencils' round-off in the smooth modes, over the condition number.
      constexpr double round_off = 1e-18;
      const double     condition =
        std::pow(space.diameter * std::pow(space.degree + 1, 2) / space.smallest_cell, 4);
      return Method(settings.method).is_explicit() ||
             round_off * condition < settings.tolerance;
    }
  } // namespace

  // deal.II finds fault with a mesh only when it refines or maps it.
  Space
  space_for(const Settings &settings, const Extensions &extensions, MPI_Comm communicator)
  {
    try
      {
        return {mesh_for(settings, extensions, communicator), settings.degree};
      }
    catch (const dealii::ExceptionBase &error)
      {
        // One rank alone may have met it.
        if (dealii::Utilities::MPI::n_mpi_processes(communicator) > 1)
          throw;
        std::ostringstream reason;
        error.print_info(reason);
        throw InputError("Mesh: deal.II cannot use it. If a curved edge cuts through a "
                         "cell, use smaller cells there. (" +
                         abridged(canonical(reason.str())) + ")");
      }
  }

  std::shared_ptr<const Flux>
  flux_for(const Settings &settings)
  {
    if (settings.flux == "alternating")
      return std::make_shared<AlternatingFlux>();
    if (settings.flux == "central")
      return std::make_shared<CentralFlux>();
    if (settings.flux == "sommerfeld")
      return std::make_shared<SommerfeldFlux>(settings.xi);
    return std::make_shared<GeneralFlux>(settings.alpha, settings.beta, settings.tau);
  }

  // See "Springs" in doc/method.md.
  Stabilization
  stabilization_for(const Settings &settings, const Mesh &mesh)
  {
    if (settings.stabilization)
      return *settings.stabilization;
    if (mesh.box && mesh.edges.empty() && settings.is_transient())
      return Stabilization::none;
    if (mesh.box && settings.degree <= 2)
      return Stabilization::edges;
    if (settings.degree == 1)
      settings.fail(
        "Discretization/Degree",
        "degree 1 does not converge on meshes other than boxes. Use 3 or more.");
    return Stabilization::all;
  }

  std::shared_ptr<Bending>
  bending_for(const Settings &settings, const Space &space, const Scheme &scheme)
  {
    // Only now is it known whether implicit steps need room for factors.
    if (!Method(settings.method).is_explicit() && !suits_box_solver(space, scheme))
      size_check(settings, space.communicator, true)(
        static_cast<double>(space.n_global_cells));

    if (!space.mesh.is_even && (space.dim == 1 || space.mesh.is_periodic))
      return make_tabulated_bending(space, scheme);
    return suits_stencils(settings, space, scheme) ?
             make_box_bending(space, scheme) :
             make_matrix_free_bending(space, scheme);
  }
} // namespace ledg::internal
