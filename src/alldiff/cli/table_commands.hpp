#pragma once

#include "alldiff/cli/session.hpp"

namespace alldiff::cli {

/// Gets the files that the command line names, and has them answered.
[[nodiscard]] Exit answer_table(Session& session);

}  // namespace alldiff::cli
