#include "alldiff/tables/formats/file.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "alldiff/support/error.hpp"
#include "alldiff/tables/formats/compound_file.hpp"
#include "alldiff/tables/formats/delimited.hpp"
#include "alldiff/tables/formats/libraries.hpp"
#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/workbook.hpp"

namespace alldiff::tables {
namespace {

/// None for a text file.
std::unique_ptr<Workbook> open_workbook(std::string_view bytes, const std::string& source) {
  if (bytes.starts_with("%PDF-") || bytes.starts_with("\x1F\x8B") || bytes.starts_with("\x89PNG")) {
    throw Error(source + ": this is not a table in CSV, TSV, .xlsx, .ods or .xls");
  }
  if (bytes.starts_with(kCompoundFileSignature)) return open_xls(bytes, source);
  if (!bytes.starts_with("PK\x03\x04") && !bytes.starts_with("PK\x05\x06")) return nullptr;
  Archive archive(bytes, source);
  const bool open_document = archive.has("content.xml");
  return (open_document ? open_ods : open_xlsx)(std::move(archive), source);
}

}  // namespace

void check_file_size(std::size_t bytes, const std::string& source) {
  if (bytes <= kMaxFileBytes) return;
  throw Error(source + ": a table may have at most " + std::to_string(kMaxFileBytes / kMebibyte) +
              " MiB");
}

std::string read_file(const std::string& path) {
  const std::string source = path == "-" ? "standard input" : path;
  const auto close = [](std::FILE* file) { return file == stdin ? 0 : std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"));
  if (!file) throw Error(source + ": " + std::strerror(errno));
  struct stat status {};
  std::size_t size =
      fstat(fileno(file.get()), &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
  std::string bytes;
  for (bool is_whole = false; !is_whole;) {
    check_file_size(size, source);
    const std::size_t had = bytes.size();
    bytes.resize(std::max(size + 1, had + kMebibyte / 16));
    size = had + std::fread(&bytes[had], 1, bytes.size() - had, file.get());
    if (std::ferror(file.get()) != 0) throw Error(source + ": " + std::strerror(errno));
    is_whole = size < bytes.size() && size <= kMaxFileBytes;
  }
  bytes.resize(size);
  return bytes;
}

Sheet parse_sheet(std::string bytes, const std::string& source, const FormatOptions& options) {
  if (const std::unique_ptr<Workbook> workbook = open_workbook(bytes, source)) {
    return choose_sheet(*workbook, options.sheet, source);
  }
  if (!options.sheet.empty()) throw Error(source + ": --sheet needs a workbook");
  Decoded decoded = decode(std::move(bytes), options.encoding, source);
  for (const auto read : {read_preflib, read_or_library}) {
    if (options.delimiter) break;
    if (std::optional<Sheet> sheet = read(decoded.text, source)) return std::move(*sheet);
  }
  return read_delimited(std::move(decoded), source, options.delimiter);
}

std::vector<std::string> sheet_names(std::string_view bytes, const std::string& source) {
  std::vector<std::string> names;
  if (const std::unique_ptr<Workbook> workbook = open_workbook(bytes, source)) {
    for (const Workbook::Tab& tab : workbook->tabs()) names.push_back(tab.name);
  }
  return names;
}

}  // namespace alldiff::tables
