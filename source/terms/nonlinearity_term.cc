#include "terms/nonlinearity_term.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "space/cell_quadrature.h"
#include "space/small_matrices.h"
#include "terms/foundation.h"
#include "terms/mean_value.h"

namespace ledg::internal
{
  namespace
  {
    class NonlinearityTerm : public NonlinearTerm
    {
    public:
      NonlinearityTerm(const Space          &space,
                       PointwiseNonlinearity law,
                       const Rule           &rule,
                       CellRules             rules)
        : f(std::move(law))
        , quadrature(space, rule)
        , mean_value([this](const auto... arguments) { f.values(arguments...); },
                     f.degree)
        , own_rules(std::move(rules))
        , first(quadrature.make_array())
      {
        for (const auto &[cell, own] : own_rules)
          first.resize(std::max(first.size(), own.weights.size()));
        result = second = first;
      }

      void
      add(const Chunk             &chunk,
          const double             factor,
          const NonlinearArgument &argument,
          double                  *out) override
      {
        const std::size_t n = move_to(quadrature, chunk);
        quadrature.interpolate(chunk, argument.u->begin() + chunk.first, first.data());
        if (argument.other != nullptr)
          quadrature.interpolate(
            chunk, argument.other->begin() + chunk.first, second.data());

        evaluate(argument.kind, n);
        leave_out_own_rules(chunk);
        quadrature.add_projection(chunk, factor, result.data(), out);

        const Space      &space = quadrature.space;
        const std::size_t m     = space.unknowns_per_cell;
        for (auto own = own_rules.lower_bound(chunk.first_cell);
             own != own_rules.lower_bound(chunk.first_cell + chunk.n_cells);
             ++own)
          {
            const auto &[cell, rule] = *own;
            interpolate(cell, argument.u, first);
            interpolate(cell, argument.other, second);
            evaluate(argument.kind, move_to(rule));
            std::vector<double> sums(m);
            for (std::size_t p = 0; p < rule.weights.size(); ++p)
              add_multiple(
                rule.weights[p] * result[p], &rule.shapes[p * m], m, sums.data());
            for (std::size_t i = 0; i < m; ++i)
              out[(cell - chunk.first_cell) * m + i] +=
                factor * sums[i] / space.mass(cell)[i];
          }
      }

      /// F(u) is u times the mean of f between 0 and u.
      void
      add_energy(double /*time*/, const Field &u, Energy &energy) override
      {
        std::fill(first.begin(), first.end(), 0.);
        double sum = 0;
        for (const Chunk &chunk : quadrature.space.chunks)
          {
            const std::size_t n = move_to(quadrature, chunk);
            quadrature.interpolate(chunk, u.begin() + chunk.first, second.data());
            mean_value.compute(first.data(), second.data(), result.data(), n);
            multiply_by(second.data(), n, result.data());
            leave_out_own_rules(chunk);
            sum += quadrature.integral(chunk, result.data());
          }
        for (const auto &[cell, rule] : own_rules)
          {
            interpolate(cell, &u, second);
            const std::size_t n = move_to(rule);
            evaluate(NonlinearArgument::Kind::mean, n);
            multiply_by(second.data(), n, result.data());
            sum += dot(rule.weights.data(), result.data(), n);
          }
        energy.nonlinear += sum_over_ranks(sum, quadrature.space.communicator);
      }

      std::shared_ptr<LinearTerm>
      linearized(const Field *u, double /*load_factor*/) override
      {
        const Space &space = quadrature.space;
        std::fill(first.begin(), first.end(), 0.);
        Coefficient slope;
        if (u == nullptr && !f.varies())
          f.slopes(first.data(), &slope.uniform, 1);
        else
          {
            const CellQuadrature nodes(space, space.nodes);
            slope.nodal.resize(space.n_unknowns);
            for (const Chunk &chunk : space.chunks)
              f.slopes(u != nullptr ? u->begin() + chunk.first : first.data(),
                       &slope.nodal[chunk.first],
                       move_to(nodes, chunk));
          }

        WeightedMass      stiffness{slope};
        const std::size_t m = space.unknowns_per_cell;
        for (const auto &[cell, rule] : own_rules)
          {
            interpolate(cell, u, first);
            const std::size_t n = move_to(rule);
            f.slopes(first.data(), result.data(), n);
            if (std::all_of(result.data(), result.data() + n, [](const double value) {
                  return value == 0;
                }))
              continue;
            std::vector<double> weighted = rule.shapes;
            for (std::size_t p = 0; p < n; ++p)
              scale(rule.weights[p] * result[p], m, &weighted[p * m]);
            stiffness.set_cell(space,
                               cell,
                               product_of(DenseView{weighted.data(), n, m}.transposed(),
                                          {rule.shapes.data(), n, m}));
          }
        return make_foundation(space, std::move(stiffness));
      }

    private:
      /// Sets the `result` at @p n points, from the fields `first` and `second` there.
      void
      evaluate(const NonlinearArgument::Kind kind, const std::size_t n)
      {
        if (kind == NonlinearArgument::Kind::value)
          f.values(first.data(), nullptr, result.data(), n);
        else if (kind == NonlinearArgument::Kind::mean)
          mean_value.compute(first.data(), second.data(), result.data(), n);
        else
          {
            f.slopes(first.data(), result.data(), n);
            multiply_by(second.data(), n, result.data());
          }
      }

      /// Clears the chunk's `result` in the cells that have their own rules.
      void
      leave_out_own_rules(const Chunk &chunk)
      {
        const std::size_t n = quadrature.size(chunk) / chunk.n_cells;
        for (auto own = own_rules.lower_bound(chunk.first_cell);
             own != own_rules.lower_bound(chunk.first_cell + chunk.n_cells);
             ++own)
          std::fill_n(&result[(own->first - chunk.first_cell) * n], n, 0.);
      }

      /// Sets a field's @p values at the points of the cell's own rule. Null stands for
      /// zero.
      void
      interpolate(const std::size_t    cell,
                  const Field         *field,
                  std::vector<double> &values) const
      {
        const CellRule   &rule = own_rules.at(cell);
        const std::size_t m    = quadrature.space.unknowns_per_cell;
        for (std::size_t p = 0; p < rule.weights.size(); ++p)
          values[p] =
            field == nullptr ? 0 : dot(&rule.shapes[p * m], field->begin() + cell * m, m);
      }

      /// Lets f read the coordinates of a cell's own @p rule. Returns the number of
      /// points.
      std::size_t
      move_to(const CellRule &rule)
      {
        for (std::size_t d = 0; d < rule.coordinates.size(); ++d)
          f.coordinates[d] = rule.coordinates[d].data();
        return rule.weights.size();
      }

      /// Lets f read the coordinates of a chunk's @p points. Returns their number.
      std::size_t
      move_to(const CellQuadrature &points, const Chunk &chunk)
      {
        if (f.varies())
          f.coordinates = points.coordinates(chunk);
        return points.size(chunk);
      }

      PointwiseNonlinearity f;
      CellQuadrature        quadrature;
      MeanValue             mean_value;
      CellRules             own_rules;
      std::vector<double>   first, second, result;
    };
  } // namespace

  std::shared_ptr<NonlinearTerm>
  make_nonlinearity_term(const Space          &space,
                         PointwiseNonlinearity f,
                         const Rule           &rule,
                         CellRules             own_rules)
  {
    return std::make_shared<NonlinearityTerm>(
      space, std::move(f), rule, std::move(own_rules));
  }
} // namespace ledg::internal
