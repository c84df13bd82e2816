#include "alldiff/cli/solution_writer.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "alldiff/render/wording.hpp"

namespace alldiff::cli {
namespace {

using Json = nlohmann::ordered_json;
using tables::Field;

/// "x[2,3]" for the element at `place` in row-major order.
std::string element_name(const std::string& array, std::span<const Interval> index_sets,
                         std::size_t place) {
  std::string indices;
  for (auto set = index_sets.rbegin(); set != index_sets.rend(); ++set) {
    const auto size = static_cast<std::size_t>(set->size());
    indices.insert(0, ',' + std::to_string(set->lo + static_cast<Value>(place % size)));
    place /= size;
  }
  return indices.empty() ? array : array + '[' + indices.substr(1) + ']';
}

Field truth_field(bool truth) {
  const char* word = truth ? "true" : "false";
  return {word, Field::Kind::text, word};
}

Field field_of_json(const Json& value) {
  if (value.is_number()) return tables::number_field(value.dump());
  if (value.is_null()) return {{}, Field::Kind::none};
  if (value.is_string()) return {value.get<std::string>()};
  if (value.is_object() && value.size() == 1 && value.contains("e"))
    return field_of_json(value["e"]);
  if (value.is_object() && value.contains("set")) {
    std::string members;
    for (const Json& member : value["set"]) {
      if (!members.empty()) members += ' ';
      members += member.is_array() && member.size() == 2
                     ? field_of_json(member[0]).text + ".." + field_of_json(member[1]).text
                     : field_of_json(member).text;
    }
    return {members, Field::Kind::text, value.dump()};
  }
  return {value.dump(), Field::Kind::text, value.dump()};
}

/// Appends the elements of nested arrays, and notes the sizes along the first of them.
void flatten(const Json& value, std::vector<Interval>& index_sets,
             std::vector<const Json*>& elements) {
  if (!value.is_array()) return elements.push_back(&value);
  if (elements.empty()) index_sets.push_back({1, static_cast<Value>(value.size())});
  for (const Json& inner : value) flatten(inner, index_sets, elements);
}

}  // namespace

SolutionWriter::SolutionWriter(Session& session, const flatzinc::Document& document,
                               const CompiledModel* compiled)
    : session_(session), document_(document), compiled_(compiled) {}

void SolutionWriter::add(std::span<const Value> solution) {
  if (compiled_ != nullptr) {
    constexpr std::size_t kBatchBytes =
        1 << 20;  // starting MiniZinc is then a small part of the work
    flatzinc::print_solution(document_, solution, transcript_);
    if ((transcript_ += "----------\n").size() >= kBatchBytes) flush();
    return;
  }
  begin_solution();
  if (session_.arguments.format != tables::Format::text) return write_outputs(solution);
  std::string text;
  flatzinc::print_solution(document_, solution, text);
  write_lines(text);
}

void SolutionWriter::flush() {
  if (transcript_.empty()) return;
  for (const std::string& text : compiled_->show(std::exchange(transcript_, {}))) {
    begin_solution();
    if (session_.arguments.format == tables::Format::text) {
      write_lines(text);
    } else {
      write_json(text);
    }
  }
}

void SolutionWriter::begin_solution() {
  const bool numbered = session_.arguments.all;
  if (!std::exchange(begun_, true) && session_.arguments.format != tables::Format::text) {
    session_.report->begin_rows(numbered ? "solutions" : "assignment", {"name", "value"}, numbered);
  }
  if (numbered) session_.report->begin_solution();
}

void SolutionWriter::write_lines(const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);  // a model may lay out its answer with tabs
    std::string shown;
    for (std::string cell; std::getline(cells, cell, '\t');)
      (shown += assignment::printable(cell)) += '\t';
    session_.report->say(shown.substr(0, shown.size() - 1));
  }
}

void SolutionWriter::write_outputs(std::span<const Value> solution) {
  for (const flatzinc::Output& output : document_.outputs) {
    for (std::size_t place = 0; place < output.terms.size(); ++place) {
      const auto value = static_cast<Value>(output.terms[place].in(solution));
      session_.report->row(
          {{element_name(output.name, output.index_sets, place)},
           output.boolean ? truth_field(value != 0) : tables::number_field(std::to_string(value))});
    }
  }
}

void SolutionWriter::write_json(const std::string& text) {
  const Json solution = Json::parse(text, nullptr, false);
  if (!solution.is_object()) throw Error("MiniZinc shows this model's solutions only as text");
  for (auto entry = solution.begin(); entry != solution.end(); ++entry) {
    std::vector<Interval> index_sets;
    std::vector<const Json*> elements;
    flatten(entry.value(), index_sets, elements);
    // JSON does not say where indices start, but the FlatZinc does.
    const auto declared = std::find_if(
        document_.outputs.begin(), document_.outputs.end(), [&](const flatzinc::Output& output) {
          return output.name == entry.key() && output.terms.size() == elements.size();
        });
    if (declared != document_.outputs.end()) index_sets = declared->index_sets;
    for (std::size_t place = 0; place < elements.size(); ++place) {
      session_.report->row(
          {{element_name(entry.key(), index_sets, place)}, field_of_json(*elements[place])});
    }
  }
}

}  // namespace alldiff::cli
