#ifndef ledg_output_frames_h
#define ledg_output_frames_h

#include "postprocess/resultants.h"
#include "space/cell_quadrature.h"
#include "space/state.h"

namespace ledg::internal
{
  /// The time and the file of each frame.
  using FrameList = std::vector<std::pair<double, std::string>>;

  /// solution.pvd and its VTU files.
  class Frames
  {
  public:
    /// Continues after @p earlier. Frames beyond those are set aside.
    Frames(const Space          &space,
           const Resultants     &resultants,
           std::filesystem::path directory,
           bool                  high_order,
           FrameList             earlier = {});

    void
    write(double time, const Snapshot &snapshot);

    /// Waits until all frames are on the disk.
    void
    sync();

    FrameList list;

  private:
    template <int dim>
    void
    write_own_cells(const Snapshot &snapshot, const std::filesystem::path &path) const;

    /// The values of each quantity in `names`, at the points of a chunk.
    std::vector<std::vector<double>>
    quantities(const Snapshot &snapshot, const Chunk &chunk) const;

    void
    write_list() const;

    const Space          &space;
    const Resultants     &resultants;
    std::filesystem::path directory;
    bool                  high_order;
    /// Equally spaced.
    CellQuadrature           points;
    std::vector<std::string> names;
    /// Written by this rank.
    std::vector<std::string> unsynced;
  };
} // namespace ledg::internal

#endif
