// Office Open XML workbooks, as ECMA-376 has them.

#include <unicode/unistr.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "alldiff/support/value.hpp"
#include "alldiff/tables/formats/cell_format.hpp"
#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/formats/workbook.hpp"

namespace alldiff::tables {
namespace {

bool is_true(std::string_view flag) { return flag == "1" || flag == "true"; }

/// Undoes the escape `_x000D_`, which stands for one unit of UTF-16.
std::string unescaped(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    icu::UnicodeString units;
    for (std::uint16_t code = 0; text.size() >= 7 && text.starts_with("_x") && text[6] == '_' &&
                                 std::from_chars(&text[2], &text[6], code, 16).ptr == &text[6];
         text.remove_prefix(7)) {
      units += static_cast<char16_t>(code);
    }
    units.toUTF8String(result);
    const std::size_t plain = std::min(text.find('_', 1), text.size());
    result += text.substr(0, plain);
    text.remove_prefix(plain);
  }
  return result;
}

std::size_t column_of(std::string_view address) {
  std::size_t column = 0;
  for (std::size_t at = 0; at < address.size() && is_letter(address[at]); ++at) {
    column = std::min(column * 26 + (lower(address[at]) - 'a' + 1), kMaxColumns + 1);
  }
  return column - 1;
}

std::uint32_t row_of(std::string_view address) {
  const std::string_view digits(std::find_if(address.begin(), address.end(), is_digit),
                                address.end());
  return stored_number<std::uint32_t>(digits).value_or(0);
}

/// From "B2:D3".
Sheet::Merge merge_of(std::string_view range) {
  const std::string_view first = range.substr(0, range.find(':'));
  const std::string_view last = range.substr(range.find(':') + 1);
  return {row_of(first), row_of(last), column_of(first), column_of(last)};
}

/// An ISO 8601 value, without its fraction of a second and without a part that says nothing.
std::string iso_text(std::string stored) {
  if (const std::size_t dot = stored.find('.'); dot != std::string::npos) {
    stored.erase(dot, stored.find_first_not_of("0123456789", dot + 1) - dot);
  }
  if (stored.starts_with('T') || stored.starts_with("1899-12-3")) {
    return stored.substr(stored.find('T') + 1);
  }
  return stored.substr(0, stored.find("T00:00:00"));
}

/// Collects the text of a cell or shared string, without its phonetic guide.
struct TextCollector {
  void start(std::string_view name) {
    if (name == "rPh") phonetic = true;
    collecting = !phonetic && (name == "t" || name == "v");
  }
  void end(std::string_view name) {
    if (name == "rPh") phonetic = false;
    collecting = false;
  }
  void add(std::string_view piece) {
    if (collecting) text += piece;
  }

  std::string text;
  bool collecting = false;
  bool phonetic = false;
};

struct Relationship {
  std::string id;
  std::string type;  // the last word of it
  std::string part;
};

/// A target is a URI, relative to the folder of the part that names it.
std::string resolved(const std::filesystem::path& folder, std::string_view target) {
  std::string decoded;
  for (std::size_t at = 0; at < target.size(); ++at) {
    unsigned char code = target[at] == '\\' ? '/' : target[at];
    if (code == '%' && at + 2 < target.size()) {
      at = std::from_chars(&target[at + 1], &target[at + 1] + 2, code, 16).ptr - target.data() - 1;
    }
    decoded += static_cast<char>(code);
  }
  return ("/" / folder / decoded).lexically_normal().relative_path();
}

class XlsxWorkbook final : public Workbook {
 public:
  XlsxWorkbook(Archive archive, const std::string& source)
      : Workbook(source), archive_(std::move(archive)) {
    std::string index = "xl/workbook.xml";
    for (const Relationship& link : relationships_of("")) {
      if (link.type == "officeDocument") index = link.part;
    }
    if (!archive_.has(index) || index.ends_with(".bin") || index.starts_with("word/")) {
      fail("this archive is not an .xlsx or .ods workbook; save the table as .xlsx or CSV");
    }
    std::map<std::string, std::string, std::less<>> worksheets;
    for (const Relationship& link : relationships_of(index)) {
      if (link.type == "worksheet") worksheets.emplace(link.id, link.part);
      if (link.type == "sharedStrings" && strings_.empty()) read_shared_strings(link.part);
      if (link.type == "styles" && formats_.empty()) read_styles(link.part);
    }
    read_index(index, worksheets);
  }

 private:
  [[nodiscard]] std::vector<Relationship> relationships_of(
      const std::filesystem::path& part) const {
    const std::string list = part.parent_path() / "_rels" / (part.filename().string() + ".rels");
    std::vector<Relationship> links;
    if (!archive_.has(list)) return links;
    archive_.read(list, {[&](const XmlElement& element) {
                    const std::string_view type = element["Type"];
                    if (type.empty()) return;
                    if (links.size() == 10 * kMaxSheets) fail("the workbook has too many parts");
                    links.push_back({std::string(element["Id"]),
                                     std::string(type.substr(type.rfind('/') + 1)),
                                     resolved(part.parent_path(), element["Target"])});
                  }});
    return links;
  }

