#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "alldiff/tables/formats/sheet.hpp"

/// The text formats of two research libraries, as sheets with a header. Each reader returns nothing
/// for a text in another format, and throws for a broken one of its own.
namespace alldiff::tables {

/// PrefLib's orders (soc, soi, toc, toi) and categories (cat), also in the format before 2022.
/// A row is a voter, an alternative and its rank. Tied alternatives share a rank.
[[nodiscard]] std::optional<Sheet> read_preflib(std::string_view text, const std::string& source);

/// OR-Library's assignment problems: n, and then n² costs or lines of a row, a column and a cost.
[[nodiscard]] std::optional<Sheet> read_or_library(std::string_view text,
                                                   const std::string& source);

}  // namespace alldiff::tables
