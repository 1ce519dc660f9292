#include "space/linear_forms.h"

#include "space/grid.h"

namespace ledg::internal
{
  double *
  LinearForms::Group::entries_of(const std::size_t cell,
                                 const std::size_t unknowns_per_cell)
  {
    const std::size_t c = std::find(cells.begin(), cells.end(), cell) - cells.begin();
    if (c == cells.size())
      cells.push_back(cell);
    entries.resize(cells.size() * n_rows * unknowns_per_cell);
    return &entries[c * n_rows * unknowns_per_cell];
  }

  LinearForms::LinearForms(const Space &space, const unsigned int n_derivatives)
    : space(space)
    , n_derivatives(n_derivatives)
  {}

  void
  LinearForms::add(const Group &group)
  {
    const std::size_t n       = space.unknowns_per_cell;
    double            largest = 0;
    for (const double entry : group.entries)
      largest = std::max(largest, std::abs(entry));
    for (std::size_t r = 0; r < group.n_rows; ++r)
      {
        for (std::size_t c = 0; c < group.cells.size(); ++c)
          for (std::size_t i = 0; i < n; ++i)
            if (const double entry = group.entries[(c * group.n_rows + r) * n + i];
                std::abs(entry) > 1e-14 * largest)
              {
                columns.push_back(group.cells[c] + i);
                entries.push_back(entry);
              }
        row_starts.push_back(entries.size());
      }
    groups.push_back({group.cells, group.n_rows});
  }

  void
  LinearForms::finish()
  {
    const dealii::IndexSet own =
      space.visit([](const auto &grid) { return grid.dofs.locally_owned_dofs(); });
    dealii::IndexSet others(own.size());
    for (const Group &group : groups)
      for (const std::size_t cell : group.cells)
        if (!own.is_element(cell))
          others.add_range(cell, cell + space.unknowns_per_cell);
    ghosted.reinit(own, others, space.communicator);
    for (unsigned int &column : columns)
      column = ghosted.get_partitioner()->global_to_local(column);
  }

  std::size_t
  LinearForms::size() const
  {
    return row_starts.size() - 1;
  }

  std::vector<double>
  LinearForms::evaluate(const double *field) const
  {
    std::copy_n(field, space.n_unknowns, ghosted.begin());
    ghosted.update_ghost_values();
    const double       *in = ghosted.begin();
    std::vector<double> values(size());
    for (std::size_t r = 0; r < values.size(); ++r)
      {
        double sum = 0;
        for (std::size_t k = row_starts[r]; k < row_starts[r + 1]; ++k)
          sum += entries[k] * in[columns[k]];
        values[r] = sum;
      }
    ghosted.zero_out_ghost_values();
    return values;
  }

  void
  LinearForms::add_transposed(const double               factor,
                              const std::vector<double> &values,
                              double                    *field) const
  {
    ghosted     = 0;
    double *out = ghosted.begin();
    for (std::size_t r = 0; r < values.size(); ++r)
      for (std::size_t k = row_starts[r]; k < row_starts[r + 1]; ++k)
        out[columns[k]] += entries[k] * values[r];
    ghosted.compress(dealii::VectorOperation::add);
    for (const Chunk &chunk : space.chunks)
      {
        const double *mass = space.mass(chunk);
        for (std::size_t i = 0; i < chunk.size; ++i)
          field[chunk.first + i] += factor * out[chunk.first + i] / mass[i];
      }
  }

  void
  LinearForms::for_each_group(
    const std::function<void(const Group &, std::size_t)> &visit) const
  {
    const std::size_t n         = space.unknowns_per_cell;
    std::size_t       first_row = 0;
    for (Group group : groups)
      {
        group.entries.resize(group.cells.size() * group.n_rows * n);
        for (std::size_t r = 0; r < group.n_rows; ++r)
          for (std::size_t k = row_starts[first_row + r];
               k < row_starts[first_row + r + 1];
               ++k)
            {
              const std::size_t column =
                ghosted.get_partitioner()->local_to_global(columns[k]);
              group.entries_of(column - column % n, n)[r * n + column % n] = entries[k];
            }
        visit(group, first_row);
        first_row += group.n_rows;
      }
  }
} // namespace ledg::internal
