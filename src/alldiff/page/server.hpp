#pragma once

#include "alldiff/page/job.hpp"

/// A page on this machine that runs the command on tables. It touches no file.
namespace alldiff::page {

struct Addresses {
  std::string lasting;
  /// Leads to the other, once. It is for a browser's command line, which other users can read.
  std::string once;
};

struct Site {
  int port = 0;  ///< 0 for any that is free.
  /// The table that the page starts with.
  std::optional<tables::File> table;
  Interpreter interpret;
  /// Called when it listens.
  std::function<void(const Addresses&)> announce;
};

/// Serves on loopback until `shutdown`. Throws `Error` if it cannot listen.
void serve(const Site& site, const Stop& shutdown);

}  // namespace alldiff::page
