#pragma once

#include <array>
#include <complex>

namespace heaviside
{
/// A phasor, or a real value with no imaginary part. The phasor u stands for Re(u exp(+iωt)), so |u| is a peak value.
using Complex = std::complex<double>;

/// The components x, y and z of a position, or of a real vector in space.
using Point = std::array<double, 3>;

/// The components x, y and z of a field. They are phasors in a harmonic run, and have no imaginary part otherwise.
using ComplexPoint = std::array<Complex, 3>;

/// Constants in SI units, from CODATA 2018.
namespace constants
{
/// The number π.
constexpr double pi = 3.14159265358979323846;
/// ε0 in F/m.
constexpr double vacuum_permittivity = 8.8541878128e-12;
/// μ0 in H/m.
constexpr double vacuum_permeability = 1.25663706212e-6;
} // namespace constants
} // namespace heaviside
