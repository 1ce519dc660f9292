#ifndef ledg_space_probes_h
#define ledg_space_probes_h

#include "space/locator.h"
#include "space/weighted_mass.h"

namespace ledg::internal
{
  /// A field's values at fixed points. Where cells meet, a probe reads their mean.
  class Probes
  {
  public:
    /// Locates the @p points. Throws an InputError, which starts with @p place, for a
    /// point outside the mesh. See Locator for @p left_share.
    Probes(const Space          &space,
           std::vector<Position> points,
           const std::string    &place,
           double                left_share = 0.5);

    /// The same, but a point outside the mesh reads 0.
    Probes(const Space &space, std::vector<Position> points);

    /// The value of a @p field at each point, on all ranks.
    std::vector<double>
    read(const double *field) const;

    /// Values by quantity, and then by probe or by node.
    using Arrays = std::vector<std::vector<double>>;

    /// The values of quantities that are computed in a cell only when they are needed.
    Arrays
    read(std::size_t                                 n_quantities,
         const std::function<Arrays(const Chunk &)> &compute) const;

    /// out += factor M⁻¹ (Σ forces δ, φ), for a chunk of a field.
    void
    spread(const std::vector<double> &forces,
           double                     factor,
           const Chunk               &chunk,
           double                    *out) const;

    /// What each point reads of a unit force at each other, times a coefficient. That is
    /// symmetric.
    std::vector<double>
    influences(const WeightedMass &factor = {{1}}) const;

    /// A point's value, from the unknowns of cells on any ranks.
    struct Form
    {
      /// The global indices of their first unknowns.
      std::vector<std::size_t> cells;
      std::vector<double>      weights;
    };

    /// The form of each point. Called on all ranks; only the first gets them.
    std::vector<Form>
    forms() const;

    const std::vector<Position> points;
    const Space                &space;

    /// One of this rank's cells at a point.
    struct Share : Locator::Share
    {
      std::size_t probe;
    };

    /// This rank's cells at the points.
    const std::vector<Share> &
    cells() const
    {
      return shares;
    }

    /// The edges and lines among that cell's faces that pass through the point, or within
    /// the share @p reach of the cell from it.
    std::vector<unsigned int>
    edges_at(const Share &share, double reach = 0) const;

  private:
    /// Finds the `shares`. Returns the first point that lies outside the mesh, if one
    /// does.
    std::optional<Position>
    locate(double left_share);

    /// Adds up the ranks' shares.
    void
    sum_up(std::vector<double> &values) const;

    std::vector<Share> shares;
  };
} // namespace ledg::internal

#endif
