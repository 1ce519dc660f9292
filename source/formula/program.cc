#include "formula/program.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace ledg::internal
{
  Program::Program(const std::vector<Expression> &formulas)
  {
    std::set<Expression> parts;
    for (const Expression &formula : formulas)
      for (const Expression &part : formula.parts())
        parts.insert(part);

    // How often each part's block of values is still to be read.
    std::map<Expression, unsigned int> readers;
    for (const Expression &formula : formulas)
      ++readers[formula];
    for (const Expression &part : parts)
      if (part.varies_between_points())
        for (const Expression &argument : part.arguments())
          ++readers[argument];

    std::map<Expression, unsigned int> index;
    std::vector<int>                   free_blocks;
    int                                n_blocks = 0;
    for (const Expression &part : parts)
      {
        Instruction instruction{part.operation(), {}, -1, -1};
        for (std::size_t a = 0; a < part.arguments().size(); ++a)
          instruction.arguments[a] = index[part.arguments()[a]];

        const auto output = std::find(formulas.begin(), formulas.end(), part);
        if (!part.varies_between_points())
          instruction.place = readers[part] > 0 ? n_blocks++ : -1;
        else if (part.operation() == Operation::variable)
          instruction.place = static_cast<int>(part.value());
        else if (output != formulas.end())
          instruction.output = static_cast<int>(output - formulas.begin());
        else if (free_blocks.empty())
          instruction.place = n_blocks++;
        else
          {
            instruction.place = free_blocks.back();
            free_blocks.pop_back();
          }

        // Reusing blocks keeps a long formula in the first-level cache.
        if (part.varies_between_points())
          for (const Expression &argument : part.arguments())
            if (--readers[argument] == 0 && argument.varies_between_points() &&
                !argument.arguments().empty())
              free_blocks.push_back(instructions[index[argument]].place);

        index[part] = instructions.size();
        (part.varies_between_points() ? varying : uniform).push_back(index[part]);
        instructions.push_back(instruction);
        uniform_values.push_back(part.value());
      }

    for (const Expression &formula : formulas)
      results.push_back(index[formula]);
    storage.resize(n_blocks * block);
    operands.resize(instructions.size());
    set_time(0);
  }

  void
  Program::set_time(const double time)
  {
    for (const unsigned int i : uniform)
      {
        const auto &[operation, a, place, output] = instructions[i];
        double *values                            = uniform_values.data();
        if (operation == Operation::variable)
          values[i] = time;
        else if (operation != Operation::constant)
          apply(operation, values + a[0], values + a[1], values + a[2], values + i, 1);
        operands[i] = nullptr;
      }
  }

  void
  Program::evaluate(const double *const *inputs,
                    double *const       *outputs,
                    const std::size_t    n_points)
  {
    for (const unsigned int i : uniform)
      if (instructions[i].place >= 0)
        {
          double *values = &storage[instructions[i].place * block];
          if (operands[i] != values)
            std::fill_n(values, block, uniform_values[i]);
          operands[i] = values;
        }

    for (std::size_t first = 0; first < n_points; first += block)
      {
        const std::size_t n = std::min(block, n_points - first);
        for (const unsigned int i : varying)
          {
            const auto &[operation, a, place, output] = instructions[i];
            if (operation == Operation::variable)
              operands[i] = inputs[place] + first;
            else
              {
                double *result =
                  output >= 0 ? outputs[output] + first : &storage[place * block];
                apply(
                  operation, operands[a[0]], operands[a[1]], operands[a[2]], result, n);
                operands[i] = result;
              }
          }
        for (std::size_t k = 0; k < results.size(); ++k)
          if (operands[results[k]] != outputs[k] + first)
            std::copy_n(operands[results[k]], n, outputs[k] + first);
      }
  }

  double
  Program::uniform_value(const unsigned int k) const
  {
    return uniform_values[results[k]];
  }

  std::vector<double>
  Program::at(const std::array<double, 3> &position, const double region)
  {
    std::vector<double>   values(results.size());
    std::vector<double *> outputs(values.size());
    std::iota(outputs.begin(), outputs.end(), values.data());
    const Coordinates inputs{{position.data(), &position[1], &position[2], &region}};
    evaluate(inputs.data(), outputs.data(), 1);
    return values;
  }
} // namespace ledg::internal
