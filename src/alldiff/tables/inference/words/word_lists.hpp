#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "alldiff/tables/inference/words/lexicon.hpp"

namespace alldiff::tables {

/// Words are separated by spaces.
struct Language {
  /// From "first" on, without the endings of gender and case.
  std::string_view ordinals;
  std::vector<std::pair<Topic, std::string_view>> words;
};

/// The `kLanguages` known ones, English first, and then a few words of others.
[[nodiscard]] std::vector<Language> word_lists();

}  // namespace alldiff::tables
