#ifndef ledg_import_abaqus_model_h
#define ledg_import_abaqus_model_h

#include "import/deck.h"
#include "import/deck_text.h"

#include <tuple>

namespace ledg::internal
{
  /// The nodes, elements and sets of a part, of an instance of one, or of the deck
  /// itself. Each such scope numbers them on its own.
  struct AbaqusScope
  {
    /// A node or an element.
    struct Label
    {
      /// The index of its instance, or `own`.
      std::size_t scope;
      long        id;
      /// If not null, it stands for all of these, also those that the deck defines later.
      const IdRange *range = nullptr;

      /// An order for sorting.
      bool
      operator<(const Label &other) const
      {
        return std::tie(scope, id, range) < std::tie(other.scope, other.id, other.range);
      }

      /// Whether both name the same.
      bool
      operator==(const Label &other) const
      {
        return scope == other.scope && id == other.id && range == other.range;
      }
    };

    static constexpr std::size_t own = std::numeric_limits<std::size_t>::max();

    /// An element, as its line gives it.
    struct Element
    {
      DeckLine           line;
      std::string        type;
      Deck::Shape        shape;
      std::vector<Label> nodes;
    };

    /// What a set holds, in the order in which sets are numbered.
    enum class Kind
    {
      elements,
      nodes,
      surface,
      material
    };

    /// A named set, whose members are not looked up yet.
    struct Set
    {
      std::string name;
      /// Whether the first card that defines it is another than *NSET or *ELSET.
      bool is_implied = false;
      /// That card's place in the deck.
      std::size_t rank = 0;
      /// A surface's are by the label of their face, and the others' under "".
      std::map<std::string, std::vector<Label>> members;
      /// What stands in its name as a number: that of its edges, or of its region.
      std::optional<int> own_number;
    };

    /// The number of nodes, elements, sets and members, which an instance copies.
    std::size_t
    size() const;

    std::string           name;
    std::vector<Position> nodes;
    std::vector<Element>  elements;
    IndexById             node_index, element_index;
    /// By their canonical() names.
    std::map<std::pair<Kind, std::string>, Set> sets;
  };

  /// One mesh of the deck's own scope and its instances. A set goes by "set" together
  /// with those of the other instances, and alone by "instance.set" if that is among the
  /// @p names that the run uses.
  Deck
  assemble(const std::vector<AbaqusScope> &scopes,
           const std::set<std::string>    &names,
           DeckText                       &text);
} // namespace ledg::internal

#endif
