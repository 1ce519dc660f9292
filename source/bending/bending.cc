#include "bending/bending.h"

#include "base/arrays.h"
#include "base/work.h"
#include "space/costs.h"

namespace ledg::internal
{
  Bending::Bending(const Space &space, const Scheme &scheme)
    : space(space)
    , scheme(scheme)
    , vertex_terms(space, scheme)
    , storage(max_fields * space.chunk_cells * space.unknowns_per_cell)
  {}

  void
  Bending::sweep(const Inputs &inputs, const Consumer &consume)
  {
    count_work(sweep_cost());
    const Inputs fields =
      scheme.moduli && inputs[field::w] != nullptr ? weighted(inputs) : inputs;
    const auto for_shared_inputs = [&](const auto &action) {
      if (partitioner->n_mpi_processes() > 1)
        for (unsigned int f = scheme.has_springs ? field::u : field::v; f < max_fields;
             ++f)
          if (fields[f] != nullptr)
            action(*fields[f], f);
    };
    for_shared_inputs([](const Field &input, const unsigned int channel) {
      input.update_ghost_values_start(channel);
    });
    for_shared_inputs([](const Field &input, unsigned int /*channel*/) {
      input.update_ghost_values_finish();
    });

    Rates rates{};
    for (unsigned int f = field::v; f < scheme.n_fields; ++f)
      rates[f] = &storage[f * storage.size() / max_fields];

    prepare(fields);
    vertex_terms.read(fields);
    for (const Chunk &chunk : space.chunks)
      {
        compute(fields, chunk, rates);
        vertex_terms.add(chunk, rates);
        consume(chunk, rates);
      }
    for_shared_inputs([](const Field &input, unsigned int /*channel*/) {
      input.zero_out_ghost_values();
    });
  }

  double
  Bending::sweep_cost() const
  {
    return Costs(space).sweep(scheme.n_fields) * relative_cost();
  }

  Bending::Inputs
  Bending::weighted(Inputs inputs)
  {
    if (moments.n_blocks() == 0)
      {
        moments.reinit(scheme.n_fields - field::w);
        for (unsigned int i = 0; i < moments.n_blocks(); ++i)
          moments.block(i).reinit(partitioner);
      }
    std::array<const double *, 3> curvature{};
    for (unsigned int i = 0; i < moments.n_blocks(); ++i)
      curvature[i] = std::exchange(inputs[field::w + i], &moments.block(i))->begin();
    for (const Chunk &chunk : space.chunks)
      for (unsigned int i = 0; i < moments.n_blocks(); ++i)
        scheme.moduli->apply(
          i, curvature, chunk.first, chunk.size, moments.block(i).begin() + chunk.first);
    return inputs;
  }

  void
  Bending::moment(const unsigned int f,
                  const State       &state,
                  const Chunk       &chunk,
                  double            *values) const
  {
    std::array<const double *, 3> curvature{};
    for (unsigned int g = field::w; g < scheme.n_fields; ++g)
      curvature[g - field::w] = state.block(g).begin();
    if (scheme.moduli)
      scheme.moduli->apply(f - field::w, curvature, chunk.first, chunk.size, values);
    else
      std::copy_n(curvature[f - field::w] + chunk.first, chunk.size, values);
    scale(scheme.rigidity * scheme.weights[f], chunk.size, values);
  }

  double
  Bending::product(const State &a, const State &b) const
  {
    std::vector<double> values(scheme.moduli ? space.n_unknowns : 0);
    double              sum = 0;
    for (unsigned int f = field::w; f < scheme.n_fields; ++f)
      if (scheme.moduli)
        {
          for (const Chunk &chunk : space.chunks)
            moment(f, a, chunk, &values[chunk.first]);
          sum += space.product(values.data(), b.block(f).begin());
        }
      else
        sum += scheme.rigidity * scheme.weights[f] *
               space.product(a.block(f).begin(), b.block(f).begin());
    return sum;
  }

  void
  Bending::prepare(const Inputs & /*inputs*/)
  {}

  Field
  Bending::make_field() const
  {
    return {partitioner};
  }

  State
  Bending::make_state() const
  {
    State state(scheme.n_fields);
    for (unsigned int f = 0; f < scheme.n_fields; ++f)
      state.block(f).reinit(partitioner);
    state.collect_sizes();
    return state;
  }
} // namespace ledg::internal
