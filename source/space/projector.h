#ifndef ledg_space_projector_h
#define ledg_space_projector_h

#include "formula/program.h"
#include "problem/formula.h"
#include "space/cell_parts.h"

namespace ledg::internal
{
  /// The L2 projection of a formula that may have jumps or narrow peaks. Interval
  /// arithmetic finds the cells that have one, wherever it lies, and these are cut into
  /// parts until Gauss rules suffice. The result does not depend on the number of ranks.
  class Projector
  {
  public:
    /// Errors are relative to ∫ |formula|.
    struct Effort
    {
      /// What to aim at, with up to this many parts.
      double tolerance = 1e-8;
      double n_parts   = 8000;
      /// What to insist on, with fifty times as many.
      double acceptable = 2e-5;
    };

    /// Cells without such a feature get @p quadrature.
    Projector(const CellQuadrature &quadrature, Formula formula, const Effort &effort);

    struct Outcome
    {
      /// ∫ |formula|, roughly.
      double mass  = 0;
      double error = 0;
      /// Whether any cell was cut.
      bool refined = false;
    };

    /// If a value is not finite, all ranks throw an InputError.
    Outcome
    project(double time, double *field);

  private:
    struct Part : CellPart
    {
      /// Estimates of ∫ |formula - polynomial| and of ∫ |formula|.
      double doubt   = 0;
      double mass    = 0;
      bool   rough   = false;
      bool   is_zero = false;
    };

    /// Without its mass.
    Part
    judge(const CellPart &part);

    std::array<Part, 2>
    halves(const Part &part);

    /// @p mass is that of the other cells.
    Outcome
    refine(std::vector<Part> &parts, double mass);

    void
    integrate(const Part &part, double *unknowns);

    const CellQuadrature &quadrature;
    const Space          &space;
    Formula               formula;
    Effort                effort;
    Program               program;
    Bounds                bounds;
    CellParts             geometry;

    double time = 0;
    /// The largest value at the nodes.
    double              peak = 0;
    std::vector<double> values;
  };

  /// The warning for a formula that was integrated only to this relative error.
  std::string
  unresolved_text(const Formula &formula, double error);
} // namespace ledg::internal

#endif
