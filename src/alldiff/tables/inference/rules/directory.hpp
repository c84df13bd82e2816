#pragma once

#include <map>

#include "alldiff/tables/inference/roster.hpp"

namespace alldiff::tables {

/// Finds the people and slots that a rule names. What it cannot find, it refuses at the rule's
/// cell, with the nearest name.
class Directory {
 public:
  explicit Directory(const Roster& roster) : roster_(roster) {}

  [[nodiscard]] std::optional<std::size_t> find_person(std::string_view name);
  /// A given name will do, if only one person has it.
  [[nodiscard]] std::size_t person(std::string_view name, const Statement& statement);
  [[nodiscard]] std::vector<std::size_t> people(std::string_view list, const Statement& statement);

  /// All that it stands for, which with rounds may be several.
  [[nodiscard]] std::vector<Value> slots(std::string_view name, const Statement& statement) const;
  [[nodiscard]] std::vector<Value> slot_list(std::string_view list,
                                             const Statement& statement) const;

 private:
  const Roster& roster_;
  std::map<std::string, std::size_t> people_;  // by identity, once one is asked for
};

/// The items of a list, at commas, semicolons, "&" and "and". Pieces that are `known` together stay
/// one.
[[nodiscard]] std::vector<std::string_view> split_names(
    std::string_view list, const std::function<bool(std::string_view)>& known);

/// "-", "none", "no", "n/a".
[[nodiscard]] bool says_nothing(std::string_view cell);

}  // namespace alldiff::tables
