#include "postprocess/l2_errors.h"

#include "base/collective.h"
#include "space/sampler.h"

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

    std::array<double, 3> squares{};
    std::vector<double>   errors = fine.make_array();
    const auto add_chunk = [&](const Chunk &chunk, const std::vector<double *> &exact) {
      const std::size_t n = fine.size(chunk);
      for (unsigned int f = 0; f < squares.size(); ++f)
        {
          fine.interpolate(chunk, state.block(f).begin() + chunk.first, errors.data());
#pragma omp simd
          for (std::size_t p = 0; p < n; ++p)
            errors[p] = (errors[p] - exact[f][p]) * (errors[p] - exact[f][p]);
          squares[f] += fine.integral(chunk, errors.data());
        }
    };
    Sampler(fine, {*u, *v, *w}, time).sweep(add_chunk);

    std::map<std::string, double> norms;
    for (const auto &[f, name] :
         {std::pair(field::u, "u"), {field::v, "v"}, {field::w, "w"}})
      if (f != field::v || settings.is_transient())
        norms[name] = std::sqrt(sum_over_ranks(squares[f], fine.space.communicator));
    return norms;
  }
} // namespace ledg::internal
