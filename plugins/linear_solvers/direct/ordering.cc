#include "factorisations.h"
#include "first_rank.h"

#include <boost/container_hash/hash.hpp>
#include <metis.h>

#include <algorithm>

namespace heaviside::direct
{
namespace
{
std::vector<int> nested_dissection(int size, const std::vector<int> &rows, const std::vector<int> &columns)
{
  std::vector<std::vector<idx_t>> neighbours(size);
  for (std::size_t entry = 0; entry < rows.size(); ++entry)
    if (rows[entry] != columns[entry])
    {
      neighbours[rows[entry]].push_back(columns[entry]);
      neighbours[columns[entry]].push_back(rows[entry]);
    }
  std::vector<idx_t> starts = {0};
  std::vector<idx_t> adjacent;
  for (std::vector<idx_t> &list : neighbours)
  {
    std::sort(list.begin(), list.end());
    adjacent.insert(adjacent.end(), list.begin(), std::unique(list.begin(), list.end()));
    starts.push_back(static_cast<idx_t>(adjacent.size()));
    list = {};
  }

  idx_t n_vertices = size;
  std::vector<idx_t> unknown_at(size);
  std::vector<idx_t> place_of(size);
  std::iota(place_of.begin(), place_of.end(), 0);
  if (!adjacent.empty() && METIS_NodeND(&n_vertices, starts.data(), adjacent.data(), nullptr, nullptr,
                                        unknown_at.data(), place_of.data()) != METIS_OK)
    throw std::runtime_error("METIS could not order the unknowns; is the memory exhausted?");
  return {place_of.begin(), place_of.end()};
}
} // namespace

const std::vector<int> &Orderings::of(int size, const SparseMatrix::Entries &entries)
{
  const FirstRank first_rank(entries.rows.size());
  const std::vector<int> rows = first_rank.gather(entries.rows);
  const std::vector<int> columns = first_rank.gather(entries.columns);
  const auto [entry, is_new] = known.try_emplace({size, boost::hash_value(std::tie(rows, columns))});
  if (is_new && parallel::rank() == 0)
    entry->second = nested_dissection(size, rows, columns);
  return entry->second;
}
} // namespace heaviside::direct
