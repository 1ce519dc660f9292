#include "helpers.h"
#include "mesh/faces.h"
#include "mesh/mesh_file.h"

namespace ledg::internal::mesh_test
{
  namespace
  {
    Mesh
    mesh_of(const MeshDescription::Shape shape, const unsigned int refinements = 0)
    {
      MeshDescription description;
      description.shape       = shape;
      description.box.upper   = {{2, 1}};
      description.refinements = refinements;
      return make_mesh(description, MPI_COMM_SELF, [](double /*n_cells*/) {});
    }
  } // namespace

  TEST(mesh, a_box_has_four_right_angles)
  {
    const Mesh mesh = mesh_of(MeshDescription::Shape::box, 1);
    EXPECT_EQ(mesh.box->cell_size(0), 1);
    ASSERT_EQ(mesh.corners.size(), 4);
    for (const Corner &corner : mesh.corners)
      EXPECT_NEAR(corner.angle, M_PI / 2, 1e-14);
  }

  TEST(mesh, an_annulus_has_a_hole_and_no_corners)
  {
    const Mesh mesh = mesh_of(MeshDescription::Shape::annulus);
    EXPECT_TRUE(mesh.corners.empty());
    EXPECT_TRUE(mesh.edges.at(0).curved);
    EXPECT_EQ(mesh.edges.at(0).names, (std::vector<std::string>{"inner", "holes"}));
  }

  TEST(mesh, keys_of_children_follow_from_their_parents)
  {
    const Mesh              mesh = mesh_of(MeshDescription::Shape::disc, 2);
    std::set<std::uint64_t> keys;
    for (const auto &cell : std::get<1>(mesh.triangulation)->cell_iterators())
      {
        EXPECT_TRUE(keys.insert(cell_key(*cell)).second);
        for (unsigned int c = 0; c < cell->n_children(); ++c)
          EXPECT_EQ(cell_key(*cell->child(c)), key_of_child(cell_key(*cell), 2, c));
      }
  }

  TEST(mesh, edges_go_by_names_and_ranges)
  {
    using Ids = std::vector<unsigned int>;
    const EdgeNames names{{0, {"Rim", "5"}}, {1, {"rim", "6"}}, {2, {"9"}}};
    EXPECT_EQ(edges_called("RIM", names), (Ids{0, 1}));
    EXPECT_EQ(edges_called("6 to 9", names), (Ids{1, 2}));
    EXPECT_CONTAINS(message_of<InputError>([&] { edges_called("ring", names); }),
                    "The nearest is 'Rim'");
  }
} // namespace ledg::internal::mesh_test
