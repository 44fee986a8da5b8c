#include "mesh/forest/trees.h"

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>

#include <map>

namespace heaviside
{
namespace
{
using Handler = dealii::DoFHandler<3>;
using Index = std::array<int, 3>;

/// The places of the cube's faces and edges among its 3 x 3 x 3 entities: all but the corners and the interior.
constexpr std::array<int, 18> side_places = {1, 3, 4, 5, 7, 9, 10, 11, 12, 14, 15, 16, 17, 19, 21, 22, 23, 25};

/// Identifies a face or an edge of one of deal.II's cells by its vertices.
template <typename Cell>
CornerNumbers key_of(const Cell &cell, int place)
{
  CornerNumbers vertices = {-1, -1, -1, -1};
  for (int corner = 0, count = 0; corner < 8; ++corner)
    if (ReferenceCell::of(Shape::hexahedron).has_corner(place, corner))
      vertices.at(count++) = static_cast<int>(cell->vertex_index(corner));
  return sorted(vertices);
}

/// Numbers the lattice points of all cells as the unknowns of deal.II's FE_Q(n), and finds the numbers that a parent
/// shares with the coarser neighbours of its children.
class Numbering
{
public:
  Numbering(const dealii::Triangulation<3> &triangulation, int n)
    : n(n)
    , element(n)
    , lexicographic(element.get_poly_space_numbering_inverse())
    , handler(triangulation)
  {
    handler.distribute_dofs(element);
    for (const auto &cell : handler.active_cell_iterators())
    {
      bool borders_on_finer = false;
      for (unsigned int line = 0; line < 12 && !cell->is_artificial(); ++line)
        borders_on_finer = borders_on_finer || cell->line(line)->has_children();
      for (std::size_t index = 0; borders_on_finer && index < side_places.size(); ++index)
        coarse_sides.emplace(key_of(cell, side_places[index]), cell);
    }
  }

  /// The numbers of a cell's lattice points, with the first direction running fastest.
  std::vector<int> numbers_of(const Handler::active_cell_iterator &cell) const
  {
    std::vector<dealii::types::global_dof_index> numbers(lexicographic.size());
    cell->get_dof_indices(numbers);
    std::vector<int> result(numbers.size());
    for (std::size_t point = 0; point < result.size(); ++point)
      result[point] = static_cast<int>(numbers[lexicographic[point]]);
    return result;
  }

  /// The numbers for `Lattice::Hanging::parent_numbers`. The result is empty if no face or edge of the parent that the
  /// child touches belongs to a coarser cell.
  std::vector<int> parent_numbers(const Handler::cell_iterator &parent, const Index &child) const
  {
    std::vector<int> result;
    for (const int place : side_places)
      if (ReferenceCell::of(Shape::hexahedron).has_corner(place, flatten(child, {2, 2, 2})))
        if (const auto side = coarse_sides.find(key_of(parent, place)); side != coarse_sides.end())
        {
          result.resize(lexicographic.size(), -1);
          copy_entity(parent, unflatten(place, {3, 3, 3}), side->second, result);
        }
    return result;
  }

  bool has_hanging() const { return !coarse_sides.empty(); }

  const int n;
  const dealii::FE_Q<3> element;
  const std::vector<unsigned int> lexicographic;
  Handler handler;

private:
  /// Copies the numbers on a face or an edge of the parent from the coarser cell `other`, which shares it. `entity` is
  /// its index in the 3 x 3 x 3 box of the parent's entities. The shared vertices tell how the two cells' axes
  /// correspond.
  void copy_entity(const Handler::cell_iterator &parent, const Index &entity,
                   const Handler::active_cell_iterator &other, std::vector<int> &result) const
  {
    const auto in_other = [&](const Index &corner)
    {
      int found = 0;
      while (other->vertex_index(found) != parent->vertex_index(flatten(corner, {2, 2, 2})))
        ++found;
      return unflatten(found, {2, 2, 2});
    };
    const Index first = {entity[0] / 2, entity[1] / 2, entity[2] / 2};
    const Index origin = in_other(first);
    std::array<Index, 3> ends = {origin, origin, origin};
    for (int d = 0; d < 3; ++d)
      if (Index corner = first; entity[d] == 1)
      {
        corner[d] = 1;
        ends[d] = in_other(corner);
      }

    const Index sizes = {n + 1, n + 1, n + 1};
    const std::vector<int> numbers = numbers_of(other);
    for (int point = 0; point < static_cast<int>(result.size()); ++point)
    {
      const Index own = unflatten(point, sizes);
      Index theirs = {n * origin[0], n * origin[1], n * origin[2]};
      bool lies_on_it = true;
      for (int d = 0; d < 3; ++d)
      {
        lies_on_it = lies_on_it && (entity[d] == 1 || own[d] == n * first[d]);
        for (int e = 0; e < 3; ++e)
          theirs[e] += own[d] * (ends[d][e] - origin[e]);
      }
      if (lies_on_it)
        result[point] = numbers[flatten(theirs, sizes)];
    }
  }

  /// The faces and edges of all cells that border on finer ones, each with one such cell.
  std::map<CornerNumbers, Handler::active_cell_iterator> coarse_sides;
};
} // namespace

Forest::Lattice Forest::number_lattice(int n) const
{
  // The unknowns of FE_Q(n) are such a lattice, and deal.II matches them across faces of any orientation.
  const Numbering numbering(trees->triangulation, n);
  Lattice lattice;
  lattice.n_owned = static_cast<int>(numbering.handler.n_locally_owned_dofs());
  lattice.numbers.reserve(owned_cells.size() * numbering.lexicographic.size());
  int index = 0;
  for (const auto &cell : numbering.handler.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      const std::vector<int> numbers = numbering.numbers_of(cell);
      lattice.numbers.insert(lattice.numbers.end(), numbers.begin(), numbers.end());
      if (numbering.has_hanging() && cell->level() > 0)
        if (std::vector<int> masters = numbering.parent_numbers(cell->parent(), owned_cells[index].child_index());
            !masters.empty())
          lattice.hanging.push_back({index, std::move(masters)});
      ++index;
    }
  return lattice;
}
} // namespace heaviside
