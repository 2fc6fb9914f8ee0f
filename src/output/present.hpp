/// What each command shows. With no report to come, no plots are drawn.
#pragma once

#include "output/presentation.hpp"
#include "seepline/study.hpp"

namespace seepline::output {

Presentation present(const Case& the_case, const Result& result, bool with_report);
Presentation present(const Case& the_case, const study::Comparison& comparison, bool with_report);
Presentation present(const study::Fit& fit, bool with_report);
Presentation present(const Case& the_case, const study::SweepPlan& plan, const study::Sweep& sweep,
                     bool with_report);

}  // namespace seepline::output
