#include "output/resume.h"

#include "base/text.h"
#include "input/entries.h"

#include <ledg/base/errors.h>

namespace ledg::internal
{
  namespace
  {
    /// Whether a resumed run may give an @p entry another value. Constants, the mesh file
    /// and the Accuracy count through what they give. The probes are columns of the
    /// history, and so must stay.
    bool
    may_change(const std::string &entry)
    {
      const auto starts = [&](const char *prefix) { return entry.rfind(prefix, 0) == 0; };
      return starts("Time/") || starts("Modes/") || starts("Convergence/") ||
             starts("Harmonic/") || (starts("Output/") && entry != "Output/Probes") ||
             entry == "Constants" || entry == "Mesh/File" ||
             entry == "Discretization/Operator" || entry == "Discretization/Accuracy" ||
             entry == "Discretization/Work limit";
    }

    /// See Checkpoint::scheme.
    constexpr unsigned int present_scheme = 2;

    std::map<unsigned int, std::string>
    edges_of(const Structure &structure)
    {
      std::map<unsigned int, std::string> edges;
      for (const auto &[id, support] : structure.supports)
        edges[id] =
          support->name() + (structure.space.mesh.edge(id).curved ? " and curved" : "");
      return edges;
    }

    /// The name of a support without what StandardSupport::name() says of its
    /// dissipation.
    std::string
    without_dissipation(std::string edge)
    {
      if (const std::size_t start = edge.find(" (dissipation ");
          start != std::string::npos)
        edge.erase(start, edge.find(')', start) + 1 - start);
      return edge;
    }

    /// A checkpoint may come from a scheme that damped loaded edges too.
    void
    check_edges(const Checkpoint         &checkpoint,
                const Structure          &structure,
                const std::string        &refusal,
                std::vector<std::string> &warnings)
    {
      for (const auto &[id, now] : edges_of(structure))
        {
          const auto before = checkpoint.edges.find(id);
          if (before == checkpoint.edges.end() || before->second == now)
            continue;
          const std::string edge =
            "the edge '" + structure.space.mesh.edge(id).names[0] + "'";
          if (without_dissipation(before->second) != without_dissipation(now))
            throw InputError(concat(refusal,
                                    "in this Mesh/File, ",
                                    edge,
                                    " is ",
                                    now,
                                    ", where the plate was ",
                                    before->second));
          warnings.push_back(concat(edge,
                                    " was ",
                                    before->second,
                                    " up to the checkpoint, and is now ",
                                    now,
                                    ". Dissipation on a loaded edge leaves an error: "
                                    "better run again from the start."));
        }
    }

    /// κ - H u stays as it starts. An earlier scheme had another H, and could start with
    /// a stress that the problem does not have. Gives @p state that of @p start.
    void
    remove_built_in_stress(const Dynamics           &dynamics,
                           const State              &start,
                           State                    &state,
                           std::vector<std::string> &warnings)
    {
      State mended = state;
      mended.block(field::u) -= start.block(field::u);
      dynamics.derive_curvature(mended);
      for (unsigned int f = field::w; f < state.n_blocks(); ++f)
        mended.block(f) += start.block(f);
      mended.block(field::u) = state.block(field::u);

      // The vertex terms leave w alone.
      Field stress = mended.block(field::w);
      stress -= state.block(field::w);
      // Far more than the schemes differ by.
      const bool stressed =
        dynamics.norm(stress) > 0.05 * std::max(dynamics.norm(start.block(field::w)),
                                                dynamics.norm(state.block(field::w)));
      if (stressed)
        warnings.emplace_back(
          "the checkpoint had a built-in stress from its initial displacement, which is "
          "now removed. The motion up to it was wrong: better run again from the start.");
      if (stressed || dynamics.equation.model != Model::biharmonic)
        state = mended;
    }

    /// Fewer modes would lose a part of the state. Other changes to them lose nothing,
    /// but the run is then no longer that of its parameters.
    void
    check_modes(const Settings           &then,
                const Settings           &now,
                const std::string        &refusal,
                std::vector<std::string> &warnings)
    {
      if (then.is_modal && now.is_modal && now.n_modes < then.n_modes)
        throw InputError(concat(
          refusal, "Modes/Count was ", then.n_modes, ", and is now ", now.n_modes));
      if (then.is_modal && now.is_modal && now.n_modes > then.n_modes)
        warnings.push_back(concat(now.places.at("Modes/Count"),
                                  " was ",
                                  then.n_modes,
                                  " up to the checkpoint, so the further modes start "
                                  "from their static response"));
      if (!(then.damping_ratio.expression == now.damping_ratio.expression))
        warnings.push_back(concat(now.places.at("Modes/Damping ratio"),
                                  " was '",
                                  then.damping_ratio.text,
                                  "' up to the checkpoint"));
    }

    Parameters
    parameters_of(const Checkpoint &checkpoint)
    {
      Parameters stored;
      for (const auto &[name, text] : checkpoint.parameters)
        stored.set(name, text);
      return stored;
    }

    Settings
    settings_of(const Checkpoint &checkpoint)
    {
      Settings settings(parameters_of(checkpoint));
      checkpoint.apply_to(settings);
      return settings;
    }

