#include "algebra/buckling.h"

#include "analyses/analysis.h"
#include "base/text.h"
#include "output/warnings.h"

namespace ledg::internal
{
  namespace
  {
    /// Analysis = buckling: the lowest factors on the prestress at which the plate
    /// buckles.
    class Buckling : public Analysis
    {
    public:
      Buckling(const DiscreteProblem &problem, const EarlierRun &earlier_run)
        : Analysis(problem, earlier_run)
      {
        // Tractions leave about this much round-off in the forces.
        constexpr double round_off = 1e-9;
        const Prestress &prestress = structure.prestress;
        if (!(prestress.least < -round_off * prestress.largest))
          settings.fail(prestress.entry,
                        "nothing is compressed, so the plate cannot buckle. "
                        "Negative values compress.");
      }

      void
      solve(const RunFiles &files, const Console & /*console*/, Result &result) override
      {
        const std::vector<BucklingMode> modes =
          buckling_modes(dynamics.linearized(), structure.tension, settings.n_modes);
        if (modes.empty())
          settings.fail(structure.prestress.entry,
                        "the compressed part is too small for this mesh to show it "
                        "buckle. Use more cells.");
        if (modes.size() < settings.n_modes)
          warnings.push_back(
            concat("this mesh and degree have only ", modes.size(), " buckling factors"));

        std::optional<Frames> frames     = files.frames();
        CsvTable              table      = files.table("buckling.csv");
        const std::size_t     n_warnings = warnings.size();
        for (const auto &[factor, shape, energy] : modes)
          {
            result.buckling_factors.push_back(factor);
            const auto number = static_cast<double>(result.buckling_factors.size());
            table.add({{"mode", number}, {"factor", factor}});

            state = dynamics.state_at_rest(shape);
            observe_shape(number);
            model_error.add_buckling_shape({state, energy},
                                           concat("buckling factor ", number));
            // Only the first unresolved shape is named.
            if (warnings.size() == n_warnings && !observer)
              warn_if_unresolved(energy,
                                 tolerable_spring_share,
                                 concat("buckling shape ", number),
                                 warnings);
            if (frames)
              frames->write(number, {&state});
          }
        state = dynamics.state_at_rest(modes[0].shape);
      }
    };
  } // namespace

  std::unique_ptr<Analysis>
  make_buckling(const DiscreteProblem &problem, const Analysis::EarlierRun &earlier_run)
  {
    return std::make_unique<Buckling>(problem, earlier_run);
  }
} // namespace ledg::internal
