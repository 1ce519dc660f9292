#include "base/process.h"
#include "helpers.h"
#include "import/abaqus.h"
#include "import/gmsh.h"
#include "import/nastran.h"
#include "import/numbers.h"

#include <fstream>

namespace ledg::internal::readers_test
{
  namespace
  {
    template <typename Reader>
    Deck
    deck_of(const std::string &text, const Reader &read)
    {
      const TemporaryFolder folder;
      std::ofstream(folder.path / "deck") << text;
      return read(folder.path / "deck");
    }
  } // namespace

  TEST(readers, numbers_in_fortrans_forms)
  {
    for (const char *text : {"1500", "+1.5e3", "1.5D3", "1.5+3"})
      EXPECT_EQ(real_number(text), 1500) << text;
    EXPECT_EQ(real_number("-1.5-3"), -1.5e-3);
    for (const char *text : {"", "1.5.3", "1e99", "nan", "12x"})
      EXPECT_FALSE(real_number(text)) << text;
    EXPECT_FALSE(whole_number("1.0"));
  }

  TEST(readers, gmsh_keeps_the_groups_of_each_element)
  {
    const CoarseMesh mesh =
      mesh_of(read_gmsh("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
                        "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n"
                        "$Elements\n4\n1 1 2 7 1 1 2\n2 1 2 7 1 2 3\n3 1 2 8 1 3 4\n"
                        "4 3 2 9 1 1 2 3 4\n$EndElements\n"),
              2);
    EXPECT_EQ(mesh.cells, (std::vector<CoarseMesh::Corners>{{0, 1, 3, 2}}));
    EXPECT_EQ(mesh.cell_groups[0], std::set{9});
    EXPECT_EQ(mesh.face_groups.at({1, 2}), std::set{7});
    EXPECT_EQ(mesh.face_groups.at({2, 3}), std::set{8});
  }

  TEST(readers, abaqus_moves_and_then_turns_an_instance)
  {
    const Deck deck =
      deck_of("*Part, name=P\n*Node\n1, 1, 0\n*End Part\n"
              "*Instance, name=I, part=P\n1, 0, 0\n0, 0, 0, 0, 0, 1, 90\n*End Instance\n",
              [](const auto &path) { return read_abaqus(path, {}); });
    ASSERT_EQ(deck.nodes.size(), 1);
    EXPECT_NEAR(distance(deck.nodes[0], {{0, 2, 0}}), 0, 1e-15);
  }

  TEST(readers, nastran_reads_every_width_of_field_alike)
  {
    const Deck deck =
      deck_of("GRID,1,,1.5,2.-1,0.\n"
              "GRID           2             1.5    2.-1      0.\n"
              "GRID*                  3                             1.5            2.-1\n"
              "*                     0.\n",
              read_nastran);
    EXPECT_EQ(deck.nodes, std::vector<Position>(3, {{1.5, 0.2, 0}}));
  }
} // namespace ledg::internal::readers_test
