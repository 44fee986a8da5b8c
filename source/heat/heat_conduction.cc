#include "heat/heat_conduction.h"

#include "base/disjoint_sets.h"
#include "discretisation/system_cache.h"
#include "spaces/cell_field.h"
#include "spaces/faces.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <utility>

namespace heaviside
{
namespace
{
class HeatConduction : public HeatEquation
{
public:
  HeatConduction(const Discretisation &discretisation, const ThermalDomain &domain,
                 const std::vector<int> &heated_sides, ThermalSurfaces given)
    : discretisation(discretisation)
    , space(discretisation.space)
    , domain(domain)
    , surfaces(std::move(given))
    , conductivity(space.mesh.n_cells() * space.n_points, 0.)
    , first_point(space.mesh.n_cells(), -1)
    , films(space.mesh.n_cells())
  {
    const std::vector<Kind> kinds = classify(heated_sides);
    const std::vector<int> &cells = discretisation.variable.points.cells;
    for (std::size_t index = 0; index < cells.size(); ++index)
      if (const int cell = cells[index]; discretisation.media.is_heated[discretisation.media.material_of(cell)])
      {
        first_point[cell] = static_cast<int>(index) * space.n_points;
        std::fill_n(
            &conductivity[cell * space.n_points], space.n_points,
            discretisation.input.materials[discretisation.media.material_of(cell)].model->thermal_data().conductivity);
        for (const FacePoint &point :
             face_points(space, cell, [&](int face) { return kinds[face] == Kind::convective; }))
          films[cell].push_back({point.position, surfaces.transfer_coefficient * point.area,
                                 space.element(cell).values(point.reference).nodes});
      }
    for (const CoarseMesh::Face &face : space.mesh.coarse().faces)
      if (const Kind kind = kinds[face.entity()]; kind == Kind::fixed || kind == Kind::convective)
        face_centres[kind == Kind::fixed ? 0 : 1].push_back(face.centre);
    build_basis(kinds);
    stiffness = edge_matrix(space, {Integrand::mass, conductivity});

    // An expression for a temperature that has no value somewhere is refused here, before any solve. One that depends
    // on time is checked through `drives`.
    if (surfaces.fixed.temperature && !surfaces.fixed.temperature->uses("t"))
      fixed_rises(0);
    if (surfaces.convective.temperature && !surfaces.convective.temperature->uses("t"))
      for (const std::vector<FilmPoint> &film : films)
        for (const FilmPoint &point : film)
          rise_on(surfaces.convective, point.position, 0);
  }

  bool has_steady_state() const override { return is_cooled; }

  std::vector<std::function<double(double)>> drives() const override
  {
    std::vector<std::function<double(double)>> result;
    for (const int index : {0, 1})
      if (const ThermalSurfaces::Surface &surface = index == 0 ? surfaces.fixed : surfaces.convective;
          surface.temperature && surface.temperature->uses("t"))
        result.emplace_back(
            [this, &surface, &centres = face_centres[index]](double time)
            {
              double sum = 0;
              for (std::size_t face = 0; face < centres.size(); face += 1 + centres.size() / 64)
                sum += std::sqrt(2. + face) * rise_on(surface, centres[face], time);
              return sum;
            });
    return result;
  }

  Result solve(double time, const Derivative &rate, const std::vector<double> &loss) override
  {
    InverseMatrix &inverse = systems.get({rate.factor, 0}, [&] { return factorise(rate.factor.real()); });
    Vector rise = fixed_rises(time);
    const Vector load = functions->values.transpose_times(supply(time, rate, loss, rise).first) -
                        functions->gradients.transpose_times(*stiffness * space.gradient(rise));
    rise.add(1, functions->values * inverse.solve(load));

    // The heat that leaves through the fixed surfaces is the residual against the function that is 1 on them.
    const auto [surplus, convected] = supply(time, rate, loss, rise);
    const Complex conducted =
        dot(fixed_function, surplus) - dot(space.gradient(fixed_function), *stiffness * space.gradient(rise));
    const LocalValues with_ghosts{space.nodes.map.with_ghosts(rise)};
    Vector::Part samples(domain.points().size(), 0.);
    for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
      for (int q = 0; first_point[cell] >= 0 && q < space.n_points; ++q)
        samples[first_point[cell] + q] =
            nodal_value(space, cell, with_ghosts, space.element(cell).shapes(q).nodes).real();
    return {Vector(std::move(samples)), convected + conducted.real()};
  }

private:
  enum class Kind
  {
    other,
    fixed,
    convective,
    insulated
  };

