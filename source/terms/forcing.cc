#include "terms/forcing.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "formula/calculus.h"
#include "formula/separation.h"
#include "space/projector.h"
#include "space/sampler.h"
#include "terms/shape_load.h"

namespace ledg::internal
{
  namespace
  {
    /// A smooth load that does not separate, from stored values of its parts without t.
    class SmoothLoad : public Load
    {
    public:
      SmoothLoad(const Space &space, const Rule &rule, const Formula &formula)
        : formula(formula)
        , hoisted(hoist_steady_parts(formula.expression))
        , quadrature(space, rule)
        , program({hoisted.rest})
        , stored(hoisted.steady_parts.size())
        , inputs(variables::first_stored + stored.size())
        , values(quadrature.make_array())
      {
        // A part may be NaN where an `if` discards it, so only the whole is checked.
        for (std::size_t k = 0; k < stored.size(); ++k)
          {
            Program part({hoisted.steady_parts[k]});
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
      set_time(const double new_time) override
      {
        time = new_time;
        program.set_time(time);
      }

      void
      add(const Chunk &chunk, const double factor, double *out) override
      {
        for (std::size_t k = 0; k < stored.size(); ++k)
          inputs[variables::first_stored + k] = slice(k, chunk);
        double           *target = values.data();
        const std::size_t n      = quadrature.size(chunk);
        program.evaluate(inputs.data(), &target, n);
        if (const std::size_t bad = first_not_finite(target, n);
            bad < n && first_fault.empty())
          first_fault =
            point_text(quadrature.coordinates(chunk), quadrature.space.dim, bad, time);
        quadrature.add_projection(chunk, factor, target, out);
      }

      void
      report_faults() const override
      {
        fail_together(quadrature.space.communicator, [this] {
          if (!first_fault.empty())
            formula.reject_at(first_fault);
        });
      }

      std::vector<Expression>
      movements() const override
      {
        return {formula.expression};
      }

    private:
      double *
      slice(const std::size_t part, const Chunk &chunk)
      {
        return &stored[part]
                      [chunk.first_cell / quadrature.space.chunk_cells * values.size()];
      }

      Formula                          formula;
      HoistedFormula                   hoisted;
      CellQuadrature                   quadrature;
      Program                          program;
      double                           time = 0;
      std::vector<std::vector<double>> stored;
      std::vector<const double *>      inputs;
      std::vector<double>              values;
      std::string                      first_fault;
    };

    /// A load whose jumps or narrow peaks move.
    class SharpLoad : public Load
    {
      /// It is projected in every stage, and so gets fewer parts than a single integral.
      static constexpr AdaptiveQuadrature::Effort effort{1e-7, 400, 7e-5};
      /// A run warns above this error, over the load's largest integral.
      static constexpr double tolerable_error = 1e-3;

    public:
      SharpLoad(const CellQuadrature &quadrature, const Formula &formula)
        : formula(formula)
        , projector(quadrature, formula, effort)
        , field(quadrature.space.n_unknowns)
      {}

      void
      set_time(const double time) override
      {
        // A load that only grazes the plate may have a large relative error, and no
        // weight.
        const Projector::Outcome outcome = projector.project(time, field.data());
        largest_error = std::max(largest_error, outcome.error * outcome.mass);
        largest_mass  = std::max(largest_mass, outcome.mass);
      }

      void
      add(const Chunk &chunk, const double factor, double *out) override
      {
        add_multiple(factor, &field[chunk.first], chunk.size, out);
      }

      void
      add_warnings(std::vector<std::string> &warnings) const override
      {
        if (largest_error > tolerable_error * largest_mass)
          warnings.push_back(unresolved_text(formula, largest_error / largest_mass));
      }

      std::vector<Expression>
      movements() const override
      {
        return {formula.expression};
      }

    private:
      Formula             formula;
      Projector           projector;
      std::vector<double> field;
      double              largest_error = 0;
      double              largest_mass  = 0;
    };

    /// Whether Gauss's rule misses over 1e-5 of a load at any of a few times.
    bool
    is_sharp(const CellQuadrature &quadrature,
             const Formula        &formula,
             const double          end_time)
    {
      if (!is_smooth_in_space(formula.expression))
        return true;
      // Errors are relative at each time, so a pulse between these times is judged by its
      // tails, or counts as sharp if it has none.
      Projector           projector(quadrature, formula, {1e-5, 0, 1e-5});
      std::vector<double> field(quadrature.space.n_unknowns);
      constexpr int       n_times = 16;
      for (int i = 0; i <= n_times; ++i)
        if (const Projector::Outcome outcome =
              projector.project(end_time * i / n_times, field.data());
            outcome.refined || (i > 0 && outcome.mass == 0))
          return true;
      return false;
    }
  } // namespace

  Loads
  make_forcing(const CellQuadrature &fine,
               const Formula        &forcing,
               const Rule           &rule,
               const double          end_time)
  {
    const Space           &space = fine.space;
    const SeparatedFormula parts = separate_time(forcing.expression);
    const auto             named = [&](const Expression &part) {
      return Formula{part, forcing.text, forcing.place};
    };

    Loads      loads;
    const auto fixed = std::make_shared<ShapeLoad>(space, forcing);
    for (std::size_t k = 0; k < parts.space_factors.size(); ++k)
      {
        std::vector<double>      shape(space.n_unknowns);
        const Projector::Outcome outcome =
          Projector(fine, named(parts.space_factors[k]), {}).project(0, shape.data());
        if (!outcome.is_resolved())
          fixed->warnings.push_back(unresolved_text(forcing, outcome.error));
        else if (outcome.mass == 0 && parts.space_factors.size() == 1)
          fixed->warnings.push_back(vanishing_text(forcing));
        fixed->add_shape(parts.time_factors[k], std::move(shape));
        loads = {fixed};
      }

    if (parts.remainder.is(0))
      return loads;
    if (const Formula rest = named(parts.remainder); is_sharp(fine, rest, end_time))
      loads.push_back(std::make_shared<SharpLoad>(fine, rest));
    else
      loads.push_back(std::make_shared<SmoothLoad>(space, rule, rest));
    return loads;
  }
} // namespace ledg::internal
