#include "alldiff/tables/formats/workbook.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>

#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/moment.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

template <class Number>
std::optional<Number> stored_number(std::string_view text) {
  Number number{};
  const auto [end, fault] = std::from_chars(text.begin(), text.end(), number);
  return fault == std::errc{} && end == text.end() ? std::optional(number) : std::nullopt;
}

/// The format codes that ECMA-376 builds in, as far as they show dates and times.
std::string_view built_in_format(unsigned id) {
  if ((14 <= id && id <= 17) || (27 <= id && id <= 31) || (50 <= id && id <= 58))
    return "yyyy-mm-dd";
  if (id == 18 || id == 19) return "h:mm am/pm";
  if (id == 20 || id == 21 || (45 <= id && id <= 47)) return "h:mm";
  return id == 22 ? "yyyy-mm-dd hh:mm" : "";
}

std::string_view pattern_for_format(std::string_view format) {
  std::string code;  // without literal text, colours and locales
  for (std::size_t at = 0; at < format.size(); ++at) {
    const char c = lower(format[at]);
    if (c == '\\' || c == '_' || c == '*') {
      ++at;
    } else if (c == '"' || (c == '[' && folded(format.substr(at + 1, 1)) != "h")) {
      at = std::min(format.find(c == '"' ? '"' : ']', at + 1), format.size());
    } else {
      code += c;
    }
  }
  const auto has = [&](std::string_view piece) { return code.find(piece) != std::string::npos; };
  if (has("d") || has("y") || has("mmm")) return has("h") ? "%Y-%m-%d %H:%M" : "%Y-%m-%d";
  if (has("am/pm")) return "%l:%M %p";
  if (has("hh")) return "%H:%M";
  return has("h") || has("ss") ? "%k:%M" : "";
}

