#include "algebra/index_map.h"

#include "base/ranges.h"

#include <deal.II/base/partitioner.h>

#include <algorithm>
#include <limits>
#include <utility>

namespace heaviside
{
/// The plan of which values go to which rank. deal.II keeps the ghosts in ascending order, as `IndexMap` does.
struct IndexMap::Exchange : dealii::Utilities::MPI::Partitioner
{
  using Partitioner::Partitioner;

  /// Combines each ghost's value with its owner's, and drops the ghosts.
  Vector::Part to_owners(dealii::VectorOperation::values operation, Vector::Part values) const
  {
    const dealii::ArrayView<double> owned(values.data(), locally_owned_size());
    const dealii::ArrayView<double> ghosts(values.data() + owned.size(), n_ghost_indices());
    Vector::Part buffer(n_import_indices());
    std::vector<MPI_Request> requests;
    import_from_ghosted_array_start(operation, 0, ghosts, dealii::make_array_view(buffer), requests);
    import_from_ghosted_array_finish(operation, dealii::make_array_view(std::as_const(buffer)), owned, ghosts,
                                     requests);
    values.resize(owned.size());
    return values;
  }
};

IndexMap::IndexMap(int n_owned, const std::vector<int> &needed)
  : owned_count(n_owned)
{
  const double total = parallel::sum(static_cast<double>(n_owned));
  if (total > std::numeric_limits<int>::max())
    throw std::overflow_error("the problem is too large for 32-bit indices");
  global_count = static_cast<int>(total);
  MPI_Scan(&owned_count, &first, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  first -= owned_count;
  if (parallel::n_ranks() == 1)
    return;

  std::copy_if(needed.begin(), needed.end(), std::back_inserter(ghosts),
               [&](int index) { return index < first || index >= first + owned_count; });
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
  if (parallel::maximum(static_cast<double>(ghosts.size())) > 0)
  {
    dealii::IndexSet owned_set(global_count);
    dealii::IndexSet ghost_set(global_count);
    owned_set.add_range(first, first + owned_count);
    ghost_set.add_indices(ghosts.begin(), ghosts.end());
    exchange = std::make_shared<Exchange>(owned_set, ghost_set, MPI_COMM_WORLD);
  }
}

int IndexMap::local(int global_index) const
{
  if (global_index >= first && global_index < first + owned_count)
    return global_index - first;
  return owned_count + static_cast<int>(std::lower_bound(ghosts.begin(), ghosts.end(), global_index) - ghosts.begin());
}

void IndexMap::localise(std::vector<int> &indices) const
{
  if (first > 0 || !ghosts.empty())
    for_each_index(indices.size(), [&](std::size_t k) { indices[k] = local(indices[k]); });
}

Vector::Part IndexMap::with_ghosts(Vector::Part owned) const
{
  if (static_cast<int>(owned.size()) != owned_count)
    throw std::invalid_argument("a vector does not have the size of its unknowns");
  if (exchange)
  {
    owned.resize(n_local());
    const dealii::ArrayView<double> received(owned.data() + owned_count, ghosts.size());
    Vector::Part buffer(exchange->n_import_indices());
    std::vector<MPI_Request> requests;
    exchange->export_to_ghosted_array_start(0, dealii::ArrayView<const double>(owned.data(), owned_count),
                                            dealii::make_array_view(buffer), received, requests);
    exchange->export_to_ghosted_array_finish(received, requests);
  }
  return owned;
}

Vector IndexMap::with_ghosts(const Vector &owned) const
{
  std::vector<Vector::Part> parts;
  for (const Vector::Part &part : owned.parts())
    parts.push_back(with_ghosts(part));
  return Vector(std::move(parts));
}

Vector::Part IndexMap::summed(Vector::Part local_values) const
{
  return exchange ? exchange->to_owners(dealii::VectorOperation::add, std::move(local_values))
                  : std::move(local_values);
}

Vector::Part IndexMap::largest(Vector::Part local_values) const
{
  return exchange ? exchange->to_owners(dealii::VectorOperation::max, std::move(local_values))
                  : std::move(local_values);
}
} // namespace heaviside
