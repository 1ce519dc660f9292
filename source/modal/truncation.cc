#include "modal/truncation.h"

#include "base/arrays.h"
#include "base/text.h"

namespace ledg::internal
{
  TruncationChecks::TruncationChecks(const Settings           &settings,
                                     ModalModel               &model,
                                     std::vector<std::string> &warnings)
    : settings(settings)
    , model(model)
    , warnings(warnings)
    , energies(model.basis.size())
  {}

  void
  TruncationChecks::warn(const std::string &warning)
  {
    warnings.push_back(warning);
    lacks_modes = true;
  }

  // The modes may lose 5% of u, and 5% of the kinetic energy.
  void
  TruncationChecks::check_start(const State &start)
  {
    const Dynamics &dynamics = model.structure.dynamics;
    for (const auto &[f, entry, tolerable_square] :
         {std::tuple(field::u, "Initial conditions/Displacement", 2.5e-3),
          {field::v, "Initial conditions/Velocity", 0.05}})
      {
        Field lost = model.basis.field_of(model.basis.coordinates(start.block(f)));
        lost -= start.block(f);
        if (model.loads.moves_supports)
          lost += model.loads.field(0, f);
        const double whole  = dynamics.product(start.block(f), start.block(f));
        const double square = dynamics.product(lost, lost);
        if (settings.initial_formula(f) && whole > 0 && square > tolerable_square * whole)
          warn(concat(settings.places.at(entry),
                      ": the modes leave out ",
                      percent(std::sqrt(square / whole)),
                      " of it. Raise Modes/Count."));
      }
  }

  void
  TruncationChecks::check_resumed(const double time, const State &state) const
  {
    constexpr double tolerable = 0.01;
    const Dynamics  &dynamics  = model.structure.dynamics;
    const State      kept      = model.state_of(time,
                                      model.basis.coordinates(state.block(field::u)),
                                      model.basis.coordinates(state.block(field::v)));
    const double     before    = dynamics.energy(state, time).total();
    const double     after     = dynamics.energy(kept, time).total();
    if (std::abs(after - before) > tolerable * std::abs(before))
      warnings.push_back(
        concat(settings.places.at("Modes/Count"),
               ": the modes leave out ",
               percent(std::abs(1 - after / before)),
               " of the checkpoint's energy. Raise it, or keep the Time/Method."));
  }

  void
  TruncationChecks::add_sample(const ModalStepper &stepper)
  {
    const double     *eigenvalues = model.basis.eigenvalues.data();
    const std::size_t n           = energies.size();
#pragma omp simd
    for (std::size_t k = 0; k < n; ++k)
      energies[k] +=
        stepper.v[k] * stepper.v[k] + eigenvalues[k] * stepper.q[k] * stepper.q[k];
  }

  void
  TruncationChecks::check_nonlinear_forces(const ModalModel::Curvatures &curvatures)
  {
    constexpr double tolerable = 0.02;
    if (curvatures.uncertain > tolerable * curvatures.largest)
      warn(concat(settings.places.at("Modes/Count"),
                  ": the nonlinear forces bend the ",
                  settings.mesh.dim == 1 ? "beam" : "plate",
                  " into shapes that these modes leave out. That may change the stress "
                  "by about ",
                  percent(curvatures.uncertain / curvatures.largest),
                  ", and u too. Run from the start with more, or with Time/Method = "
                  "implicit."));
  }

  void
  TruncationChecks::check_shocks(const PeakTable &table, const Peaks::Sizes &largest)
  {
    if (!(model.basis.eigenvalues.back() > 0 && settings.end_time > 0))
      return;
    // The modes' waves run in all directions, and only some along the load's way.
    if (model.loads.pace_of_moving_loads(settings.end_time) >
        1 / std::sqrt(settings.mesh.dim))
      return warn(
        settings.places.at("Modes/Count") +
        ": a moving load travels or changes about as fast as the waves of the "
        "highest mode, or faster. Those that are left out would resonate, and may "
        "change the stress greatly. Raise it, or set Time/Method = implicit.");

    const std::vector<double> shocks = model.loads.overshoots(
      settings.end_time, model.equation.oscillators.dampings.back());
    for (const auto &[m, name, tolerable] :
         {std::tuple(0, "u", 0.05), {1, "the stress", 0.1}})
      {
        const double *of_responses = table.maxima[m].data() + model.basis.size();
        const double error = dot(shocks.data(), of_responses, shocks.size()) / largest[m];
        if (error > tolerable && std::isfinite(error))
          return warn(
            concat(settings.places.at("Modes/Count"),
                   ": the loads are too sudden for these modes. Those that are left out "
                   "would ring too, and may change ",
                   name,
                   " by up to ",
                   percent(std::min(error, 1.)),
                   " of its peak. Raise it, or set Time/Method = implicit."));
      }
  }

  void
  TruncationChecks::check_highest_modes()
  {
    constexpr double tolerable = 0.05;
    const auto       n_highest = static_cast<std::ptrdiff_t>((energies.size() + 9) / 10);
    const double     total     = std::reduce(energies.begin(), energies.end());
    const double     top       = std::reduce(energies.end() - n_highest, energies.end());
    if (energies.size() > 1 && top > tolerable * total && !model.loads.moves_supports)
      warn(concat(
        "the highest tenth of the modes holds ",
        percent(top / total),
        " of the energy, so those that are left out matter too. Raise Modes/Count."));
  }

  double
  TruncationChecks::mean_frequency() const
  {
    return std::sqrt(
      dot(energies.data(), model.basis.eigenvalues.data(), energies.size()) /
      std::reduce(energies.begin(), energies.end()));
  }
} // namespace ledg::internal
