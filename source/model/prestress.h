#ifndef ledg_model_prestress_h
#define ledg_model_prestress_h

#include "input/settings.h"
#include "membrane/membrane.h"

namespace ledg::internal
{
  /// The membrane forces N of the flat plate: Equation/Tension, and what the tractions on
  /// its edges cause.
  class Prestress
  {
  public:
    /// Samples the tension, and solves for the tractions. Throws an InputError for
    /// tractions that nothing balances.
    Prestress(const Settings           &settings,
              const CellQuadrature     &fine,
              std::vector<std::string> &warnings);

    /// Whether there is a tension or a traction.
    bool
    exists() const;

    /// Whether some principal force is negative.
    bool
    compresses() const;

    /// The entry that a message should blame for the forces, if there are any.
    const char    *entry = nullptr;
    MembraneForces forces;
    /// Of each force, in the cells within which it jumps; see WeightedMass.
    std::array<CellMatrices, 3> corrections;
    /// The extremes of the principal forces, over all ranks.
    double least   = 0;
    double largest = 0;

    EdgeItems tractions;
    /// The solver in the plane. It is kept only for von Kármán's model.
    std::shared_ptr<const Membrane> membrane;

  private:
    /// Samples Equation/Tension. Returns whether it jumps or peaks within a cell.
    bool
    sample_tension(const std::array<Formula, 3> &tension,
                   const CellQuadrature         &fine,
                   std::vector<std::string>     &warnings);

    /// Sets the `tractions` and the `membrane`.
    void
    make_membrane(const Settings           &settings,
                  const CellQuadrature     &fine,
                  std::vector<std::string> &warnings);

    /// Widens the extremes to those between the nodes, which may miss a patch.
    void
    find_extremes_of(const std::array<Formula, 3> &tension, const CellQuadrature &fine);
  };
} // namespace ledg::internal

#endif
