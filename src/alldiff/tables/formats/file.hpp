#pragma once

#include <string>

#include "alldiff/tables/formats/format_options.hpp"
#include "alldiff/tables/formats/sheet.hpp"

namespace alldiff::tables {

/// The bytes of a file, or of standard input for "-". Throws past the limit on size.
[[nodiscard]] std::string read_file(const std::string& path);

/// The cells of a file in any format, told apart by content. `source` names the file in messages.
[[nodiscard]] Sheet parse_sheet(std::string bytes, const std::string& source,
                                const FormatOptions& options);

}  // namespace alldiff::tables
