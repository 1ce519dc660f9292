#include "formula/operations.h"

#include <cmath>
#include <stdexcept>

// glibc has SIMD versions of these, but declares them only under -ffast-math, which
// would also hide the NaNs that we must report.
#if defined(__GLIBC__) && defined(__x86_64__) && !defined(__clang__)
extern "C" double
sin(double) noexcept __attribute__((simd("notinbranch")));
extern "C" double
cos(double) noexcept __attribute__((simd("notinbranch")));
extern "C" double
exp(double) noexcept __attribute__((simd("notinbranch")));
extern "C" double
log(double) noexcept __attribute__((simd("notinbranch")));
extern "C" double
pow(double, double) noexcept __attribute__((simd("notinbranch")));
#endif

namespace ledg::internal
{
  bool
  is_smooth(const Operation operation)
  {
    return operation < Operation::abs ||
           (operation >= Operation::add && operation < Operation::less);
  }

  void
  apply(const Operation   operation,
        const double     *a,
        const double     *b,
        const double     *c,
        double           *result,
        const std::size_t n)
  {
    const auto fill = [=](const auto &entry) {
#pragma omp simd
      for (std::size_t i = 0; i < n; ++i)
        result[i] = entry(i);
    };
    using Index = std::size_t;

    // clang-format off
    switch (operation)
      {
        case Operation::negate:     return fill([=](Index i) { return -a[i]; });
        case Operation::sin:        return fill([=](Index i) { return std::sin(a[i]); });
        case Operation::cos:        return fill([=](Index i) { return std::cos(a[i]); });
        case Operation::tan:        return fill([=](Index i) { return std::tan(a[i]); });
        case Operation::asin:       return fill([=](Index i) { return std::asin(a[i]); });
        case Operation::acos:       return fill([=](Index i) { return std::acos(a[i]); });
        case Operation::atan:       return fill([=](Index i) { return std::atan(a[i]); });
        case Operation::sinh:       return fill([=](Index i) { return std::sinh(a[i]); });
        case Operation::cosh:       return fill([=](Index i) { return std::cosh(a[i]); });
        case Operation::tanh:       return fill([=](Index i) { return std::tanh(a[i]); });
        case Operation::asinh:      return fill([=](Index i) { return std::asinh(a[i]); });
        case Operation::acosh:      return fill([=](Index i) { return std::acosh(a[i]); });
        case Operation::atanh:      return fill([=](Index i) { return std::atanh(a[i]); });
        case Operation::exp:        return fill([=](Index i) { return std::exp(a[i]); });
        case Operation::log:        return fill([=](Index i) { return std::log(a[i]); });
        case Operation::sqrt:       return fill([=](Index i) { return std::sqrt(a[i]); });
        case Operation::erf:        return fill([=](Index i) { return std::erf(a[i]); });
        case Operation::erfc:       return fill([=](Index i) { return std::erfc(a[i]); });
        case Operation::abs:        return fill([=](Index i) { return std::abs(a[i]); });
        case Operation::sign:       return fill([=](Index i) { return a[i] > 0 ? 1. : a[i] < 0 ? -1. : a[i]; });
        case Operation::floor:      return fill([=](Index i) { return std::floor(a[i]); });
        case Operation::ceil:       return fill([=](Index i) { return std::ceil(a[i]); });
        case Operation::round:      return fill([=](Index i) { return std::round(a[i]); });
        case Operation::add:        return fill([=](Index i) { return a[i] + b[i]; });
        case Operation::subtract:   return fill([=](Index i) { return a[i] - b[i]; });
        case Operation::multiply:   return fill([=](Index i) { return a[i] * b[i]; });
        case Operation::divide:     return fill([=](Index i) { return a[i] / b[i]; });
        case Operation::power:      return fill([=](Index i) { return std::pow(a[i], b[i]); });
        case Operation::atan2:      return fill([=](Index i) { return std::atan2(a[i], b[i]); });
        case Operation::less:       return fill([=](Index i) { return a[i] < b[i] ? 1. : 0.; });
        case Operation::less_equal: return fill([=](Index i) { return a[i] <= b[i] ? 1. : 0.; });
        case Operation::equal:      return fill([=](Index i) { return a[i] == b[i] ? 1. : 0.; });
        case Operation::not_equal:  return fill([=](Index i) { return a[i] != b[i] ? 1. : 0.; });
        case Operation::select:     return fill([=](Index i) { return a[i] != 0 ? b[i] : c[i]; });
        default:                    throw std::logic_error("a leaf is no operation");
      }
    // clang-format on
  }
} // namespace ledg::internal
