#include "analyses/setup.h"

#include "algebra/box_solver.h"
#include "algebra/modes.h"
#include "base/collective.h"
#include "base/text.h"
#include "base/work.h"
#include "input/memory.h"
#include "model/loaded_edges.h"
#include "postprocess/edge_breaks.h"
#include "postprocess/l2_errors.h"
#include "space/costs.h"
#include "space/sampler.h"
#include "stepping/method.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  Setup::Setup(const Parameters &parameters,
               const Extensions &extensions,
               MPI_Comm          communicator,
               const Variant    &variant)
    : variant(variant)
    , problem(
        parameters, extensions, communicator, variant.discretization, variant.adjust)
  {}

  Row
  Setup::sample(const double               time,
                const Snapshot            &snapshot,
                const Energy              &energy,
                const Field               *acceleration,
                const std::vector<double> &filtered) const
  {
    const State &state = snapshot.state();
    Row          row   = energy_columns(time, energy);
    for (const auto &[name, norm] :
         l2_errors(settings, structure.fine_quadrature, time, state))
      row.emplace_back("error_" + name, norm);
    add_probe_columns(
      "probe", postprocessor.probes.read(state.block(field::u).begin()), row);
    add_probe_columns("filtered", filtered, row);
    for (const auto &[name, values] :
         postprocessor.at_probes(time, snapshot, acceleration))
      add_probe_columns(name, values, row);
    add_optional_energies(energy, row);
    return row;
  }

  void
  Setup::add_optional_energies(const Energy &energy, Row &row) const
  {
    if (structure.tension)
      row.emplace_back("tension", energy.tension);
    if (structure.has_mounts)
      row.emplace_back("mounts", energy.mounts);
    if (structure.stretching)
      row.emplace_back("stretching", energy.stretching);
  }

  std::optional<Frames>
  Setup::frames_in(const std::filesystem::path &directory) const
  {
    if (settings.n_frames == 0 || directory.empty())
      return std::nullopt;
    return Frames(space, postprocessor.resultants, directory, settings.high_order_cells);
  }

  CsvTable
  Setup::table_in(const std::filesystem::path &directory, const std::string &name) const
  {
    return {file_in(directory, name), space.communicator, {}};
  }

  void
  check_formulas(const Setup &setup, const State &state, const double end_time)
  {
    l2_errors(setup.settings, setup.structure.fine_quadrature, 0, state);
    l2_errors(setup.settings, setup.structure.fine_quadrature, end_time, state);

    // For fixed shapes a time costs next to nothing; a sweep costs as much as a stage.
    std::vector<double> discarded(setup.space.chunk_cells *
                                  setup.space.unknowns_per_cell);
    for (const auto &load : setup.dynamics.terms.loads)
      for (unsigned int i = 0; i <= (end_time > 0 ? 1000 : 0);
           i += load->parts().empty() ? 100 : 1)
        {
          load->set_time(end_time * i / 1000);
          if (i % 100 == 0)
            for (const Chunk &chunk : setup.space.chunks)
              load->add(chunk, 0, discarded.data());
        }
    setup.dynamics.report_faults();
  }

  Row
  energy_columns(const double time, const Energy &energy)
  {
    Row row;
    row.reserve(32);
    row = {{"time", time},
           {"energy", energy.total()},
           {"kinetic", energy.kinetic},
           {"bending", energy.bending},
           {"springs", energy.springs},
           {"foundation", energy.foundation},
           {"nonlinear", energy.nonlinear}};
    return row;
  }

  void
  add_probe_columns(const std::string &name, const std::vector<double> &values, Row &row)
  {
    for (std::size_t i = 0; i < values.size(); ++i)
      row.emplace_back(name + '_' + std::to_string(i), values[i]);
  }
} // namespace ledg::internal
