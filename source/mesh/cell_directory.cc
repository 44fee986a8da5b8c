#include "mesh/cell_directory.h"

#include <heaviside/base/parallel.h>

#include <deal.II/base/mpi.h>

#include <boost/serialization/utility.hpp>

#include <algorithm>

namespace heaviside
{
namespace
{
/// Sends each list to the rank that it stands under, and returns those that arrive, under their senders.
template <typename Value>
std::map<unsigned int, std::vector<Value>> exchange(std::map<unsigned int, std::vector<Value>> outgoing)
{
  auto own = outgoing.extract(parallel::rank());
  std::map<unsigned int, std::vector<Value>> incoming = dealii::Utilities::MPI::some_to_some(MPI_COMM_WORLD, outgoing);
  incoming.insert(std::move(own));
  return incoming;
}
} // namespace

CellDirectory::CellDirectory(std::vector<Mesh::Name> names)
  : total(parallel::sum(static_cast<double>(names.size())))
{
  // Evenly spaced samples of each rank's sorted names give stretches of about the same length (a sample sort).
  constexpr std::size_t samples_a_rank = 32;
  std::sort(names.begin(), names.end());
  std::vector<Mesh::Name> own_samples;
  for (std::size_t index = 0; !names.empty() && index < samples_a_rank; ++index)
    own_samples.push_back(names[names.size() * index / samples_a_rank]);
  std::vector<Mesh::Name> samples;
  for (const std::vector<Mesh::Name> &some : dealii::Utilities::MPI::all_gather(MPI_COMM_WORLD, own_samples))
    samples.insert(samples.end(), some.begin(), some.end());
  std::sort(samples.begin(), samples.end());
  for (int rank = 1; !samples.empty() && rank < parallel::n_ranks(); ++rank)
    splitters.push_back(samples[samples.size() * rank / parallel::n_ranks()]);

  for (const auto &[sender, some] : exchange(by_keeper(names)))
    stretch.insert(stretch.end(), some.begin(), some.end());
  std::sort(stretch.begin(), stretch.end());
  const auto length = static_cast<double>(stretch.size());
  MPI_Scan(&length, &first_place, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  first_place -= length;
}

unsigned int CellDirectory::keeper_of(const Mesh::Name &name) const
{
  return static_cast<unsigned int>(std::upper_bound(splitters.begin(), splitters.end(), name) - splitters.begin());
}

std::map<unsigned int, std::vector<Mesh::Name>> CellDirectory::by_keeper(const std::vector<Mesh::Name> &names) const
{
  std::map<unsigned int, std::vector<Mesh::Name>> lists;
  for (const Mesh::Name &name : names)
    lists[keeper_of(name)].push_back(name);
  return lists;
}

std::vector<double> CellDirectory::find(const std::vector<Mesh::Name> &names) const
{
  std::map<unsigned int, std::vector<double>> answers;
  for (const auto &[asker, asked] : exchange(by_keeper(names)))
    for (const Mesh::Name &name : asked)
    {
      const auto place = std::lower_bound(stretch.begin(), stretch.end(), name);
      const bool is_found = place != stretch.end() && *place == name;
      answers[asker].push_back(is_found ? first_place + static_cast<double>(place - stretch.begin()) : -1);
    }
  answers = exchange(std::move(answers));

  // Each keeper's answers come in the order of the questions.
  std::vector<double> places(names.size());
  for (std::size_t index = names.size(); index-- > 0;)
  {
    std::vector<double> &own = answers.at(keeper_of(names[index]));
    places[index] = own.back();
    own.pop_back();
  }
  return places;
}
} // namespace heaviside
