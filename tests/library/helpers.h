#ifndef ledg_tests_library_helpers_h
#define ledg_tests_library_helpers_h

#include "../dice.h"
#include "accuracy/discrete_problem.h"
#include "accuracy/trial.h"
#include "base/text.h"
#include "stepping/step_plan.h"

#include <ledg/base/errors.h>
#include <ledg/output/result.h>

#include <gtest/gtest.h>

namespace ledg::internal
{
  /// The entries for steel in SI units, but for the thickness.
  inline const std::string of_steel =
    "| Material/Young modulus = 210e9 | Material/Mass density = 7850 |";

  /// Those for a beam of it, 300 × 30 × 1 mm, which has E I = 0.525.
  inline const std::string ruler =
    of_steel + "Dimension = 1 | Mesh/Upper corner = 0.3 | Material/Width = 0.03"
               "| Material/Thickness = 0.001 |";

  /// Applies lines like "Mesh/Cells = 4", which may also be separated by |.
  Parameters
  parameters_of(const std::string &lines, Parameters parameters = {});

  /// A formula in x, y, t and u.
  Expression
  parsed(const std::string &text);

  /// From the folder parameters/.
  Parameters
  shipped(const std::string &file);

  std::unique_ptr<DiscreteProblem>
  problem_of(const std::string    &lines,
             const Extensions     &extensions     = {},
             const Discretization &discretization = {});

  /// A whole run with no frames, in a folder that is removed afterwards.
  std::vector<Result>
  run_all(const Parameters &parameters, const Extensions &extensions = {});

  /// With Discretization/Accuracy = none, unless the @p lines set it: on the plain mesh,
  /// and unchecked.
  Result
  run(const std::string &lines, const Extensions &extensions = {});

  /// With the default Accuracy.
  Result
  checked_run(const std::string &lines, const Extensions &extensions = {});

  /// The steps for a motion from @p start.
  StepPlan
  plan_of(const DiscreteProblem &problem, const State &start);

  /// Steps a problem from its initial state, and passes each new time and state to @p
  /// observe.
  State
  march(const DiscreteProblem                            &problem,
        const std::function<void(double, const State &)> &observe = {});

  State
  random_state(const DiscreteProblem &problem, unsigned int seed);

  /// The unit square or cube, with its inner vertices moved by up to 20% of a cell.
  Extensions
  distorted_mesh(unsigned int dim, unsigned int n_cells);

  /// The same, refined where x + y/2 < 0.6.
  Extensions
  hanging_mesh(unsigned int dim, unsigned int n_cells);

  /// Without the heading.
  std::vector<std::vector<std::string>>
  read_csv(const std::string &path_in_project);

  /// The message of the exception of this type that @p action throws.
  template <typename Error>
  std::string
  message_of(const std::function<void()> &action)
  {
    try
      {
        action();
      }
    catch (const Error &error)
      {
        return error.what();
      }
    return "nothing was thrown";
  }

#define EXPECT_CONTAINS(text, part) EXPECT_PRED_FORMAT2(testing::IsSubstring, part, text)

  /// Its warnings, as one text.
  std::string
  warnings_of(const Result &result);

  /// Without those of the theory's range, which a reference from the same theory may
  /// leave.
  std::string
  numerical_warnings_of(const Result &result);

  /// A row of tests/structure_references.csv.
  std::vector<double>
  reference(const std::string &name);

  /// The entries for a file in tests/meshes/.
  std::string
  mesh_file(const std::string &name);

  /// The entries for a row of tests/structure_references.csv, without a degree and a
  /// number of cells.
  std::string
  reference_problem(const std::string &name);

  /// What that row lists.
  std::vector<double>
  reference_figures(const std::string &name, const Result &result);

  /// The largest relative difference from that row.
  double
  reference_error(const std::string &name, const Result &result);

  /// The entry Boundary/Conditions for a box.
  std::string
  random_supports(Dice &dice, unsigned int dim);
} // namespace ledg::internal

#endif
