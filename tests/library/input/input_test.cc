#include "helpers.h"
#include "input/entries.h"

#include <deal.II/base/parameter_handler.h>

#include <boost/algorithm/string.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <unistd.h>

#include <fstream>

namespace ledg::internal::input_test
{
  namespace
  {
    namespace fs = std::filesystem;

    const std::string clean = "# Länge, in µm\n"
                              "set Dimension = 1\n"
                              "subsection Equation\n"
                              "  set Bending stiffness = 0.001\n"
                              "  set Nonlinearity = u^3 # cubic\n"
                              "end\n"
                              "subsection Boundary\n"
                              "  set Conditions = left: simply supported\n"
                              "end\n";

    class Folder
    {
    public:
      Folder()
      {
        fs::create_directories(path / "sub");
      }

      ~Folder()
      {
        std::error_code ignored;
        fs::remove_all(path, ignored);
      }

      Parameters
      read(const std::string &bytes) const
      {
        std::ofstream(path / "a.prm", std::ios::binary) << bytes;
        Parameters parameters;
        parameters.read(path / "a.prm");
        return parameters;
      }

      bool
      means_clean(const std::string &bytes) const
      {
        return Settings(read(bytes)).meanings == Settings(read(clean)).meanings;
      }

      const fs::path path = concat(testing::TempDir(), "ledg-input-", getpid());
    };

    std::string
    replaced(std::string text, const std::vector<std::array<std::string, 2>> &pairs)
    {
      for (const auto &[from, to] : pairs)
        boost::replace_all(text, from, to);
      return text;
    }

