#pragma once

#include <string>

#include "alldiff/tables/formats/format_options.hpp"
#include "alldiff/tables/formats/sheet.hpp"

namespace alldiff::tables {

/// Reads CSV and its relatives, guessing the encoding and the delimiter unless they are given.
[[nodiscard]] Sheet read_delimited(std::string bytes, const std::string& source,
                                   const FormatOptions& options);

/// Whether a spreadsheet would run this text as a formula, once any apostrophes before it are gone.
/// The writer puts an apostrophe before such text, and the reader takes one away.
[[nodiscard]] bool looks_like_formula(std::string_view text);

}  // namespace alldiff::tables
