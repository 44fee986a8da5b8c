#pragma once

#include <heaviside/problem/material.h>

class Vacuum : public heaviside::Material
{
public:
  using Material::Material;

  double conductivity(const heaviside::MaterialPoint & /*point*/) const override { return 0; }
};
