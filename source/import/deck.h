#ifndef ledg_import_deck_h
#define ledg_import_deck_h

#include "import/coarse_mesh.h"

#include <algorithm>
#include <limits>

namespace ledg::internal
{
  /// The mesh and the sets of another solver's input, whatever its format. Nodes and
  /// elements go by their indices here.
  struct Deck
  {
    static constexpr unsigned int no_node = std::numeric_limits<unsigned int>::max();

    /// What a type of element is.
    struct Shape
    {
      /// 0 for what is no part of a mesh: masses, springs and rigid bodies.
      unsigned int dim       = 0;
      unsigned int n_corners = 0;
      unsigned int n_nodes   = 0;
    };

    /// An element of any dimension.
    struct Element
    {
      std::string type;
      Shape       shape;
      /// The corners in a ring. A plate's element may go on with the middles of its
      /// sides, or no_node.
      std::vector<unsigned int> nodes;
    };

    /// Some nodes, elements and faces under one name or number.
    struct Set
    {
      /// Where it comes from. That decides whether it counts: see add_groups().
      enum class Origin
      {
        /// Nastran's elements with one property. It has that number, and no name.
        property,
        /// Abaqus's *ELSET or *NSET, which are numbered as they come.
        listed,
        /// Abaqus's sets that have the same digits in their names. It has those as its
        /// number, and no name.
        digits,
        /// It has a name, and no number.
        other
      };

      Origin                    origin = Origin::other;
      std::string               name;
      int                       number = 0;
      std::vector<unsigned int> nodes, elements;
      /// By their corners.
      std::vector<CoarseMesh::Corners> faces;
      /// If it lacks a member that the deck lists, the end of a sentence that says so.
      std::string defect = {};
    };

    std::vector<Position> nodes;
    std::vector<Element>  elements;
    std::vector<Set>      sets;
    /// Whether it has supports or materials.
    bool has_model = false;
    /// Each goes on from the file's name.
    std::vector<std::string> warnings;
  };

  struct MeshSource;

  /// The mesh of the elements of dimension @p dim, with the sets as their groups.
  CoarseMesh
  mesh_of(const Deck &deck, unsigned int dim, const MeshSource &source);

  /// Whether an @p element is a cell of a mesh of dimension @p dim.
  bool
  is_cell(const Deck::Element &element, unsigned int dim);

  /// The corners of a face of an element, in Abaqus's order of faces.
  CoarseMesh::Corners
  face_of(const Deck::Element &element, unsigned int face);

  /// The number of an element's faces, in the sense of face_of().
  unsigned int
  count_faces(const Deck::Shape &shape);

  /// Leaves each value once, in ascending order.
  template <typename Value>
  void
  sort_and_drop_repeats(std::vector<Value> &values)
  {
    std::stable_sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
  }
} // namespace ledg::internal

#endif
