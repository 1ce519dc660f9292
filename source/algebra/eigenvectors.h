#ifndef ledg_algebra_eigenvectors_h
#define ledg_algebra_eigenvectors_h

#include "space/space.h"

namespace ledg::internal
{
  /// An eigenvalue with its vector.
  struct Eigenpair
  {
    double value;
    /// This rank's unknowns of a field.
    std::vector<double> vector;
  };

  /// A linear map that acts in place on several fields.
  using BlockMap = std::function<void(const std::vector<double *> &)>;

  /// The search for eigenvectors of a symmetric map, by descending magnitude of their
  /// eigenvalues. Repeated ones come as often as they occur.
  class Eigenvectors
  {
  public:
    /// Sets up the search. With a positive @p metric, the map is symmetric in the product
    /// that it gives, and the eigenvalues descend with their signs. Without one, the
    /// vectors are orthonormal.
    Eigenvectors(const Space &space, BlockMap map, BlockMap metric = {});

    /// Goes on until at least the first @p count are in `pairs`.
    void
    find(std::size_t count);

    /// Whether find() takes all at once, from a dense matrix.
    bool
    finds_all(std::size_t count) const;

    std::vector<Eigenpair> pairs;

  private:
    const Space &space;
    BlockMap     map, metric;
  };
} // namespace ledg::internal

#endif
