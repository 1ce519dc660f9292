#include "membrane/stretching.h"

#include "base/arrays.h"
#include "membrane/stretching_tangent.h"
#include "space/dense.h"
#include "terms/foundation.h"

namespace ledg::internal
{
  namespace
  {
    /// By row of G, point and direction.
    std::vector<double>
    interpolation(const Space &space, const Rule &rule)
    {
      const std::size_t   m        = rule.points.size();
      const std::size_t   n_points = space.dim == 1 ? m : m * m;
      std::vector<double> matrix(space.dim * space.unknowns_per_cell * n_points * 2);
      for (std::size_t p = 0; p < n_points; ++p)
        {
          const std::vector<double> shapes = shape_values(
            space.nodes.points, {{rule.points[p % m], rule.points[p / m]}}, space.dim);
          for (std::size_t row = 0; row < shapes.size() * space.dim; ++row)
            matrix[(row * n_points + p) * 2 + row % space.dim] = shapes[row / space.dim];
        }
      return matrix;
    }
  } // namespace

  Stretching::Stretching(std::shared_ptr<const Membrane>    membrane,
                         std::shared_ptr<const LinearForms> gradient,
                         Tilt                               tilt)
    : membrane(std::move(membrane))
    , gradient(std::move(gradient))
    , to_points(interpolation(this->gradient->space, this->membrane->quadrature.rule))
    , tilt(std::move(tilt))
  {}

  Stretching::Slopes
  Stretching::slopes(const Field &u, const double time, const double load_factor) const
  {
    std::vector<double> nodal = gradient->evaluate(u.begin());
    if (tilt && load_factor != 0)
      add_multiple(load_factor, tilt(time).data(), nodal.size(), nodal.data());
    const Space      &space  = gradient->space;
    const std::size_t n_rows = std::size_t{space.dim} * space.unknowns_per_cell;
    Slopes            result(membrane->fields.weights.size());
    if (!result.empty())
      multiply({nodal.data(), space.n_cells(), n_rows},
               {to_points.data(), n_rows, 2 * membrane->fields.n_points},
               result[0].data());
    return result;
  }

  void
  Stretching::add_strain(const double  factor,
                         const Slopes &a,
                         const Slopes &b,
                         Triples      &strain)
  {
    strain.resize(a.size());
    for (std::size_t p = 0; p < a.size(); ++p)
      {
        strain[p][0] += factor * (a[p][0] * b[p][0] + a[p][1] * b[p][1]) / 2;
        strain[p][1] += factor * (a[p][0] * b[p][0] - a[p][1] * b[p][1]) / 2;
        strain[p][2] += factor * (a[p][0] * b[p][1] + a[p][1] * b[p][0]) / 2;
      }
  }

  Stretching::Triples
  Stretching::forces(const double factor, const Slopes &a, const Slopes &b) const
  {
    Triples strain;
    add_strain(factor, a, b, strain);
    return membrane->relax(strain);
  }

  std::vector<double>
  Stretching::work_on_slopes(const Triples &forces, const Slopes &slopes) const
  {
    std::vector<double> at_points;
    at_points.reserve(2 * slopes.size());
    for (std::size_t p = 0; p < slopes.size(); ++p)
      {
        const auto [mean, stretch, shear] = forces[p];
        at_points.push_back((mean + stretch) * slopes[p][0] + shear * slopes[p][1]);
        at_points.push_back(shear * slopes[p][0] + (mean - stretch) * slopes[p][1]);
      }
    const Space        &space = gradient->space;
    const std::size_t   width = 2 * membrane->fields.n_points;
    std::vector<double> result(gradient->size());
    multiply({at_points.data(), space.n_cells(), width},
             DenseView{to_points.data(), to_points.size() / width, width}.transposed(),
             result.data());
    return result;
  }

  void
  Stretching::prepare(const NonlinearArgument &argument)
  {
    const auto &[kind, time, u, other, span, load_factor] = argument;
    force.assign(gradient->space.n_unknowns, 0.);
    const auto push = [&](const Triples &membrane_forces, const Slopes &along) {
      gradient->add_transposed(1, work_on_slopes(membrane_forces, along), force.data());
    };

    Slopes first = slopes(*u, time - span / 2, load_factor);
    // The term is Gᵀ N(u) G u. Along d, its derivative is Gᵀ (N(u) G d + N'(u) d G u).
    if (kind != NonlinearArgument::Kind::mean)
      {
        const Slopes second =
          kind == NonlinearArgument::Kind::value ? first : slopes(*other, time, 0);
        push(forces(1, first, first), second);
        if (kind == NonlinearArgument::Kind::derivative)
          push(forces(2, first, second), first);
        return;
      }

    // The mean of the two forces, along the mean slope, does exactly the change of the
    // energy as work.
    const Slopes second = slopes(*other, time + span / 2, load_factor);
    Triples      strain;
    add_strain(0.5, first, first, strain);
    add_strain(0.5, second, second, strain);
    for (std::size_t p = 0; p < first.size(); ++p)
      first[p] = {{(first[p][0] + second[p][0]) / 2, (first[p][1] + second[p][1]) / 2}};
    push(membrane->relax(strain), first);
  }

  void
  Stretching::add(const Chunk &chunk,
                  const double factor,
                  const NonlinearArgument & /*argument*/,
                  double *out)
  {
    add_multiple(factor, &force[chunk.first], chunk.size, out);
  }

  void
  Stretching::add_energy(const double time, const Field &u, Energy &energy)
  {
    const Slopes values = slopes(u, time, 1);
    Triples      strain;
    add_strain(1, values, values, strain);
    energy.stretching += membrane->energy(std::move(strain));
  }

  std::shared_ptr<LinearTerm>
  Stretching::linearized(const Field *u, const double load_factor)
  {
    return u == nullptr ?
             make_foundation(gradient->space, {}) :
             make_stretching_tangent(shared_from_this(), slopes(*u, 0, load_factor));
  }
} // namespace ledg::internal
