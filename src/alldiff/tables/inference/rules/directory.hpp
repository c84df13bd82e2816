#pragma once

#include <map>
#include <set>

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

/// Splits the cells of a column that names speakers or groups, of whom there is no other list.
/// "Smith, John" is one name, and "Li, Wu" is two if Li or Wu also stands alone.
class NameColumn {
 public:
  /// Unless they are people, "Arts & Crafts" is judged like "Smith, John".
  NameColumn(const std::vector<std::string_view>& cells, bool of_people);

  [[nodiscard]] std::vector<std::string_view> names_in(std::string_view cell) const;
  /// The same for "Smith, John" and "John Smith".
  [[nodiscard]] static std::string key_of(std::string_view name);
  /// A note, if two names that were kept whole would share someone as lists.
  [[nodiscard]] const std::optional<std::string>& doubt() const { return doubt_; }

 private:
  bool of_people_;
  std::set<std::string> alone_;
  std::optional<std::string> doubt_;
};

/// "-", "none", "no", "n/a".
[[nodiscard]] bool says_nothing(std::string_view cell);

}  // namespace alldiff::tables
