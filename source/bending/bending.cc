#include "bending/bending.h"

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
    const auto for_shared_inputs = [&](const auto &action) {
      if (partitioner->n_mpi_processes() > 1)
        for (unsigned int f = scheme.has_springs ? field::u : field::v; f < max_fields;
             ++f)
          if (inputs[f] != nullptr)
            action(*inputs[f], f);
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

    prepare(inputs);
    vertex_terms.read(inputs);
    for (const Chunk &chunk : space.chunks)
      {
        compute(inputs, chunk, rates);
        vertex_terms.add(chunk, rates);
        consume(chunk, rates);
      }
    for_shared_inputs([](const Field &input, unsigned int /*channel*/) {
      input.zero_out_ghost_values();
    });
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
