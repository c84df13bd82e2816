#pragma once

#include "alldiff/cli/session.hpp"

namespace alldiff::cli {

[[nodiscard]] Exit answer_model(Session& session);

}  // namespace alldiff::cli
