#ifndef ledg_algebra_multi_vector_h
#define ledg_algebra_multi_vector_h

#include "space/space.h"

#include <AnasaziMultiVec.hpp>

namespace ledg::internal
{
  /// Fields side by side, for Anasazi. Its adapter for Epetra copies the whole Krylov
  /// basis for every product with it.
  class MultiVector : public Anasazi::MultiVec<double>
  {
  public:
    using Base    = Anasazi::MultiVec<double>;
    using Indices = std::vector<int>;
    using Small   = Teuchos::SerialDenseMatrix<int, double>;

    /// Makes room for so many fields. Its memory is not touched until it is used. All
    /// clones draw from one @p seed.
    MultiVector(const Space                  &space,
                std::size_t                   n_columns,
                std::shared_ptr<unsigned int> seed);

    /// This rank's part of each.
    std::vector<double *> columns;

    // clang-format off
    Base       *Clone(int n_columns) const override;
    Base       *CloneCopy() const override;
    Base       *CloneCopy(const Indices &indices) const override;
    Base       *CloneViewNonConst(const Indices &indices) override;
    const Base *CloneView(const Indices &indices) const override;

    std::ptrdiff_t GetGlobalLength() const override;
    int            GetNumberVecs() const override;

    void MvTimesMatAddMv(double alpha, const Base &a, const Small &b, double beta) override;
    void MvAddMv(double alpha, const Base &a, double beta, const Base &b) override;
    void MvScale(double alpha) override;
    void MvScale(const std::vector<double> &alpha) override;
    void MvTransMv(double alpha, const Base &a, Small &b) const override;
    void MvDot(const Base &a, std::vector<double> &b) const override;
    void MvNorm(std::vector<double> &norms) const override;
    void SetBlock(const Base &a, const Indices &indices) override;
    void MvRandom() override;
    void MvInit(double alpha) override;
    void MvPrint(std::ostream &out) const override;
    // clang-format on

  private:
    /// Some of the columns, which share their memory with these.
    MultiVector *
    view(const Indices &indices) const;

    const Space                  &space;
    std::size_t                   size;
    std::shared_ptr<double>       storage;
    std::shared_ptr<unsigned int> seed;
  };
} // namespace ledg::internal

#endif
