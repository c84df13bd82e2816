#pragma once

#include "alldiff/cli/session.hpp"
#include "alldiff/tables/inference/roster.hpp"

namespace alldiff::cli {

/// The table of the command line with its capacities. Says on standard error how it was read.
[[nodiscard]] tables::Roster load_roster(const Session& session);

/// `alldiff read`.
[[nodiscard]] Exit show_reading(Session& session);

}  // namespace alldiff::cli
