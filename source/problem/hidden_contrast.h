#pragma once

#include "problem/media.h"

namespace heaviside
{
/// Conductors are told from insulators by whole coarse cells, but an expression may switch between the two anywhere.
/// These functions find such a *hidden contrast*. Every rank must take part.

/// Whether σ differs by more than six powers of ten between the refined cells of one coarse cell.
bool refinement_shows_contrast(const Media &media, const Space &space);

/// Warns of a contrast within a coarse cell, also where it lies between the quadrature points; or else of a σ, ε or μ
/// that changes too abruptly for a cell of the refined mesh.
void warn_of_hidden_contrast(const ProblemInput &input, const Media &media, const Space &space);
} // namespace heaviside
