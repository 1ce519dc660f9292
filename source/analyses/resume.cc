#include "analyses/resume.h"

#include "base/text.h"
#include "input/entries.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// Constants and the mesh file count through what they give. The probes are columns
    /// of the history, and so must stay.
    bool
    may_change(const std::string &entry)
    {
      const auto starts = [&](const char *prefix) { return entry.rfind(prefix, 0) == 0; };
      return starts("Time/") || starts("Modes/") || starts("Convergence/") ||
             (starts("Output/") && entry != "Output/Probes") || entry == "Constants" ||
             entry == "Mesh/File" || entry == "Discretization/Operator";
    }

    /// Both sets of parameters are read by this release, so that spelling does not
    /// matter.
    void
    require_same_problem(const Checkpoint  &checkpoint,
                         const Setup       &setup,
                         const std::string &subject)
    {
      Parameters stored;
      for (const auto &[name, text] : checkpoint.parameters)
        stored.set(name, text);
      const Settings then(stored);

      const std::string refusal = subject + " belongs to a different problem: ";
      for (const auto &[name, meaning] : setup.settings.meanings)
        if (!may_change(name) && !(then.meanings.at(name) == meaning))
          throw InputError(refusal + name +
                           (stored.get(name) == setup.parameters.get(name) ?
                              " has changed with the Constants, which were '" +
                                stored.get("Constants") + "'" :
                              " was '" + stored.get(name) + "', and is now '" +
                                setup.parameters.get(name) + "'"));
      if (checkpoint.extensions != setup.extensions.names())
        throw InputError(refusal + "the program's own classes were '" +
                         checkpoint.extensions + "', and are now '" +
                         setup.extensions.names() + "'");
    }
  } // namespace

  Checkpoint
  first_checkpoint(const Setup &setup, const Schedule &schedule)
  {
    Checkpoint checkpoint;
    for (const Entry &entry : entries())
      checkpoint.parameters[entry.name] = setup.parameters.get(entry.name);
    checkpoint.extensions = setup.extensions.names();
    checkpoint.schedule   = schedule;
    return checkpoint;
  }

  Checkpoint
  resume_from(const std::filesystem::path &path,
              const Setup                 &setup,
              const Schedule              &wanted,
              State                       &state)
  {
    const std::string subject    = "The checkpoint " + path.string();
    Checkpoint        checkpoint = read_checkpoint(
      path,
      setup.space,
      [&](const Checkpoint &found) { require_same_problem(found, setup, subject); },
      state);

    const double time = checkpoint.schedule.time(checkpoint.step);
    if (wanted.end < time)
      setup.settings.fail("Time/End time",
                          concat("is ",
                                 wanted.end,
                                 ", but the checkpoint ",
                                 path.string(),
                                 " is already at t = ",
                                 time));
    checkpoint.schedule   = checkpoint.schedule.continued(checkpoint.step, wanted);
    checkpoint.parameters = first_checkpoint(setup, wanted).parameters;
    return checkpoint;
  }
} // namespace ledg::internal
