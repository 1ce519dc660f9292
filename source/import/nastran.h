#ifndef ledg_import_nastran_h
#define ledg_import_nastran_h

#include "import/deck.h"

#include <filesystem>

namespace ledg::internal
{
  /// Reads the bulk data of Nastran or OptiStruct. Elements are in the numbered set of
  /// their property; NastranSets has the others.
  Deck
  read_nastran(const std::filesystem::path &path);
} // namespace ledg::internal

#endif
