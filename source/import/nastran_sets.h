#ifndef ledg_import_nastran_sets_h
#define ledg_import_nastran_sets_h

#include "import/deck.h"
#include "import/nastran_cards.h"

namespace ledg::internal
{
  /// The cards that list grid points or elements: SPC, SPC1, SET1, SET3 and SET.
  class NastranSets
  {
  public:
    /// Notes a card of those kinds, and passes over others.
    void
    take(const NastranCard &card);

    /// Adds "set N" and "spc N" to a @p deck that has its nodes and elements. If an SPC
    /// holds several choices of components, each is a set like "spc N/126", and "spc N"
    /// has those that hold the plate's deflection.
    void
    add_to(Deck            &deck,
           const IndexById &grids,
           const IndexById &elements,
           DeckText        &text) const;

  private:
    /// What one card lists.
    struct List
    {
      std::size_t line;
      std::string name;
      /// Of an SPC: their digits, in order.
      std::string components;
      /// A SET1 does not say what it lists, and so has both.
      bool                 has_grids, has_elements;
      std::vector<IdRange> ranges;
    };

    std::vector<List> lists;
  };
} // namespace ledg::internal

#endif
