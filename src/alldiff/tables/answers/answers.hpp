#pragma once

#include "alldiff/tables/answers/request.hpp"
#include "alldiff/tables/inference/roster.hpp"

namespace alldiff::tables {

/// For a table with no rules.
[[nodiscard]] Exit answer_by_matching(const Request& request, const Roster& roster, Reply& reply);
/// For one with rules, and for the forms that are handed out.
[[nodiscard]] Exit answer_with_plans(const Request& request, const Roster& roster, Reply& reply);

// What the two share.

/// The rows of `filter`.
[[nodiscard]] Exit write_domains(const Roster& roster, const std::vector<Domain>& left, Level level,
                                 Reply& reply);
/// For a sheet: each person of each clash, with their options.
void write_clash_rows(const Roster& roster, const std::vector<std::vector<std::size_t>>& clashes,
                      Reply& reply);
[[nodiscard]] std::vector<std::vector<std::size_t>> people_in(
    const assignment::Explanation& explanation);
void write_clash_facts(const Roster& roster, const assignment::Explanation& explanation,
                       Reply& reply);
[[nodiscard]] std::string json_of(const Roster& roster, const assignment::Clash& clash);

[[nodiscard]] std::size_t person_called(const std::string& written, const Roster& roster);
/// The person and the slot that `explain` is asked about.
[[nodiscard]] std::pair<std::size_t, Value> choice_in(const Query& query, const Roster& roster);

}  // namespace alldiff::tables
