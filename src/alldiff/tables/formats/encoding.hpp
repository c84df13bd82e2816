#pragma once

#include <string>
#include <string_view>

namespace alldiff::tables {

struct Decoded {
  std::string text;  ///< Valid UTF-8, with no byte-order mark.
  std::string encoding;
  bool guessed = false;  ///< A code page leaves no mark that tells it for sure.
};

/// Decodes a text file in the given encoding, or if that is empty in the one it seems to have.
[[nodiscard]] Decoded decode(std::string bytes, const std::string& encoding,
                             const std::string& source);

}  // namespace alldiff::tables
