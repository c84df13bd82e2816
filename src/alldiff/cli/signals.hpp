#pragma once

#include "alldiff/support/stop.hpp"

namespace alldiff::cli {

/// Makes a closed pipe or a file size limit a failed write, so that drafts are cleaned up.
void survive_failed_writes();

/// Reached once SIGINT, SIGTERM or SIGHUP has come, after `catch_interruptions`.
[[nodiscard]] const Stop& interruption();

/// From now on such a signal only asks to stop. Another, a second or more later, ends the process.
void catch_interruptions();

}  // namespace alldiff::cli
