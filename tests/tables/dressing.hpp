#pragma once

#include <cstdint>
#include <map>
#include <string>

/// Dresses a random problem as a form, a poll or a person would write it.
namespace alldiff::tables::testing {

/// For each name, each slot with its cost, or with 0 if there are no costs.
using Wishes = std::map<std::string, std::map<std::string, std::int64_t>>;

struct Dressed {
  std::string bytes;
  std::string layout;
  /// Whether the reader has words for the language of its headings.
  bool known_language = true;
  bool minimize = false;
  Wishes truth;
};

[[nodiscard]] Dressed dress(std::uint32_t seed);

}  // namespace alldiff::tables::testing
