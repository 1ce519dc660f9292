#ifndef ledg_space_sampler_h
#define ledg_space_sampler_h

#include "formula/program.h"
#include "problem/formula.h"
#include "space/cell_quadrature.h"

namespace ledg::internal
{
  /// Users' formulas at the points of a quadrature.
  class Sampler
  {
  public:
    /// Prepares the @p formulas for this @p time.
    Sampler(const CellQuadrature       &quadrature,
            const std::vector<Formula> &formulas,
            double                      time);

    using Consumer =
      std::function<void(const Chunk &, const std::vector<double *> &values)>;

    /// Passes each chunk's values to @p consume, which may change them. If one is not
    /// finite, all ranks throw an InputError that names the formula and the point.
    void
    sweep(const Consumer &consume);

  private:
    const CellQuadrature &quadrature;
    std::vector<Formula>  formulas;
    double                time;
    Program               program;
  };

  /// The index of the first value that is not finite, or @p n.
  std::size_t
  first_not_finite(const double *values, std::size_t n);

  /// A point for a message, like "x = 0.5, y = 0, t = 1".
  std::string
  point_text(const Coordinates &coordinates,
             unsigned int       dim,
             std::size_t        point,
             double             time);
} // namespace ledg::internal

#endif
