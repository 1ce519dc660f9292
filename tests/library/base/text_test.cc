#include "base/pattern.h"
#include "base/process.h"
#include "base/text.h"
#include "base/text_file.h"
#include "helpers.h"

#include <fstream>

namespace ledg::internal::text_test
{
  using Pieces = std::vector<std::string>;

  TEST(text, lists_split_outside_parentheses_and_names)
  {
    EXPECT_EQ(split(" a, max(b, c) ,'d, e'", ','), (Pieces{"a", "max(b, c)", "'d, e'"}));
    EXPECT_EQ(split("Bob's edge, Ann's", ','), (Pieces{"Bob's edge", "Ann's"}));
    EXPECT_TRUE(split("  ", ',').empty());
  }

  TEST(text, a_pattern_matches_whole_texts_and_gives_its_groups)
  {
    const Pattern frame(R"(solution-(\d+)(\.\d+)?\.vtu)");
    EXPECT_EQ(frame.match("solution-12.3.vtu"), (Pieces{"12", ".3"}));
    EXPECT_EQ(frame.match("solution-12.vtu"), (Pieces{"12", ""}));
    EXPECT_FALSE(frame.match("solution-12.vtu.bak"));
  }

  TEST(text, names_compare_without_case_and_blanks)
  {
    EXPECT_EQ(canonical("  End \t Time "), "end time");
    EXPECT_EQ(nearest("clampd", {"hinged", "Clamped", "free"}), "Clamped");
  }

  TEST(text, numbers_read_back_as_they_were)
  {
    Dice dice(1);
    for (int i = 0; i < 200; ++i)
      {
        const double value = dice.scale(1e-200, 1e200);
        EXPECT_EQ(std::stod(full_precision(value)), value);
      }
  }

  TEST(text, abridging_leaves_characters_whole)
  {
    EXPECT_EQ(abridged("aρρ", 2), "a...");
  }

  TEST(text, files_come_as_utf_8)
  {
    using namespace std::string_literals;
    const TemporaryFolder folder;
    for (const std::string &bytes :
         {"\xC2\xB5\n"s, "\xEF\xBB\xBF\xC2\xB5\r\n"s, "\xB5\r"s, "\xFF\xFE\xB5\0\n\0"s})
      {
        std::ofstream(folder.path / "file", std::ios::binary) << bytes;
        EXPECT_EQ(read_text_file(folder.path / "file"), "µ\n");
      }
  }
} // namespace ledg::internal::text_test
