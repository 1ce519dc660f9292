#ifndef ledg_terms_edge_load_h
#define ledg_terms_edge_load_h

#include "bending/lifting.h"
#include "terms/form_term.h"
#include "terms/shape_load.h"

namespace ledg::internal
{
  /// The data on edges, as sums of a(t) b(x) and what is left.
  struct EdgeData
  {
    /// By amplitude.
    std::map<Expression, std::vector<EdgeDatum>> parts;
    std::vector<EdgeDatum>                       rest;

    /// Splits a @p datum into such pieces, and adds those that are @p needed.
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
    /// Lifts the fixed shapes of the @p data once. The data, which are not empty, either
    /// all move supports or all are loads. They act as 1 + β ∂ₜ times themselves, for
    /// Rayleigh's @p beta. @p tension may be null.
    EdgeLoad(std::shared_ptr<Bending>  bending,
             const CellQuadrature     &fine,
             std::shared_ptr<FormTerm> tension,
             const EdgeData           &data,
             double                    beta,
             bool                      with_gradient);

    /// What the supports' motion adds to the curvature and the slopes at a @p time.
    Lifting
    lifting(double time);

    /// The load of the data's derivative in time.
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
    /// The force on the plate that a @p lifting causes, at the nodes.
    std::vector<double>
    force_of(const Lifting &lifting) const;

    std::shared_ptr<Bending>  bending;
    const CellQuadrature     &fine;
    std::shared_ptr<FormTerm> tension;
    bool                      with_gradient;
    bool                      is_motion;

    EdgeData data;

    /// Of the data's parts, if they move supports.
    std::vector<Lifting> liftings;
    Program              amplitudes;
    /// The data's rest, times 1 + β ∂ₜ.
    std::vector<EdgeDatum> felt_rest;
    std::vector<double>    force_of_rest;
  };
} // namespace ledg::internal

#endif
