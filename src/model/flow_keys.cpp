/// The keys of computed flow.
#include "model/case_keys.hpp"
#include "model/names.hpp"

namespace seepline {
namespace {

constexpr Range negative{.high = -std::numeric_limits<double>::min()};

KeyTable interface_area_keys() {
  return keys_of<InterfaceArea>({
      Key{"type", &InterfaceArea::type, interface_area_names, "how it grows as the soil drains"}.required(
          "linear"),
      Key{"value", &InterfaceArea::area, "1/length", not_negative, "the area itself"}
          .required("100 1/cm")
          .for_types({"constant"}),
      Key{"max", &InterfaceArea::area, "1/length", not_negative, "the area is max × (1 − θ/θs)"}
          .required("300 1/cm")
          .for_types({"linear"}),
      Key{"scale", &InterfaceArea::scale, "", not_negative, "on the work of draining the soil, over σ"}
          .for_types({"thermodynamic"}),
  });
}

KeyTable demand_keys() {
  return keys_of<Demand>({
      Key{"low", &Demand::low, "length/time", not_negative, "up to this transpiration, head_at_low holds"}
          .required("1 mm/d"),
      Key{"high", &Demand::high, "length/time", positive, "from this one up, the third stress head does"}
          .required("5 mm/d"),
      Key{"head_at_low", &Demand::head_at_low, "length", any_number, "below which uptake falls off"}.required(
          "-800 cm"),
  });
}

KeyTable szyszkowski_keys() {
  return keys_of({
      Key{"a", "concentration", positive, "in σ = σ0 (1 − b ln(1 + c/a))"}.species_map().required("4 mg/L"),
      Key{"b", "", not_negative, "in the same"}.species_map().required("0.1"),
  });
}

}  // namespace

KeyTable flow_boundary_keys() {
  return keys_of<FlowBoundary>({
      Key{"type", &FlowBoundary::type, flow_boundary_names, "the condition on the water"}.required("head"),
      Key{"head", &FlowBoundary::head, "length", any_number, "the pressure head at this end"}
          .required("0.3 m")
          .for_types({"head"}),
      Key{"head", &FlowBoundary::head, "length", any_number, "at which the face lets water out"}.for_types(
          {"seepage"}),
      Key{"flux", &FlowBoundary::flux, "length/time", any_number, "of water, positive downward"}
          .required("0.1 m/a")
          .for_types({"flux"}),
      Key{"rain", &FlowBoundary::rain, "length/time", not_negative, "and irrigation"}.for_types({"weather"}),
      Key{"evaporation", &FlowBoundary::evaporation, "length/time", not_negative, "potential, from the soil"}
          .for_types({"weather"}),
      Key{"driest_head", &FlowBoundary::driest_head, "length", negative,
          "to which evaporation can dry the surface"}
          .otherwise("−1000 m")
          .for_types({"weather"}),
      Key{"max_ponding", &FlowBoundary::max_ponding, "length", not_negative, "above which water runs off"}
          .for_types({"weather"}),
  });
}

KeyTable initial_water_keys() {
  return keys_of<InitialWater>({
      Key{"head", &InitialWater::head, "length", any_number, "a value, or a profile over depth"}.series_over(
          "length"),
      Key{"water_content", &InitialWater::water_content, "", fraction, "likewise, in place of head"}
          .series_over("length"),
      Key{"water_table", &InitialWater::water_table, "length", any_number,
          "its depth, with the water at rest, in place of head"},
  });
}

KeyTable roots_keys() {
  return keys_of<Roots>({
      Key{"transpiration", &Roots::transpiration, "length/time", not_negative, "potential"}.required(
          "3 mm/d"),
      Key{"depth", &Roots::depth, "length", not_negative, "of the root zone"}.required("50 cm"),
      Key{"distribution", &Roots::density, "", not_negative,
          "of the uptake: even, falling to 0 at that depth, or in proportion to a profile over depth"}
          .series_over("length")
          .or_words(root_shape_names)
          .otherwise("`uniform`"),
      Key{"stress_heads", &Roots::stress_heads, "length", any_number,
          "Feddes's four, from wet to dry: uptake is full between the middle two, and stops at the outer two"}
          .written_as(Form::number)
          .list()
          .required("[-10 cm, -25 cm, -400 cm, -8000 cm]"),
      Key{"solute_uptake", &Roots::solute_uptake, "concentration", not_negative,
          "the highest concentration that the roots' water carries"},
      Key{"demand", &Roots::demand, demand_keys(),
          "makes the third stress head depend on the potential transpiration, in a straight line"},
  });
}

KeyTable retention_keys() {
  const auto or_soil = [](Key key) { return std::move(key).otherwise("from soil"); };
  return keys_of<Retention>({
      or_soil({"type", &Retention::type, retention_names, "the curves"}),
      or_soil({"residual", &Retention::residual, "", fraction, "θr; θs is the porosity"}),
      or_soil({"alpha", &Retention::alpha, "1/length", positive, "α"})
          .for_types({"van_genuchten", "gardner"}),
      or_soil({"n", &Retention::n, "", {1, 20, true}, "n, with m = 1 − 1/n"}).for_types({"van_genuchten"}),
      Key{"air_entry", &Retention::air_entry, "length", not_negative,
          "the suction up to which the soil stays saturated"}
          .for_types({"van_genuchten"}),
      Key{"air_entry", &Retention::air_entry, "length", positive, "the same"}.required("20 cm").for_types(
          {"brooks_corey"}),
      Key{"lambda", &Retention::lambda, "", {0, 20, true}, "the pore-size index"}.required("0.4").for_types(
          {"brooks_corey"}),
      Key{"connectivity", &Retention::connectivity, "", {-50, 50}, "Mualem's l"}.for_types(
          {"van_genuchten", "brooks_corey"}),
  });
}

KeyTable air_water_interface_keys() {
  return keys_of<AirWaterInterface>({
      Key{"area", &AirWaterInterface::area, interface_area_keys(), "per bulk volume: a value, or a rule"}
          .or_number("1/length")
          .required("{type: linear, max: 300 1/cm}"),
      Key{"kaw", &AirWaterInterface::kaw, "length", not_negative, "what it holds per area, over c"}.otherwise(
          "from szyszkowski"),
      Key{"half_saturation", &AirWaterInterface::half_saturation, "concentration", positive,
          "the c at which it is half full"},
      Key{"szyszkowski", szyszkowski_keys(), "in place of the last two; grams need a molar_mass"},
  });
}

}  // namespace seepline
