#ifndef ledg_output_run_files_h
#define ledg_output_run_files_h

#include "input/settings.h"
#include "output/csv_table.h"
#include "output/frames.h"

namespace ledg::internal
{
  /// The tables and frames of one run. A trial run has no directory, and writes none.
  class RunFiles
  {
  public:
    /// Writes into the @p directory, which must exist. It keeps references to the first
    /// three.
    RunFiles(const Settings                      &settings,
             const Space                         &space,
             const Resultants                    &resultants,
             std::optional<std::filesystem::path> directory);

    /// The table with this file @p name, which goes on from an @p earlier one.
    CsvTable
    table(const std::string &name, const CsvTable::Mark &earlier = {}) const;

    /// New frames, if any are asked for.
    std::optional<Frames>
    frames() const;

    /// Frames that go on from @p earlier ones, even if no more are asked for.
    std::optional<Frames>
    frames_after(const FrameList &earlier) const;

    const std::optional<std::filesystem::path> directory;

  private:
    const Settings   &settings;
    const Space      &space;
    const Resultants &resultants;
  };
} // namespace ledg::internal

#endif
