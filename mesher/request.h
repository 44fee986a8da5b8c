#pragma once

#include <gp_Pnt.hxx>

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace heaviside::mesher
{
/// What the plugin `cad` asks for, and the way back to it. Both go through the files of one directory:
///
///     request     a word and its values on each line; the plugin writes it, with the CAD file as `part`
///     messages    lines for the log, each behind "note " or "warning "
///     stage       what is being done, for the message on a crash or a hang
///     failure     why the input is refused
///
/// Here all lengths are in the model's unit: mm, or for a BREP file the input's length unit.
class Request
{
public:
  explicit Request(std::filesystem::path directory);

  std::filesystem::path path(const std::string &name) const { return directory / name; }

  void note(const std::string &message) const;
  void warn(const std::string &message) const;
  void enter_stage(const std::string &stage) const;

  /// In the input's length unit.
  std::string text(double length_to_a_power, int power = 1) const;
  std::string text(const gp_Pnt &point) const;

  struct Boundary
  {
    std::string name;
    std::vector<gp_Pnt> points;
    /// 0 if there is none.
    double cell_size = 0;
  };

  struct SurfacePoint
  {
    gp_Pnt position;
    std::vector<int> boundaries;
  };

  /// "describe", "mesh" or "project"; and "step", "iges" or "brep".
  std::string task;
  std::string format;
  /// The model's unit, in the input's.
  double scale = 1;
  bool has_air = true;
  std::optional<std::pair<gp_Pnt, gp_Pnt>> air_box;
  double size_factor = 1;
  bool gets_layers = false;
  std::vector<Boundary> boundaries;
  std::map<std::string, double> region_sizes;
  std::vector<std::string> terminal_boundaries;
  std::vector<std::string> wall_boundaries;
  std::vector<SurfacePoint> surface_points;

private:
  std::filesystem::path directory;
};

/// Among `names`, the one that the input means: itself, or the only one that differs from it in case alone.
std::string meant_name(const std::string &given, const std::vector<std::string> &names);

/// The input cannot be meshed; the message says why.
class Refusal : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};
} // namespace heaviside::mesher
