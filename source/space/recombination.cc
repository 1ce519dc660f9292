#include "space/recombination.h"

#include "base/arrays.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace ledg::internal
{
  namespace
  {
    /// Some columns as combinations of the others, as in the simplex method.
    class Tableau
    {
    public:
      /// Eliminates by Gauss and Jordan, with complete pivoting.
      explicit Tableau(std::vector<std::vector<double>> matrix)
        : columns(std::move(matrix))
        , basis(columns[0].size(), none())
        , is_open(columns.size(), true)
      {
        for (std::size_t row = 0; row < basis.size(); ++row)
          {
            double largest = 1e-300;
            for (const std::vector<double> &column : columns)
              largest = std::max(largest, std::abs(column[row]));
            for (std::vector<double> &column : columns)
              column[row] /= largest;
          }
        while (extend_basis())
          ;
      }

      /// Factors for the columns that keep their sum. None is negative, and only the
      /// basis's are positive.
      std::vector<double>
      sparse_factors()
      {
        std::vector<double> factors(columns.size() + 1, 1.);
        for (std::size_t j = 0; j < columns.size(); ++j)
          if (is_open[j])
            hand_over(j, factors);
        return factors;
      }

    private:
      /// Stands in the basis for a row that depends on the others.
      std::size_t
      none() const
      {
        return columns.size();
      }

      bool
      extend_basis()
      {
        double      largest  = 1e-12;
        std::size_t best     = none();
        std::size_t best_row = 0;
        for (std::size_t j = 0; j < columns.size(); ++j)
          for (std::size_t row = 0; is_open[j] && row < basis.size(); ++row)
            if (std::abs(columns[j][row]) > largest && basis[row] == none())
              std::tie(largest, best, best_row) =
                std::tuple(std::abs(columns[j][row]), j, row);
        if (best != none())
          pivot(best, best_row);
        return best != none();
      }

      /// Moves the factor of column @p j onto the basis, until it or one of those is 0.
      void
      hand_over(const std::size_t j, std::vector<double> &factors)
      {
        const std::vector<double> &column  = columns[j];
        double                     amount  = factors[j];
        std::size_t                leaving = basis.size();
        for (std::size_t row = 0; row < basis.size(); ++row)
          if (basis[row] != none() && factors[basis[row]] + amount * column[row] < 0)
            std::tie(amount, leaving) =
              std::pair(-factors[basis[row]] / column[row], row);

        factors[j] -= amount;
        for (std::size_t row = 0; row < basis.size(); ++row)
          factors[basis[row]] =
            row == leaving ? 0 : std::max(factors[basis[row]] + amount * column[row], 0.);
        is_open[j] = false;
        if (leaving < basis.size())
          pivot(j, leaving);
      }

      void
      pivot(const std::size_t j, const std::size_t row)
      {
        basis[row] = j;
        is_open[j] = false;
        for (std::size_t k = 0; k < columns.size(); ++k)
          if (is_open[k])
            {
              const double share = columns[k][row] / columns[j][row];
              add_multiple(-share, columns[j].data(), basis.size(), columns[k].data());
              columns[k][row] = share;
            }
      }

      std::vector<std::vector<double>> columns;
      /// A column for each row.
      std::vector<std::size_t> basis;
      /// Whether a column is neither in the basis nor done with.
      std::vector<bool> is_open;
    };
  } // namespace

  // The points form twice as many groups as there are functions, so that each round drops
  // half of them.
  void
  recombine(const std::vector<double> &values, std::vector<double> &weights)
  {
    const std::size_t        n = values.size() / weights.size();
    std::vector<std::size_t> points(weights.size());
    std::iota(points.begin(), points.end(), 0);
    while (points.size() > n)
      {
        std::vector sums(std::min(2 * n, points.size()), std::vector<double>(n));
        const auto  group_of = [&, count = sums.size()](const std::size_t i) {
          return i * count / points.size();
        };
        for (std::size_t i = 0; i < points.size(); ++i)
          add_multiple(
            weights[points[i]], &values[points[i] * n], n, sums[group_of(i)].data());

        const std::vector<double> factors = Tableau(std::move(sums)).sparse_factors();
        for (std::size_t i = 0; i < points.size(); ++i)
          weights[points[i]] *= factors[group_of(i)];
        points.erase(std::remove_if(points.begin(),
                                    points.end(),
                                    [&](const std::size_t p) { return weights[p] == 0; }),
                     points.end());
      }
  }
} // namespace ledg::internal
