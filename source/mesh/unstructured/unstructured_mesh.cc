#include "mesh/unstructured/unstructured_mesh.h"

#include "mesh/dissection.h"
#include "mesh/unstructured/bisection.h"
#include "mesh/unstructured/layers.h"
#include "mesh/unstructured/snapping.h"

#include <heaviside/base/parallel.h>

#include <deal.II/base/mpi.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace heaviside
{
namespace
{
/// The shares of all ranks, one after the other.
std::vector<double> joined_over_ranks(const std::vector<double> &share)
{
  const auto count = static_cast<int>(share.size());
  std::vector<int> counts(parallel::n_ranks());
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::vector<int> starts(counts.size() + 1, 0);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<double> whole(starts.back());
  MPI_Allgatherv(share.data(), count, MPI_DOUBLE, whole.data(), counts.data(), starts.data(), MPI_DOUBLE,
                 MPI_COMM_WORLD);
  return whole;
}
} // namespace

UnstructuredMesh::UnstructuredMesh(CoarseMesh given, int global_refinements, Projection projection,
                                   bool is_only_checked)
  : Mesh(std::make_shared<CoarseMesh>(std::move(given)))
  , projection(std::move(projection))
  , is_only_checked(is_only_checked)
{
  for (int refinement = 0; refinement < global_refinements; ++refinement)
  {
    bisect_all(editable());
    snap();
  }
  if (complex)
    coarse_mesh = complex->to_coarse_mesh(*input);
  share_out();
}

CellComplex &UnstructuredMesh::editable()
{
  return complex ? *complex : complex.emplace(input.emplace(coarse_mesh));
}

void UnstructuredMesh::snap()
{
  if (projection)
    snap_new_nodes(*complex, *input, projection);
}

void UnstructuredMesh::share_out()
{
  const std::vector<CoarseMesh::Cell> &all = coarse_mesh.cells;
  const std::vector<CoarsePath> dissection =
      is_only_checked ? dissect_roughly(coarse_mesh) : dissect(coarse_mesh, std::vector<int>(all.size(), 1));
  order.resize(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return dissection[a].first < dissection[b].first; });

  // A prism has the unknowns of about two tetrahedra.
  const auto weight = [&](int cell) { return all[cell].reference_cell().shape == Shape::prism ? 2. : 1.; };
  const double total =
      std::accumulate(order.begin(), order.end(), 0., [&](double sum, int cell) { return sum + weight(cell); });
  const int rank = parallel::rank();
  const int n_ranks = parallel::n_ranks();
  owners.resize(all.size());
  owned_cells.clear();
  owned_paths.clear();
  double before = 0;
  for (const int cell : order)
  {
    owners[cell] = static_cast<int>(before * n_ranks / total);
    before += weight(cell);
    if (owners[cell] == rank)
    {
      owned_cells.push_back({cell});
      owned_paths.push_back(dissection[cell].first);
    }
  }
}

void UnstructuredMesh::adapt(const std::vector<int> &flags, Mesh::Cargo *cargo)
{
  std::vector<int> all_flags(coarse_mesh.cells.size(), 0);
  for (int cell = 0; cell < n_cells(); ++cell)
    all_flags[owned_cells[cell].coarse] = flags[cell];
  bisect(editable(), parallel::maximum(std::move(all_flags)));
  snap();

  const CoarseMesh old_mesh = std::exchange(coarse_mesh, complex->to_coarse_mesh(*input));
  const std::vector<int> old_order = order;
  const std::vector<int> old_owners = owners;
  share_out();
  if (cargo != nullptr)
    carry(dynamic_cast<Cargo &>(*cargo), old_mesh, old_order, old_owners);
}

void UnstructuredMesh::carry(Cargo &cargo, const CoarseMesh &old_mesh, const std::vector<int> &old_order,
                             const std::vector<int> &old_owners) const
{
  // Every rank knows which ranks need each old cell, so only the values travel, in the order of the old cells.
  std::vector<std::set<int>> receivers(old_order.size());
  for (std::size_t cell = 0; cell < owners.size(); ++cell)
    receivers[complex->cells[cell].parent].insert(owners[cell]);
  const int rank = parallel::rank();
  const std::size_t size = cargo.cell_size;
  std::map<unsigned int, std::vector<double>> parcels;
  // Where each old cell's values begin in the parcel from its old owner.
  std::vector<std::size_t> places(old_order.size());
  std::vector<std::size_t> n_arriving(parallel::n_ranks(), 0);
  const double *own = cargo.values.data();
  for (const int cell : old_order)
  {
    if (receivers[cell].count(rank) > 0)
      places[cell] = size * n_arriving[old_owners[cell]]++;
    if (old_owners[cell] != rank)
      continue;
    for (const int receiver : receivers[cell])
      parcels[receiver].insert(parcels[receiver].end(), own, own + size);
    own += size;
  }

  const auto received = dealii::Utilities::MPI::some_to_some(MPI_COMM_WORLD, parcels);
  cargo.values.assign(size * owned_cells.size(), 0.);
  for (int cell = 0; cell < n_cells(); ++cell)
  {
    const CellComplex::Cell &piece = complex->cells[owned_cells[cell].coarse];
    cargo.fill(received.at(old_owners[piece.parent]).data() + places[piece.parent], old_mesh.cells[piece.parent],
               piece.corners_in_parent, coarse_cell(cell), cargo.values.data() + size * cell);
  }
}

void UnstructuredMesh::add_layers(const Layers &layers)
{
  editable();
  // The request is indexed by the present coarse mesh, and `lay_prisms` needs it indexed by the input mesh.
  Layers on_input = layers;
  on_input.bodies.assign(input->cells.size(), -1);
  on_input.thicknesses.assign(input->cells.size(), HUGE_VAL);
  on_input.is_surface.assign(input->n_entities, false);
  for (std::size_t index = 0; index < complex->cells.size(); ++index)
  {
    const CellComplex::Cell &cell = complex->cells[index];
    on_input.bodies[cell.input_cell] = layers.bodies[index];
    on_input.thicknesses[cell.input_cell] = std::min(on_input.thicknesses[cell.input_cell], layers.thicknesses[index]);
    for (int face = 0; face < coarse_mesh.cells[index].n_faces(); ++face)
      if (layers.is_surface[coarse_mesh.cells[index].face(face)])
        on_input.is_surface[input->faces.at(cell.input_faces[face]).entity()] = true;
  }
  lay_prisms(*complex, *input, on_input);
  coarse_mesh = complex->to_coarse_mesh(*input);
  share_out();
}

std::vector<double> UnstructuredMesh::state() const
{
  return complex && parallel::rank() == 0 ? complex->to_numbers() : std::vector<double>();
}

bool UnstructuredMesh::restore(const std::vector<double> &share, const std::function<void()> &before_change)
{
  const std::vector<double> stored = joined_over_ranks(share);
  if (stored == (complex ? complex->to_numbers() : std::vector<double>()))
    return true;
  before_change();
  if (stored.empty())
  {
    coarse_mesh = *std::exchange(input, std::nullopt);
    complex.reset();
  }
  else if (CellComplex &cells = editable(); cells.from_numbers(stored, *input))
    coarse_mesh = cells.to_coarse_mesh(*input);
  else
    return false;
  share_out();
  return true;
}
} // namespace heaviside
