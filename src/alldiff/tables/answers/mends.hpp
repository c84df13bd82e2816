#pragma once

#include "alldiff/tables/answers/request.hpp"
#include "alldiff/tables/inference/roster.hpp"

/// For `--mends`: the cells of a clash, and changes to the options that would each ease it.
namespace alldiff::tables {

void write_mends(const Query& query, const Roster& roster, const assignment::Explanation& shortage,
                 Reply& reply);
void write_mends(const Query& query, const Roster& roster, const rules::Clash& clash, Reply& reply);

}  // namespace alldiff::tables
