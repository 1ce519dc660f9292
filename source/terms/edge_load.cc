#include "terms/edge_load.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "formula/calculus.h"
#include "formula/separation.h"

namespace ledg::internal
{
  namespace
  {
    const EdgeDatum &
    first_datum(const EdgeData &data)
    {
      return data.parts.empty() ? data.rest[0] : data.parts.begin()->second[0];
    }
  } // namespace

  void
  EdgeData::add(const EdgeDatum                              &datum,
                const std::function<bool(const EdgeDatum &)> &needed)
  {
    const SeparatedFormula pieces = separate_time(datum.formula.expression);
    for (std::size_t k = 0; k <= pieces.space_factors.size(); ++k)
      {
        const bool is_rest       = k == pieces.space_factors.size();
        EdgeDatum  piece         = datum;
        piece.formula.expression = is_rest ? pieces.remainder : pieces.space_factors[k];
        if (!piece.formula.expression.is(0) && (!needed || needed(piece)))
          (is_rest ? rest : parts[pieces.time_factors[k]]).push_back(piece);
      }
  }

  void
  EdgeData::for_each(
    const std::function<void(const Expression &, const EdgeDatum &)> &visit) const
  {
    for (const auto &[amplitude, data] : parts)
      for (const EdgeDatum &datum : data)
        visit(amplitude, datum);
    for (const EdgeDatum &datum : rest)
      visit(1., datum);
  }

  bool
  EdgeData::empty() const
  {
    return parts.empty() && rest.empty();
  }

  EdgeLoad::EdgeLoad(std::shared_ptr<Bending>  bending_term,
                     const CellQuadrature     &fine,
                     std::shared_ptr<FormTerm> tension_term,
                     const EdgeData           &data,
                     const double              beta,
                     const bool                with_gradient)
    : ShapeLoad(bending_term->space, first_datum(data).formula)
    , bending(std::move(bending_term))
    , fine(fine)
    , tension(std::move(tension_term))
    , with_gradient(with_gradient)
    , is_motion(first_datum(data).field == field::u)
    , data(data)
    , amplitudes({})
    , felt_rest(data.rest)
  {
    const auto felt = [&](const Expression &formula) {
      return formula + beta * internal::derivative(formula, variables::t);
    };
    std::vector<Expression> factors;
    for (const auto &[amplitude, shape] : data.parts)
      {
        Lifting lifted = lift(*bending, fine, shape, 0, with_gradient);
        add_shape(felt(amplitude), force_of(lifted));
        factors.push_back(amplitude);
        if (is_motion)
          liftings.push_back(std::move(lifted));
      }
    amplitudes = Program(factors);
    for (EdgeDatum &datum : felt_rest)
      datum.formula.expression = felt(datum.formula.expression);
  }

  std::vector<double>
  EdgeLoad::force_of(const Lifting &lifting) const
  {
    const Scheme       &scheme = bending->scheme;
    const Field        &direct = lifting.fields.block(field::v);
    std::vector<double> force(direct.begin(), direct.end());
    Bending::Inputs     inputs{};
    for (unsigned int f = field::w; f < scheme.n_fields; ++f)
      inputs[f] = &lifting.fields.block(f);
    bending->sweep(inputs, [&](const Chunk &chunk, const Bending::Rates &rates) {
      add_multiple(1, rates[field::v], chunk.size, &force[chunk.first]);
    });
    scale(scheme.rigidity / scheme.specific_rigidity, force.size(), force.data());
    if (tension && is_motion)
      tension->forms->add_transposed(-1, tension->weigh(lifting.gradient), force.data());
    return force;
  }

  Lifting
  EdgeLoad::lifting(const double time)
  {
    Lifting sum = data.rest.empty() ?
                    Lifting(*bending) :
                    lift(*bending, fine, data.rest, time, with_gradient);
    amplitudes.set_time(time);
    for (std::size_t k = 0; k < liftings.size(); ++k)
      sum.add(amplitudes.uniform_value(k), liftings[k]);
    return sum;
  }

  std::shared_ptr<EdgeLoad>
  EdgeLoad::derivative() const
  {
    EdgeData rates{{}, data.rest};
    for (const auto &[amplitude, shape] : data.parts)
      {
        std::vector<EdgeDatum> &known =
          rates.parts[internal::derivative(amplitude, variables::t)];
        known.insert(known.end(), shape.begin(), shape.end());
      }
    for (EdgeDatum &datum : rates.rest)
      datum.formula = datum.formula.derived(
        internal::derivative(datum.formula.expression, variables::t), "the rate");
    return std::make_shared<EdgeLoad>(bending, fine, tension, rates, 0, with_gradient);
  }

  std::shared_ptr<Load>
  EdgeLoad::rate() const
  {
    return is_motion ? derivative() : nullptr;
  }

  void
  EdgeLoad::set_time(const double time)
  {
    ShapeLoad::set_time(time);
    if (!felt_rest.empty())
      force_of_rest = force_of(lift(*bending, fine, felt_rest, time, with_gradient));
  }

  void
  EdgeLoad::add(const Chunk &chunk, const double factor, double *out)
  {
    ShapeLoad::add(chunk, factor, out);
    if (!force_of_rest.empty())
      add_multiple(factor, &force_of_rest[chunk.first], chunk.size, out);
  }

  bool
  EdgeLoad::moves_supports() const
  {
    return is_motion;
  }

  void
  EdgeLoad::correct_energy(const double time, const State &state, Energy &energy)
  {
    if (!is_motion)
      return;
    const Space  &space  = bending->space;
    const Lifting lifted = lifting(time);
    const double *u      = state.block(field::u).begin();
    // A quadratic energy gains (x + ½ d) · d when x gains d.
    State middle = state;
    middle.add(0.5, lifted.fields);
    energy.bending += bending->product(middle, lifted.fields);

    // The springs hold ½ k (u - g)² = ½ k u² - k u g + ½ k g², for the given g.

    double square = 0;
    for (const auto &[key, anchor] : lifted.anchors)
      square += anchor * anchor / 2;
    square = sum_over_ranks(square, space.communicator);
    energy.springs += square - bending->scheme.rigidity /
                                 bending->scheme.specific_rigidity *
                                 space.product(u, lifted.fields.block(field::v).begin());
    if (energy.springs < 1e-13 * square)
      energy.springs = 0; // only round-off is left

    if (tension)
      {
        std::vector<double> slopes = tension->forms->evaluate(u);
        add_multiple(0.5, lifted.gradient.data(), slopes.size(), slopes.data());
        energy.tension += tension->product(slopes, lifted.gradient);
      }
  }

  std::vector<Expression>
  EdgeLoad::movements() const
  {
    std::vector<Expression> formulas;
    formulas.reserve(felt_rest.size());
    for (const EdgeDatum &datum : felt_rest)
      formulas.push_back(datum.formula.expression);
    return formulas;
  }
} // namespace ledg::internal
