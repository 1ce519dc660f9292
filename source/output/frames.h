#ifndef ledg_output_frames_h
#define ledg_output_frames_h

#include "postprocess/resultants.h"
#include "space/cell_quadrature.h"
#include "space/state.h"

namespace ledg::internal
{
  /// The time and the file of each frame.
  using FrameList = std::vector<std::pair<double, std::string>>;

  /// The frames of a run: solution.pvd and its VTU files.
  class Frames
  {
  public:
    /// Continues after @p earlier. Frames beyond those are set aside.
    Frames(const Space          &space,
           const Resultants     &resultants,
           std::filesystem::path directory,
           bool                  high_order,
           FrameList             earlier = {});

    /// Adds the frame of a @p snapshot. Called on all ranks.
    void
    write(double time, const Snapshot &snapshot);

    /// Waits until all frames are on the disk.
    void
    sync();

    FrameList list;

  private:
    /// Writes this rank's VTU file.
    template <int dim>
    void
    write_own_cells(const Snapshot &snapshot, const std::filesystem::path &path) const;

    /// The values of each quantity in `names`, at the points of a chunk.
    std::vector<std::vector<double>>
    quantities(const Snapshot &snapshot, const Chunk &chunk) const;

    /// Writes solution.pvd anew.
    void
    write_list() const;

    const Space          &space;
    const Resultants     &resultants;
    std::filesystem::path directory;
    bool                  high_order;
    /// The equally spaced points of a cell at which values are written.
    CellQuadrature           points;
    std::vector<std::string> names;
    /// Written by this rank.
    std::vector<std::string> unsynced;
  };
} // namespace ledg::internal

#endif
