#include "simulation/command_line.h"

#include "base/text.h"
#include "parameters/blame.h"
#include "parameters/prm_reader.h"
#include "parameters/reference.h"
#include "parameters/shared_libraries.h"
#include "simulation/aborts.h"
#include "simulation/gauge_comparison.h"
#include "simulation/runtime.h"
#include "simulation/simulation.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <utility>

namespace heaviside
{
namespace
{
constexpr const char *usage = R"(Heaviside solves the full Maxwell equations in 3D, from DC to gigahertz.

  heaviside CASE.prm                     run a case; 'mpirun -n 4 heaviside CASE.prm' runs it on four ranks
  heaviside --resume CASE.prm            go on from the checkpoint in the case's output directory
  heaviside --validate CASE.prm          make every check, the mesh included, and solve no field; list CAD parts and faces
  heaviside --compare-gauges CASE.prm    solve the magnetic step in every gauge, over a range of time steps
  heaviside --list-plugins [CASE.prm]    list every plugin with its parameters, also those of the case's libraries
  heaviside --parameter-reference        print every parameter, in Markdown
  heaviside --help | --version

  --set "Section/Subsection/Key=value"    override a parameter; may be repeated
  --faces FILE.vtu                        with --validate: write the faces of the CAD parts for ParaView

Exit status: 0 done, 1 the run failed, 2 the input was refused.)";

struct Arguments
{
  /// The option that says what to do, such as --validate. It is empty for a plain run.
  std::string command;
  std::string file;
  std::string faces_file;
  std::vector<std::string> overrides;
};

[[noreturn]] void refuse_arguments(const std::string &reason)
{
  throw InputError({"heaviside"}, reason + "; see 'heaviside --help'");
}

Arguments parse_arguments(const std::vector<std::string> &words)
{
  const std::vector<std::string> options = {"--validate", "--compare-gauges", "--list-plugins", "--parameter-reference",
                                            "--help",     "--version",        "--set",          "--resume",
                                            "--faces"};
  Arguments arguments;
  for (auto word = words.begin(); word != words.end(); ++word)
    if (*word == "--set")
    {
      if (++word == words.end())
        refuse_arguments("--set needs \"Section/Key=value\"");
      arguments.overrides.push_back(*word);
    }
    else if (*word == "--faces")
    {
      if (++word == words.end() || std::filesystem::path(*word).extension() != ".vtu")
        refuse_arguments("--faces needs the name of a .vtu file");
      arguments.faces_file = *word;
    }
    else if (word->rfind('-', 0) == 0)
    {
      const std::string option = *word == "-h" ? "--help" : *word;
      if (std::count(options.begin(), options.end(), option) == 0)
        refuse_arguments("unknown option '" + option + "'; " + suggest(option, options));
      if (!arguments.command.empty() && arguments.command != option)
        refuse_arguments(arguments.command + " and " + option + " do not go together");
      arguments.command = option;
    }
    else if (!std::exchange(arguments.file, *word).empty())
      refuse_arguments("more than one input file is named");
  if (!arguments.faces_file.empty() && arguments.command != "--validate")
    refuse_arguments("--faces goes with --validate");
  return arguments;
}

/// Lists the parts and faces of a CAD model. This comes before the rest of the input is read, since the user may need
/// the list in order to write that.
void describe_parts(Section &root, const std::string &faces_file)
{
  load_shared_libraries(Parameters(root));
  const MeshInput mesh(Parameters(root).subsection("Mesh"));
  if (const CadSource *cad = mesh.cad())
    blaming(*cad, [&] { cad->describe(faces_file); });
  else if (!faces_file.empty())
    refuse_arguments("--faces needs a mesh that is made from CAD");
}

void execute(const Arguments &arguments)
{
  if (arguments.command == "--help")
    return log_note(usage);
  if (arguments.command == "--version")
    return log_note("heaviside " HEAVISIDE_VERSION);
  Section root;
  if (arguments.command == "--parameter-reference")
  {
    root.is_placeholder = true;
    const Input declarations(root);
    return log_note(parameter_reference(root));
  }
  if (!arguments.file.empty())
    read_prm_file(arguments.file, root);
  if (arguments.command == "--compare-gauges")
    apply_override("Analysis/Magnetic correction=true", root);
  for (const std::string &assignment : arguments.overrides)
    apply_override(assignment, root);
  if (arguments.command == "--list-plugins")
  {
    load_shared_libraries(Parameters(root));
    return log_note(describe_plugins());
  }
  if (arguments.file.empty())
    refuse_arguments("no input file is named");

  log_note("Heaviside " HEAVISIDE_VERSION " on " + std::to_string(parallel::n_ranks()) + " rank(s): " + arguments.file);
  Runtime::remark_on_blas();
  if (arguments.command == "--validate")
    describe_parts(root, arguments.faces_file);
  Input input(root);
  input.needs_factors = arguments.command == "--compare-gauges";
  input.mesh.is_only_checked = arguments.command == "--validate";
  OutputDirectory::check(input.output_directory, Parameters(root).location("Output directory"));
  if (arguments.command == "--resume")
    Simulation::prepare_to_resume(input);
  Simulation simulation(input);
  if (arguments.command == "--validate")
    log_note("The input is valid.");
  else if (arguments.command == "--compare-gauges")
    compare_gauges(input, simulation.steps());
  else
    simulation.run(arguments.command == "--resume");
}
} // namespace

int run_program(int argc, char **argv)
{
  const Runtime runtime(argc, argv);
  const auto fail = [&](const std::string &message, int status)
  {
    runtime.report_failure(printable(message), status);
    return status;
  };
  try
  {
    execute(parse_arguments({argv + 1, argv + argc}));
    return 0;
  }
  catch (const InputError &error)
  {
    return fail(error.what(), 2);
  }
  catch (const Stopped &stop)
  {
    return fail(std::string("heaviside: ") + stop.what(), 1);
  }
  catch (const std::bad_alloc &)
  {
    return fail(out_of_memory_message(), 1);
  }
  catch (...)
  {
    return fail("heaviside: the run failed: " + describe_exception(), 1);
  }
}
} // namespace heaviside
