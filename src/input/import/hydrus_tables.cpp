/// PROFILE.DAT and ATMOSPH.IN: the nodes, and the records of the boundaries.
#include <fmt/format.h>

#include <cmath>

#include "input/import/hydrus.hpp"
#include "model/limits.hpp"

namespace seepline::input::hydrus {
namespace {

/// Its depth is still its x.
ProfileNode read_node(Records& file, bool has_delayed_phase, const Project& project) {
  ProfileNode node{
      file.number("x"), file.number("h"), file.whole("Mat", 1, std::ssize(project.soils)).count() - 1, {}};
  file.number("Lay");
  node.roots = file.number("Beta");
  for (const Field& factor : {file.number("Axz"), file.number("Bxz"), file.number("Dxz")}) {
    if (factor != 1)
      factor.refuse("a scaling factor other than 1 is not imported",
                    "Give such nodes a material of their own.");
  }
  if (node.roots < 0 && project.has_roots.is_on())
    node.roots.refuse("a negative density of roots is not imported", "Give 0 or more.");
  if (project.has_solutes.is_on()) {
    file.number("Temp");
    while (node.dissolved.size() < project.solutes.size()) node.dissolved.push_back(file.number("Conc"));
    while (node.delayed.size() < project.solutes.size())
      node.delayed.push_back(has_delayed_phase ? file.number("SConc") : Field{0, "SConc"});
  }
  file.end_row();
  return node;
}

/// Those that the file leaves out lie evenly, and are of the material above.
void add_nodes_before(const ProfileNode& next, std::size_t number, std::vector<ProfileNode>& nodes) {
  const ProfileNode last = nodes.back();
  const std::size_t known = nodes.size();
  while (nodes.size() + 1 < number) {
    const double share = static_cast<double>(nodes.size() + 1 - known) / static_cast<double>(number - known);
    ProfileNode& node = nodes.emplace_back(last);
    const auto move = [&](Field& own, const Field& toward) {
      own.value = std::lerp(own.value, toward.value, share);
    };
    move(node.depth, next.depth);
    move(node.head, next.head);
    move(node.roots, next.roots);
    for (std::size_t s = 0; s < node.dissolved.size(); ++s) {
      move(node.dissolved[s], next.dissolved[s]);
      move(node.delayed[s], next.delayed[s]);
    }
  }
}

Weather read_record(Records& file, const Project& project) {
  Weather record{file.number("tAtm"),   file.number("Prec"), file.number("rSoil"), file.number("rRoot"),
                 file.number("hCritA"), file.number("rB"),   file.number("hB"),    file.number("hT")};
  if (project.has_solutes.is_on()) {
    for (const char* name : {"tTop", "tBot", "Ampl"}) file.number(name);
    while (record.top.size() < project.solutes.size()) {
      record.top.push_back(file.number("cTop"));
      record.bottom.push_back(file.number("cBot"));
    }
  }
  file.end_row();
  return record;
}

}  // namespace

void read_profile(Records& file, bool has_delayed_phase, Project& project) {
  read_version(file, project);
  const std::size_t skipped =
      file.next().whole("the count of fixed points", 0, limits::imported_points).count();
  const Field count = file.next(skipped).whole("NumNP", 2, limits::imported_points);
  file.number("the value after NumNP");
  project.solutes.resize(file.whole("NS", 0, limits::species).count());
  if (count.count() * (4 + 2 * project.solutes.size()) > limits::imported_values)
    count.refuse(fmt::format("these nodes hold over the limit of {} values", limits::imported_values),
                 "Use fewer; no grid is needed here.");
  std::vector<ProfileNode>& nodes = project.nodes;
  double surface = 0;
  while (nodes.size() < count.count()) {
    const long first = std::ssize(nodes) + 1;
    const Field number =
        file.next().whole("the node's number", first, nodes.empty() ? 1 : std::lround(count));
    ProfileNode node = read_node(file, has_delayed_phase, project);
    if (nodes.empty()) surface = node.depth;
    node.depth.value = surface - node.depth;
    if (!nodes.empty() && node.depth <= nodes.back().depth)
      node.depth.refuse("this node does not lie below the one before",
                        "x must fall from node 1, which is the surface.");
    if (!nodes.empty()) add_nodes_before(node, number.count(), nodes);
    nodes.push_back(std::move(node));
  }
  const std::size_t observed = file.next().whole("NObs", 0, limits::imported_points).count();
  file.next();
  while (project.observed_depths.size() < observed)
    project.observed_depths.push_back(
        nodes[file.whole("an observation node", 1, std::ssize(nodes)).count() - 1].depth);
}

void read_atmosphere(Records& file, Project& project) {
  const int version = read_version(file, project);
  file.next(2).number("MaxAL");  // the line `end` closes the records, whatever this says
  if (version >= 4) {
    std::vector<std::pair<Field, const char*>> options = {
        {file.next(1).flag("DailyVar"), "the daily course of evaporation"},
        {file.flag("SinusVar"), "the sine course of rain"},
        {file.flag("lLAI (lLay)"), "parting evaporation by the leaf area"},
        {file.optional_flag("lBCCycles"), "repeating the records"},
        {file.optional_flag("lInterc"), "interception"}};
    if (version >= 5) options.emplace_back(file.optional_flag("lHeadInt"), "the interpolation of heads");
    refuse_options(options);
  }
  project.deepest_pond = file.next(1).number("hCritS");
  const std::size_t most_records = limits::imported_values / (8 + 2 * project.solutes.size());
  Field last = project.start;
  bool is_first = true;
  for (file.next(1); last < project.end || is_first; file.next()) {
    if (lower_case(trimmed(file.peek()).substr(0, 3)) == "end") break;
    Weather record = read_record(file, project);
    if (!is_first && record.until < last)
      record.until.refuse("this record comes before the one above it", "Put the records in rising order.");
    const bool has_length = record.until > project.start && (is_first || record.until > last);
    last = record.until;
    is_first = false;
    if (project.records.size() == most_records)
      last.refuse(fmt::format("the records hold over the limit of {} values", limits::imported_values),
                  "Use longer ones, or a shorter run.");
    if (has_length) project.records.push_back(std::move(record));
  }
  if (project.records.empty())
    file.here("tAtm").refuse("no record lies after tInit", "Check tInit, and the times of the records.");
  if (last < project.end) {
    project.doubts.push_back(
        {last, fmt::format("the records end here, before tMax, which is {}", spelt(project.end)),
         "The run ends with them, as it does in HYDRUS."});
    project.end = last;
  }
}

}  // namespace seepline::input::hydrus
