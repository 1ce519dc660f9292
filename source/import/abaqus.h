#ifndef ledg_import_abaqus_h
#define ledg_import_abaqus_h

#include "import/deck.h"

#include <filesystem>

namespace ledg::internal
{
  /// Reads an input file of Abaqus or CalculiX. See assemble() for the @p names.
  Deck
  read_abaqus(const std::filesystem::path &path, const std::set<std::string> &names);
} // namespace ledg::internal

#endif
