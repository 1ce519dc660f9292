#include "helpers.h"

#include "analyses/study.h"
#include "base/with_constant.h"
#include "formula/parser.h"
#include "model/initial_state.h"
#include "stepping/stepper.h"

#include <deal.II/distributed/tria.h>

#include <deal.II/grid/grid_generator.h>

#include <unistd.h>

#include <fstream>

namespace ledg::internal
{
  namespace
  {
    template <int dim>
    Mesh
    distorted(const unsigned int n_cells, const bool hanging = false)
    {
      dealii::Triangulation<dim> coarse;
      dealii::GridGenerator::subdivided_hyper_cube(coarse, n_cells, 0, 1, true);
      std::mt19937 random(n_cells);
      for (const auto &cell : coarse.active_cell_iterators())
        if (dealii::Point<dim> &vertex = cell->vertex(0);
            *std::min_element(&vertex[0], &vertex[0] + dim) > 0)
          for (unsigned int d = 0; d < dim; ++d)
            vertex[d] += std::uniform_real_distribution(-0.2, 0.2)(random) / n_cells;

      const auto shared =
        std::make_shared<dealii::parallel::distributed::Triangulation<dim>>(
          MPI_COMM_WORLD);
      shared->copy_triangulation(coarse);
      for (const auto &cell : shared->active_cell_iterators())
        if (hanging && cell->is_locally_owned() &&
            cell->center()[0] + cell->center()[1] / 2 < 0.6)
          cell->set_refine_flag();
      if (hanging)
        shared->execute_coarsening_and_refinement();
      return survey<dim>(shared, box_edge_names(dim));
    }
  } // namespace

  Parameters
  parameters_of(const std::string &lines, Parameters parameters)
  {
    for (const std::string &line : split(lines, '|'))
      if (const std::size_t equals = line.find('='); !line.empty())
        parameters.set(line.substr(0, equals), line.substr(equals + 1));
    return parameters;
  }

  Expression
  parsed(const std::string &text)
  {
    return parse_formula(text,
                         {{"x", Expression::variable(0)},
                          {"y", Expression::variable(1)},
                          {"t", Expression::variable(variables::t)},
                          {"u", Expression::variable(variables::u)}});
  }

  Parameters
  shipped(const std::string &file)
  {
    Parameters parameters;
    parameters.read(LEDG_SOURCE_DIR "/parameters/" + file);
    return parameters;
  }

  std::unique_ptr<DiscreteProblem>
  problem_of(const std::string    &lines,
             const Extensions     &extensions,
             const Discretization &discretization)
  {
    const Parameters parameters = parameters_of(lines);
    return std::make_unique<DiscreteProblem>(
      parameters,
      extensions,
      parameters.get("Dimension") == "1" ? MPI_COMM_SELF : MPI_COMM_WORLD,
      discretization);
  }

  std::vector<Result>
  run_all(const Parameters &parameters, const Extensions &extensions)
  {
    const std::string folder = concat(testing::TempDir(), "ledg-test-", getpid());
    const std::shared_ptr<void> clean_up(
      nullptr, [&](void * /*nothing*/) { std::filesystem::remove_all(folder); });
    return Study(
             parameters_of(
               "Output/Frames = 0 | Output/Samples = 1 | Output/Directory = " + folder,
               parameters),
             extensions,
             MPI_COMM_WORLD,
             true)
      .carry_out(Study::Task::run);
  }

  Result
  run(const std::string &lines, const Extensions &extensions)
  {
    return checked_run("Discretization/Accuracy = none |" + lines, extensions);
  }

  Result
  checked_run(const std::string &lines, const Extensions &extensions)
  {
    return run_all(parameters_of(lines), extensions).back();
  }

  StepPlan
  plan_of(const DiscreteProblem &problem, const State &start)
  {
    return {problem.settings.step_request(problem.space.smallest_cell),
            problem.dynamics,
            start};
  }

  State
  march(const DiscreteProblem                            &problem,
        const std::function<void(double, const State &)> &observe)
  {
    std::vector<std::string> warnings;
    State state = initial_state(problem.settings, problem.structure, warnings);
    add_initial_mode(problem.settings, problem.structure, state);
    StepPlan plan = plan_of(problem, state);
    if (plan.needs_trial_runs)
      plan.run_trials(state, [] {});
    const auto stepper = make_stepper(
      plan.method, problem.dynamics, plan.schedule.step(), problem.settings.tolerance);
    for (std::uint64_t step = 0; step <= plan.schedule.last; ++step)
      {
        if (step > 0)
          stepper->advance(plan.schedule.time(step - 1), state);
        if (observe)
          observe(plan.schedule.time(step), state);
      }
    return state;
  }

  State
  random_state(const DiscreteProblem &problem, const unsigned int seed)
  {
    State state = problem.dynamics.bending->make_state();
    for (unsigned int f = 0; f < state.n_blocks(); ++f)
      problem.space.fill_random(state.block(f).begin(), max_fields * seed + f);
    return state;
  }

  Extensions
  distorted_mesh(const unsigned int dim, const unsigned int n_cells)
  {
    Extensions extensions;
    extensions.make_mesh = [=] {
      return with_constant<2, 3>(dim, [&](auto d) { return distorted<d>(n_cells); });
    };
    return extensions;
  }

  Extensions
  hanging_mesh(const unsigned int dim, const unsigned int n_cells)
  {
    Extensions extensions;
    extensions.make_mesh = [=] {
      return with_constant<2, 3>(dim,
                                 [&](auto d) { return distorted<d>(n_cells, true); });
    };
    return extensions;
  }

  std::vector<std::vector<std::string>>
  read_csv(const std::string &path_in_project)
  {
    std::ifstream                         file(LEDG_SOURCE_DIR "/" + path_in_project);
    std::vector<std::vector<std::string>> rows;
    std::string                           line;
    for (std::getline(file, line); std::getline(file, line);)
      rows.push_back(split(line, ','));
    return rows;
  }

  std::string
  warnings_of(const Result &result)
  {
    return join(result.warnings, "\n");
  }

  std::string
  numerical_warnings_of(const Result &result)
  {
    std::string text;
    for (const std::string &warning : result.warnings)
      if (warning.find("leaves out") == std::string::npos &&
          warning.find("large rotations") == std::string::npos)
        text += warning + '\n';
    return text;
  }

  std::vector<double>
  reference(const std::string &name)
  {
    for (const std::vector<std::string> &row : read_csv("tests/structure_references.csv"))
      if (row[0] == name)
        {
          std::istringstream stream(row[3]);
          return {std::istream_iterator<double>(stream), {}};
        }
    throw std::out_of_range("there is no reference " + name);
  }

  std::string
  random_supports(Dice &dice, const unsigned int dim)
  {
    std::string text = "| Boundary/Conditions = ";
    for (unsigned int id = 0; id < 2 * dim; ++id)
      text += concat(Box::edge_names[id],
                     ": ",
                     dice.pick({"clamped", "hinged", "guided", "free"}),
                     ", ");
    return text + '|';
  }
} // namespace ledg::internal
