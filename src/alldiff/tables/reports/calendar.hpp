#pragma once

#include "alldiff/tables/inference/roster.hpp"

namespace alldiff::tables {

/// An iCalendar file (RFC 5545) with an event for each slot of each person. The slots must be
/// dated. Times have no zone, so they show as they were written.
[[nodiscard]] std::string calendar_of(const Roster& roster, const rules::Plan& plan,
                                      const std::string& title);

}  // namespace alldiff::tables
