#include "model/case_keys.hpp"

#include <algorithm>

#include "model/limits.hpp"
#include "model/names.hpp"
#include "model/soil_classes.hpp"

namespace seepline {
namespace {

constexpr Range share_above_zero{.low = 0, .high = 1, .excludes_low = true};
constexpr Range cell_count{1, limits::cells};

KeyTable units_keys() {
  return keys_of({
      Key{"length", Form::text, "such as m, cm or ft; L leaves it unnamed"}.required("m"),
      Key{"time", Form::text, "such as s, h, d, a or pv; T leaves it unnamed"}.required("d"),
      Key{"concentration", Form::text, "such as mg/L, mmol/L or Bq/L"}.otherwise("relative"),
      Key{"mass_per_area", Form::text, "such as g/m2"}.otherwise("concentration × length"),
  });
}

KeyTable flow_keys() {
  return keys_of<Case>({
      Key{"darcy_flux", &Case::darcy_flux, "length/time", any_number, "q at the top, positive downward"},
      Key{"discharge", "length3/time", any_number, "through a column, in place of darcy_flux"}.series_over(
          "time"),
      Key{"diameter", "length", positive, "of the column, for discharge and for tables by volume"},
      Key{"area", "length2", positive, "in place of diameter"},
      Key{"leakage", &Case::leakage, leakage_keys(), "through a geomembrane, in place of darcy_flux"},
      Key{"top", &Case::flow_top, flow_boundary_keys(),
          "with bottom and the layers' conductivity, in place of darcy_flux"},
      Key{"bottom", &Case::flow_bottom, flow_boundary_keys(), "at the base of the last layer"},
      Key{"orientation", &Case::orientation, orientation_names, "of the layers"},
      Key{"inclination",
          &Case::inclination,
          "",
          {0, 180},
          "in degrees from the vertical, in place of orientation"},
      Key{"initial", &Case::initial_water, initial_water_keys(),
          "the water at time 0, which unsaturated flow needs"}
          .or_words(initial_water_names),
      Key{"roots", &Case::roots, roots_keys(), "which take water out of unsaturated soil"},
  });
}

KeyTable immobile_keys() {
  return keys_of<Immobile>({
      Key{"mobile_fraction", &Immobile::mobile_fraction, "", share_above_zero,
          "the share of the water that flows"}
          .required("0.8"),
      Key{"exchange_rate", &Immobile::exchange_rate, "1/time", not_negative, "α, per bulk volume"}
          .warns_of_default(0)
          .required("0.1 1/d"),
      Key{"sorbent_fraction", &Immobile::sorbent_fraction, "", fraction,
          "f, the share of the solid in the mobile zone"}
          .otherwise("mobile_fraction"),
  });
}

KeyTable fractures_keys() {
  return keys_of<Fractures>({
      Key{"sets", &Fractures::sets, "", {1, 3}, "1 leaves slabs, 2 square prisms and 3 cubes"}.required("2"),
      Key{"spacing", &Fractures::spacing, "length", positive, "the side of a block"}.required("1 m"),
      Key{"aperture", &Fractures::aperture, "length", positive, "up to a tenth of the spacing"}.required(
          "10 um"),
      Key{"diffusion", &Fractures::diffusion, "length2/time", not_negative, "along the fractures"},
  });
}

KeyTable lateral_flow_keys() {
  return keys_of<LateralFlow>({
      Key{"darcy_flux", &LateralFlow::darcy_flux, "length/time", not_negative, "of that water"}.required(
          "1 m/a"),
      Key{"length", &LateralFlow::length, "length", positive, "of the site, along that flow"}.required(
          "200 m"),
  });
}

KeyTable layer_keys() {
  return keys_of<Layer>({
      Key{"name", &Layer::name, "for paths and the report"}.otherwise("layer1, layer2, …"),
      Key{"thickness", &Layer::thickness, "length", positive, "h"}.required("4 m"),
      Key{"porosity", &Layer::porosity, "", share_above_zero,
          "the total water content; with retention, the saturated one"}
          .otherwise("required, unless from soil"),
      Key{"diffusion", &Layer::diffusion, "length2/time", not_negative,
          "De, in the pore water, tortuosity included"},
      Key{"dispersivity", &Layer::dispersivity, "length", not_negative, "αL"},
      Key{"partition", &Layer::partition, "", positive, "K: geomembrane over water, or air over water"}
          .warns_of_default(1),
      Key{"retardation", &Layer::retardation, "", positive,
          "R, in place of sorption: ρ kd = (R − 1) × porosity × K"},
      Key{"dry_density", &Layer::dry_density, "kg/L", not_negative, "ρ, which sorption needs"},
      Key{"sorption", &Layer::sorption, "the isotherm"},
      Key{"immobile", &Layer::immobile, immobile_keys(),
          "water that stands still, and exchanges solute with the rest"},
      Key{"fractures", &Layer::fractures, fractures_keys(),
          "the layer's porosity, diffusion and sorption then describe the blocks, and its dispersivity "
          "the fractures"},
      Key{"drain", &Layer::drain, "length/time", not_negative,
          "water taken out sideways per plan area, with its solute; the Darcy flux below is less by as "
          "much"},
      Key{"drain", drain_keys(), "or, in a double liner, all the water that does not leak on"}.in_place(),
      Key{"lateral_flow", &Layer::lateral_flow, lateral_flow_keys(), "clean water that passes sideways"},
      Key{"reactions", &Layer::reactions, "added to the top-level ones"},
      Key{"cells", &Layer::cells, "", cell_count, "fixes this layer's grid"}.otherwise("none"),
      Key{"grading", &Layer::grading, "", positive, "each fixed cell's size over that of the one above"},
      Key{"transverse_dispersivity", &Layer::transverse_dispersivity, "length", not_negative, "αT"}
          .in_section(),
      Key{"initial", &Layer::initial, "concentration", not_negative,
          "in all of the layer's water, with the solid at equilibrium; 0 for a species that a map leaves out"}
          .otherwise("the top-level profile"),
      Key{"lateral_diffusion", &Layer::lateral_diffusion, "length2/time", not_negative, "Dx"}
          .otherwise("diffusion")
          .in_section(),
      Key{"conductivity", &Layer::conductivity, "length/time", positive,
          "saturated; for leakage.layers, or for flow.top and flow.bottom"},
      Key{"free_diffusion", &Layer::free_diffusion, "length2/time", not_negative,
          "D0, in free water, in place of diffusion, which is then D0 × θ^(7/3) / porosity²"},
      Key{"soil", soil_class_names,
          "a textural class, which gives defaults for porosity, conductivity and retention"},
      Key{"retention", &Layer::retention, retention_keys(),
          "without it or a soil, the layer stays saturated"},
      Key{"air_water_interface", &Layer::air_water_interface, air_water_interface_keys(),
          "holds area × kaw × c / (1 + c / half_saturation) per bulk volume"},
      Key{"initial_immobile", &Layer::initial_immobile, "concentration", not_negative,
          "in the immobile water or the blocks, with their solid at equilibrium"}
          .otherwise("as initial"),
      Key{"initial_sorbed", &Layer::initial_sorbed, "concentration*L/kg", not_negative,
          "what the kinetic sites hold, per mass of all the solid"}
          .otherwise("at equilibrium"),
  });
}

KeyTable waste_keys() {
  return keys_of({
      Key{"thickness", "length", positive, "of the waste"}.required("12 m"),
      Key{"density", "kg/L", positive, "of the waste"}.required("600 kg/m3"),
      Key{"mass_fraction", "", fraction, "the share of its mass that can leach"}.species_map().required(
          "0.2 %"),
  });
}

KeyTable boundary_keys() {
  return keys_of<Boundary>({
      Key{"type", &Boundary::type, boundary_names, "the condition"}.required("concentration"),
      Key{"concentration", &Boundary::concentration, "concentration", not_negative,
          "at the boundary, or in the water that enters"}
          .supply()
          .required("1")
          .for_types({"concentration", "inflow"}),
      Key{"concentration", &Boundary::concentration, "concentration", not_negative,
          "in the leachate at the start"}
          .series_over("")
          .required("1")
          .for_types({"finite_mass"}),
      Key{"concentration", &Boundary::concentration, "concentration", not_negative,
          "in the aquifer at the start"}
          .series_over("")
          .for_types({"aquifer"}),
      Key{"flux", &Boundary::flux, "concentration*length/time", any_number, "of mass, into the layers"}
          .supply()
          .required("0.1")
          .for_types({"flux"}),
      Key{"height", &Boundary::height, "length", positive,
          "H: the leachable mass per area, over the concentration"}
          .otherwise("from waste")
          .for_types({"finite_mass"}),
      Key{"waste", waste_keys(),
          "in place of height, which is then thickness × density × mass_fraction / concentration; a species "
          "with neither gets the first one's"}
          .for_types({"finite_mass"}),
      Key{"collection", &Boundary::collection, "length/time", not_negative,
          "qc: the leachate that is collected, per area"}
          .for_types({"finite_mass"}),
      Key{"infiltration", &Boundary::infiltration, "length/time", not_negative,
          "through the cover, in place of collection, which is then this less the Darcy flux"}
          .for_types({"finite_mass"}),
      Key{"increase", &Boundary::increase, "concentration/time", not_negative,
          "cr: the rise of the concentration as waste is added"}
          .supply()
          .for_types({"finite_mass"}),
      Key{"thickness", &Boundary::thickness, "length", positive, "h"}.required("3 m").for_types({"aquifer"}),
      Key{"porosity", &Boundary::porosity, "", share_above_zero, "n"}.required("0.3").for_types({"aquifer"}),
      Key{"darcy_flux", &Boundary::darcy_flux, "length/time", not_negative,
          "vb, where the aquifer leaves the site"}
          .for_types({"aquifer"}),
      Key{"upgradient_flux", &Boundary::upgradient_flux, "length/time", not_negative,
          "where the aquifer reaches the site, in place of darcy_flux, which is then this + q × length / "
          "thickness"}
          .for_types({"aquifer"}),
      Key{"length", &Boundary::length, "length", not_negative,
          "L: of the source along that flow, which needs it outside a section"}
          .otherwise("none")
          .for_types({"aquifer"}),
      Key{"dispersion", &Boundary::dispersion, "length2/time", not_negative, "Da, along the aquifer"}
          .in_section()
          .for_types({"aquifer"}),
      Key{"rate", &Boundary::decay_rate, "1/time", not_negative, "λ, of first-order decay in this water"}
          .for_types({"finite_mass", "aquifer"}),
      Key{"half_life", "time", positive, "in place of rate"}.species_map().for_types(
          {"finite_mass", "aquifer"}),
      Key{"reactions", &Boundary::reactions, "in this water, which the top-level ones do not reach"}
          .for_types({"finite_mass", "aquifer"}),
      Key{"leaving_water", &Boundary::leaving_water, leaving_water_names,
          "what water that leaves through the top does"}
          .for_types({"inflow"}),
  });
}

KeyTable output_keys() {
  return keys_of<Output>({
      Key{"times", &Output::times, "time", not_negative, "0 reports the initial state"}.required(
          "[10, 50, 100]"),
      Key{"depths", &Output::depths, "length", not_negative, "from the top"}.otherwise(
          "about 20, with each interface"),
      Key{"offsets", &Output::offsets, "length", any_number, "x, in a section"}.otherwise(
          "nine, out to one width on each side"),
      Key{"limit", &Output::limit, "concentration", positive,
          "the results say when each depth first exceeds it, and how deep it is exceeded"},
  });
}

KeyTable solver_keys() {
  return keys_of<Solver>({
      Key{"tolerance",
          &Solver::tolerance,
          "",
          {limits::tightest_tolerance, limits::loosest_tolerance},
          "on every reported concentration, as a share of that species' largest; fluxes and masses are "
          "good to 100 times as much of their largest"}
          .otherwise("1e-6; 1e-4 with a nonlinear isotherm or a section; 1e-3 with unsaturated flow"),
      Key{"scheme", &Solver::scheme, scheme_names, "in space"},
      Key{"integrator", &Solver::integrator, integrator_names,
          "auto takes exponential steps where it can, and else CVODE; IDA for unsaturated flow"},
      Key{"cells", &Solver::cells, "", cell_count,
          "fixes the grid: a total, shared by thickness among the layers that have no cells of their own"}
          .otherwise("none"),
      Key{"time_step", &Solver::time_step, "time", positive, "fixes backward Euler steps"}.otherwise("none"),
  });
}

KeyTable section_keys() {
  return keys_of<Section>({
      Key{"source_width", &Section::source_width, "length", positive, "of the strip"}.required("200 m"),
      Key{"source_edge", &Section::source_edge, "length", positive,
          "over which the source falls to 0, centred on each edge"}
          .otherwise("1 % of the width"),
  });
}

KeyTable report_keys() {
  return keys_of<TitleBlock>({
      Key{"project", &TitleBlock::project, "its name or number"},
      Key{"author", &TitleBlock::author, "who made the calculation"},
      Key{"checked_by", &TitleBlock::checked_by, "who checked it"},
      Key{"date", &TitleBlock::date, "in any form"},
      Key{"revision", &TitleBlock::revision, "likewise"},
      Key{"notes", &TitleBlock::notes, "of any number of lines"},
  });
}

KeyTable kinetic_keys() {
  return keys_of({
      Key{"equilibrium_fraction", "", fraction, "F, the share of the sites that fill at once"}
          .species_map()
          .required("0.5"),
      Key{"rate", "1/time", not_negative, "k, of the other sites"}.species_map().required("0.1 1/d"),
  });
}

}  // namespace

const KeyTable& case_keys() {
  static const KeyTable table = keys_of<Case>({
      Key{"title", Form::text, "of the report"},
      Key{"units", units_keys(), "of bare numbers and of the results"}.required(
          "{length: m, time: a, concentration: mg/L}"),
      Key{"start", Form::text, "time 0 as a date, such as 2024-03-01 08:00; times may then be dates"},
      Key{"species", Form::text, "their names"}.list().otherwise("[solute]"),
      Key{"stationary", Form::text, "species that neither flow nor diffuse, such as biomass or a mineral"}
          .list(),
      Key{"molar_mass", "g/mol", positive, "lets moles and grams mix"}.species_map(),
      Key{"flow", flow_keys(), "of water"}.in_place(),
      Key{"layers", &Case::layers, layer_keys(), "from the top down"}.required(
          "[{thickness: 4 m, porosity: 0.4, diffusion: 0.01 m2/a}]"),
      Key{"top", &Case::top, boundary_keys(), "the solute's upper boundary"}.otherwise(
          "required, unless only water is computed"),
      Key{"bottom", &Case::bottom, boundary_keys(), "its lower boundary"}.otherwise("required with top"),
      Key{"reactions", &Case::reactions, "in every layer"},
      Key{"section", &Case::section, section_keys(), "makes the case a vertical section under a strip"},
      Key{"initial", &Case::initial, "concentration", not_negative,
          "a profile over depth, written like a series"}
          .series_over("length"),
      Key{"output", &Case::output, output_keys(), "where and when to report"}.required(
          "{times: [10, 50, 100]}"),
      Key{"solver", &Case::solver, solver_keys(), "the tolerance, and any choice of method"},
      Key{"compare", compare_keys(), "for solve compare"},
      Key{"fit", fit_keys(), "for solve fit"},
      Key{"sweep", sweep_keys(), "for solve sweep"},
      Key{"seek", seek_keys(), "for solve seek"},
      Key{"variables", Form::numbers_by_name,
          "named numbers, each in any unit, for values that are written as formulas"},
      Key{"report", &Case::report, report_keys(), "the report's title block"},
  });
  return table;
}

KeyTable with_table_keys(std::vector<Key> rows) {
  const auto after_file = std::ranges::find(rows, "file", &Key::name) + 1;
  rows.insert(
      after_file,
      {
          Key{"table", Form::values_by_name, "in place of file: the values of each column, under its header"},
          Key{"sheet", Form::text, "of a workbook, by name or position"}.otherwise("the first"),
          Key{"column", Form::text, "of the values, by name or position"},
          Key{"time_column", Form::text, "likewise; or two, of the date and of the time of day"}.list(),
          Key{"where", Form::values_by_name,
              "keeps the rows that have this value, or one of these, in each column named"},
          Key{"date_order", date_order_names,
              "for dates such as 01/02/2024, if none in the column settles it"},
      });
  return keys_of(std::move(rows));
}

const KeyTable& series_keys() {
  static const KeyTable table = with_table_keys({
      Key{"steps", Form::points, "pairs of a time and the value that holds from then"},
      Key{"linear", Form::points, "pairs of a time and a value, joined by straight lines"},
      Key{"file", Form::text, "a table, found beside the case"},
      Key{"interpolation", shape_names, "between the table's rows; file needs it"},
      Key{"c0", "concentration", positive, "what a table's relative concentrations are shares of"},
  });
  return table;
}

const KeyTable& axis_keys() {
  static const KeyTable table = keys_of({
      Key{"from", Form::number, "the first value"}.required("0"),
      Key{"to", Form::number, "the last value"}.required("100"),
      Key{"count", Form::whole, "of the values, with both ends"},
      Key{"step", Form::number, "between the values, in place of count; the last may be shorter"},
      Key{"spacing", spacing_names, "of the values"}.otherwise("linear"),
  });
  return table;
}

const KeyTable& reaction_keys() {
  static const KeyTable table = keys_of({
      Key{"type", Form::text, "the rate law"}.required("decay"),
      Key{"species", Form::text, "those that it removes"}.list().otherwise("all"),
      Key{"zones", zone_names, "where it acts"}.list().otherwise("both"),
  });
  return table;
}

const KeyTable& isotherm_keys() {
  static const KeyTable table = keys_of({
      Key{"type", Form::text, "the isotherm"}.required("linear"),
      Key{"kinetic", kinetic_keys(), "sites that fill slowly"},
  });
  return table;
}

}  // namespace seepline
