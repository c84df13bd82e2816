#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace alldiff::tables {

/// The number whose lowest byte is at this place. Bytes past the end count as zeros.
template <class Number>
[[nodiscard]] Number little_endian(std::string_view bytes, std::size_t at) {
  std::uint64_t number = 0;
  for (std::size_t end = std::min(at + sizeof(Number), bytes.size()); end > at; --end) {
    number = number << 8 | static_cast<unsigned char>(bytes[end - 1]);
  }
  return static_cast<Number>(number);
}

inline constexpr std::string_view kCompoundFileSignature = "\xD0\xCF\x11\xE0";

/// One stream of a compound file (MS-CFB), the container of `.xls`. None if there is no stream of
/// that name, or if the file is damaged.
[[nodiscard]] std::optional<std::string> compound_stream(std::string_view file,
                                                         std::string_view name);

}  // namespace alldiff::tables
