#include "algebra/index_map.h"
#include "base/ranges.h"
#include "mesh/forest/trees.h"

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>

#include <map>
#include <utility>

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

/// Numbers the points of a lattice with n intervals a direction in all leaves, and finds the numbers that a parent
/// shares with the coarser neighbours of its children.
///
/// deal.II matches the unknowns of FE_Q across faces of any orientation, and gives each an owner. Those of FE_Q(3), the
/// *marks*, are enough to orient an edge or a face: its points are counted from the corner with the lowest mark, and
/// first towards the lower of the marks next to that.
class Numbering
{
public:
  Numbering(const dealii::Triangulation<3> &triangulation, int n)
    : n(n)
    , element(std::min(n, 3))
    , lexicographic(element.get_poly_space_numbering_inverse())
    , handler(triangulation)
  {
    handler.distribute_dofs(element);
    number_entities();
    for (const auto &cell : handler.active_cell_iterators())
    {
      bool borders_on_finer = false;
      for (unsigned int line = 0; line < 12 && !cell->is_artificial(); ++line)
        borders_on_finer = borders_on_finer || cell->line(line)->has_children();
      for (std::size_t index = 0; borders_on_finer && index < side_places.size(); ++index)
        coarse_sides.emplace(key_of(cell, side_places[index]), cell);
    }
  }

  /// The numbers of a leaf's lattice points, with the first direction running fastest.
  std::vector<int> numbers_of(const Handler::active_cell_iterator &leaf) const
  {
    const std::vector<int> marks = marks_of(leaf);
    std::vector<int> result(std::size_t(n + 1) * (n + 1) * (n + 1));
    for (int place = 0; place < 27; ++place)
    {
      const Index entity = unflatten(place, {3, 3, 3});
      const Index origin = lowest_corner(marks, entity);
      Index axes = {0, 1, 2};
      const auto next_mark = [&](int d)
      {
        Index corner = origin;
        corner[d] = entity[d] == 1 ? static_cast<int>(element.degree) - origin[d] : origin[d];
        return mark_at(marks, corner);
      };
      std::sort(axes.begin(), axes.end(), [&](int a, int b) { return next_mark(a) < next_mark(b); });

      const auto coordinate = [&](int d, int step)
      { return entity[d] != 1 ? entity[d] / 2 * n : (origin[d] == 1 ? 1 + step : n - 1 - step); };
      const Index counts = counts_in(entity);
      auto number = static_cast<int>(first_numbers[mark_map.local(mark_at(marks, origin))]);
      Index point{};
      for (int k = 0; k < counts[axes[2]]; ++k)
        for (int j = 0; j < counts[axes[1]]; ++j)
          for (int i = 0; i < counts[axes[0]]; ++i)
          {
            for (const auto &[d, step] : {std::pair(axes[0], i), {axes[1], j}, {axes[2], k}})
              point[d] = coordinate(d, step);
            result[flatten(point, {n + 1, n + 1, n + 1})] = number++;
          }
    }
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
          result.resize(std::size_t(n + 1) * (n + 1) * (n + 1), -1);
          copy_entity(parent, unflatten(place, {3, 3, 3}), side->second, result);
        }
    return result;
  }

  bool has_hanging() const { return !coarse_sides.empty(); }

  const int n;
  const dealii::FE_Q<3> element;
  const std::vector<unsigned int> lexicographic;
  Handler handler;
  /// How many lattice points this rank owns.
  int n_owned = 0;

