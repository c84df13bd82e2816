#pragma once

#include "alldiff/rules.hpp"

namespace alldiff::rules {

/// The page for what `solve` has already found, or had found when it was stopped.
[[nodiscard]] Document report_html(const Problem& problem, const Rules& rules, Outcome outcome,
                                   const assignment::Drawing& drawing, const Control& control);

}  // namespace alldiff::rules
