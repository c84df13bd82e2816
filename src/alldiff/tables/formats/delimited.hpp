#pragma once

#include <optional>
#include <string>

#include "alldiff/tables/formats/encoding.hpp"
#include "alldiff/tables/formats/sheet.hpp"

namespace alldiff::tables {

/// Reads CSV and its relatives, guessing the delimiter unless it is given.
[[nodiscard]] Sheet read_delimited(Decoded decoded, const std::string& source,
                                   std::optional<char> delimiter);

/// Whether a spreadsheet would run this text as a formula, once any apostrophes before it are gone.
/// The writer puts an apostrophe before such text, and the reader takes one away.
[[nodiscard]] bool looks_like_formula(std::string_view text);

}  // namespace alldiff::tables
