// The public interface, as a user's program sees it.

#include "helpers.h"

#include <ledg/ledg.h>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include <unistd.h>

namespace ledg
{
  namespace
  {
    using internal::message_of;

    /// A dashpot at the end of a beam, whose slope is held: the shear force is c v.
    class Dashpot : public Support
    {
      Traces
      apply(const Traces &inside) const override
      {
        return {inside.v, inside.w, 0, 0.01 * inside.v};
      }

      bool
      fixes_displacement() const override
      {
        return false;
      }

      bool
      fixes_slope() const override
      {
        return true;
      }

      std::string
      name() const override
      {
        return "dashpot";
      }
    };

    class simulation : public testing::Test
    {
    protected:
      simulation()
      {
        parameters.set("Output/Directory", folder);
        parameters.set("Output/Frames", "0");
        parameters.set("Equation/Foundation stiffness", "0");
      }

      ~simulation() override
      {
        std::error_code ignored;
        std::filesystem::remove_all(folder, ignored);
      }

      const std::string folder =
        internal::concat(testing::TempDir(), "ledg-api-", getpid());
      Parameters parameters;
    };
  } // namespace

  TEST_F(simulation, own_support_in_every_method)
  {
    // The beam glides as a whole, and the dashpot slows it at the rate c / mass.
    for (const char *settings : {"Time/Method = explicit",
                                 "Discretization/Operator = general",
                                 "Time/Method = implicit | Time/Step = 0.01"})
      {
        Simulation<1> beam(internal::parameters_of(
          internal::concat("Boundary/Default = guided | Mesh/Cells = 2 | Initial "
                           "conditions/Velocity = 1 |",
                           settings),
          parameters));
        beam.set_support("right", std::make_shared<Dashpot>());
        beam.set_quiet(true);
        EXPECT_CONTAINS(message_of<RunError>([&] { beam.velocity(); }), "no solution");
        beam.run();
        EXPECT_NEAR(beam.velocity().mean_value(), std::exp(-0.01), 1e-4) << settings;
        EXPECT_EQ(beam.resume().steps, beam.run().steps);
        beam.set_support("right", nullptr);
        EXPECT_CONTAINS(message_of<InputError>([&] { beam.resume(); }), "dashpot");
      }
  }

  TEST_F(simulation, own_triangulation_with_periodic_faces)
  {
    dealii::Triangulation<2> strip;
    dealii::GridGenerator::hyper_cube(strip, 0, 1, true);
    std::vector<
      dealii::GridTools::PeriodicFacePair<dealii::Triangulation<2>::cell_iterator>>
      pairs;
    dealii::GridTools::collect_periodic_faces(strip, 2, 3, 1, pairs);
    strip.add_periodicity(pairs);
    strip.refine_global(2);

    Simulation<2> plate(
      internal::parameters_of("Analysis = modes | Discretization/Degree = 5 | "
                              "Boundary/Conditions = 0: hinged, 1: hinged",
                              parameters),
      strip);
    plate.set_quiet(true);
    EXPECT_NEAR(plate.run().frequencies[0], M_PI * M_PI, 1e-6);
    EXPECT_EQ(plate.displacement().size(), plate.dof_handler().n_dofs());
    EXPECT_NEAR(plate.laplacian().linfty_norm(), M_PI * M_PI, 1e-2);

    strip.begin_active()->set_refine_flag();
    strip.execute_coarsening_and_refinement();
    EXPECT_NEAR(plate.run().frequencies[0], M_PI * M_PI, 1e-6) << "with hanging nodes";
  }
} // namespace ledg
