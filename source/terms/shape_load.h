#ifndef ledg_terms_shape_load_h
#define ledg_terms_shape_load_h

#include "formula/program.h"
#include "problem/formula.h"
#include "terms/load.h"

namespace ledg::internal
{
  /// A load Σ aₖ(t) bₖ(x), with each bₖ projected once.
  class ShapeLoad : public Load
  {
  public:
    /// Starts without a shape. Messages name @p source.
    ShapeLoad(const Space &space, Formula source);

    /// Adds a term, on all ranks. Shapes that are written differently but are the same
    /// are stored and read only once.
    void
    add_shape(const Expression &amplitude, std::vector<double> shape);

    void
    set_time(double time) override;

    void
    add(const Chunk &chunk, double factor, double *out) override;

    void
    add_warnings(std::vector<std::string> &all) const override;

    std::vector<Part>
    parts() const override;

    std::vector<std::string> warnings;

  private:
    const Space                     &space;
    Formula                          source;
    std::vector<std::vector<double>> shapes;
    std::vector<Expression>          amplitudes;
    Program                          program;
  };
} // namespace ledg::internal

#endif