    std::string
    utf16(const std::string &text, const bool big_endian)
    {
      std::string bytes;
      for (const char16_t unit : boost::locale::conv::utf_to_utf<char16_t>(text))
        for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8})
          bytes += static_cast<char>(unit >> shift);
      return bytes;
    }
  } // namespace

  TEST(input, files_as_people_save_them)
  {
    const std::string mark = "\xEF\xBB\xBF";
    const Folder      folder;
    std::ofstream(folder.path / "sub/outer.prm") << "include inner.prm";
    std::ofstream(folder.path / "sub/inner.prm") << clean;
    for (
      const std::string &variant :
      {mark + clean,
       utf16(mark + clean, false),
       utf16(mark + clean, true),
       utf16(clean, false),
       replaced(clean, {{"ä", "\xE4"}, {"µ", "\xB5"}}),
       replaced(clean, {{"\n", "\r\n"}}),
       replaced(clean, {{"\n", "\r"}}),
       replaced(clean, {{" ", "\t"}}),
       replaced(clean, {{" ", "\xC2\xA0"}}),
       replaced(boost::to_upper_copy(clean), {{"U^", "u^"}}),
       boost::to_lower_copy(clean),
       replaced(clean, {{"0.001", "1d-3"}, {"^", "**"}, {"= 1\n", "= 2*pi/(2*pi)\n"}}),
       replaced(clean, {{"u^3", "u^\\\n  3"}}),
       clean.substr(0, clean.size() - 1),
       std::string("Include sub/outer.prm"),
       std::string(
         R"({"dimension": 1, "Equation": {"Bending stiffness": 1e-3, "Nonlinearity": "u^3"}, "Boundary": {"Conditions": ["left: simply supported"]}})")})
      EXPECT_TRUE(folder.means_clean(variant)) << variant;
    EXPECT_FALSE(folder.means_clean(replaced(clean, {{"u^3", "u^2"}})));
  }

  TEST(input, parameter_handler_reads_our_files_and_we_read_its_own)
  {
    using dealii::ParameterHandler;
    const Folder     folder;
    ParameterHandler handler;
    for (const Entry &entry : entries())
      {
        const std::vector<std::string> path = split(entry.name, '/');
        if (path.size() > 1)
          handler.enter_subsection(path[0]);
        handler.declare_entry(path.back(), entry.default_text);
        if (path.size() > 1)
          handler.leave_subsection();
      }
    handler.parse_input_from_string(folder.read(clean).text());
    for (const auto style :
         {ParameterHandler::PRM, ParameterHandler::JSON, ParameterHandler::ShortJSON})
      {
        std::ostringstream text;
        handler.print_parameters(text, style);
        EXPECT_TRUE(folder.means_clean(text.str())) << text.str();
        const char *comment = style == ParameterHandler::PRM ? "# {\n" : "// A plate\n";
        EXPECT_TRUE(folder.means_clean(comment + text.str())) << text.str();
      }
  }

  TEST(input, mistakes_in_a_file_get_their_line)
  {
    const Folder                                  folder;
    const std::vector<std::array<std::string, 3>> cases = {
      {replaced(clean, {{"stiffness", "stifness"}}),
       "a.prm:4",
       "'Equation/Bending stiffness'"},
      {replaced(clean, {{"Boundary", "Boundry"}}), "a.prm:7", "'Boundary'"},
      {replaced(clean, {{"Dimension", "Degree"}}), "a.prm:2", "'Discretization/Degree'"},
      {replaced(clean, {{"0.001", "0,001"}}),
       "a.prm:4: Equation/Bending stiffness",
       "with a point"},
      {replaced(clean, {{"set Dim", "Dim"}}), "a.prm:2", "expected 'set"},
      {replaced(clean, {{"end\nsub", "sub"}}), "a.prm:6", "no 'end'"},
      {clean.substr(0, clean.size() - 4), "a.prm:8", "do not match"},
      {clean + "end", "a.prm:10", "closes no"},
      {"include a.prm", "a.prm:1", "includes itself"},
      {"\ninclude b.prm", "a.prm:2", "b.prm"},
      {"{\n\"Time\": {\n\"End tim\": 1}}", "a.prm:3", "'Time/End time'"},
      {"{\n\"Time\": }", "a.prm", "line 2"}};
    for (const auto &row : cases)
      {
        const std::string message =
          message_of<InputError>([&] { return Settings(folder.read(row[0])); });
        EXPECT_CONTAINS(message, row[1]);
        EXPECT_CONTAINS(message, row[2]);
      }
  }

  TEST(input, bad_values_name_their_entry)
  {
    for (const std::string lines :
         {"Equation/Density = -1",
          "Equation/Density = 1/0",
          "Equation/Density =",
          "Equation/Density = x",
          "Equation/Poisson ratio = 0.6",
          "Equation/Model = kirchoff",
          "Equation/Model = kirchhoff | Dimension = 1",
          "Equation/Nonlinearity = u^",
          "Equation/Nonlinearity = log(u)",
          ("Equation/Nonlinearity = sqrt(1 - u) | Initial conditions/Displacement = "
           "2*sin(pi*x)^2*sin(pi*y)^2"),
          "Equation/Forcing = z",
          "Equation/Forcing = sqrt(0.5 - t)",
          "Equation/Forcing = sqrt(x - t)",
          "Equation/Forcing = manufactured",
          "Constants = a = 1,5",
          "Constants = t = 2",
          "Dimension = 4",
          "Mesh/Cells = 2.5",
          "Mesh/Cells = 1, 2, 3",
          "Mesh/Cells = 1000000",
          "Mesh/Refinements = 40",
          "Mesh/Refinements = 20 | Mesh/Shape = disc",
          "Mesh/Upper corner = 0",
          "Mesh/Inner radius = 2 | Mesh/Shape = annulus",
          "Mesh/File = none.msh | Mesh/Shape = file",
          "Boundary/Conditions = lft: free",
          "Boundary/Conditions = front: free",
          "Boundary/Conditions = left: periodic",
          "Boundary/Conditions = left free",
          "Boundary/Default = periodic | Mesh/Shape = disc",
          "Discretization/Degree = 9",
          "Discretization/Degree = 1 | Mesh/Shape = disc",
          "Discretization/Tau = -1",
          "Discretization/Quadrature points = 3",
          "Discretization/Initial projection = radau | Mesh/Shape = disc",
          "Initial conditions/Displacement = log(x - 0.5)",
          "Exact solution/Displacement = sqrt(0.5 - t)",
          "Time/Step = 0",
          "Time/Step = 1e-300",
          "Time/End time = -1",
          "Modes/Count = 2000 | Analysis = modes",
          "Output/Probes = 0.5",
          "Output/Probes = 0.5, 1.001",
          "Output/Probes = 0.8, 0.8 | Mesh/Shape = disc",
          "Convergence/Cells = 2 | Mesh/Shape = disc"})
      EXPECT_CONTAINS(message_of<InputError>([&] { run(lines); }),
                      trim(lines.substr(0, lines.find('='))))
        << lines;
  }

  TEST(input, a_kink_in_the_displacement_keeps_its_curvature)
  {
    // Piece by piece, this displacement has no curvature, and so the beam would not move.
    const Result result =
      run("Dimension = 1 | Boundary/Default = hinged | Equation/Foundation stiffness = 0 "
          "| Output/Probes = 0.5 | Time/End time = 1/pi"
          "| Initial conditions/Displacement = min(x, 1 - x) | Mesh/Cells = 16 | "
          "Time/Method = implicit | Time/Step = 1e-3");
    // Half a period on, each mode n = 1, 3, 5, ... has turned over.
    EXPECT_NEAR(result.probes[0], -0.5, 0.05);
  }
} // namespace ledg::internal::input_test
