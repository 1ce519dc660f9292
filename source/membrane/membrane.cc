#include "membrane/membrane.h"

#include "base/arrays.h"
#include "base/collective.h"
#include "base/work.h"
#include "space/costs.h"
#include "space/dense.h"
#include "space/sampler.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  Membrane::Membrane(const Space                  &space,
                     const Material               &material,
                     const std::set<unsigned int> &held,
                     const EdgeItems              &tractions)
    : quadrature(space, rule_for(space))
    , fields(quadrature, held, tractions)
    , is_held(!held.empty())
    , space(space)
    , factors(space.communicator,
              Factors::Kind::positive,
              is_root(space.communicator) ? fields.size : 0)
  {
    const Expression thickness = material.thickness ? material.thickness->expression : 1.;
    std::vector<Formula> formulas;
    for (const Expression &modulus : material.moduli)
      formulas.push_back(material.stiffness.derived(12. * material.stiffness.expression /
                                                      (thickness * thickness) * modulus,
                                                    "a modulus"));
    Sampler(quadrature, formulas, 0)
      .sweep([&](const Chunk &chunk, const std::vector<double *> &values) {
        for (std::size_t p = 0; p < quadrature.size(chunk); ++p)
          {
            const double weight = fields.weights[moduli.size()];
            std::transform(values.begin(),
                           values.end(),
                           moduli.emplace_back().begin(),
                           [&](const double *value) { return weight * value[p]; });
          }
      });
    factor();
  }

  Membrane::Triple
  Membrane::stress(const std::size_t point, const Triple &strain) const
  {
    const Symmetric<double> &a = moduli[point];
    return {{a[0] * strain[0] + a[3] * strain[1] + a[4] * strain[2],
             a[3] * strain[0] + a[1] * strain[1] + a[5] * strain[2],
             a[4] * strain[0] + a[5] * strain[1] + a[2] * strain[2]}};
  }

  // By Cholesky's factor.
  Membrane::Triple
  Membrane::root(const std::size_t point, const Triple &strain) const
  {
    const Symmetric<double> &a = moduli[point];
    const double             first =
      (a[0] * strain[0] + a[3] * strain[1] + a[4] * strain[2]) / std::sqrt(a[0]);
    if (space.dim == 1)
      return {{first}};
    const double pivot  = a[1] - a[3] * a[3] / a[0];
    const double beside = a[5] - a[3] * a[4] / a[0];
    return {{first,
             (pivot * strain[1] + beside * strain[2]) / std::sqrt(pivot),
             std::sqrt(a[2] - a[4] * a[4] / a[0] - beside * beside / pivot) * strain[2]}};
  }

  Membrane::Triple
  Membrane::strain_of(const std::size_t point,
                      const std::size_t component,
                      const double     *gradient) const
  {
    const std::array<double, 4> &inverse = fields.inverse_jacobians[point];
    if (space.dim == 1)
      return {{gradient[0] * inverse[0]}};
    const double x = gradient[0] * inverse[0] + gradient[1] * inverse[2];
    const double y = gradient[0] * inverse[1] + gradient[1] * inverse[3];
    return strain_along(component, x, y);
  }

  Membrane::Triple
  Membrane::strain_along(const std::size_t direction, const double x, const double y)
  {
    return direction == 0 ? Triple{{x, x, y}} : Triple{{y, -y, x}};
  }

  Membrane::Strains
  Membrane::strains_in(const std::size_t cell) const
  {
    const std::size_t n = fields.n_points;
    Strains           strains;
    for (const auto &[k, unknown, weight] : fields.links[cell])
      {
        const std::size_t row =
          std::find(strains.unknowns.begin(), strains.unknowns.end(), unknown) -
          strains.unknowns.begin();
        if (row == strains.unknowns.size())
          strains.unknowns.push_back(unknown);
        strains.values.resize(strains.unknowns.size() * n);
        for (std::size_t p = 0; p < n; ++p)
          add_multiple(
            weight,
            strain_of(cell * n + p,
                      k / fields.n_shapes,
                      &fields.gradients[(k % fields.n_shapes * n + p) * space.dim])
              .data(),
            3,
            strains.values[row * n + p].data());
      }
    return strains;
  }

  std::vector<double>
  Membrane::matrix_of(const std::size_t cell, const Strains &strains) const
  {
    const std::size_t   n    = fields.n_points;
    const std::size_t   size = strains.unknowns.size();
    std::vector<double> roots(3 * n * size);
    for (std::size_t k = 0; k < strains.values.size(); ++k)
      {
        const Triple value = root(cell * n + k % n, strains.values[k]);
        for (std::size_t i = 0; i < 3; ++i)
          roots[(k % n * 3 + i) * size + k / n] = value[i];
      }
    std::vector<double> matrix(size * size);
    const DenseView     view{roots.data(), 3 * n, size};
    multiply(view.transposed(), view, matrix.data());
    return matrix;
  }

  void
  Membrane::factor()
  {
    count_work(2 * Costs(space).factorization());
    Triplets   triplets;
    const auto add =
      [&](const std::size_t row, const std::size_t column, const double value) {
        triplets.rows.push_back(static_cast<int>(row + 1));
        triplets.columns.push_back(static_cast<int>(column + 1));
        triplets.values.push_back(value);
      };
    for (std::size_t cell = 0; cell < fields.links.size(); ++cell)
      {
        const Strains             strains = strains_in(cell);
        const std::vector<double> matrix  = matrix_of(cell, strains);
        for (std::size_t i = 0; i < strains.unknowns.size(); ++i)
          for (std::size_t j = 0; j <= i; ++j)
            add(strains.unknowns[i],
                strains.unknowns[j],
                matrix[i * strains.unknowns.size() + j]);
      }
    for (const std::size_t unknown :
         is_root(space.communicator) ? fields.unused : std::vector<std::size_t>())
      add(unknown, unknown, 1);
    if (!factors.factor(std::move(triplets)))
      throw InputError("Boundary/Held in plane: a piece of the plate is loose in the "
                       "plane. Hold each piece, or solve them one by one.");
  }

  Membrane::Triples
  Membrane::relax(Triples &strain, const bool with_tractions) const
  {
    count_work(3 * Costs(space).solution());
    const std::size_t dim     = space.dim;
    const std::size_t n       = fields.n_points;
    const std::size_t n_cells = fields.links.size();
    const DenseView   gradients{fields.gradients.data(), fields.n_shapes, n * dim};
    // By cell and component: reference gradients at the points, and coefficients.
    std::vector<double> at_points(n_cells * dim * n * dim);
    std::vector<double> coefficients(n_cells * dim * fields.n_shapes);
    const auto          for_each_gradient = [&](const auto &action) {
      for (std::size_t row = 0; row < n_cells * dim; ++row)
        for (std::size_t p = 0; p < n; ++p)
          action(row / dim * n + p, row % dim, &at_points[(row * n + p) * dim]);
    };

    Triples forces(strain.size());
    for (std::size_t p = 0; p < forces.size(); ++p)
      forces[p] = stress(p, strain[p]);
    // The right side is the work of the given strain's forces on each unknown.
    for_each_gradient(
      [&](const std::size_t point, const std::size_t component, double *gradient) {
        constexpr std::array<double, 3> units{0, 1, 0};
        for (std::size_t d = 0; d < dim; ++d)
          {
            const Triple e = strain_of(point, component, &units[1 - d]);
            gradient[d] =
              e[0] * forces[point][0] + e[1] * forces[point][1] + e[2] * forces[point][2];
          }
      });
    multiply({at_points.data(), n_cells * dim, n * dim},
             gradients.transposed(),
             coefficients.data());

    std::vector<double> p =
      with_tractions ? fields.load : std::vector<double>(fields.size);
    for (std::size_t cell = 0; cell < n_cells; ++cell)
      for (const auto &[k, unknown, weight] : fields.links[cell])
        p[unknown] -= weight * coefficients[cell * dim * fields.n_shapes + k];
    sum_in_place(p, space.communicator);
    // Rank 0 holds all of the right side.
    factors.solve(p.data(), 1);
    MPI_Bcast(p.data(), static_cast<int>(p.size()), MPI_DOUBLE, 0, space.communicator);

    // The strain of p.
    std::fill(coefficients.begin(), coefficients.end(), 0.);
    for (std::size_t cell = 0; cell < n_cells; ++cell)
      for (const auto &[k, unknown, weight] : fields.links[cell])
        coefficients[cell * dim * fields.n_shapes + k] += weight * p[unknown];
    multiply(
      {coefficients.data(), n_cells * dim, fields.n_shapes}, gradients, at_points.data());
    for_each_gradient(
      [&](const std::size_t point, const std::size_t component, const double *gradient) {
        const Triple e = strain_of(point, component, gradient);
        for (std::size_t i = 0; i < 3; ++i)
          strain[point][i] += e[i];
      });
    for (std::size_t k = 0; k < forces.size(); ++k)
      forces[k] = stress(k, strain[k]);
    return forces;
  }

  double
  Membrane::energy(Triples strain) const
  {
    const Triples forces = relax(strain);
    return energy(strain, forces);
  }

  double
  Membrane::energy(const Triples &strain, const Triples &forces) const
  {
    double sum = 0;
    for (std::size_t p = 0; p < strain.size(); ++p)
      sum +=
        std::inner_product(strain[p].begin(), strain[p].end(), forces[p].begin(), 0.);
    return sum_over_ranks(sum, space.communicator) / 2;
  }

  Rule
  Membrane::rule_for(const Space &space)
  {
    return gauss_rule(space.degree + 2);
  }

  MembraneForces
  Membrane::at_nodes(const Triples &forces) const
  {
    MembraneForces      result;
    std::vector<double> values = quadrature.make_array();
    for (std::size_t k = 0; k < 3; ++k)
      {
        result[k].nodal.resize(space.n_unknowns);
        for (const Chunk &chunk : space.chunks)
          {
            for (std::size_t p = 0; p < quadrature.size(chunk); ++p)
              {
                const std::size_t point = chunk.first_cell * fields.n_points + p;
                const auto [mean, stretch, shear] = forces[point];
                const std::array components{mean + stretch, mean - stretch, shear};
                values[p] = components[k] / fields.weights[point];
              }
            quadrature.add_projection(
              chunk, 1, values.data(), &result[k].nodal[chunk.first]);
          }
      }
    return result;
  }
} // namespace ledg::internal