/// Undoes the escape `_x000D_` that workbooks use for control characters and for itself.
std::string unescaped(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned code = 0;
    const bool escape =
        text.size() - at >= 7 && text.substr(at, 4) == "_x00" && text[at + 6] == '_' &&
        std::from_chars(&text[at + 4], &text[at + 6], code, 16).ptr == &text[at + 6];
    if (escape && code < 0x80) {
      result += static_cast<char>(code);
      at += 6;
    } else {
      result += text[at];
    }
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

/// From "B2:D3".
Sheet::Merge merge_of(std::string_view range) {
  const std::string_view first = range.substr(0, range.find(':'));
  const std::string_view row(std::find_if(first.begin(), first.end(), is_digit), first.end());
  return {stored_number<std::uint32_t>(row).value_or(0), column_of(first),
          column_of(range.substr(range.find(':') + 1))};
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

}  // namespace

Workbook::Workbook(std::string_view bytes, const std::string& source)
    : archive_(bytes, source), source_(source) {
  if (!archive_.has("xl/workbook.xml")) {
    archive_.fail("this archive is not an .xlsx workbook; save the table as .xlsx or CSV");
  }
  read_index();
}

void Workbook::read_index() {
  std::map<std::string, std::string, std::less<>> worksheets;
  std::string strings_part;
  std::string styles_part;
  archive_.read("xl/_rels/workbook.xml.rels", {[&](const XmlElement& element) {
                  const std::string target(element["Target"]);
                  const std::string part =
                      target.starts_with('/') ? target.substr(1) : "xl/" + target;
                  const std::string_view type = element["Type"];
                  if (type.ends_with("/worksheet")) worksheets.emplace(element["Id"], part);
                  if (type.ends_with("/sharedStrings")) strings_part = part;
                  if (type.ends_with("/styles")) styles_part = part;
                }});
  archive_.read("xl/workbook.xml", {[&](const XmlElement& element) {
                  if (element["date1904"] == "1" || element["date1904"] == "true") {
                    counts_from_1904_ = true;
                  }
                  const auto found = worksheets.find(element["id"]);
                  if (element.name != "sheet" || found == worksheets.end()) return;
                  const std::string_view state = element["state"];
                  const auto same_part = [&](const Tab& tab) { return tab.part == found->second; };
                  if (tabs_.size() == kMaxSheets) archive_.fail("the workbook has too many sheets");
                  if (std::none_of(tabs_.begin(), tabs_.end(), same_part)) {
                    tabs_.push_back({unescaped(element["name"]), found->second,
                                     !state.empty() && state != "visible"});
                  }
                }});
  if (archive_.has(strings_part)) read_shared_strings(strings_part);
  if (archive_.has(styles_part)) read_styles(styles_part);
}

void Workbook::read_shared_strings(const std::string& part) {
  TextCollector item;
  const auto end = [&](std::string_view name) {
    item.end(name);
    if (name != "si") return;
    if (shared_strings_.size() == kMaxCells) archive_.fail("the workbook has too many cells");
    shared_strings_.push_back(unescaped(trimmed(item.text)));
    item.text.clear();
  };
  archive_.read(part, {[&](const XmlElement& element) { item.start(element.name); }, end,
                       [&](std::string_view piece) { item.add(piece); }});
}

void Workbook::read_styles(const std::string& part) {
  std::map<unsigned, std::string_view> patterns;
  bool in_cell_styles = false;
  const auto start = [&](const XmlElement& element) {
    const unsigned id = stored_number<unsigned>(element["numFmtId"]).value_or(0);
    if (element.name == "numFmt") patterns.emplace(id, pattern_for_format(element["formatCode"]));
    if (element.name == "cellXfs") in_cell_styles = true;
    if (element.name == "xf" && in_cell_styles) {
      style_patterns_.push_back(patterns.contains(id) ? patterns[id]
                                                      : pattern_for_format(built_in_format(id)));
    }
  };
  archive_.read(part, {start, [&](std::string_view name) { in_cell_styles &= name != "cellXfs"; }});
}

std::string Workbook::cell_text(std::string_view type, std::size_t style,
                                const std::string& stored) const {
  if (stored.empty()) return {};
  if (type == "s") {
    const std::size_t index = stored_number<std::size_t>(stored).value_or(shared_strings_.size());
    if (index >= shared_strings_.size())
      archive_.fail("the workbook is damaged: a text is missing");
    return shared_strings_[index];
  }
  if (type == "b") return stored == "0" ? "FALSE" : "TRUE";
  if (type == "d") return stored.substr(0, stored.find("T00:00:00"));
  const std::optional<double> number = stored_number<double>(stored);
  if (!number || !(type.empty() || type == "n")) return unescaped(stored);

  constexpr double kLastSerial = 2'900'000;  // before the year 10000 in both date systems
  std::string pattern(style < style_patterns_.size() ? style_patterns_[style] : "");
  if (!pattern.empty() && *number >= 0 && *number <= kLastSerial) {
    const Value days_to_1970 = counts_from_1904_ ? 24'107 : 25'569;
    const Value seconds = std::llround(*number * kSecondsPerDay);
    const bool dated = pattern.starts_with("%Y");
    if (const std::size_t minutes = pattern.find("%M");
        minutes != std::string::npos && seconds % 60 != 0) {
      pattern.insert(minutes + 2, ":%S");
    }
    if (!dated && seconds > kSecondsPerDay) return spell_moment(seconds % kSecondsPerDay, pattern);
    return spell_moment(seconds - (dated ? days_to_1970 * kSecondsPerDay : 0), pattern);
  }
  if (stored_number<Value>(stored)) return stored;
  std::array<char, 32> digits{};
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), *number, std::chars_format::general, 15).ptr};
}

Sheet Workbook::read(const Tab& tab) const {
  Sheet sheet(source_);
  sheet.format = "sheet " + in_quotes(tab.name);
  sheet.usual_decimal_mark = '.';
  TextCollector content;
  std::uint32_t row = 0;
  std::size_t column = 0;
  std::size_t style = 0;
  std::string type;
  bool awaits_result = false;
  const auto start = [&](const XmlElement& element) {
    content.start(element.name);
    if (element.name == "c") {
      if (const std::string_view address = element["r"]; !address.empty()) {
        column = column_of(address);
      }
      type = element["t"];
      style = stored_number<std::size_t>(element["s"]).value_or(0);
      content.text.clear();
      awaits_result = false;
    } else if (element.name == "row") {
      row = stored_number<std::uint32_t>(element["r"]).value_or(row + 1);
      column = 0;
    } else if (element.name == "mergeCell") {
      sheet.merges.push_back(merge_of(element["ref"]));
    } else if (element.name == "f") {
      awaits_result = type != "str";
    }
  };
  const auto end = [&](std::string_view name) {
    content.end(name);
    if (name == "row") sheet.end_row(row, row);
    if (name != "c") return;
    if (awaits_result && content.text.empty()) {
      archive_.fail("cell " + column_letters(column) + std::to_string(row) +
                    ": a formula has no saved result; open the workbook and save it again");
    }
    sheet.add(column++, cell_text(type, style, content.text));
  };
  archive_.read(tab.part, {start, end, [&](std::string_view piece) { content.add(piece); }});
  return sheet;
}

}  // namespace alldiff::tables
