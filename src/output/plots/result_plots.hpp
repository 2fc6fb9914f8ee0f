/// The plots of one solve, and the axes that the studies' plots share.
#pragma once

#include <string>
#include <vector>

#include "output/plots/plot.hpp"
#include "output/presentation.hpp"

namespace seepline::output {

/// Plots are drawn for this many species. The tables hold them all.
inline constexpr std::size_t most_plotted_species = 24;

/// The section, the species together and one by one, and last the budget.
std::vector<Chapter> result_plots(const Case& the_case, const Result& result);

/// A plot for one species, as a file. Its name has the species' position, since a species' own name can be
/// anything.
File figure(const Case& the_case, const std::string& stem, std::size_t species, Plot plot);

/// Empty plots, with depth running down through the shaded layers or with time running across.
Plot profile_plot(const Case& the_case, std::string title);
Plot history_plot(const Case& the_case, std::string title);
void add_limit(const Case& the_case, std::size_t species, Plot& plot);

}  // namespace seepline::output
