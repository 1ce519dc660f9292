#ifndef ledg_base_with_constant_h
#define ledg_base_with_constant_h

#include <stdexcept>
#include <type_traits>

namespace ledg::internal
{
  /// Calls @p function with @p value, which lies in [first, last], as a compile-time
  /// constant.
  template <int first, int last, typename Function>
  decltype(auto)
  with_constant(const unsigned int value, Function &&function)
  {
    if constexpr (first < last)
      {
        if (value != first)
          return with_constant<first + 1, last>(value, function);
      }
    else if (value != first)
      throw std::out_of_range("no kernel was compiled for this size");
    return function(std::integral_constant<int, first>());
  }
} // namespace ledg::internal

#endif
