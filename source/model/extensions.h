#ifndef ledg_model_extensions_h
#define ledg_model_extensions_h

#include "model/supports.h"

namespace ledg::internal
{
  /// What a user's program puts in the place of parameters. Each may be empty.
  struct Extensions
  {
    /// The names of the classes, by which a checkpoint knows them again.
    std::string
    names() const;

    std::function<Mesh()>               make_mesh;
    std::shared_ptr<const Nonlinearity> nonlinearity;
    std::shared_ptr<const Flux>         flux;
    NamedSupports                       supports;
    /// The meshes that have been made of the Mesh/File, for later runs of a study.
    std::shared_ptr<ImportCache> imports;
  };

  /// The settings that the @p parameters and the @p extensions give together.
  Settings
  read_settings(const Parameters &parameters, const Extensions &extensions);
} // namespace ledg::internal

#endif