  /// A quadrature point on a convective surface.
  struct FilmPoint
  {
    Point position;
    /// The heat transfer coefficient times the point's area, in W/K.
    double conductance;
    std::vector<double> shapes;
  };

  /// The thermal condition of each face of the coarse mesh, indexed by entity.
  std::vector<Kind> classify(const std::vector<int> &heated_sides) const
  {
    const CoarseMesh &coarse = space.mesh.coarse();
    for (std::size_t index = 0; index < discretisation.input.materials.size(); ++index)
      if (const auto &material = discretisation.input.materials[index];
          discretisation.media.is_heated[index] && material.model->thermal_data().conductivity == 0)
        throw InputError(material.location,
                         "material '" + material.name + "' needs a 'Thermal conductivity' to conduct heat");

    std::vector<Kind> kinds(coarse.n_entities, Kind::other);
    for (const auto &[surface, kind] : {std::pair(&surfaces.fixed, Kind::fixed),
                                        {&surfaces.convective, Kind::convective},
                                        {&surfaces.insulated, Kind::insulated}})
      for (const std::string &name : surface->names)
      {
        bool touches = false;
        for (const int face : coarse.faces_of({{name}, surface->location}))
          if (const int entity = coarse.faces[face].entity();
              heated_sides[entity] == 1 || (heated_sides[entity] == 2 && kind == Kind::fixed))
          {
            touches = true;
            if (const Kind other = std::exchange(kinds[entity], kind); other != Kind::other && other != kind)
              throw InputError(surface->location, "the face at " + to_text(coarse.faces[face].centre) +
                                                      " m has two thermal conditions; keep one");
          }
        if (!touches)
          throw InputError(surface->location,
                           "boundary '" + name + "' does not lie on the surface of a material with thermal data");
      }
    const std::vector<bool> is_mirror = discretisation.boundaries.is_mirror();
    for (int entity = 0; entity < coarse.n_entities; ++entity)
      if (surfaces.are_others_convective && heated_sides[entity] == 1 && !is_mirror[entity] &&
          kinds[entity] == Kind::other)
        kinds[entity] = Kind::convective;
    return kinds;
  }

  void build_basis(const std::vector<Kind> &kinds)
  {
    const CoarseMesh &coarse = space.mesh.coarse();
    std::vector<bool> is_heated(coarse.n_entities, false);
    // The pieces are the connected heated bodies. One more member stands for the surroundings.
    DisjointSets pieces(coarse.n_entities + 1);
    for (std::size_t cell = 0; cell < coarse.cells.size(); ++cell)
      if (discretisation.media.is_heated[discretisation.media.material_of_coarse_cell[cell]])
        for (const int entity : coarse.cells[cell].entities)
        {
          is_heated[entity] = true;
          pieces.unite(entity,
                       kinds[entity] == Kind::fixed || kinds[entity] == Kind::convective ? coarse.n_entities : entity);
          pieces.unite(entity, coarse.cells[cell].entities[0]);
        }
    for (int entity = 0; entity < coarse.n_entities; ++entity)
      is_cooled = is_cooled && (!is_heated[entity] || pieces.find(entity) == pieces.find(coarse.n_entities));

    Equipotential fixed;
    for (int face = 0; face < static_cast<int>(coarse.faces.size()); ++face)
      if (kinds[coarse.faces[face].entity()] == Kind::fixed)
        fixed.faces.push_back(face);
    const PotentialBasis basis(space, {}, {fixed});
    functions = basis.functions_on(is_heated);
    fixed_function = basis.indicator(0);
    if (surfaces.fixed.temperature)
      positions = space.node_positions();
  }

  double rise_on(const ThermalSurfaces::Surface &surface, const Point &position, double time) const
  {
    return surface.temperature ? (*surface.temperature)({position[0], position[1], position[2], time}) -
                                     discretisation.media.initial_temperature
                               : 0;
  }

