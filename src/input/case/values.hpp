/// Values with structure: maps by species, series and output axes.
#pragma once

#include <string>
#include <vector>

#include "input/case/reader.hpp"

namespace seepline::input {

/// The entry for each species: the shared one, or its own from a map. Absent for a species that is left out.
std::vector<Entry> entries_by_species(Reader& reader, const Entry& entry);

/// A constant, inline points or a table. `axis` is `time` or `length`.
Series read_series(Reader& reader, const Entry& entry, const Measure& measure, Range range,
                   const std::string& axis);

/// A list or `{from, to, count}`, sorted and with repeats merged.
std::vector<double> read_axis(Reader& reader, const Entry& entry, const std::string& unit);
void sort_and_merge(std::vector<double>& values);

}  // namespace seepline::input
