#include "bending/laminate.h"

#include "base/collective.h"
#include "space/cell_gradient.h"
#include "space/projector.h"
#include "space/small_matrices.h"

#include <numeric>

namespace ledg::internal
{
  namespace
  {
    using Triple = std::array<double, 3>;

    /// A formula that is rough wherever the material is, and large where it is very stiff
    /// or very soft. The weights differ, so that no two jumps cancel.
    Formula
    guide_for(const Material &material, const double typical)
    {
      const Expression stiffness = material.stiffness.expression / typical;
      Expression       sum       = 8. + stiffness + 1e-3 / stiffness;
      for (std::size_t k = 0; k < material.moduli.size(); ++k)
        sum = sum + material.moduli[k] / (1.7 + static_cast<double>(k));
      return {sum, material.stiffness.text, material.stiffness.place};
    }

    /// n ⊗ n in the components of the curvature, for the direction n in which the @p
    /// values of a plate's cell change most.
    Triple
    across_layers(const Space        &space,
                  const CellGradient &gradient,
                  const std::size_t   cell,
                  const double       *values)
    {
      const auto [x, y, z] = gradient(space.chunk_of(cell), values);
      double saddle        = 0;
      double twist         = 0;
      for (std::size_t i = 0; i < space.unknowns_per_cell; ++i)
        {
          saddle += space.mass(cell)[i] * (x[i] * x[i] - y[i] * y[i]);
          twist += space.mass(cell)[i] * 2 * x[i] * y[i];
        }
      const double angle = std::atan2(twist, saddle);
      return {{1, std::cos(angle), std::sin(angle)}};
    }

    /// With the direction a of the curvature that may jump, κ · C κ = κ · S κ + c (b ·
    /// κ)², for c = a · C a, b = C a / c and S = C - c b bᵀ. A Layer has 1/c, b and S.
    using Layer                      = std::array<double, 10>;
    constexpr std::size_t first_of_b = 1;
    constexpr std::size_t first_of_s = 4;

    Layer
    layer_of(const Symmetric<double> &moduli, const Triple &a)
    {
      Triple image{};
      for (unsigned int i = 0; i < 3; ++i)
        for (unsigned int j = 0; j < 3; ++j)
          image[i] += moduli[symmetric_index(i, j)] * a[j];
      const double c = std::inner_product(a.begin(), a.end(), image.begin(), 0.);

      Layer layer{{1 / c}};
      for (unsigned int i = 0; i < 3; ++i)
        {
          layer[first_of_b + i] = image[i] / c;
          for (unsigned int j = 0; j < 3; ++j)
            layer[first_of_s + symmetric_index(i, j)] =
              moduli[symmetric_index(i, j)] - image[i] * image[j] / c;
        }
      return layer;
    }

    /// ∫ φ ψ times each of a Layer's numbers, in one cell. The @p program gives the
    /// moduli.
    std::vector<std::vector<double>>
    integrate_layers(AdaptiveQuadrature &parts,
                     Program            &program,
                     const std::size_t   cell,
                     const Triple       &across)
    {
      const Space        &space = parts.space;
      const LagrangeBasis basis(rule_for_products(space.nodes).points);
      std::vector         moments(
        Layer().size(),
        std::vector<double>(dealii::Utilities::pow(basis.size(), space.dim)));
      parts.for_each_part(cell,
                          AdaptiveQuadrature::Parts::all,
                          [&](CellParts &rule, const std::vector<double> &guide) {
                            const std::size_t   n = guide.size();
                            std::vector<double> values(moments.size() * n);
                            Symmetric<double *> outputs{};
                            for (std::size_t k = 0; k < outputs.size(); ++k)
                              outputs[k] = &values[k * n];
                            program.evaluate(rule.points().data(), outputs.data(), n);

                            for (std::size_t p = 0; p < n; ++p)
                              {
                                Symmetric<double> moduli{};
                                for (std::size_t k = 0; k < moduli.size(); ++k)
                                  moduli[k] = values[k * n + p];
                                const Layer layer = layer_of(moduli, across);
                                for (std::size_t k = 0; k < layer.size(); ++k)
                                  values[k * n + p] = layer[k];
                              }
                            for (std::size_t k = 0; k < moments.size(); ++k)
                              rule.add_moments(&values[k * n], basis, moments[k].data());
                          });

      for (std::vector<double> &integrals : moments)
        integrals = products_from_moments(space.nodes, space.dim, integrals);
      return moments;
    }

    /// The moment c (b · κ) is the polynomial m with A m = B κ, for the matrices A of 1/c
    /// and B of b. So the energy's matrix is S + Bᵀ A⁻¹ B.
    std::vector<double>
    energy_matrix(const std::vector<std::vector<double>> &layers,
                  const std::size_t                       n,
                  const unsigned int                      n_components)
    {
      const std::vector<double> inverse =
        matrix_function(layers[0], [](const double value) { return 1 / value; });
      const std::size_t   size = n_components * n;
      std::vector<double> matrix(size * size);
      for (unsigned int j = 0; j < n_components; ++j)
        {
          const std::vector<double> moment =
            product_of({inverse.data(), n, n}, {layers[first_of_b + j].data(), n, n});
          for (unsigned int i = 0; i < n_components; ++i)
            {
              const std::vector<double> block =
                product_of({layers[first_of_b + i].data(), n, n}, {moment.data(), n, n});
              for (std::size_t k = 0; k < n * n; ++k)
                matrix[(i * n + k / n) * size + j * n + k % n] =
                  block[k] + layers[first_of_s + symmetric_index(i, j)][k];
            }
        }
      return matrix;
    }
  } // namespace

  void
  integrate_laminates(const CellQuadrature                &fine,
                      const Material                      &material,
                      const double                         typical,
                      const unsigned int                   n_components,
                      const std::map<std::size_t, double> &cells,
                      Moduli                              &moduli)
  {
    const Space        &space = fine.space;
    const std::size_t   n     = space.unknowns_per_cell;
    Projector           projector(fine, guide_for(material, typical), {});
    std::vector<double> guide(space.n_unknowns);
    projector.project(0, guide.data());
    const CellGradient gradient(space);

    std::vector<Expression> formulas;
    for (const Expression &modulus : material.moduli)
      formulas.push_back(material.stiffness.expression / typical * modulus);
    Program program(formulas);

    fail_together(space.communicator, [&] {
      for (const auto &[cell, misfit] : cells)
        {
          const Triple        across = n_components == 1 ?
                                         Triple{{1}} :
                                         across_layers(space, gradient, cell, &guide[cell * n]);
          std::vector<double> matrix = energy_matrix(
            integrate_layers(projector.parts, program, cell, across), n, n_components);
          const std::vector<double> at_nodes = moduli.matrix(cell, n_components);
          for (std::size_t k = 0; k < matrix.size(); ++k)
            matrix[k] =
              matrix[k] / space.mass(cell)[k / (n_components * n) % n] - at_nodes[k];
          moduli.corrections[cell] = std::move(matrix);
        }
    });
  }
} // namespace ledg::internal
