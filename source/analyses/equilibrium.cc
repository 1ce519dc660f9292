#include "analyses/equilibrium.h"

#include "algebra/load_path.h"
#include "algebra/statics.h"
#include "base/text.h"

namespace ledg::internal
{
  State
  equilibrium_of(const Setup                 &setup,
                 const std::filesystem::path &directory,
                 std::optional<Observer>     &observer,
                 std::vector<std::string>    &warnings)
  {
    const SampledMaterial &sampled_material = setup.structure.material;
    const bool             compressed       = setup.structure.prestress.compresses();
    const auto            &f                = setup.equation.nonlinearity;
    if (!setup.equation.is_von_karman &&
        !(compressed && f && f->polynomial_degree().value_or(2) > 1))
      return solve_statics(setup.dynamics);

    const double thickness =
      sampled_material.section ?
        NodalValues(setup.space).range(sampled_material.section->thickness)[1] :
        1e-2 * setup.space.diameter;
    CsvTable   table = setup.table_in(directory, "path.csv");
    const bool raises_tension =
      compressed || !setup.settings.attachments.tractions.empty();
    const std::shared_ptr<LinearTerm> tension =
      raises_tension ? setup.structure.tension : nullptr;
    if (observer && observer->is_second_solve)
      if (std::optional<State> state = settle_from(
            setup.dynamics,
            tension,
            thickness,
            observer->first_branch().value_or(setup.dynamics.bending->make_field())))
        return *state;

    State state = follow_load(
      setup.dynamics,
      tension,
      thickness,
      [&](const double factor, const Field &u) {
        const auto [least, most] = range_of(setup.space, u);
        Row row = {{"load_factor", factor}, {"largest_u", most >= -least ? most : least}};
        const std::vector<double> values = setup.postprocessor.probes.read(u.begin());
        for (std::size_t p = 0; p < values.size(); ++p)
          row.emplace_back(concat("probe_", p), values[p]);
        table.add(row);
      },
      warnings);
    if (observer)
      observer->keep_branch(state.block(field::u));
    return state;
  }
} // namespace ledg::internal