  Vector fixed_rises(double time) const
  {
    Vector::Part rises(space.nodes.map.n_owned(), 0.);
    for (std::size_t node = 0; node < rises.size() && surfaces.fixed.temperature; ++node)
      if (fixed_function[node] == 1.)
        rises[node] = rise_on(surfaces.fixed, positions[node], time);
    return space.nodes.conform(Vector(std::move(rises)));
  }

  /// ∫ (loss - ρ c T') v - ∮ h (T - T_ambient) v for each node function v, and what that convection carries off.
  std::pair<Vector, double> supply(double time, const Derivative &rate, const std::vector<double> &loss,
                                   const Vector &rise) const
  {
    const LocalValues with_ghosts{space.nodes.map.with_ghosts(rise)};
    Vector::Part load(space.nodes.map.n_local(), 0.);
    double convected = 0;
    for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    {
      const auto add = [&](double power, const std::vector<double> &shapes)
      {
        for (int node = 0; node < space.nodes.count(cell); ++node)
          load[space.nodes(cell, node)] += power * shapes[node];
      };
      for (int q = 0; first_point[cell] >= 0 && q < space.n_points; ++q)
      {
        const int index = first_point[cell] + q;
        const double warming =
            rate.factor.real() * nodal_value(space, cell, with_ghosts, space.element(cell).shapes(q).nodes).real() +
            rate.offset[index].real();
        add(domain.points()[index].volume * (loss[index] - domain.points()[index].capacity * warming),
            space.element(cell).shapes(q).nodes);
      }
      for (const FilmPoint &film : films[cell])
      {
        const double power = film.conductance * (nodal_value(space, cell, with_ghosts, film.shapes).real() -
                                                 rise_on(surfaces.convective, film.position, time));
        convected += power;
        add(-power, film.shapes);
      }
    }
    return {Vector(space.nodes.map.summed(std::move(load))), parallel::sum(convected)};
  }

  std::unique_ptr<InverseMatrix> factorise(double factor) const
  {
    AssemblyTerm storage{Integrand::nodal, conductivity, &functions->values, &functions->values};
    storage.cell_matrix = [&](int cell)
    {
      const int n = space.nodes.count(cell);
      std::vector<double> matrix(n * n, 0.);
      const auto add = [&](double weight, const std::vector<double> &shapes)
      {
        for (int i = 0; i < n; ++i)
          for (int j = 0; j < n; ++j)
            matrix[i * n + j] += weight * shapes[i] * shapes[j];
      };
      for (int q = 0; q < space.n_points; ++q)
        add(factor * domain.points()[first_point[cell] + q].volume * domain.points()[first_point[cell] + q].capacity,
            space.element(cell).shapes(q).nodes);
      for (const FilmPoint &film : films[cell])
        add(film.conductance, film.shapes);
      return matrix;
    };
    return discretisation.solver.invert(
        assemble(space, {{Integrand::mass, conductivity, &functions->gradients, &functions->gradients}, storage}),
        "heat equation");
  }

  const Discretisation &discretisation;
  const Space &space;
  const ThermalDomain &domain;
  ThermalSurfaces surfaces;
  Coefficient conductivity;
  /// For each cell: where its points begin among the domain's, or -1 if it is not heated; and its convective surface.
  std::vector<int> first_point;
  std::vector<std::vector<FilmPoint>> films;
  std::optional<PotentialBasis::Functions> functions;
  std::optional<SparseMatrix> stiffness;
  /// The node function that is 1 on the fixed surfaces.
  Vector fixed_function;
  std::vector<Point> positions;
  /// The centres of the coarse mesh's fixed faces, and those of its convective ones.
  std::array<std::vector<Point>, 2> face_centres;
  bool is_cooled = true;
  SystemCache<InverseMatrix> systems;
};
} // namespace

std::unique_ptr<HeatEquation> heat_conduction(const Discretisation &discretisation, const ThermalDomain &domain,
                                              const std::vector<int> &heated_sides, const ThermalSurfaces &surfaces)
{
  return std::make_unique<HeatConduction>(discretisation, domain, heated_sides, surfaces);
}
} // namespace heaviside
