#pragma once

#include "alldiff/cli/arguments.hpp"

namespace alldiff::cli {

/// A reply to the command line: its remarks go to standard error, and signals stop it.
struct Session : tables::Reply {
  Session(const Arguments& asked, tables::Output& destination);

  const Arguments& arguments;
};

}  // namespace alldiff::cli
