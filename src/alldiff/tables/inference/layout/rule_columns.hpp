#pragma once

#include "alldiff/tables/inference/layout/layout.hpp"
#include "alldiff/tables/inference/layout/reading.hpp"

namespace alldiff::tables {

/// Of the columns that a reading leaves, those that look like rules.
[[nodiscard]] std::vector<RuleColumn> find_rule_columns(const Survey& survey,
                                                        const Reading& reading);

/// For a gift exchange: whether any column says whom people may draw.
[[nodiscard]] bool lists_whom_to_draw(const Survey& survey);

/// None, unless each column is a choice in one of several rounds.
[[nodiscard]] Rounds rounds_among(const Columns& columns);

}  // namespace alldiff::tables
