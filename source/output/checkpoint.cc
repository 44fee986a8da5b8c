#include "output/checkpoint.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <string_view>

namespace heaviside
{
namespace
{
std::string_view bytes_of(const Vector::Part &values)
{
  return {reinterpret_cast<const char *>(values.data()), values.size() * sizeof(double)};
}

Vector::Part numbers_in(const std::string &bytes)
{
  Vector::Part values(bytes.size() / sizeof(double));
  std::copy_n(bytes.begin(), values.size() * sizeof(double), reinterpret_cast<char *>(values.data()));
  return values;
}
} // namespace

Checkpoint::Checkpoint(const std::filesystem::path &path, Access access)
  : path(path)
  , access(access)
{
  std::string failure;
  try
  {
    if (parallel::rank() == 0 && is_reading())
      reader.emplace(path);
    else if (parallel::rank() == 0)
      writer.emplace(path);
  }
  catch (const InputError &error)
  {
    failure = std::string(error.what()).substr(path.string().size() + 2);
  }
  if (failure = parallel::first_message(failure); !failure.empty())
    throw InputError({path}, failure);
}

void Checkpoint::finish()
{
  if (writer)
    writer->finish();
}

void Checkpoint::refuse(const std::string &difference) const
{
  throw InputError({path}, "this checkpoint is of a different problem: " + difference +
                               "; undo that, or start anew without --resume");
}

void Checkpoint::text(const std::string &key, std::string &value)
{
  if (writer)
    writer->add(key, value);
  if (is_reading())
    value = parallel::first_message(reader ? reader->find(key).value_or(value) : "");
}

void Checkpoint::numbers(const std::string &key, std::vector<double> &values)
{
  std::string bytes(bytes_of(values));
  text(key, bytes);
  values = numbers_in(bytes);
}

const CanonicalOrder *Checkpoint::order_of(Piece piece)
{
  if (piece == port_values || piece == port_pairs)
    return nullptr;
  const Space &space = discretisation->space;
  if (orders.count(piece) == 0)
    orders.emplace(piece, piece == edges || piece == nodes
                              ? CanonicalOrder::of_unknowns(space, piece == edges)
                              : CanonicalOrder::of_samples(space.mesh, discretisation->variable.points.cells,
                                                           (piece == vector_samples ? 3 : 1) * space.n_points));
  return &orders.at(piece);
}

void Checkpoint::field(const std::string &key, Vector &vector, const Shape &shape)
{
  std::vector<Vector::Part> parts = is_reading() ? std::vector<Vector::Part>() : vector.parts();
  list(key, parts,
       [&](const std::string &name, Vector::Part &part)
       {
         std::size_t start = 0;
         for (std::size_t index = 0; index < shape.size(); ++index)
         {
           const std::string record = name + "/" + std::to_string(index);
           const CanonicalOrder *order = order_of(shape[index]);
           const std::size_t size = order != nullptr
                                        ? order->n_owned()
                                        : discretisation->ports.size() * (shape[index] == port_pairs ? 2 : 1);
           if (is_reading())
             part.resize(start + size);
           else if (part.size() < start + size)
             throw std::logic_error("the vector '" + key + "' does not have its shape");
           Vector::Part piece(part.begin() + start, part.begin() + start + size);
           if (order == nullptr)
             numbers(record, piece);
           else if (!is_reading())
           {
             if (const Vector::Part whole = order->gather(piece); writer)
               writer->add(record, bytes_of(whole));
           }
           else if (const Vector::Part whole = numbers_in(reader ? reader->find(record).value_or("") : "");
                    parallel::maximum(whole.size() == order->size() ? 0. : 1.) == 0)
             piece = order->scatter(whole);
           else
             refuse("its vector '" + key + "' has another size");
           std::copy_n(piece.begin(), std::min(size, piece.size()), part.begin() + start);
           start += size;
         }
       });
  if (is_reading())
    vector = Vector(std::move(parts));
}
} // namespace heaviside
