#include "import/old_cells.h"

#include "base/pattern.h"
#include "base/text_file.h"
#include "base/with_constant.h"
#include "import/formats.h"
#include "import/grid_in.h"

#include <ledg/base/errors.h>

#include <boost/algorithm/string/case_conv.hpp>

#include <algorithm>

namespace ledg::internal
{
  namespace
  {
    /// GridIn takes Abaqus's triangles, and its requests for output, for quadrilaterals.
    bool
    misleads_grid_in(const std::filesystem::path &path)
    {
      const Pattern card(
        R"(\*element( +[a-z]|.*type *= *(s|ds|stri|cps|cpe|cax|m3d)[36])[\s\S]*)");
      std::istringstream text(read_text_file(path));
      for (std::string line; std::getline(text, line);)
        if (line.size() < 500 && card.match(boost::to_lower_copy(line)))
          return true;
      return false;
    }

    bool
    is_word(const std::string &name)
    {
      return name.find_first_not_of("0123456789") != std::string::npos && name != "all" &&
             name != "untagged";
    }
  } // namespace

  void
  restore_old_rods(Deck &deck, const unsigned int dim)
  {
    for (Deck::Element &element : deck.elements)
      if (dim == 2 && element.shape.dim == 1 && element.shape.n_nodes == 3)
        element.shape = {};
  }

  void
  restore_old_cells(CoarseMesh &mesh, const MeshSource &source, const unsigned int dim)
  {
    const std::string extension = extension_of(source.path);
    if (std::any_of(source.names.begin(), source.names.end(), is_word) ||
        !(extension == ".vtk" || extension == ".unv" ||
          (extension == ".inp" && !misleads_grid_in(source.path))))
      return;
    try
      {
        CoarseMesh old = with_constant<1, 3>(
          dim, [&](auto n) { return read_with_grid_in<n>(source.path); });
        tidy(old);
        old.notes    = mesh.notes;
        old.warnings = mesh.warnings;
        if (old.cells.size() == mesh.cells.size())
          mesh = std::move(old);
      }
    catch (const InputError &)
      {
        // Then the checkpoint has the cells in the file's order.
      }
  }
} // namespace ledg::internal
