#include "abaqus_elements.h"

#include <charconv>

namespace heaviside::mesh_file
{
std::optional<AbaqusType> AbaqusType::named(const std::string &name)
{
  const auto nodes_after = [&](const std::string &stem)
  {
    int count = 0;
    if (name.rfind(stem, 0) == 0)
      std::from_chars(name.data() + stem.size(), name.data() + name.size(), count);
    return count;
  };
  for (const char *stem : {"C3D", "DC3D", "DCC3D", "EMC3D", "AC3D", "Q3D", "FC3D"})
    if (const int count = nodes_after(stem); abaqus_lattice(count) != nullptr)
      return AbaqusType{3, count};
  for (const char *stem : {"CPS", "CPE", "S", "DS", "STRI", "M3D", "SFM3D", "R3D", "DC2D"})
    if (const int count = nodes_after(stem); count >= 3 && count <= 9)
      return AbaqusType{2, count};
  for (const char *stem :
       {"T2D", "T3D", "B2",   "B3",   "DC1D",    "DCC1D",   "AC1D",   "PIPE",    "ELBOW", "FRAME", "RB2D", "RB3D",
        "R2D", "GAP", "DGAP", "MASS", "ROTARYI", "HEATCAP", "SPRING", "DASHPOT", "CONN",  "JOINT", "DCOUP"})
    if (name.rfind(stem, 0) == 0)
      return AbaqusType{};
  return std::nullopt;
}

const char *abaqus_lattice(std::size_t n_nodes)
{
  switch (n_nodes)
  {
  case 4:
    return "000 100 010 001";
  case 10:
    return "000 200 020 002 100 110 010 001 101 011";
  case 5:
    return "000 100 110 010 001";
  case 6:
    return "000 100 010 001 101 011";
  case 15:
    return "000 200 020 002 202 022 100 110 010 102 112 012 001 201 021 101 111 011";
  case 8:
    return "000 100 110 010 001 101 111 011";
  case 20:
  case 27:
    return "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 111 110 112 101 211 121 "
           "011";
  default:
    return nullptr;
  }
}

std::vector<std::array<int, 4>> abaqus_faces(const std::vector<int> &nodes)
{
  std::vector<std::array<int, 4>> faces = {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1},
                                           {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}};
  if (nodes.size() == 4 || nodes.size() == 10)
    faces = {{0, 1, 2, -1}, {0, 3, 1, -1}, {1, 3, 2, -1}, {2, 3, 0, -1}};
  else if (nodes.size() == 6 || nodes.size() == 15)
    faces = {{0, 1, 2, -1}, {3, 5, 4, -1}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}};
  else if (nodes.size() == 5)
    faces = {{0, 1, 2, 3}, {0, 4, 1, -1}, {1, 4, 2, -1}, {2, 4, 3, -1}, {3, 4, 0, -1}};
  for (std::array<int, 4> &face : faces)
    for (int &corner : face)
      corner = corner < 0 ? -1 : nodes[corner];
  return faces;
}
} // namespace heaviside::mesh_file
