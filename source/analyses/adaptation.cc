#include "analyses/adaptation.h"

#include "base/text.h"
#include "mesh/faces.h"
#include "space/grid.h"
#include "space/sizes.h"

#include <ledg/base/errors.h>

#include <boost/serialization/vector.hpp>

#include <iomanip>

namespace ledg::internal
{
  namespace
  {
    /// Adds the keys of all ranks. Returns whether there are any.
    bool
    add_keys(const std::vector<std::uint64_t> &own,
             MPI_Comm                          communicator,
             Adaptation                       &adaptation)
    {
      bool any = false;
      for (const auto &keys : dealii::Utilities::MPI::all_gather(communicator, own))
        {
          adaptation.refined.insert(keys.begin(), keys.end());
          any |= !keys.empty();
        }
      return any;
    }

    /// Refines until no jump of the material has a hanging node.
    std::unique_ptr<Setup>
    set_up_evenly(const Parameters &parameters,
                  Extensions       &extensions,
                  MPI_Comm          communicator)
    {
      for (;;)
        {
          auto setup = std::make_unique<Setup>(parameters, extensions, communicator);
          if (!setup->fabric.moduli || !add_keys(setup->fabric.moduli->too_coarse,
                                                 communicator,
                                                 extensions.adaptation))
            return setup;
        }
    }

    /// The share above which cells hold this part of the error. Steps of a fixed ratio
    /// keep equal cells together, on any number of ranks.
    double
    threshold_for(const std::vector<double> &shares,
                  const double               part,
                  MPI_Comm                   communicator)
    {
      const auto above = [&](const double threshold) {
        return sum_over_ranks(std::accumulate(shares.begin(),
                                              shares.end(),
                                              0.,
                                              [&](const double sum, const double share) {
                                                return sum +
                                                       (share >= threshold ? share : 0);
                                              }),
                              communicator);
      };
      const double total     = above(0);
      double       threshold = 0.93 * total;
      while (above(threshold) < part * total)
        threshold /= 1.7;
      return threshold;
    }

    /// Where the error is spread over smooth cells, a higher degree is cheaper than more
    /// of them. Returns false if nothing can be refined.
    bool
    improve(const Setup    &setup,
            const Estimate &estimate,
            const bool      chooses_degree,
            Adaptation     &adaptation)
    {
      const Space &space     = setup.space;
      const double threshold = threshold_for(estimate.shares, 0.8, space.communicator);
      double       n_smooth  = 0;
      for (std::size_t c = 0; c < estimate.shares.size(); ++c)
        n_smooth += estimate.shares[c] >= threshold && !estimate.is_singular[c] ? 1 : 0;
      const bool raises = chooses_degree && space.degree < max_degree &&
                          sum_over_ranks(n_smooth, space.communicator) >
                            0.2 * static_cast<double>(space.n_global_cells);
      adaptation.degree = space.degree + (raises ? 1 : 0);

      std::vector<std::uint64_t> keys;
      space.visit([&](const auto &grid) {
        const double key_bits = 58 - std::log2(grid.dofs.get_triangulation().n_cells(0));
        for (std::size_t c = 0; c < grid.cells.size(); ++c)
          if (const int level = grid.cells[c]->level() + 1;
              estimate.shares[c] >= threshold && (!raises || estimate.is_singular[c]) &&
              level * space.dim < key_bits && level < (space.dim < 3 ? 28 : 17))
            keys.push_back(cell_key(*grid.cells[c]));
      });
      return add_keys(keys, space.communicator, adaptation) || raises;
    }
  } // namespace

  Adaptation
  adapt(Parameters                parameters,
        Extensions                extensions,
        MPI_Comm                  communicator,
        const Console            &console,
        std::vector<std::string> &warnings)
  {
    const Settings settings(parameters);
    const double   target = settings.accuracy.value_or(1);
    if (extensions.make_mesh)
      settings.fail("Discretization/Accuracy",
                    "a program's own triangulation cannot be refined. Use auto.");
    if (settings.analysis == Settings::Analysis::transient)
      parameters.set("Analysis", "modes");
    const bool chooses_degree =
      settings.defaults.count("Discretization/Degree") > 0 && !settings.quadrature_points;

    // There must be enough unknowns for the modes.
    extensions.adaptation = {chooses_degree ? 4 : settings.degree, {}};
    const double n_needed = settings.analysis == Settings::Analysis::statics ||
                                settings.analysis == Settings::Analysis::harmonic ?
                              0 :
                              4. * settings.n_modes;

    Adaptation  best  = extensions.adaptation;
    double      least = HUGE_VAL;
    std::string obstacle;
    for (unsigned int n_idle = 0; obstacle.empty();)
      try
        {
          const std::unique_ptr<Setup> setup =
            set_up_evenly(parameters, extensions, communicator);
          if (static_cast<double>(setup->space.n_global_unknowns) < n_needed)
            {
              std::vector<std::uint64_t> all;
              setup->space.visit([&](const auto &grid) {
                for (const auto &cell : grid.cells)
                  all.push_back(cell_key(*cell));
              });
              add_keys(all, communicator, extensions.adaptation);
              continue;
            }
          const std::unique_ptr<Analysis> analysis = make_analysis(*setup);
          analysis->model_error.is_wanted          = false;
          Result result;
          analysis->solve({}, Console(communicator, true), result);
          const double error = result.estimated_error.value_or(0);
          console.item("Refining",
                       concat(setup->space.n_global_cells,
                              " cells of degree ",
                              setup->space.degree,
                              ": error ",
                              std::setprecision(2),
                              error));

          n_idle = error < 0.97 * least ? 0 : n_idle + 1;
          if (error < least)
            std::tie(best, least) = std::pair(extensions.adaptation, error);
          // The margin allows for an estimate on the low side.
          if (error <= 0.7 * target)
            return best;
          if (analysis->estimate.of_geometry > std::max(0.9 * target, 0.7 * error))
            obstacle = "The mesh file's curves are not exact enough.";
          else if (n_idle == 5 || error < 2e-11)
            obstacle = "Smaller cells gain nothing more, because of round-off.";
          else if (setup->space.n_global_unknowns > 600000)
            obstacle = "It would take about a million unknowns or more. To go on, start "
                       "from a finer mesh.";
          else if (!improve(
                     *setup, analysis->estimate, chooses_degree, extensions.adaptation))
            obstacle = "The cells cannot become smaller.";
        }
      catch (const std::runtime_error &error)
        {
          if (std::isinf(least))
            throw;
          obstacle = concat("A finer mesh fails: ", error.what());
        }
    if (least > target)
      warnings.push_back(concat(settings.places.at("Discretization/Accuracy"),
                                " is not met: the refinement reached ",
                                std::setprecision(2),
                                least,
                                ". ",
                                obstacle));
    return best;
  }
} // namespace ledg::internal
