#ifndef ledg_terms_edge_load_h
#define ledg_terms_edge_load_h

#include "bending/lifting.h"
#include "terms/form_term.h"
#include "terms/shape_load.h"

namespace ledg::internal
{
  /// Edges' data as sums of a(t) b(x), and what is left.
  struct EdgeData
  {
    /// By amplitude.
    std::map<Expression, std::vector<EdgeDatum>> parts;
    std::vector<EdgeDatum>                       rest;

    /// Leaves out the pieces that are not @p needed.
    void
    add(const EdgeDatum                              &datum,
        const std::function<bool(const EdgeDatum &)> &needed = {});

    /// Calls @p visit with each piece and its amplitude, which is 1 for the `rest`.
    void
    for_each(
      const std::function<void(const Expression &, const EdgeDatum &)> &visit) const;

    /// Whether there is no piece.
    bool
    empty() const;
  };

  /// The load that edges' data amount to. The state's curvature stays H u; the true one
  /// has the lifting added.
  class EdgeLoad : public ShapeLoad
  {
  public:
    /// The data, which are not empty, either all move supports or all are loads. They act
    /// as 1 + @p viscosity ∂ₜ times themselves. @p tension may be null.
    EdgeLoad(std::shared_ptr<Bending>  bending,
             const CellQuadrature     &fine,
             std::shared_ptr<FormTerm> tension,
             const EdgeData           &data,
             double                    viscosity,
             bool                      with_gradient);

    /// Of moving supports.
    Lifting
    lifting(double time);

    /// For the data's derivative in time.
    std::shared_ptr<EdgeLoad>
    derivative() const;

    std::shared_ptr<Load>
    rate() const override;

    void
    set_time(double time) override;

    void
    add(const Chunk &chunk, double factor, double *out) override;

    bool
    moves_supports() const override;

    void
    correct_energy(double time, const State &state, Energy &energy) override;

    std::vector<Expression>
    movements() const override;

  private:
    std::vector<double>
    force_of(const Lifting &lifting) const;

    std::shared_ptr<Bending>  bending;
    const CellQuadrature     &fine;
    std::shared_ptr<FormTerm> tension;
    bool                      with_gradient;
    bool                      is_motion;

    EdgeData data;

    /// Of the data's parts.
    std::vector<Lifting> liftings;
    Program              amplitudes;
    /// With the viscosity.
    std::vector<EdgeDatum> felt_rest;
    std::vector<double>    force_of_rest;
  };
} // namespace ledg::internal

#endif
