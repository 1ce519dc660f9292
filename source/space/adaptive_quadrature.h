#ifndef ledg_space_adaptive_quadrature_h
#define ledg_space_adaptive_quadrature_h

#include "formula/program.h"
#include "problem/formula.h"
#include "space/cell_parts.h"

#include <functional>

namespace ledg::internal
{
  /// The quadrature for users' data, on cells and on faces alike. Interval arithmetic
  /// finds where a formula has a jump or a narrow peak, wherever that lies, and the
  /// regions there are cut into parts until Gauss rules suffice. The result does not
  /// depend on the number of ranks.
  class AdaptiveQuadrature
  {
  public:
    /// How hard to try. Errors are relative to ∫ |formula|.
    struct Effort
    {
      /// What to aim at, with up to this many parts.
      double tolerance = 1e-8;
      double n_parts   = 8000;
      /// What to insist on, with fifty times as many.
      double acceptable = 2e-5;
    };

    /// Prepares the @p formula. A part gets at least as many points as @p quadrature has
    /// in a cell.
    AdaptiveQuadrature(const CellQuadrature &quadrature,
                       Formula               formula,
                       const Effort         &effort);

    /// What adapt() has achieved.
    struct Outcome
    {
      /// ∫ |formula|, roughly.
      double mass  = 0;
      double error = 0;
      /// Whether any region was cut.
      bool refined = false;

      /// Whether the error is below the default accuracy of a run. If not, the user must
      /// be told; see unresolved_text().
      bool
      is_resolved() const
      {
        return error <= 1e-4;
      }
    };

    /// Cuts this rank's @p regions, which are whole cells or faces, for the formula at @p
    /// time. A caller that knows about the mean of |formula| in each gives those @p
    /// sizes. If a value is not finite, all ranks throw an InputError.
    Outcome
    adapt(double time, std::vector<CellPart> regions, std::vector<double> sizes = {});

    // The others are about one region, and throw on their own rank alone.

    /// Whether a region has several parts.
    bool
    is_cut(std::size_t region) const;

    /// Sees the rule of a part, and the formula's values at its points.
    using Visitor =
      std::function<void(CellParts &rule, const std::vector<double> &values)>;

    /// Which parts a Visitor is shown.
    enum class Parts
    {
      all,
      /// Those in which the formula may be other than 0.
      support,
      /// Those without a jump, on which a formula may be anything.
      smooth
    };

    /// Places a rule in each part of a region, and shows it to @p visit.
    void
    for_each_part(std::size_t region, Parts which, const Visitor &visit);

    /// The integrals of the formula against a basis; see CellParts::add_moments().
    std::vector<double>
    moments(std::size_t region, const LagrangeBasis &basis);

    const Space  &space;
    const Formula formula;

  private:
    /// A part of a region, with what is known of the formula in it.
    struct Part : CellPart
    {
      std::size_t region = 0;
      /// Estimates of ∫ |formula - polynomial| and of ∫ |formula|.
      double interpolation_error = 0;
      double mass                = 0;
      bool   has_break           = false;
      bool   is_zero             = false;
    };

    /// Bounds the formula in a @p part. The mass is left at 0.
    Part
    enclose(const CellPart &part, std::size_t region);

    /// |formula| at one point of a box.
    double
    size_within(Bounds::Box box) const;

    /// Cuts a part across the direction that gains the most.
    std::array<Part, 2>
    halves(const Part &part);

    /// Halves the worst parts until the Effort is met. @p mass is that of the regions
    /// that are not among the parts.
    Outcome
    refine(double mass);

    /// Places a rule in the part, and sets the `values` there.
    void
    evaluate(const CellPart &part);

    Effort    effort;
    Program   program;
    Bounds    bounds;
    CellParts geometry;

    double time = 0;
    /// The largest mean of |formula| in a region.
    double                peak = 0;
    std::vector<CellPart> regions;
    /// Of the regions that are cut, in their order.
    std::vector<Part>   parts;
    std::vector<double> values;
  };

  /// The warning for a formula that was integrated only to this relative error.
  std::string
  unresolved_text(const Formula &formula, double error);

  /// The warning for one that has no effect.
  std::string
  vanishing_text(const Formula &formula);
} // namespace ledg::internal

#endif
