#ifndef ledg_tests_random_view_h
#define ledg_tests_random_view_h

#include "problem.h"

namespace ledg::internal
{
  /// One way to put a Problem to the program. None may change its answer.
  struct View
  {
    /// The units of length, mass and time, in SI.
    std::array<double, 3> units{{1, 1, 1}};
    /// It swaps a beam's ends, and a plate's bottom and top.
    bool is_mirrored = false;
    /// In radians. A rectangle then comes from a mesh file.
    double angle = 0;
    /// Whether the sides of cells follow the patches, in a mesh file.
    bool         follows_data = false;
    unsigned int refinements  = 0;

    /// The SI value of its unit with these powers of length, mass and time.
    double
    unit(double of_length, double of_mass, double of_time) const;
  };

  struct Input
  {
    /// By name.
    std::map<std::string, std::string> entries;
    /// The text of the Mesh/File, if there is one.
    std::string mesh;

    /// As a parameter file.
    std::string
    text() const;
  };

  Input
  input_for(const Problem &problem, const View &view);
} // namespace ledg::internal

#endif
