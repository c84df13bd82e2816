#include <algorithm>
#include <nlohmann/json.hpp>

#include "alldiff/render/wording.hpp"
#include "alldiff/tables/reports/report.hpp"

namespace alldiff::tables {

std::string json_string(std::string_view text) {
  const auto plain = [](char c) { return ' ' <= c && c <= '~' && c != '"' && c != '\\'; };
  if (std::all_of(text.begin(), text.end(), plain)) return '"' + std::string(text) + '"';
  // JSON may be shown in a terminal too.
  const bool escape_all = assignment::printable(text) != text;
  return nlohmann::json(text).dump(-1, ' ', escape_all, nlohmann::json::error_handler_t::replace);
}

std::string json_of(const Field& field) {
  if (!field.json.empty()) return field.json;
  if (field.kind == Field::Kind::none) return "null";
  return field.kind == Field::Kind::number ? field.text : json_string(field.text);
}

}  // namespace alldiff::tables
