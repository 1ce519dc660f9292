#include "base/process.h"

#include "base/pattern.h"

#include <ledg/base/errors.h>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstring>

namespace ledg::internal
{
  std::optional<ProgramResult>
  run_program(const std::vector<std::string> &command)
  {
    std::vector<char *> words;
    words.reserve(command.size() + 1);
    for (const std::string &word : command)
      words.push_back(const_cast<char *>(word.c_str()));
    words.push_back(nullptr);
    // Gmsh may use MPI itself, and must not take our job for its own.
    std::vector<char *> environment;
    const Pattern       of_job("(OMPI_(?!ALLOW)|PMIX?_|ORTE_).*");
    for (char **variable = environ; *variable != nullptr; ++variable)
      if (const std::string name(*variable, std::strcspn(*variable, "="));
          !of_job.match(name))
        environment.push_back(*variable);
    environment.push_back(nullptr);

    std::array<int, 2> pipe{};
    if (pipe2(pipe.data(), O_CLOEXEC) != 0)
      throw RunError("Cannot run " + command[0] + ": " + std::strerror(errno));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
      posix_spawn_file_actions_adddup2(&actions, pipe[1], stream);
    pid_t     child = 0;
    const int error =
      posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environment.data());
    posix_spawn_file_actions_destroy(&actions);
    close(pipe[1]);

    ProgramResult          finished{-1, ""};
    std::array<char, 4096> buffer{};
    for (ssize_t n = 0; (n = read(pipe[0], buffer.data(), buffer.size())) > 0 ||
                        (n < 0 && errno == EINTR);)
      finished.output.append(buffer.data(), std::max<ssize_t>(n, 0));
    close(pipe[0]);
    if (error != 0)
      return std::nullopt;
    if (int status = 0; waitpid(child, &status, 0) == child && WIFEXITED(status))
      finished.status = WEXITSTATUS(status);
    return finished;
  }

  TemporaryFolder::TemporaryFolder()
  {
    std::error_code error;
    const auto      usual = std::filesystem::temp_directory_path(error);
    std::string     name  = (error ? "/tmp" : usual) / "ledg-XXXXXX";
    if (mkdtemp(name.data()) == nullptr)
      throw RunError("Cannot create " + name + ": " + std::strerror(errno));
    path = name;
  }

  TemporaryFolder::~TemporaryFolder()
  {
    std::error_code error;
    std::filesystem::remove_all(path, error);
  }
} // namespace ledg::internal