  void read_index(const std::string& part,
                  const std::map<std::string, std::string, std::less<>>& worksheets) {
    archive_.read(part, {[&](const XmlElement& element) {
                    from_1904_ |= is_true(element["date1904"]);
                    uncalculated_ |= is_true(element["fullCalcOnLoad"]);
                    const auto found = worksheets.find(element["id"]);
                    if (element.name != "sheet" || found == worksheets.end() ||
                        std::count(parts_.begin(), parts_.end(), found->second) > 0) {
                      return;
                    }
                    const std::string_view state = element["state"];
                    add_tab(unescaped(element["name"]), !state.empty() && state != "visible");
                    parts_.push_back(found->second);
                  }});
  }

  void read_shared_strings(const std::string& part) {
    if (!archive_.has(part)) return;
    TextCollector item;
    const auto end = [&](std::string_view name) {
      item.end(name);
      if (name != "si") return;
      if (strings_.size() == kMaxCells) fail("the workbook has too many cells");
      strings_.push_back(unescaped(trimmed(item.text)));
      item.text.clear();
    };
    archive_.read(part, {[&](const XmlElement& element) { item.start(element.name); }, end,
                         [&](std::string_view piece) { item.add(piece); }});
  }

  void read_styles(const std::string& part) {
    if (!archive_.has(part)) return;
    std::map<unsigned, CellFormat> custom;
    bool in_cell_styles = false;
    const auto start = [&](const XmlElement& element) {
      const unsigned id = stored_number<unsigned>(element["numFmtId"]).value_or(0);
      if (element.name == "numFmt") custom.emplace(id, format_of_code(element["formatCode"]));
      if (element.name == "cellXfs") in_cell_styles = true;
      if (element.name == "xf" && in_cell_styles) {
        formats_.push_back(custom.contains(id) ? custom[id] : built_in_format(id));
      }
    };
    archive_.read(part,
                  {start, [&](std::string_view name) { in_cell_styles &= name != "cellXfs"; }});
  }

  [[nodiscard]] std::string cell_text(std::string_view type, std::size_t style,
                                      const std::string& stored) const {
    if (stored.empty()) return {};
    if (type == "s") {
      const std::size_t index = stored_number<std::size_t>(stored).value_or(strings_.size());
      if (index >= strings_.size()) fail("the workbook is damaged: a text is missing");
      return strings_[index];
    }
    if (type == "b") return is_true(folded(stored)) ? "TRUE" : "FALSE";
    if (type == "d") return iso_text(stored);
    const std::optional<double> number = stored_number<double>(stored);
    if (!number || !(type.empty() || type == "n")) return unescaped(stored);
    const CellFormat format = style < formats_.size() ? formats_[style] : CellFormat::number;
    if (format == CellFormat::number && stored_number<Value>(stored)) return stored;
    return shown_number(*number, format, from_1904_);
  }

  void read_cells(std::size_t tab, Sheet& sheet) const override {
    TextCollector content;
    std::uint32_t row = 0;
    std::size_t column = 0;
    std::size_t style = 0;
    std::string type;
    bool formula = false;
    bool has_value = false;
    const auto start = [&](const XmlElement& element) {
      content.start(element.name);
      has_value |= content.collecting;
      if (element.name == "c") {
        if (const std::string_view address = element["r"]; !address.empty()) {
          column = column_of(address);
        }
        type = element["t"];
        style = stored_number<std::size_t>(element["s"]).value_or(0);
        content.text.clear();
        formula = has_value = false;
      } else if (element.name == "row") {
        row = stored_number<std::uint32_t>(element["r"]).value_or(row + 1);
        column = 0;
        if (is_true(element["hidden"])) sheet.hidden_rows.push_back(row);
      } else if (element.name == "mergeCell") {
        sheet.merges.push_back(merge_of(element["ref"]));
      } else if (element.name == "f") {
        formula = true;
      }
    };
    const auto end = [&](std::string_view name) {
      content.end(name);
      if (name == "row") sheet.end_row(row, row);
      if (name != "c") return;
      const bool has_result = type == "str" ? has_value : !content.text.empty();
      if (formula && (uncalculated_ || !has_result)) {
        sheet.add_uncalculated(row, column++);
      } else if (type == "e") {
        sheet.add_error(row, column++, content.text);
      } else {
        sheet.add(column++, cell_text(type, style, content.text));
      }
    };
    archive_.read(parts_[tab], {start, end, [&](std::string_view piece) { content.add(piece); }});
  }

  Archive archive_;
  std::vector<std::string> parts_;  // for each tab
  std::vector<std::string> strings_;
  std::vector<CellFormat> formats_;  // for each cell style
  bool from_1904_ = false;
  bool uncalculated_ = false;  // the program that wrote it saved stand-ins for the results
};

}  // namespace

std::unique_ptr<Workbook> open_xlsx(Archive archive, const std::string& source) {
  return std::make_unique<XlsxWorkbook>(std::move(archive), source);
}

}  // namespace alldiff::tables
