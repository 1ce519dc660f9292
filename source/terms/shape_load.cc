#include "terms/shape_load.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/text.h"

#include <cmath>

namespace ledg::internal
{
  namespace
  {
    /// The c with b = c a to round-off, if there is one.
    std::optional<double>
    ratio(const Space &space, const std::vector<double> &a, const std::vector<double> &b)
    {
      const double c =
        space.product(a.data(), b.data()) / space.product(a.data(), a.data());
      double misfit  = 0;
      double largest = 0;
      for (std::size_t i = 0; i < a.size(); ++i)
        {
          misfit  = std::max(misfit, std::abs(b[i] - c * a[i]));
          largest = std::max(largest, std::abs(b[i]));
        }
      const bool fits = max_over_ranks(misfit, space.communicator) <=
                        1e-14 * max_over_ranks(largest, space.communicator);
      return fits && std::isfinite(c) ? std::optional(c) : std::nullopt;
    }
  } // namespace

  ShapeLoad::ShapeLoad(const Space &space, Formula source)
    : space(space)
    , source(std::move(source))
    , program({})
  {}

  void
  ShapeLoad::add_shape(const Expression &amplitude, std::vector<double> shape)
  {
    std::size_t known = 0;
    for (; known < shapes.size(); ++known)
      if (const std::optional<double> c = ratio(space, shapes[known], shape))
        {
          amplitudes[known] = amplitudes[known] + *c * amplitude;
          break;
        }
    if (known == shapes.size())
      {
        shapes.push_back(std::move(shape));
        amplitudes.push_back(amplitude);
      }
    program = Program(amplitudes);
  }

  void
  ShapeLoad::set_time(const double time)
  {
    program.set_time(time);
    for (std::size_t k = 0; k < shapes.size(); ++k)
      if (!std::isfinite(program.uniform_value(k)))
        source.reject_at(concat("t = ", time));
  }

  void
  ShapeLoad::add(const Chunk &chunk, const double factor, double *out)
  {
    for (std::size_t k = 0; k < shapes.size(); ++k)
      add_multiple(
        factor * program.uniform_value(k), &shapes[k][chunk.first], chunk.size, out);
  }

  void
  ShapeLoad::add_warnings(std::vector<std::string> &all) const
  {
    all.insert(all.end(), warnings.begin(), warnings.end());
  }

  std::vector<Load::Part>
  ShapeLoad::parts() const
  {
    std::vector<Part> result;
    result.reserve(shapes.size());
    for (std::size_t k = 0; k < shapes.size(); ++k)
      result.push_back({amplitudes[k], &shapes[k]});
    return result;
  }
} // namespace ledg::internal
