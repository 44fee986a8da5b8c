#include "algebra/index_map.h"

#include <heaviside/base/parallel.h>

#include <Epetra_Import.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>

#include <algorithm>
#include <limits>

namespace heaviside
{
struct IndexMap::Exchange
{
  Exchange(int n_owned, const std::vector<int> &ghost_indices)
    : owned(-1, n_owned, 0, Epetra_MpiComm(MPI_COMM_WORLD))
    , ghosts(-1, static_cast<int>(ghost_indices.size()), ghost_indices.data(), 0, owned.Comm())
    , plan(ghosts, owned)
  {
  }

  Epetra_Map owned;
  Epetra_Map ghosts;
  Epetra_Import plan;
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

  std::copy_if(needed.begin(), needed.end(), std::back_inserter(ghosts),
               [&](int index) { return index < first || index >= first + owned_count; });
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
  if (parallel::maximum(static_cast<double>(ghosts.size())) > 0)
    exchange = std::make_shared<Exchange>(owned_count, ghosts);
}

int IndexMap::local(int global_index) const
{
  if (global_index >= first && global_index < first + owned_count)
    return global_index - first;
  return owned_count + static_cast<int>(std::lower_bound(ghosts.begin(), ghosts.end(), global_index) - ghosts.begin());
}

Vector::Part IndexMap::with_ghosts(Vector::Part owned) const
{
  if (static_cast<int>(owned.size()) != owned_count)
    throw std::invalid_argument("a vector does not have the size of its unknowns");
  if (exchange)
  {
    owned.resize(n_local());
    const Epetra_Vector source(View, exchange->owned, owned.data());
    Epetra_Vector(View, exchange->ghosts, owned.data() + owned_count).Import(source, exchange->plan, Insert);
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
  if (exchange)
  {
    const Epetra_Vector source(View, exchange->ghosts, local_values.data() + owned_count);
    Epetra_Vector(View, exchange->owned, local_values.data()).Export(source, exchange->plan, Epetra_AddLocalAlso);
    local_values.resize(owned_count);
  }
  return local_values;
}

Vector::Part IndexMap::largest(Vector::Part local_values) const
{
  if (exchange)
  {
    const Epetra_Vector source(View, exchange->ghosts, local_values.data() + owned_count);
    Epetra_Vector others(exchange->owned);
    others.Export(source, exchange->plan, AbsMax);
    local_values.resize(owned_count);
    for (int i = 0; i < owned_count; ++i)
      local_values[i] = std::max(local_values[i], others[i]);
  }
  return local_values;
}
} // namespace heaviside
