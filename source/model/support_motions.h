#ifndef ledg_model_support_motions_h
#define ledg_model_support_motions_h

#include "formula/program.h"
#include "input/settings.h"
#include "space/probes.h"
#include "terms/edge_load.h"

namespace ledg::internal
{
  /// The whole displacement, or the whole slope, of each edge that has one.
  std::map<unsigned int, Formula>
  motions_by_edge(const EdgeData &motions, bool slopes);

  /// The @p formula as one in t alone.
  Expression
  at_place(const Expression &formula, const Position &x, double region);

  /// Whether one of the @p points lies on an edge or line that fixes u, or within this
  /// share of a cell from it. Called on all ranks.
  bool
  is_on_support(const Scheme &scheme,
                const Probes &points,
                std::size_t   point,
                double        reach = 0);

  /// The probes that lie on a support, with its given motion there. The cells meet a
  /// support only weakly, and their fastest vibrations would swamp its acceleration.
  class ProbesOnSupports
  {
  public:
    /// Called on all ranks.
    ProbesOnSupports(const Settings &settings,
                     const Scheme   &scheme,
                     const EdgeData &motions,
                     const Probes   &probes);

    /// Puts the given velocities, or for the second @p derivative the accelerations, in
    /// the place of those probes' @p values.
    void
    correct(double time, unsigned int derivative, std::vector<double> &values) const;

    /// Of probes that are too near a support to read its acceleration.
    std::vector<std::string> warnings;

  private:
    std::vector<std::size_t> numbers;
    /// By derivative, from the first on.
    mutable std::vector<Program> programs;
  };
} // namespace ledg::internal

#endif
