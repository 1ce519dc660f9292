#include "helpers.h"
#include "space/small_matrices.h"
#include "space/tensor_product.h"

namespace ledg::internal::small_kernels_test
{
  namespace
  {
    std::vector<double>
    random_numbers(Dice &dice, const std::size_t n)
    {
      std::vector<double> numbers(n);
      std::generate(numbers.begin(), numbers.end(), [&] { return dice.between(-1, 1); });
      return numbers;
    }
  } // namespace

  TEST(small_kernels, tiled_products_equal_blas)
  {
    Dice dice(1);
    for (int i = 0; i < 100; ++i)
      {
        const std::size_t         m = dice.whole(1, 20);
        const std::size_t         k = dice.whole(1, 20);
        const std::size_t         n = dice.whole(1, 70);
        const std::vector<double> a = random_numbers(dice, m * k);
        const std::vector<double> b = random_numbers(dice, k * n);
        const DenseView           left{a.data(), m, k, dice.chance(0.5)};
        std::vector<double>       c(m * n);
        multiply(left, {b.data(), k, n}, c.data());
        const std::vector<double> expected = product_of(left, {b.data(), k, n});
        for (std::size_t j = 0; j < c.size(); ++j)
          ASSERT_NEAR(c[j], expected[j], 1e-13) << m << " x " << k << " x " << n;
      }
  }

  TEST(small_kernels, tensor_products_interpolate_polynomials_exactly)
  {
    const auto powers = [](std::vector<double> x, const unsigned int degree) {
      for (double &value : x)
        value = std::pow(value, degree);
      return x;
    };
    for (unsigned int dim = 1; dim <= 3; ++dim)
      for (unsigned int degree = 1; degree <= 8; ++degree)
        for (unsigned int extra = 1; extra <= 4; ++extra)
          {
            const std::vector<double> nodes  = gauss_rule(degree + 1).points;
            const std::vector<double> points = lobatto_rule(degree + 1 + extra).points;
            const std::vector<double> expected =
              tensor_power(powers(points, degree), dim);
            std::vector<double> values(expected.size());
            TensorProduct(interpolation_matrix(nodes, points), dim)
              .apply(tensor_power(powers(nodes, degree), dim).data(), values.data(), 1);
            for (std::size_t p = 0; p < values.size(); ++p)
              ASSERT_NEAR(values[p], expected[p], 1e-13) << dim << "D, q = " << degree;
          }
  }

  TEST(small_kernels, the_root_of_a_matrix)
  {
    const std::vector<double> root =
      matrix_function({5, 4, 4, 5}, [](const double value) { return std::sqrt(value); });
    for (std::size_t k = 0; k < 4; ++k)
      EXPECT_NEAR(root[k], k % 3 == 0 ? 2 : 1, 1e-14);
  }
} // namespace ledg::internal::small_kernels_test
