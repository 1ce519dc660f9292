#ifndef ledg_base_gather_h
#define ledg_base_gather_h

#include <mpi.h>

#include <numeric>
#include <set>
#include <type_traits>
#include <vector>

namespace ledg::internal
{
  /// The items of all ranks, in the ranks' order, on each of them. deal.II's all_gather()
  /// would compile Boost's archives anew for each kind of item.
  template <typename Item>
  std::vector<Item>
  gather_all(const std::vector<Item> &own, MPI_Comm communicator)
  {
    static_assert(std::is_trivially_copyable_v<Item>);
    int n_ranks = 0;
    MPI_Comm_size(communicator, &n_ranks);
    const auto       n_bytes = static_cast<int>(own.size() * sizeof(Item));
    std::vector<int> sizes(n_ranks);
    MPI_Allgather(&n_bytes, 1, MPI_INT, sizes.data(), 1, MPI_INT, communicator);

    std::vector<int> starts(n_ranks + 1);
    std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
    std::vector<Item> all(starts.back() / sizeof(Item));
    MPI_Allgatherv(own.data(),
                   n_bytes,
                   MPI_BYTE,
                   all.data(),
                   sizes.data(),
                   starts.data(),
                   MPI_BYTE,
                   communicator);
    return all;
  }

  /// The union of all ranks' sets, on each of them.
  template <typename Item>
  std::set<Item>
  unite_all(const std::set<Item> &own, MPI_Comm communicator)
  {
    const std::vector<Item> all =
      gather_all(std::vector<Item>(own.begin(), own.end()), communicator);
    return {all.begin(), all.end()};
  }
} // namespace ledg::internal

#endif
