// Usage: ledg_fuzz FIRST COUNT [FILE]...
//
// Reads COUNT damaged copies of each file in seeds/, or of the named ones there. A reader
// may refuse them with an InputError. It must not throw anything else, hang, or upset the
// sanitizers.

#include "analyses/study.h"
#include "base/lone_start.h"
#include "base/process.h"
#include "base/text.h"
#include "formula/calculus.h"
#include "formula/parser.h"
#include "formula/program.h"
#include "import/geo_script.h"
#include "import/units.h"
#include "mutation.h"

#include <ledg/base/errors.h>

#include <deal.II/base/mpi.h>

#include <boost/crc.hpp>

#include <sys/time.h>

#include <csignal>
#include <fstream>
#include <iostream>

extern "C" const char *
__asan_default_options()
{
  // MPI leaks. deal.II's containers are built without the sanitizer.
  return "detect_leaks=0:detect_container_overflow=0:detect_odr_violation=0:handle_abort="
         "1:"
         "hard_rss_limit_mb=2000:max_allocation_size_mb=1000:quarantine_size_mb=64";
}

namespace
{
  using namespace ledg;
  using namespace ledg::internal;
  namespace fs = std::filesystem;

  /// A case hangs if it takes this much of the processor's time. The clock would also
  /// count other programs' work.
  constexpr itimerval time_limit{{0, 0}, {/*seconds=*/20, 0}};

