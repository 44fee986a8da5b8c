#include "vacuum.h"

HEAVISIDE_REGISTER(heaviside::Material, Vacuum, "constant", "Takes the name of a built-in plugin.");
