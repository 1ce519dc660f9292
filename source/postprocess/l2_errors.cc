#include "postprocess/l2_errors.h"

#include "space/projection.h"

namespace ledg::internal
{
  std::map<std::string, double>
  l2_errors(const Settings       &settings,
            const CellQuadrature &fine,
            const double          time,
            const State          &state)
  {
    const auto &[u, v, w] = settings.exact;
    if (!u)
      return {};

    const std::vector<double>     distances = l2_distances(fine,
                                                       {*u, *v, *w},
                                                       time,
                                                       {state.block(field::u).begin(),
                                                            state.block(field::v).begin(),
                                                            state.block(field::w).begin()});
    std::map<std::string, double> norms{{"u", distances[field::u]},
                                        {"w", distances[field::w]}};
    if (settings.is_transient())
      norms["v"] = distances[field::v];
    return norms;
  }
} // namespace ledg::internal
