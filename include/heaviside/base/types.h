#pragma once

#include <array>
#include <complex>

namespace heaviside
{
using Complex = std::complex<double>;

/// A position or a real vector in space.
using Point = std::array<double, 3>;

/// A vector in space: a phasor in a harmonic run, real otherwise.
using ComplexPoint = std::array<Complex, 3>;

/// In SI units, from CODATA 2018.
namespace constants
{
constexpr double pi = 3.14159265358979323846;
constexpr double vacuum_permittivity = 8.8541878128e-12;
constexpr double vacuum_permeability = 1.25663706212e-6;
} // namespace constants
} // namespace heaviside
