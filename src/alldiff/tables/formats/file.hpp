#pragma once

#include <string>
#include <vector>

#include "alldiff/tables/formats/format_options.hpp"
#include "alldiff/tables/formats/sheet.hpp"

namespace alldiff::tables {

/// Throws if a table may not be so large.
void check_file_size(std::size_t bytes, const std::string& source);

/// The bytes of a file, or of standard input for "-". Throws past the limit on size.
[[nodiscard]] std::string read_file(const std::string& path);

/// The cells of a file in any format, told apart by content. `source` names the file in messages.
[[nodiscard]] Sheet parse_sheet(std::string bytes, const std::string& source,
                                const FormatOptions& options);

/// Those of a workbook. A text file has none.
[[nodiscard]] std::vector<std::string> sheet_names(std::string_view bytes,
                                                   const std::string& source);

}  // namespace alldiff::tables
