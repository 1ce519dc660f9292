#ifndef ledg_output_peaks_h
#define ledg_output_peaks_h

#include "output/resultants.h"
#include "space/tensor_product.h"

#include <ledg/output/result.h>

namespace ledg::internal
{
  /// The largest deflection and stress over all states that it is shown.
  class Peaks
  {
  public:
    /// @p record starts empty, or as a checkpoint had it.
    /// The stress has no peak if there are @p singularities, so it is sought only away
    /// from them, under another name; and not at all if they @p move.
    Peaks(const Space                 &space,
          const Resultants            &resultants,
          std::map<std::string, Peak> &record,
          const std::vector<Position> &singularities,
          bool                         move);

    /// New peaks get the time or frequency of @p when.
    void
    look_at(const Snapshot &snapshot, const Peak &when = {});

  private:
    using Arrays = Resultants::Arrays;

    /// A number at each point, from some quantities at the nodes.
    struct Measure
    {
      std::string                                        name;
      std::function<Arrays(const Chunk &)>               at_nodes;
      std::vector<std::size_t>                           parts;
      std::function<double(const Arrays &, std::size_t)> value;
    };

    void
    search(const Measure &measure, Peak when);

    /// Climbs from a point of a cell to the peak near it. Returns its value.
    double
    climb(const Measure &measure, std::size_t cell, Position &unit) const;

    const Space                 &space;
    const Resultants            &resultants;
    std::map<std::string, Peak> &record;
    /// Along each direction of a cell.
    std::vector<double> points;
    TensorProduct       to_points;
    std::string         stress_name;
    /// By cell, or empty.
    std::vector<bool> is_left_out;
  };
} // namespace ledg::internal

#endif
