#include "vacuum.h"

#undef HEAVISIDE_VERSION
#define HEAVISIDE_VERSION "0.0.7"

HEAVISIDE_REGISTER(heaviside::Material, Vacuum, "vacuum", "As if from other headers.");
