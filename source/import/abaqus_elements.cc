#include "import/abaqus_elements.h"

#include "base/pattern.h"

namespace ledg::internal
{
  std::optional<Deck::Shape>
  abaqus_shape(const std::string &type)
  {
    if (type.size() > 20)
      return std::nullopt;

    static const Pattern plate("(?:S|DS|US|STRI|CPS|CPE|CPEG|CAX|CGAX|DC2D|DCC2D|DCAX|"
                               "M3D|AC2D|ACAX|WARP2D)([34689])(?:[A-Z].*|5)?");
    if (const auto nodes = plate.match(type))
      {
        const unsigned int n = std::stoi(nodes->front());
        return Deck::Shape{2, n == 3 || n == 6 ? 3U : 4U, n};
      }

    // A truss is named by its nodes, and a beam by its degree; a cubic one has two nodes.
    static const Pattern straight_rod(
      "(?:(?:B|PIPE)[23][13]|T[23]D2|DC1D2|FRAME[23]D)(?:[A-Z].*)?");
    static const Pattern curved_rod("(?:(?:B|PIPE)[23]2|T[23]D3|DC1D3)(?:[A-Z].*)?");
    if (straight_rod.match(type))
      return Deck::Shape{1, 2, 2};
    if (curved_rod.match(type))
      return Deck::Shape{1, 2, 3};

    static const Pattern solid(
      "(?:(?:D|A|DC)?C3D|F3D|SC|CSS|COH3D)([0-9]{1,2})(?:[A-Z].*)?");
    if (const auto nodes = solid.match(type))
      {
        const unsigned int n = std::stoi(nodes->front());
        return Deck::Shape{3, n == 8 || n == 20 || n == 27 ? 8U : 0U, n};
      }

    static const Pattern other(
      "MASS|ROTARYI|HEATCAP|D|(?:SPRING|DASHPOT|GAP|CONN[23]D|JOINT|D?COUP|R[23]D|RB[23]"
      "D|RAX|SFM|"
      "SAX|MAX|COH2D|COHAX|GK|CIN|ELBOW|ITT|ITS|PC3D|U[0-9]).*");
    return other.match(type) ? std::optional(Deck::Shape()) : std::nullopt;
  }

  std::optional<unsigned int>
  abaqus_face(const Deck::Element &element,
              const std::string   &label,
              const bool           as_grid_in)
  {
    const unsigned int n_faces = count_faces(element.shape);
    if (element.shape.dim < 2 || label.size() != 2 ||
        (label[0] != 'S' && label[0] != 'E'))
      return std::nullopt;
    // To CalculiX, S1 and S2 are the two faces of a shell, and its edges come next.
    const bool is_shell =
      element.shape.dim == 2 && (element.type[0] == 'S' || element.type[0] == 'M');
    const int face = label[1] - (is_shell && label[0] == 'S' && !as_grid_in ? '3' : '1');
    return face >= 0 && face < static_cast<int>(n_faces) ? std::optional(face) :
                                                           std::nullopt;
  }
} // namespace ledg::internal
