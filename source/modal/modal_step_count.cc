#include "modal/modal_step_count.h"

#include "base/activity.h"
#include "base/arrays.h"
#include "base/stop_signals.h"
#include "base/text.h"

namespace ledg::internal
{
  namespace
  {
    /// The trials end at about five minutes' work.
    constexpr double most_work = 3e11;

    /// The work of one step. Loads that move and f(u) take it to the mesh and back.
    double
    work_of_step(const ModalModel &model)
    {
      const auto n_modes = static_cast<double>(model.basis.size());
      const bool is_on_mesh =
        !model.loads.stay_in_place() || model.structure.dynamics.equation.nonlinearity;
      const auto n_unknowns =
        static_cast<double>(model.structure.space.n_global_unknowns);
      const double     per_mode          = is_on_mesh ? 10 * n_unknowns : 30 * n_modes;
      constexpr double overhead_in_modes = 20;
      return (n_modes + overhead_in_modes) * per_mode;
    }

    /// The relative error of 2 @p n steps. They have order 2, so that is a third of their
    /// difference from n.
    double
    error_of_steps(ModalModel         &model,
                   const State        &start,
                   const double        end_time,
                   const std::uint64_t n)
    {
      const Activity activity(concat("trying ", 2 * n, " steps"));
      const double   step   = end_time / static_cast<double>(n);
      ModalStepper   coarse = model.start_from(start, 0, step);
      ModalStepper   fine   = model.start_from(start, 0, step / 2);

      // The largest squares of the amplitudes, and of their difference.
      double size = 0;
      double gap  = 0;
      // A run that has clearly strayed ends after a 50th of its steps.
      for (std::uint64_t i = 0; i < n && !(gap > 0.1 * size && 50 * i > n); ++i)
        {
          const double time = static_cast<double>(i) * step;
          coarse.advance(time);
          fine.advance(time);
          fine.advance(time + step / 2);
          std::vector<double> difference = coarse.q;
          add_multiple(-1, fine.q.data(), difference.size(), difference.data());
          size = std::max(size, dot(fine.q.data(), fine.q.data(), difference.size()));
          gap =
            std::max(gap, dot(difference.data(), difference.data(), difference.size()));
          if (i % 1024 == 0)
            StopSignals::end_trial_if_received(model.structure.space.communicator);
        }
      return size > 0 ? std::sqrt(gap / size) / 3 : 0;
    }
  } // namespace

  std::uint64_t
  count_modal_steps(ModalModel               &model,
                    const StepRequest        &request,
                    const State              &start,
                    std::vector<std::string> &warnings)
  {
    const double  end = request.end_time;
    std::uint64_t n   = rounded_up(std::max({1U, request.n_samples, request.n_frames}),
                                 request.step_multiple);
    if (model.has_exact_steps())
      return n;

    // A kick must come more than once in any mode's half period.
    const double fewest = std::max({100.,
                                    std::sqrt(model.basis.eigenvalues.back()) * end / 2,
                                    end / (2 * request.longest_step)});
    while (static_cast<double>(n) < fewest)
      n *= 2;

    for (;;)
      {
        const double error = error_of_steps(model, start, end, n);
        if (!(error > request.accuracy))
          return 2 * n;
        // The order tells how many more it takes, with a margin.
        const auto growth = static_cast<std::uint64_t>(
          std::ceil(std::min(1.15 * std::sqrt(error / request.accuracy), 16.)));
        if (work_of_step(model) * static_cast<double>(growth * n) > most_work)
          {
            warnings.push_back(
              concat(request.place_of_accuracy,
                     " is not met: the steps may leave an error of ",
                     error > 0.1 ? "over 10%" : percent(error),
                     " in u. A strongly nonlinear motion is chaotic, and no step follows "
                     "it for long. Give a Time/Step to choose for yourself."));
            return 2 * n;
          }
        n *= growth;
      }
  }
} // namespace ledg::internal
