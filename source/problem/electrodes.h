#pragma once

#include "problem/port_sheets.h"
#include "spaces/potential_basis.h"

namespace heaviside
{
/// The *electrodes*: the surfaces and lines on which φ is constant. They are the terminals, the contacts and the ends
/// of the lumped ports, the perfect conductors, and infinity. Those that touch are one electrode.
class Electrodes
{
public:
  /// Refuses terminals that touch or are shorted, and lumped ports that are ill-posed.
  Electrodes(const ProblemInput &input, const CoarseMesh &mesh, const Media &media);

  /// The electrodes at which a terminal's current enters and leaves.
  struct Ends
  {
    /// An index into `surfaces`. A cut has none.
    int plus = -1;
    /// None for a terminal proper, whose current leaves by the ground. A lumped port has one for each sheet.
    std::vector<int> minus;
    PortSheets sheets;

    bool is_cut() const { return !sheets.cut.empty(); }
  };

  /// The terminals proper come first, in the order of the .prm file. Those with a given voltage are fixed, and so is
  /// infinity if it is the ground.
  std::vector<Equipotential> surfaces;
  int n_terminals = 0;
  /// The index of infinity's electrode, or -1 without an open wall.
  int infinity = -1;
  /// For each entity, the index of the electrode on which it lies, or -1.
  std::vector<int> electrode_at;
  /// For each electrode, one of its vertices.
  std::vector<int> vertices;
  /// One entry for each of the input's terminals and lumped ports.
  std::vector<Ends> ends;

  /// For each entity, the number of the conductor that it lies on, or -1. Only the electrodes and the first
  /// `n_contrast_ranks` contrast ranks conduct.
  std::vector<int> conductors(const CoarseMesh &mesh, const Media &media, int n_contrast_ranks) const;
};

/// The entities of a contact: those of its faces, and those round the faces that it has lost with a solid.
std::vector<int> entities_of_contact(const CoarseMesh &mesh, const GroupList &contact);
} // namespace heaviside
