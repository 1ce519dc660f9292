// Usage: ledg_random [--stated-errors] FIRST COUNT [SECONDS]
// Draws a problem from each of so many seeds, and checks what must hold of it without
// knowing its answer. Under mpirun, it checks that the ranks agree with one. A transient
// problem is given up after so many seconds, or 10. So is any problem that the program
// refuses for round-off. It fails if it gives up more than one, plus one in ten.
//
// With --stated-errors it prints the rows for stated_errors.py instead.
#include "base/collective.h"
#include "base/lone_start.h"
#include "base/machine.h"
#include "base/process.h"
#include "base/text.h"
#include "checks.h"
#include "draw.h"
#include "stated_errors.h"

#include <deal.II/base/mpi.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <ctime>
#include <iostream>

namespace
{
  using namespace ledg::internal;

  /// How often each check was made.
  using Counts = std::map<std::string, unsigned int>;

  /// Some motions take millions of steps. While it lives, it stops those that go on after
  /// so many seconds, as a user's signal would.
  class Patience
  {
  public:
    explicit Patience(const int seconds)
    {
      std::signal(SIGUSR1, SIG_IGN);
      sigevent event{};
      event.sigev_notify = SIGEV_SIGNAL;
      event.sigev_signo  = SIGUSR1;
      const itimerspec times{{0, 100'000'000}, {seconds, 0}};
      if (timer_create(CLOCK_MONOTONIC, &event, &timer) != 0 ||
          timer_settime(timer, 0, &times, nullptr) != 0)
        throw std::runtime_error("There is no timer");
    }

    Patience(const Patience &) = delete;

    ~Patience()
    {
      timer_delete(timer);
    }

  private:
    timer_t timer{};
  };

  /// The structure's own frequencies set the pace of its loads.
  Problem
  draw_problem(Dice &dice, Trial &trial)
  {
    Problem                   problem     = draw_structure(dice);
    const std::vector<double> frequencies = trial.run(problem).result.frequencies;
    problem.is_held                       = frequencies[0] > 0;
    draw_analysis(
      dice, *std::upper_bound(frequencies.begin(), frequencies.end() - 1, 0.), problem);
    return problem;
  }

  /// Sets the name of the check that is being made.
  void
  test(const unsigned int seed, Trial &trial, Counts &counts, std::string &name)
  {
    Dice               dice(seed);
    const Problem      problem = draw_problem(dice, trial);
    std::vector<Check> checks;
    const auto applies = [&](const Check &check) { return check.applies(problem); };
    std::copy_if(
      comparisons().begin(), comparisons().end(), std::back_inserter(checks), applies);
    if (!checks.empty())
      checks = {checks[dice.whole(0, checks.size() - 1)]};
    std::copy_if(checks_of_one_run().begin(),
                 checks_of_one_run().end(),
                 std::inserter(checks, checks.begin()),
                 applies);

    trial.inputs.clear();
    Answer answer;
    fail_together(MPI_COMM_WORLD, [&] { answer = trial.run(problem); });
    for (const Check &check : checks)
      {
        ++counts[name = check.name];
        check.test(problem, answer, dice, trial);
      }
  }

  void
  print_inputs(const std::vector<Input> &inputs)
  {
    for (std::size_t i = 0; i < inputs.size(); ++i)
      {
        Input             input = inputs[i];
        const std::string name  = concat("run-", i + 1);
        if (!input.mesh.empty())
          {
            input.entries["Mesh/File"] = name + ".msh";
            std::cout << "# " << name << ".msh\n" << input.mesh;
          }
        std::cout << "# " << name << ".prm\n" << input.text();
      }
  }
} // namespace

int
main(int argc, char **argv)
try
  {
    std::vector<std::string> arguments(argv + 1, argv + argc);
    const bool states_errors = !arguments.empty() && arguments[0] == "--stated-errors";
    if (states_errors)
      arguments.erase(arguments.begin());
    if (arguments.size() != 2 && arguments.size() != 3)
      throw std::invalid_argument(
        "Usage: ledg_random [--stated-errors] FIRST COUNT [SECONDS]");
    const unsigned int first   = std::stoul(arguments[0]);
    const unsigned int count   = std::stoul(arguments[1]);
    const int          seconds = arguments.size() > 2 ? std::stoi(arguments[2]) : 10;

    const LoneStart                                lone_start;
    const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
    use_one_blas_thread();

    // The runs' warnings are in their results.
    std::cerr.setstate(std::ios::failbit);
    if (!is_root(MPI_COMM_WORLD))
      std::cout.setstate(std::ios::failbit);
    const TemporaryFolder own_folder;
    const std::string     folder =
      dealii::Utilities::MPI::broadcast(MPI_COMM_WORLD, own_folder.path.string());

    Counts       counts;
    unsigned int n_failed   = 0;
    unsigned int n_given_up = 0;
    for (unsigned int seed = first; seed < first + count; ++seed)
      {
        const Patience patience(seconds);
        Trial          trial(folder);
        std::string    check = "the problem runs";
        try
          {
            if (Dice dice(seed); states_errors)
              print_stated_errors(seed, draw_problem(dice, trial), trial, std::cout);
            else
              test(seed, trial, counts, check);
          }
        catch (const std::exception &error)
          {
            const bool is_given_up =
              std::strstr(error.what(), "by a signal") != nullptr ||
              std::strstr(error.what(), "Round-off ruins") != nullptr ||
              dynamic_cast<const GivenUp *>(&error) != nullptr;
            ++(is_given_up ? n_given_up : n_failed);
            std::cout << "Seed " << seed << (is_given_up ? " is given up: " : " fails: ")
                      << check << ": " << error.what() << '\n';
            if (!is_given_up && !states_errors)
              print_inputs(trial.inputs);
          }
        if (states_errors)
          print_inputs(trial.inputs);
        std::cout.flush();
      }

    for (const auto &[name, n] : counts)
      std::cout << n << " times: " << name << '\n';
    std::cout << count - n_failed - n_given_up << " passed, " << n_failed << " failed, "
              << n_given_up << " given up" << std::endl;
    MPI_Barrier(MPI_COMM_WORLD);
    return n_failed == 0 && n_given_up <= 1 + count / 10 ? 0 : 1;
  }
catch (const std::exception &error)
  {
    std::cout << error.what() << '\n';
    return 2;
  }
