#include "alldiff/cli/session.hpp"

#include <cstdio>

#include "alldiff/cli/signals.hpp"
#include "alldiff/render/wording.hpp"

namespace alldiff::cli {

Session::Session(const Arguments& asked, tables::Output& destination)
    : Reply(destination, asked, asked.command == Command::compare ? std::nullopt : asked.time_limit,
            &interruption()),
      arguments(asked) {
  if (asked.quiet) return;
  remark = [](const std::string& line) {
    std::fprintf(stderr, "%s\n", assignment::printable(line).c_str());
  };
}

}  // namespace alldiff::cli
