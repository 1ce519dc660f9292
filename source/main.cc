#include "analyses/study.h"
#include "base/lone_start.h"
#include "base/machine.h"
#include "base/text.h"
#include "input/entries.h"

#include <ledg/base/errors.h>
#include <ledg/base/version.h>

#include <deal.II/base/mpi.h>

#include <boost/program_options.hpp>

#include <csignal>
#include <iostream>

namespace
{
  namespace options = boost::program_options;
  using namespace ledg::internal;

  constexpr int run_failed = 1;
  constexpr int bad_input  = 2;

  options::options_description
  known_options()
  {
    options::options_description known(
      "Usage: ledg FILE.prm [options]\n\n"
      "Simulates the beam or plate that FILE.prm describes. The exit status is 0\n"
      "when it is done, 2 for bad input, and 1 for a run that failed or was stopped.\n\n"
      "Options");
    // clang-format off
    known.add_options()
      ("set", options::value<std::vector<std::string>>()->value_name("\"Section/Name=value\""),
                    "override an entry; may be repeated")
      ("validate",  "check the input, and do not solve")
      ("mesh", options::value<std::string>()->value_name("FILE.json"),
                    "also write the mesh and its supports there, for a picture")
      ("resume",    "go on from the last checkpoint")
      ("quiet",     "print only warnings and errors")
      ("defaults",  "print an annotated parameter file")
      ("reference", "print all parameters as Markdown")
      ("version",   "print the version")
      ("help,h",    "print this help");
    // clang-format on
    return known;
  }

  options::variables_map
  parse(const int argc, char **argv)
  {
    options::options_description all = known_options();
    all.add_options()("file", options::value<std::string>());
    options::variables_map given;
    options::store(options::command_line_parser(argc, argv)
                     .options(all)
                     .positional(options::positional_options_description().add("file", 1))
                     .style(options::command_line_style::unix_style &
                            ~options::command_line_style::allow_guessing)
                     .run(),
                   given);
    return given;
  }

  /// The answer to an option that needs no MPI.
  std::optional<std::string>
  information(const options::variables_map &given)
  {
    if (given.count("help") > 0)
      return concat(known_options());
    if (given.count("version") > 0)
      return "ledg " + ledg::version() + '\n';
    if (given.count("defaults") > 0)
      return ledg::Parameters().text();
    if (given.count("reference") > 0)
      return parameter_reference();
    return std::nullopt;
  }

  ledg::Parameters
  read_parameters(const options::variables_map &given)
  {
    if (given.count("file") + given.count("set") == 0)
      throw ledg::InputError("Name a parameter file. 'ledg --defaults' prints one, and "
                             "'ledg --help' the options.");
    ledg::Parameters parameters;
    if (given.count("file") > 0)
      parameters.read(given["file"].as<std::string>());
    if (given.count("set") > 0)
      for (const std::string &assignment : given["set"].as<std::vector<std::string>>())
        {
          const std::size_t equals = assignment.find('=');
          if (equals == std::string::npos)
            throw ledg::InputError("--set needs \"Section/Name=value\", but got '" +
                                   assignment + "'");
          parameters.set(assignment.substr(0, equals), assignment.substr(equals + 1));
        }
    return parameters;
  }

  Study::Task
  task_of(const options::variables_map &given)
  {
    if (given.count("validate") > 0)
      return Study::Task::validate;
    return given.count("resume") > 0 ? Study::Task::resume : Study::Task::run;
  }

  /// The text of an unexpected @p error, without deal.II's source line and stack trace.
  std::string
  reason_for(const std::exception &error)
  {
    if (const auto *own = dynamic_cast<const dealii::ExceptionBase *>(&error))
      {
        std::ostringstream text;
        own->print_info(text);
        return "deal.II failed: " + trim(text.str());
      }
    return dynamic_cast<const std::bad_alloc *>(&error) != nullptr ? "out of memory" :
                                                                     error.what();
  }

  int
  fail(const std::string &message, const int status)
  {
    if (is_root(MPI_COMM_WORLD))
      std::cerr << "Error: " + abridged(message, 5000) + '\n';
    // mpirun ends all ranks as soon as one has failed.
    MPI_Barrier(MPI_COMM_WORLD);
    return status;
  }
} // namespace

int
main(int argc, char **argv)
{
  options::variables_map given;
  std::string            usage_error;
  try
    {
      given = parse(argc, argv);
      if (const std::optional<std::string> text = information(given))
        return std::cout << *text << std::flush ? 0 : run_failed;
    }
  catch (const std::exception &error)
    {
      usage_error = std::string(error.what()) + ". See 'ledg --help'.";
    }

  const LoneStart lone_start;

  // PETSc, which deal.II starts, would take our options for its own.
  int                                            n_arguments = 1;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(n_arguments, argv, 1);
  use_one_blas_thread();
  std::signal(SIGXFSZ, SIG_IGN); // a file size limit then shows as a failed write
  if (!usage_error.empty())
    return fail(usage_error, bad_input);

  try
    {
      ledg::Parameters parameters;
      fail_together(MPI_COMM_WORLD, [&] { parameters = read_parameters(given); });
      if (canonical(parameters.get("Analysis")) != "transient")
        keep_heap();
      Study study(parameters, {}, MPI_COMM_WORLD, given.count("quiet") > 0);
      if (given.count("mesh") > 0)
        study.outline = given["mesh"].as<std::string>();
      study.carry_out(task_of(given));
      return 0;
    }
  catch (const ledg::InputError &error)
    {
      return fail(error.what(), bad_input);
    }
  catch (const ledg::RunError &error)
    {
      return fail(error.what(), run_failed);
    }
  catch (const std::exception &error)
    {
      // Perhaps on this rank alone, with the others waiting for it.
      std::cerr << "Error: " << reason_for(error) << std::endl;
      if (dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
        MPI_Abort(MPI_COMM_WORLD, run_failed);
      return run_failed;
    }
}
