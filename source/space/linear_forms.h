#ifndef ledg_space_linear_forms_h
#define ledg_space_linear_forms_h

#include "space/space.h"
#include "space/state.h"

namespace ledg::internal
{
  /// Linear forms of a field, such as its traces or its gradient at points: a sparse
  /// matrix, in groups of rows that read a few cells on any ranks.
  class LinearForms
  {
  public:
    /// No forms yet.
    LinearForms(const Space &space, unsigned int n_derivatives);

    /// Some rows that read the same cells.
    struct Group
    {
      /// The global indices of their first unknowns.
      std::vector<std::size_t> cells;
      std::size_t              n_rows = 0;
      /// Cell after cell, by rows.
      std::vector<double> entries = {};

      /// The entries for one @p cell, which start as zero.
      double *
      entries_of(std::size_t cell, std::size_t unknowns_per_cell);
    };

    /// Appends the rows of a group.
    void
    add(const Group &group);

    /// Prepares the exchange between the ranks. Called on all of them, after the last
    /// group.
    void
    finish();

    /// The number of this rank's rows.
    std::size_t
    size() const;

    /// The value of each of this rank's forms for a @p field.
    std::vector<double>
    evaluate(const double *field) const;

    /// field += factor M⁻¹ formsᵀ values.
    void
    add_transposed(double factor, const std::vector<double> &values, double *field) const;

    /// Shows @p visit each group with its entries.
    void
    for_each_group(
      const std::function<void(const Group &, std::size_t first_row)> &visit) const;

    const Space &space;
    /// 0 for values, and 1 for slopes.
    const unsigned int n_derivatives;

  private:
    /// Without their entries.
    std::vector<Group>       groups;
    std::vector<std::size_t> row_starts{0};
    /// Places in `ghosted`; until finish(), global indices.
    std::vector<unsigned int> columns;
    std::vector<double>       entries;
    mutable Field             ghosted;
  };
} // namespace ledg::internal

#endif
