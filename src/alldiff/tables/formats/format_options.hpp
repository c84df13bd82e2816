#pragma once

#include <optional>
#include <string>

namespace alldiff::tables {

/// How bytes become cells. What is left empty is guessed.
struct FormatOptions {
  std::string sheet;
  std::string encoding;
  std::optional<char> delimiter;
};

}  // namespace alldiff::tables
