#include "input/memory.h"

#include "base/collective.h"
#include "base/text.h"
#include "stepping/method.h"

#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#  include <malloc.h>
#endif

#include <cmath>
#include <fstream>
#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    /// This rank's share of its machine, within the limits of its container and its
    /// process.
    double
    bytes_for_this_rank(MPI_Comm communicator)
    {
      double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                     static_cast<double>(sysconf(_SC_PAGESIZE));
      for (const char *file :
           {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
        if (double limit = 0; std::ifstream(file) >> limit)
          bytes = std::min(bytes, limit);

      MPI_Comm machine = MPI_COMM_NULL;
      MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
      bytes /= sum_over_ranks(1, machine);
      MPI_Comm_free(&machine);

      rlimit address_space{};
      getrlimit(RLIMIT_AS, &address_space);
      return std::min(bytes, static_cast<double>(address_space.rlim_cur));
    }

    double
    bytes_per_unknown(const Settings &settings,
                      const double    n_cells,
                      const double    unknowns_per_cell,
                      const bool      with_factors)
    {
      const unsigned int dim = settings.mesh.dim;
      // About 100 bytes for each vertex of a cell, and three states, or six with
      // MatrixFree's geometry.
      const double mesh    = 100. * (1 << dim) / unknowns_per_cell;
      const double vectors = 8. * settings.equation.n_fields() *
                             (settings.mesh.shape == MeshDescription::Shape::box ? 3 : 6);
      if (!with_factors && settings.steps_on_mesh() && settings.initial_mode == 0)
        return mesh + (Method(settings.method).is_explicit() ? 1 : 4) * vectors;

      // With nested dissection, the factors fill in as log N in 2D, and as ∛N in 3D.
      const std::array fill{0., 3 * std::log2(n_cells), 15 * std::cbrt(n_cells)};
      const double     unknowns_on_face =
        std::pow(settings.degree + 1, std::max(dim - 1, 1U));
      return mesh + 2 * vectors + 4 * unknowns_per_cell +
             unknowns_on_face * (20 + fill[dim - 1]);
    }

    const char *
    cause_of_size(const MeshDescription &mesh)
    {
      if (mesh.refinements > 0)
        return "Mesh/Refinements";
      if (mesh.shape == MeshDescription::Shape::file)
        return mesh.file.cell_size ? "Mesh/Cell size" : "Mesh/File";
      return mesh.shape == MeshDescription::Shape::annulus ? "Mesh/Inner radius" :
                                                             "Mesh/Cells";
    }
  } // namespace

  std::function<void(double)>
  size_check(const Settings &settings, MPI_Comm communicator, const bool with_factors)
  {
    const double available =
      sum_over_ranks(bytes_for_this_rank(communicator), communicator);
    return [&settings, available, with_factors](const double n_cells) {
      const double unknowns_per_cell = std::pow(settings.degree + 1, settings.mesh.dim);
      const double needed =
        n_cells * unknowns_per_cell *
        bytes_per_unknown(settings, n_cells, unknowns_per_cell, with_factors);
      const char       *entry = cause_of_size(settings.mesh);
      const std::string size =
        concat(std::setprecision(3), n_cells, " cells of degree ", settings.degree);
      if (needed > available)
        settings.fail(entry,
                      concat(std::setprecision(3),
                             size,
                             " need at least ",
                             needed / 1e9,
                             " GB of memory for this analysis, and there are ",
                             available / 1e9,
                             " GB"));
      if (n_cells * unknowns_per_cell > 1e9)
        settings.fail(
          entry,
          size +
            " have more than 10⁹ unknowns a field, which 32-bit indices cannot count");
    };
  }

  void
  release_freed_memory()
  {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
  }
} // namespace ledg::internal
