#include "stepping/modal_loads.h"

#include "base/arrays.h"
#include "formula/calculus.h"
#include "formula/separation.h"

#include <set>

namespace ledg::internal
{
  ModalLoads::ModalLoads(ModalBasis   &basis,
                         const Loads  &loads,
                         const Probes &probes,
                         const Vector &lags)
    : basis(basis)
    , n_probes(probes.points.size())
  {
    std::vector<Expression> formulas;
    const auto              add =
      [&](const Expression &amplitude, const Vector &pattern, const Field &response) {
        formulas.push_back(amplitude);
        patterns.push_back(pattern);
        readings.push_back(probes.read(responses.emplace_back(response).begin()));
        bounds.emplace_back(amplitude, 6);
        if (amplitude.depends_on_time())
          cutters.emplace_back(amplitude);
      };

    for (const auto &load : loads)
      {
        moves_supports |= load->moves_supports();
        for (const auto &[amplitude, shape] : load->parts())
          {
            Vector pattern = basis.forces(shape->data());
            add(amplitude, pattern, basis.rest_under(shape->data()));
            multiply_by(lags.data(), lags.size(), pattern.data());
            if (load->moves_supports() && amplitude.depends_on_time())
              add(derivative(amplitude, variables::t),
                  pattern,
                  basis.linear.bending->make_field());
          }
        if (!load->movements().empty())
          moving.push_back(load);
        for (const Expression &movement : load->movements())
          for (const Expression &part : parts_in_time(movement))
            cutters.emplace_back(part);
      }
    for (unsigned int order = 0; order < 3; ++order)
      {
        amplitudes.emplace_back(formulas);
        for (Expression &formula : formulas)
          formula = derivative(formula, variables::t);
      }

    const Space &space = basis.linear.space;
    for (std::size_t p = 0; p < n_probes && !moving.empty(); ++p)
      {
        Vector forces(n_probes);
        Vector load(space.n_unknowns);
        forces[p] = 1;
        probes.spread(forces, 1, space.whole(), load.data());
        influences.push_back(basis.rest_under(load.data()));
      }
  }

  bool
  ModalLoads::vanish(const double start, const double end) const
  {
    Bounds::Box box;
    box[variables::t] = {start, end};
    return moving.empty() &&
           std::all_of(bounds.begin(), bounds.end(), [&](const Bounds &amplitude) {
             return amplitude.over(box).range.magnitude() == 0;
           });
  }

  std::vector<double>
  ModalLoads::cuts(const double start, const double end) const
  {
    std::set<double> ends;
    for (const TimeCutter &cutter : cutters)
      if (!cutter.is_tame(start, end))
        for (const TimePiece &piece : cutter.cut(start, end, 100000))
          ends.insert(piece.end);
    return ends.size() > 1 ? std::vector(ends.begin(), ends.end()) :
                             std::vector<double>();
  }

  Field
  ModalLoads::moving_load(const double time)
  {
    const Space &space = basis.linear.space;
    Field        sum   = basis.linear.bending->make_field();
    Dynamics(basis.linear.equation, basis.linear.bending, {{}, {}, moving})
      .add_loads(time, 1, sum);
    // Their fixed shapes are among the patterns.
    for (const auto &load : moving)
      for (const auto &[amplitude, shape] : load->parts())
        add_multiple(
          -substitute(amplitude, {{Expression::variable(variables::t), time}}).value(),
          shape->data(),
          space.n_unknowns,
          sum.begin());
    return sum;
  }

  ModalLoads::Vector
  ModalLoads::forces(const double time)
  {
    Vector sum =
      moving.empty() ? Vector(basis.size()) : basis.forces(moving_load(time).begin());
    amplitudes[0].set_time(time);
    for (std::size_t k = 0; k < patterns.size(); ++k)
      add_multiple(
        amplitudes[0].uniform_value(k), patterns[k].data(), sum.size(), sum.data());
    return sum;
  }

  ModalLoads::Vector
  ModalLoads::at_probes(const double time, const unsigned int derivative)
  {
    Vector sum(n_probes);
    amplitudes[derivative].set_time(time);
    for (std::size_t k = 0; k < readings.size(); ++k)
      if (const double amplitude = amplitudes[derivative].uniform_value(k);
          std::isfinite(amplitude))
        add_multiple(amplitude, readings[k].data(), n_probes, sum.data());
    if (derivative == 0 && !influences.empty())
      {
        const Field load = moving_load(time);
        for (std::size_t p = 0; p < n_probes; ++p)
          sum[p] += basis.linear.space.product(influences[p].begin(), load.begin());
      }
    return sum;
  }

  Field
  ModalLoads::field(const double time, const unsigned int derivative)
  {
    Field sum = derivative == 0 && !moving.empty() ?
                  basis.rest_under(moving_load(time).begin()) :
                  basis.linear.bending->make_field();
    amplitudes[derivative].set_time(time);
    for (std::size_t k = 0; k < responses.size(); ++k)
      if (const double amplitude = amplitudes[derivative].uniform_value(k);
          std::isfinite(amplitude))
        sum.add(amplitude, responses[k]);
    return sum;
  }
} // namespace ledg::internal
