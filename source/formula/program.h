#ifndef ledg_formula_program_h
#define ledg_formula_program_h

#include "formula/expression.h"

#include <array>
#include <vector>

namespace ledg::internal
{
  /// Formulas laid out for evaluation at many points. Each instruction is one SIMD loop
  /// over a block of points, so that interpreting costs next to nothing. Parts that the
  /// formulas share are computed once, and parts that depend only on t once a time.
  class Program
  {
  public:
    /// Lays out the @p formulas, for t = 0.
    explicit Program(const std::vector<Expression> &formulas);

    /// Computes the parts that depend on t alone.
    void
    set_time(double time);

    /// outputs[k][i] = formula k at the point whose variable j is inputs[j][i]. Only the
    /// inputs that the formulas name are read.
    void
    evaluate(const double *const *inputs, double *const *outputs, std::size_t n_points);

    /// The values of all formulas at one point.
    std::vector<double>
    at(const std::array<double, 3> &position, double region = 0);

    /// The value of formula @p k, which must depend on nothing but time.
    double
    uniform_value(unsigned int k) const;

  private:
    /// The number of points that one instruction takes at a time.
    static constexpr std::size_t block = 256;

    /// The computation of one distinct part of the formulas.
    struct Instruction
    {
      Operation                   operation;
      std::array<unsigned int, 3> arguments;
      /// The variable to read, or the block of `storage` to write; -1 for none.
      int place;
      /// The output to write in place of storage, or -1.
      int output;
    };

    std::vector<Instruction> instructions;
    /// The instructions that run once a time, and those that run for each block.
    std::vector<unsigned int> uniform, varying;
    std::vector<unsigned int> results;

    std::vector<double>         uniform_values;
    std::vector<double>         storage;
    std::vector<const double *> operands;
  };
} // namespace ledg::internal

#endif
