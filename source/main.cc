#include "simulation/command_line.h"

int main(int argc, char **argv)
{
  return heaviside::run_program(argc, argv);
}
