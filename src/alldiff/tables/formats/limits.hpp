#pragma once

#include <cstddef>

/// What the readers refuse. A table of a million rows is about 25 MiB of CSV, 200 MiB of unpacked
/// workbook and 3 million cells.
namespace alldiff::tables {

inline constexpr std::size_t kMebibyte = std::size_t{1} << 20;

inline constexpr std::size_t kMaxFileBytes = 256 * kMebibyte;
inline constexpr std::size_t kMaxUnpackedBytes = 1024 * kMebibyte;
/// Empty cells count when a filled one follows in their row.
inline constexpr std::size_t kMaxCells = 50'000'000;
inline constexpr std::size_t kMaxColumns = 100'000;
inline constexpr std::size_t kMaxSheets = 1000;
/// Listed slots and ranges in all, and slots with a cost.
inline constexpr std::size_t kMaxOptions = 50'000'000;

}  // namespace alldiff::tables
