#include "alldiff/tables/formats/compound_file.hpp"

#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

std::uint32_t word_at(std::string_view bytes, std::size_t at) {
  return little_endian<std::uint32_t>(bytes, at);
}

/// Equal sectors, and a table that gives the successor of each.
struct Sectors {
  [[nodiscard]] std::string_view at(std::size_t sector) const {
    return bytes.substr(std::min(sector * size, bytes.size()), size);
  }

  /// A chain ends at a number past the last sector. One that runs in a circle is cut off.
  [[nodiscard]] std::string chain(std::size_t sector) const {
    std::string content;
    for (; !at(sector).empty() && content.size() < bytes.size();
         sector = word_at(successors, 4 * sector)) {
      content += at(sector);
    }
    return content;
  }

  std::string_view bytes;
  std::size_t size = 0;
  std::string successors = {};
};

// Places in the header and in an entry of the directory.
constexpr std::size_t kSectorShift = 30, kDirectory = 48, kSmallTable = 60, kMoreTableSectors = 68,
                      kTableSectors = 76, kHeaderSize = 512;
constexpr std::size_t kNameSize = 64, kFirstSector = 116, kStreamSize = 120, kEntrySize = 128;
/// A stream shorter than this lies in small sectors, within the stream of the root entry.
constexpr std::size_t kSmallStream = 4096, kSmallSector = 64;

/// The header lists the first sectors of the table, and a chain of its own lists the rest.
std::string read_successors(std::string_view file, const Sectors& sectors) {
  std::string listed(file.substr(kTableSectors, kHeaderSize - kTableSectors));
  for (std::string_view more = sectors.at(word_at(file, kMoreTableSectors));
       more.size() == sectors.size && listed.size() < file.size();
       more = sectors.at(word_at(more, more.size() - 4))) {
    listed += more.substr(0, more.size() - 4);
  }
  std::string table;
  for (std::size_t at = 0; at < listed.size() && table.size() < file.size(); at += 4) {
    table += sectors.at(word_at(listed, at));
  }
  return table;
}

bool is_named(std::string_view entry, std::string_view name) {
  if (little_endian<std::uint16_t>(entry, kNameSize) != 2 * name.size() + 2) return false;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (lower(entry[2 * at]) != lower(name[at])) return false;
  }
  return true;
}

}  // namespace

std::optional<std::string> compound_stream(std::string_view file, std::string_view name) {
  const unsigned shift = little_endian<std::uint16_t>(file, kSectorShift);
  if ((shift != 9 && shift != 12) || file.size() >> shift == 0) return std::nullopt;
  Sectors sectors{file.substr(std::size_t{1} << shift), std::size_t{1} << shift};
  sectors.successors = read_successors(file, sectors);
  const std::string directory = sectors.chain(word_at(file, kDirectory));
  for (std::size_t at = 0; at + kEntrySize <= directory.size(); at += kEntrySize) {
    const std::string_view entry = std::string_view(directory).substr(at, kEntrySize);
    if (!is_named(entry, name)) continue;
    const std::size_t size = word_at(entry, kStreamSize);
    std::string root;
    if (size < kSmallStream) {
      root = sectors.chain(word_at(directory, kFirstSector));
      sectors = {root, kSmallSector, sectors.chain(word_at(file, kSmallTable))};
    }
    std::string stream = sectors.chain(word_at(entry, kFirstSector));
    if (stream.size() < size) return std::nullopt;
    stream.resize(size);
    return stream;
  }
  return std::nullopt;
}

}  // namespace alldiff::tables
