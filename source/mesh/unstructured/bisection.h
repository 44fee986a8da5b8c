#pragma once

#include "mesh/unstructured/cell_complex.h"

namespace heaviside
{
/// These functions refine by *bisection*: they split an edge in all its cells at once, so the mesh stays conforming. A
/// prism stays a prism: the edges that are parallel in it are split together, and so on through a whole stack or layer
/// of prisms.

/// Halves the size of the flagged cells, by three bisections of their longest edges. Before an edge is split, so are
/// the longer edges of its cells. That is Rivara's rule, which keeps the cells well shaped however often they are
/// refined.
void bisect(CellComplex &complex, const std::vector<int> &flags);

/// Splits the edges between these pairs of vertices, and no others, at this share of the way from the first.
void split_edges(CellComplex &complex, const std::vector<std::array<int, 2>> &edges, double share);

/// Splits every edge, the longest first, and so each cell into eight.
void bisect_all(CellComplex &complex);
} // namespace heaviside