    /// An auto has the meaning of its plain value. This tells whether that value is now
    /// given for the Degree, the Cells or the Refinements, where ledg has chosen
    /// otherwise.
    bool
    overrules_choice(const Checkpoint  &checkpoint,
                     const Settings    &then,
                     const Settings    &now,
                     const std::string &entry)
    {
      if (!then.is_auto(entry) || now.is_auto(entry))
        return false;
      if (entry == "Discretization/Degree")
        return checkpoint.degree > 0 &&
               checkpoint.degree != Settings(parameters_of(checkpoint)).degree;
      return !checkpoint.grid_lines[0].empty() || checkpoint.refinements > 0 ||
             !checkpoint.refined.empty() || checkpoint.follows_curvature;
    }

    /// Both sets of parameters are read by this release, so that spelling does not
    /// matter.
    void
    require_same_problem(const Checkpoint         &checkpoint,
                         const Settings           &settings,
                         const Structure          &structure,
                         const std::string        &subject,
                         std::vector<std::string> &warnings)
    {
      const Parameters stored = parameters_of(checkpoint);
      const Settings   then   = settings_of(checkpoint);

      const std::string refusal = subject + " belongs to a different problem: ";
      for (const auto &[name, meaning] : settings.meanings)
        if (!may_change(name) && (!(then.meanings.at(name) == meaning) ||
                                  overrules_choice(checkpoint, then, settings, name)))
          {
            const std::string before = Value::text_of(stored, name);
            const std::string now    = Value::text_of(settings.parameters, name);
            throw InputError(
              before == now ?
                concat(refusal,
                       name,
                       " has changed with the Constants, which were '",
                       stored.get("Constants"),
                       "'") :
                concat(refusal, name, " was '", before, "', and is now '", now, "'"));
          }
      check_modes(then, settings, refusal, warnings);
      if (checkpoint.extensions != structure.own_classes)
        throw InputError(refusal + "the program's own classes were '" +
                         checkpoint.extensions + "', and are now '" +
                         structure.own_classes + "'");
      check_edges(checkpoint, structure, refusal, warnings);
    }

    /// Whether the @p lines run from one end of the mesh to the other.
    bool
    spans(const GridLines &lines, const MeshDescription &mesh)
    {
      const auto runs = [&](const unsigned int d, const double from, const double to) {
        return lines[d].size() > 1 &&
               std::abs(lines[d].front() - from) + std::abs(lines[d].back() - to) <=
                 1e-12 * (to - from);
      };
      if (mesh.shape != MeshDescription::Shape::box)
        return runs(0,
                    mesh.shape == MeshDescription::Shape::disc ? 0 : mesh.inner_radius,
                    mesh.radius);
      for (unsigned int d = 0; d < 3; ++d)
        if (d < mesh.dim ? !runs(d, mesh.box.lower[d], mesh.box.upper[d]) :
                           !lines[d].empty())
          return false;
      return true;
    }
  } // namespace

  Discretization
  discretization_of(const std::filesystem::path &path,
                    const Settings              &settings,
                    MPI_Comm                     communicator)
  {
    Discretization chosen = read_checkpoint_header(path, communicator);
    // Then it is of another problem, and resume_from() will say so.
    if (!spans(chosen.grid_lines, settings.mesh))
      chosen.grid_lines = {};
    return chosen;
  }

  Checkpoint
  resume_from(const std::filesystem::path &path,
              const Settings              &settings,
              const Structure             &structure,
              const State                 &start,
              State                       &state,
              std::vector<std::string>    &warnings)
  {
    const double      end        = settings.end_time;
    const std::string subject    = "The checkpoint " + path.string();
    Checkpoint        checkpoint = read_checkpoint(
      path,
      structure.space,
      [&](const Checkpoint &found) {
        require_same_problem(found, settings, structure, subject, warnings);
      },
      state);

    const double time = checkpoint.schedule.time(checkpoint.step);
    if (end < time)
      settings.fail("Time/End time",
                    concat("is ",
                           end,
                           ", but the checkpoint ",
                           path.string(),
                           " is already at t = ",
                           time));
    if (checkpoint.scheme < present_scheme)
      remove_built_in_stress(structure.dynamics, start, state, warnings);
    if (const std::string &file = checkpoint.parameters["Mesh/File"];
        checkpoint.edges.empty() && file != settings.parameters.get("Mesh/File"))
      warnings.push_back(
        "the checkpoint was made with the Mesh/File '" + file +
        "'. The cells are the same, but it does not record whether their groups are.");
    return checkpoint;
  }

  bool
  has_chosen_steps(const Checkpoint &checkpoint, const Settings &now)
  {
    const Settings then = settings_of(checkpoint);
    return checkpoint.scheme == present_scheme && !then.step && !now.step &&
           then.method == now.method && then.is_modal == now.is_modal &&
           (!now.is_modal || then.n_modes == now.n_modes) &&
           then.end_time == now.end_time &&
           then.meanings.at("Time/Accuracy") == now.meanings.at("Time/Accuracy") &&
           then.n_samples == now.n_samples && then.n_frames == now.n_frames;
  }

  void
  continue_with(const Settings  &settings,
                const Structure &structure,
                const Schedule  &wanted,
                Checkpoint      &checkpoint)
  {
    checkpoint.schedule = checkpoint.step == 0 ?
                            wanted :
                            checkpoint.schedule.continued(checkpoint.step, wanted);
    checkpoint.parameters.clear();
    for (const Entry &entry : entries())
      checkpoint.parameters[entry.name] = Value::text_of(settings.parameters, entry.name);
    checkpoint.extensions = structure.own_classes;
    checkpoint.scheme     = present_scheme;
    checkpoint.edges      = edges_of(structure);
  }
} // namespace ledg::internal