private:
  /// A leaf's marks, with the first direction running fastest.
  std::vector<int> marks_of(const Handler::active_cell_iterator &leaf) const
  {
    std::vector<dealii::types::global_dof_index> marks(lexicographic.size());
    leaf->get_dof_indices(marks);
    std::vector<int> result(marks.size());
    for (std::size_t point = 0; point < result.size(); ++point)
      result[point] = static_cast<int>(marks[lexicographic[point]]);
    return result;
  }

  int mark_at(const std::vector<int> &marks, const Index &point) const
  {
    const auto side = static_cast<int>(element.degree) + 1;
    return marks[flatten(point, {side, side, side})];
  }

  /// Where the lowest mark within an entity of a leaf lies. `entity` is an index into the 3 x 3 x 3 box of those.
  Index lowest_corner(const std::vector<int> &marks, const Index &entity) const
  {
    const auto last = static_cast<int>(element.degree);
    Index lowest{};
    for (int corner = 0; corner < 8; ++corner)
    {
      Index point{};
      for (int d = 0; d < 3; ++d)
        point[d] = entity[d] != 1 ? entity[d] / 2 * last : ((corner >> d) % 2 == 0 ? 1 : last - 1);
      if (corner == 0 || mark_at(marks, point) < mark_at(marks, lowest))
        lowest = point;
    }
    return lowest;
  }

  /// How many lattice points lie within an entity, along each axis.
  Index counts_in(const Index &entity) const
  {
    return {entity[0] == 1 ? n - 1 : 1, entity[1] == 1 ? n - 1 : 1, entity[2] == 1 ? n - 1 : 1};
  }

  /// The owner of an entity's marks numbers its points, and tells the other ranks.
  void number_entities()
  {
    const auto n_marks = static_cast<int>(handler.n_locally_owned_dofs());
    const int first_mark = IndexMap(n_marks).first_owned();
    first_numbers.assign(n_marks, -1);
    std::vector<int> needed;
    for (const auto &leaf : handler.active_cell_iterators())
      if (!leaf->is_artificial())
      {
        const std::vector<int> marks = marks_of(leaf);
        for (int place = 0; place < 27; ++place)
        {
          const Index entity = unflatten(place, {3, 3, 3});
          const Index counts = counts_in(entity);
          const int mark = mark_at(marks, lowest_corner(marks, entity));
          if (mark < first_mark || mark >= first_mark + n_marks)
            needed.push_back(mark);
          else if (first_numbers[mark - first_mark] < 0)
            first_numbers[mark - first_mark] = std::exchange(n_owned, n_owned + counts[0] * counts[1] * counts[2]);
        }
      }
    const int first = IndexMap(n_owned).first_owned();
    for (double &number : first_numbers)
      number += first;
    mark_map = IndexMap(n_marks, needed);
    first_numbers = mark_map.with_ghosts(std::move(first_numbers));
  }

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

  /// Under the lowest mark of each entity, the number of its first lattice point.
  IndexMap mark_map;
  Vector::Part first_numbers;
  /// The faces and edges of all cells that border on finer ones, each with one such cell.
  std::map<CornerNumbers, Handler::active_cell_iterator> coarse_sides;
};
} // namespace

Forest::Lattice Forest::number_lattice(int n) const
{
  const Numbering numbering(trees->triangulation, n * block_width);
  const int side = n * block_width + 1;
  const std::size_t n_points = std::size_t(n + 1) * (n + 1) * (n + 1);
  Lattice lattice{std::vector<int>(owned_cells.size() * n_points), numbering.n_owned};
  std::vector<Handler::active_cell_iterator> leaves;
  for (const auto &leaf : numbering.handler.active_cell_iterators())
    if (leaf->is_locally_owned())
    {
      // A mesh in blocks is uniform, so a leaf that borders on a coarser one is a single cell.
      const auto cell = static_cast<int>(leaves.size());
      if (numbering.has_hanging() && leaf->level() > 0)
        if (std::vector<int> masters = numbering.parent_numbers(leaf->parent(), owned_cells[cell].child_index());
            !masters.empty())
          lattice.hanging.push_back({cell, std::move(masters)});
      leaves.push_back(leaf);
    }

  const auto copy_block = [&](std::size_t leaf)
  {
    const std::vector<int> numbers = numbering.numbers_of(leaves[leaf]);
    int *target = &lattice.numbers[leaf * block_size() * n_points];
    for (std::size_t cell = leaf * block_size(); cell < (leaf + 1) * block_size(); ++cell)
    {
      const auto first = [&](int d) { return n * (owned_cells[cell].place[d] % block_width); };
      for (int k = 0; k <= n; ++k)
        for (int j = 0; j <= n; ++j)
          target =
              std::copy_n(&numbers[flatten({first(0), first(1) + j, first(2) + k}, {side, side, side})], n + 1, target);
    }
  };
  for_each_index(leaves.size(), copy_block, 1 + 512 / block_size());
  return lattice;
}
} // namespace heaviside
