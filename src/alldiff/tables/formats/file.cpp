#include "alldiff/tables/formats/file.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "alldiff/render/wording.hpp"
#include "alldiff/support/error.hpp"
#include "alldiff/tables/formats/delimited.hpp"
#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/formats/workbook.hpp"

namespace alldiff::tables {
namespace {

bool is_workbook(std::string_view bytes, const std::string& source) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw Error(
        source +
        ": this is an old .xls workbook or one with a password; save it as a plain .xlsx or CSV");
  }
  if (bytes.starts_with("%PDF-") || bytes.starts_with("\x1F\x8B") || bytes.starts_with("\x89PNG")) {
    throw Error(source + ": this is not a table in CSV, TSV or .xlsx");
  }
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
}

std::string tab_names(const std::vector<Workbook::Tab>& tabs) {
  return assignment::listed(tabs.size(), [&](std::size_t at) { return in_quotes(tabs[at].name); });
}

/// Covers and notes have a single column.
bool holds_a_table(const Sheet& sheet) {
  for (std::uint32_t row = 0; row < sheet.rows(); ++row) {
    if (sheet.filled(row) > 1) return true;
  }
  return false;
}

/// The sheet that `--sheet` names or numbers, or else the first visible one with a table.
Sheet choose_sheet(const Workbook& workbook, const std::string& wanted, const std::string& source) {
  const std::vector<Workbook::Tab>& tabs = workbook.tabs();
  if (wanted.empty()) {
    for (const Workbook::Tab& tab : tabs) {
      if (tab.hidden) continue;
      Sheet sheet = workbook.read(tab);
      if (tabs.size() > 1) sheet.format += " of " + std::to_string(tabs.size()) + " (see --sheet)";
      if (holds_a_table(sheet)) return sheet;
    }
    throw Error(source + ": no visible sheet has a table of two or more columns; see --sheet");
  }
  for (const Workbook::Tab& tab : tabs) {
    if (folded(tab.name) == folded(wanted)) return workbook.read(tab);
  }
  const Value number = parse_integer(wanted).value_or(0);
  if (number >= 1 && number <= std::ssize(tabs)) return workbook.read(tabs[number - 1]);
  throw Error(source + ": --sheet: there is no sheet " + in_quotes(wanted) + ", only " +
              tab_names(tabs));
}

}  // namespace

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
  while (size <= kMaxFileBytes) {
    const std::size_t had = bytes.size();
    bytes.resize(std::max(size + 1, had + kMebibyte / 16));
    size = had + std::fread(&bytes[had], 1, bytes.size() - had, file.get());
    if (std::ferror(file.get()) != 0) throw Error(source + ": " + std::strerror(errno));
    if (size < bytes.size() && size <= kMaxFileBytes) {
      bytes.resize(size);
      return bytes;
    }
  }
  throw Error(source + ": a table may have at most " + std::to_string(kMaxFileBytes / kMebibyte) +
              " MiB");
}

Sheet parse_sheet(std::string bytes, const std::string& source, const FormatOptions& options) {
  if (is_workbook(bytes, source))
    return choose_sheet(Workbook(bytes, source), options.sheet, source);
  if (!options.sheet.empty()) throw Error(source + ": --sheet needs an .xlsx workbook");
  return read_delimited(std::move(bytes), source, options);
}

}  // namespace alldiff::tables
