#include <ledg/ledg.h>

#include <deal.II/grid/grid_generator.h>

#include <deal.II/numerics/vector_tools_point_value.h>

#include <iostream>

struct Sine : ledg::Nonlinearity
{
  double
  value(const double u) const override
  {
    return std::sin(u);
  }

  double
  derivative(const double u) const override
  {
    return std::cos(u);
  }

  std::string
  name() const override
  {
    return "sin(u)";
  }
};

// The central flux, with a penalty on the jumps of v.
struct LeakyFlux : ledg::CentralFlux
{
  ledg::Traces
  apply(const ledg::Traces &left, const ledg::Traces &right) const override
  {
    ledg::Traces star = CentralFlux::apply(left, right);
    star.slope_w += 10 * (left.v - right.v);
    return star;
  }

  std::string
  name() const override
  {
    return "leaky";
  }
};

int
main(int argc, char **argv)
try
  {
    const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);

    dealii::Triangulation<2> triangulation;
    dealii::GridGenerator::hyper_L(triangulation);
    triangulation.refine_global(2);

    ledg::Parameters parameters;
    parameters.set("Initial conditions/Velocity", "exp(-20*((x + 0.4)^2 + (y + 0.4)^2))");
    parameters.set("Time/End time", "0.02");
    parameters.set("Output/Probes", "-0.4, -0.4");

    ledg::Simulation<2> simulation(parameters, triangulation);
    simulation.set_nonlinearity(std::make_shared<Sine>());
    simulation.set_flux(std::make_shared<LeakyFlux>());
    simulation.run();

    std::cout << "By deal.II's own evaluation there, u is "
              << dealii::VectorTools::point_value(simulation.mapping(),
                                                  simulation.dof_handler(),
                                                  simulation.displacement(),
                                                  dealii::Point<2>(-0.4, -0.4))
              << '\n';
  }
catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 1;
  }
