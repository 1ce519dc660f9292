#include "terms/load.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/text.h"
#include "formula/separation.h"
#include "space/projection.h"
#include "space/sampler.h"

#include <algorithm>
#include <cmath>

namespace ledg::internal
{
  namespace
  {
    using Field = std::vector<double>;

    /// The c with b = c a to round-off, if there is one.
    std::optional<double>
    ratio(const Space &space, const Field &a, const Field &b)
    {
      const double c =
        space.product(a.data(), b.data()) / space.product(a.data(), a.data());
      double misfit  = 0;
      double largest = 0;
      for (std::size_t i = 0; i < a.size(); ++i)
        {
          misfit  = std::max(misfit, std::abs(b[i] - c * a[i]));
          largest = std::max(largest, std::abs(b[i]));
        }
      const bool fits = max_over_ranks(misfit, space.communicator) <=
                        1e-14 * max_over_ranks(largest, space.communicator);
      return fits && std::isfinite(c) ? std::optional(c) : std::nullopt;
    }

    /// The part of g that does not separate.
    class Remainder
    {
    public:
      Remainder(const Space &space, const Rule &rule, const HoistedFormula &formula)
        : quadrature(space, rule)
        , program({formula.rest})
        , stored(formula.steady_parts.size())
        , inputs(variables::first_stored + stored.size())
        , values(quadrature.make_array())
      {
        // A part may be NaN where an `if` discards it, so only the whole is checked.
        for (std::size_t k = 0; k < stored.size(); ++k)
          {
            Program part({formula.steady_parts[k]});
            stored[k].resize(space.chunks.size() * values.size());
            for (const Chunk &chunk : space.chunks)
              {
                double *target = slice(k, chunk);
                part.evaluate(
                  quadrature.coordinates(chunk).data(), &target, quadrature.size(chunk));
              }
          }
      }

      void
      set_time(const double new_time)
      {
        time = new_time;
        program.set_time(time);
      }

      void
      add(const Chunk &chunk, const double factor, double *out)
      {
        for (std::size_t k = 0; k < stored.size(); ++k)
          inputs[variables::first_stored + k] = slice(k, chunk);
        double           *target = values.data();
        const std::size_t n      = quadrature.size(chunk);
        program.evaluate(inputs.data(), &target, n);
        if (const std::size_t bad = first_not_finite(target, n);
            bad < n && first_fault.empty())
          first_fault = point_text(quadrature, chunk, bad, time);
        quadrature.add_projection(chunk, factor, target, out);
      }

      std::string first_fault;

    private:
      double *
      slice(const std::size_t part, const Chunk &chunk)
      {
        return &stored[part]
                      [chunk.first_cell / quadrature.space.chunk_cells * values.size()];
      }

      CellQuadrature              quadrature;
      Program                     program;
      double                      time = 0;
      std::vector<Field>          stored;
      std::vector<const double *> inputs;
      std::vector<double>         values;
    };

    class FormulaLoad : public Load
    {
    public:
      FormulaLoad(const Space   &space,
                  const Formula &forcing,
                  const Rule    &rule,
                  const Rule    &fine_rule)
        : communicator(space.communicator)
        , forcing(forcing)
        , amplitudes({})
      {
        const SeparatedFormula  parts = separate_time(forcing.expression);
        const CellQuadrature    quadrature(space, fine_rule);
        std::vector<Expression> time_factors;
        for (std::size_t k = 0; k < parts.space_factors.size(); ++k)
          {
            Field shape(space.n_unknowns);
            project(quadrature,
                    {parts.space_factors[k], forcing.text, forcing.place},
                    shape.data());

            // Shapes that are written differently but are the same are read only once.
            bool is_new = true;
            for (std::size_t known = 0; is_new && known < shapes.size(); ++known)
              if (const std::optional<double> c = ratio(space, shapes[known], shape))
                {
                  time_factors[known] = time_factors[known] + *c * parts.time_factors[k];
                  is_new              = false;
                }
            if (is_new)
              {
                shapes.push_back(std::move(shape));
                time_factors.push_back(parts.time_factors[k]);
              }
          }
        amplitudes = Program(time_factors);
        if (!parts.remainder.is(0))
          remainder.emplace(space, rule, hoist_steady_parts(parts.remainder));
      }

      void
      set_time(const double time) override
      {
        amplitudes.set_time(time);
        for (std::size_t k = 0; k < shapes.size(); ++k)
          if (!std::isfinite(amplitudes.uniform_value(k)))
            forcing.reject_at(concat("t = ", time));
        if (remainder)
          remainder->set_time(time);
      }

      void
      add(const Chunk &chunk, const double factor, double *out) override
      {
        for (std::size_t k = 0; k < shapes.size(); ++k)
          add_multiple(factor * amplitudes.uniform_value(k),
                       &shapes[k][chunk.first],
                       chunk.size,
                       out);
        if (remainder)
          remainder->add(chunk, factor, out);
      }

      void
      report_faults() const override
      {
        fail_together(communicator, [this] {
          if (remainder && !remainder->first_fault.empty())
            forcing.reject_at(remainder->first_fault);
        });
      }

    private:
      MPI_Comm                 communicator;
      Formula                  forcing;
      std::vector<Field>       shapes;
      Program                  amplitudes;
      std::optional<Remainder> remainder;
    };
  } // namespace

  std::shared_ptr<Load>
  make_load(const Space   &space,
            const Formula &forcing,
            const Rule    &rule,
            const Rule    &fine_rule)
  {
    return forcing.expression.is(0) ?
             nullptr :
             std::make_shared<FormulaLoad>(space, forcing, rule, fine_rule);
  }
} // namespace ledg::internal
