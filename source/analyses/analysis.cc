#include "analyses/analysis.h"

namespace ledg::internal
{
  std::unique_ptr<Analysis>
  make_analysis(const Setup                                &setup,
                const std::optional<std::filesystem::path> &checkpoint)
  {
    switch (setup.settings.analysis)
      {
        case Settings::Analysis::modes:
          return make_modal(setup);
        case Settings::Analysis::statics:
          return make_static(setup);
        case Settings::Analysis::buckling:
          return make_buckling(setup);
        case Settings::Analysis::harmonic:
          return make_harmonic(setup);
        default:
          return setup.settings.is_modal ? make_modal_motion(setup, checkpoint) :
                                           make_transient(setup, checkpoint);
      }
  }
} // namespace ledg::internal
