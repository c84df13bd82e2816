#pragma once

#include "alldiff/cli/session.hpp"

namespace alldiff::cli {

/// From the disk, or from standard input for "-".
[[nodiscard]] tables::File file_at(const std::string& path);

[[nodiscard]] tables::Request request_of(const Arguments& arguments,
                                         const tables::FileSource& file_called);

/// Gets the files that the command line names, and has them answered.
[[nodiscard]] Exit answer_table(Session& session);

}  // namespace alldiff::cli
