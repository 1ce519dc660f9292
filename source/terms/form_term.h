#ifndef ledg_terms_form_term_h
#define ledg_terms_form_term_h

#include "space/linear_forms.h"
#include "terms/term.h"

namespace ledg::internal
{
  /// A term with the energy ½ (a u) · W (a u), for linear forms a and a block-diagonal W.
  class FormTerm : public LinearTerm
  {
  public:
    /// Its energy counts towards this @p part. The @p weights are the blocks of W, one
    /// after the other. The @p corrections add to W on whole groups of forms, by their
    /// first row.
    FormTerm(std::shared_ptr<const LinearForms> forms,
             unsigned int                       block_size,
             std::vector<double>                weights,
             double Energy::*part,
             CellMatrices    corrections = {});

    /// W times the forms' @p values.
    std::vector<double>
    weigh(const std::vector<double> &values) const;

    /// a · W b for the forms' values, over all ranks.
    double
    product(const std::vector<double> &a, const std::vector<double> &b) const;

    void
    prepare(const Motion &motion) override;

    void
    add(const Chunk &chunk, double factor, const Motion &motion, double *out) override;

    void
    add_energy(const Field &u, Energy &energy) override;

    void
    add_to(MatrixAssembler &matrix, const MatrixFactors &factors) const override;

    void
    restrain(RigidMotions &motions) const override;

    const std::shared_ptr<const LinearForms> forms;

  private:
    /// Multiplies by W's block for some rows of forms, each of which has @p width values.
    void
    weigh(std::size_t   first_row,
          std::size_t   n_rows,
          const double *in,
          std::size_t   width,
          double       *out) const;

    std::size_t         block_size;
    std::vector<double> weights;
    CellMatrices        corrections;
    double Energy::    *part;
    std::vector<double> force;
  };
} // namespace ledg::internal

#endif
