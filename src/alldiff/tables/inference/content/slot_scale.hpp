#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "alldiff/support/value.hpp"
#include "alldiff/tables/inference/content/interner.hpp"
#include "alldiff/tables/inference/read_options.hpp"
#include "alldiff/tables/inference/words/items.hpp"

namespace alldiff::tables {

/// The slots of one table: between the values that the algorithms see and the text that people do.
struct SlotScale {
  /// As the table wrote it, or in the same style.
  [[nodiscard]] std::string name(Value slot) const;
  [[nodiscard]] std::optional<Value> find(std::string_view text) const;

  [[nodiscard]] bool has_labels() const { return kind >= ItemKind::weekday; }
  /// The number or the seconds that the text says, whether or not a slot lies there.
  [[nodiscard]] std::optional<Value> measure(std::string_view text) const;
  /// The same for every spelling of one label.
  [[nodiscard]] std::string label_key(std::string_view text) const;
  Value add_label(std::string_view text);

  /// Such as "times every 30 minutes".
  [[nodiscard]] std::string description() const;

  ItemKind kind = ItemKind::integer;

  // Slot v measures origin + v * step.
  Value origin = 0;
  Value step = 1;
  std::size_t fewest_digits = 0;
  DateOrder date_order = DateOrder::day_first;
  std::string pattern;
  std::unordered_map<Value, std::string> spellings;

  // Slot v is labels[v].
  std::vector<std::string> labels;
  Interner label_keys;
};

}  // namespace alldiff::tables