  std::string
  bytes_of(const fs::path &path)
  {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

  void
  write(const fs::path &path, const std::string &bytes)
  {
    std::ofstream(path, std::ios::binary) << bytes;
  }

  void
  carry_out(const Parameters &parameters, const Study::Task task)
  {
    Study(parameters, {}, MPI_COMM_SELF, true).carry_out(task);
  }

  void
  read_mesh(const fs::path &path, const std::string &dim, const std::string &edge)
  {
    Parameters parameters;
    for (const auto &[name, value] : {std::pair("Analysis", "modes"),
                                      {"Modes/Count", "1"},
                                      {"Discretization/Degree", "2"},
                                      {"Mesh/Shape", "file"}})
      parameters.set(name, value);
    parameters.set("Mesh/File", path);
    parameters.set("Dimension", dim);
    parameters.set("Boundary/Conditions", edge + ": hinged");
    carry_out(parameters, Study::Task::validate);
  }

  void
  read_parameters(const fs::path &path)
  {
    Parameters parameters;
    parameters.read(path);
    const Settings settings(parameters);
    settings.parameters.text();
  }

  void
  read_formula(const std::string &text)
  {
    Symbols symbols{{"t", Expression::variable(variables::t)}, {"u", Expression(2.)}};
    for (unsigned int d = 0; d < 3; ++d)
      symbols[std::string(1, "xyz"[d])] = Expression::variable(d);
    const Expression formula =
      parse_formula(text, symbols, nullptr, [](const std::string & /*name*/) {
        return Expression(1.);
      });
    Program({formula, derivative(formula, 0)}).at({{0.3, 0.4, 0.5}});
  }

  /// The checksum would stop nearly all damage, so most copies get a new one.
  std::string
  mutated_checkpoint(const std::string &bytes, Dice &dice)
  {
    if (dice.chance(0.1))
      return mutated(bytes, dice);
    // Each key is on a line of its own while it is mutated.
    const std::size_t start = bytes.find('\n') + 1;
    const std::size_t end   = bytes.find('\n', start);
    std::string       header;
    for (std::size_t at = start; at < end; ++at)
      header += bytes[at] + std::string(bytes.compare(at, 2, ",\"") == 0 ? "\n" : "");
    header = mutated(header, dice);
    header.erase(std::remove(header.begin(), header.end(), '\n'), header.end());

    std::string records = bytes.substr(end + 1, bytes.size() - end - 5);
    if (dice.chance(0.2))
      records = mutated(records, dice);
    std::string        result = bytes.substr(0, start) + header + '\n' + records;
    boost::crc_32_type checksum;
    checksum.process_bytes(result.data(), result.size());
    const std::uint32_t sum = checksum.checksum();
    return result.append(reinterpret_cast<const char *>(&sum), sizeof(sum));
  }

  /// Makes and reads the damaged copies of one seed. A .run is a parameter file, and its
  /// run's checkpoint is the seed.
  class Fuzzer
  {
  public:
    Fuzzer(const fs::path &seed, const fs::path &folder)
      : extension(seed.extension())
      , original(bytes_of(seed))
      , copy(folder / ("damaged" + extension))
    {
      if (extension != ".run")
        return;
      parameters.read(seed);
      parameters.set("Output/Directory", folder / seed.stem());
      carry_out(parameters, Study::Task::run);
      copy     = folder / seed.stem() / "checkpoint.ledg";
      original = bytes_of(copy);
    }

    /// The copy 0 is whole.
    void
    read(const unsigned int number)
    {
      Dice              dice(number);
      const std::string text = number == 0         ? original :
                               extension == ".run" ? mutated_checkpoint(original, dice) :
                                                     mutated(original, dice);
      write(copy, text);
      if (extension == ".run")
        {
          Parameters longer = parameters;
          if (dice.chance(0.5))
            longer.set("Time/End time", "2*" + parameters.get("Time/End time"));
          carry_out(longer, Study::Task::resume);
        }
      else if (extension == ".formula")
        read_formula(text);
      else if (extension == ".prm" || extension == ".json")
        read_parameters(copy);
      else if (extension == ".geo")
        GeoScript::read(copy);
      else if (extension == ".step")
        step_unit_text(text, 1);
      else if (number == 0 || dice.chance(0.5))
        read_mesh(copy, "2", "all");
      else
        {
          const std::string dim = dice.pick({"1", "2", "2", "2", "3"});
          read_mesh(copy, dim, dice.pick({"outer", "fix", "spc 1", "3"}));
        }
    }

  private:
    std::string extension, original;
    fs::path    copy;
    Parameters  parameters;
  };

  /// Says how many fail. The seed itself must be read, and some of its copies too, or the
  /// fuzzing does not get far.
  unsigned int
  fuzz(const fs::path    &seed,
       const fs::path    &folder,
       const unsigned int first,
       const unsigned int count)
  {
    const std::string name = seed.filename();
    Fuzzer            fuzzer(seed, folder);
    fuzzer.read(0);
    unsigned int n_read   = 0;
    unsigned int n_failed = 0;
    for (unsigned int number = first; number < first + count; ++number)
      try
        {
          write(folder / "case.txt", concat(name, ' ', number, '\n'));
          setitimer(ITIMER_PROF, &time_limit, nullptr);
          fuzzer.read(number);
          n_read += number > 0 ? 1 : 0;
        }
      catch (const InputError &)
        {}
      catch (const std::exception &error)
        {
          // A damaged state may well blow up.
          if (seed.extension() == ".run" &&
              dynamic_cast<const RunError *>(&error) != nullptr)
            continue;
          std::cout << name << ' ' << number << " throws " << abridged(error.what())
                    << std::endl;
          ++n_failed;
        }
    std::cout << name << ": " << n_read << " of " << count << " are read" << std::endl;
    return n_failed + (n_read == 0 && count >= 100 ? 1 : 0);
  }
} // namespace

int
main(int argc, char **argv) // NOLINT(bugprone-exception-escape)
{
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() < 2)
    return 2;
  const LoneStart                                lone_start;
  int                                            n_arguments = 1;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(n_arguments, argv, 1);
  std::signal(SIGPROF, [](int /*signal*/) { std::abort(); });
  std::cerr.rdbuf(nullptr); // the runs' warnings

  const TemporaryFolder folder;
  fs::copy(LEDG_SEEDS, folder.path);
  std::cout << "After a crash, " << folder.path.string()
            << " has the input, and case.txt its number." << std::endl;
  std::set<fs::path> seeds(arguments.begin() + 2, arguments.end());
  if (seeds.empty())
    for (const fs::path &path : fs::directory_iterator(LEDG_SEEDS))
      if (path.extension() != ".txt") // which the others include
        seeds.insert(path.filename());

  unsigned int n_failed = 0;
  for (const fs::path &seed : seeds)
    n_failed += fuzz(folder.path / seed,
                     folder.path,
                     std::stoul(arguments[0]),
                     std::stoul(arguments[1]));
  return n_failed == 0 ? 0 : 1;
}
