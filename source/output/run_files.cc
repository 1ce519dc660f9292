#include "output/run_files.h"

namespace ledg::internal
{
  RunFiles::RunFiles(const Settings                      &settings,
                     const Space                         &space,
                     const Resultants                    &resultants,
                     std::optional<std::filesystem::path> directory)
    : directory(std::move(directory))
    , settings(settings)
    , space(space)
    , resultants(resultants)
  {}

  CsvTable
  RunFiles::table(const std::string &name, const CsvTable::Mark &earlier) const
  {
    return {directory ? std::optional(*directory / name) : std::nullopt,
            space.communicator,
            earlier};
  }

  std::optional<Frames>
  RunFiles::frames() const
  {
    return settings.n_frames > 0 ? frames_after({}) : std::nullopt;
  }

  std::optional<Frames>
  RunFiles::frames_after(const FrameList &earlier) const
  {
    if (!directory)
      return std::nullopt;
    return Frames(space, resultants, *directory, settings.high_order_cells, earlier);
  }
} // namespace ledg::internal
