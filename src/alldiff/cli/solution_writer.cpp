#include "alldiff/cli/solution_writer.hpp"

#include <nlohmann/json.hpp>
#include <sstream>

#include "alldiff/render/wording.hpp"

namespace alldiff::cli {
namespace {

using Json = nlohmann::ordered_json;
using tables::Field;

Field field_of_json(const Json& value);

/// A member of an enum that has no name of its own, as MiniZinc writes it: `Shift(2)` from a
/// constructor, or `to_enum(Node,2)` from an anonymous enum.
std::optional<std::string> unnamed_member(const Json& value) {
  if (!value.is_object() || value.size() != 2 || !value.contains("e")) return std::nullopt;
  const Json& inner = value["e"];
  if (value.contains("c") && value["c"].is_string())
    return value["c"].get<std::string>() + '(' + field_of_json(inner).text + ')';
  if (value.contains("i") && inner.is_string())
    return "to_enum(" + inner.get<std::string>() + ',' + value["i"].dump() + ')';
  return std::nullopt;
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
  return {unnamed_member(value).value_or(value.dump()), Field::Kind::text, value.dump()};
}

using Labels = std::vector<std::string>;

Labels labels_of(const Json& index_set) {
  Labels labels;
  if (!index_set.contains("set")) return labels;
  for (const Json& member : index_set["set"]) {
    if (!member.is_array()) {
      labels.push_back(field_of_json(member).text);
    } else if (member.size() == 2 && member[0].is_number_integer()) {
      for (Value index = member[0]; index <= member[1].get<Value>(); ++index)
        labels.push_back(std::to_string(index));
    }
  }
  return labels;
}

/// Writes a row for each element of nested arrays. `opening` is the name so far, such as `x[2,`.
/// Where there are no labels, as in a tuple, places count from 1.
void write_elements(tables::Report& report, const std::string& opening, const Json& array,
                    std::span<const Labels> axes) {
  for (std::size_t place = 0; place < array.size(); ++place) {
    const bool labelled = !axes.empty() && place < axes.front().size();
    const std::string name = opening + (labelled ? axes.front()[place] : std::to_string(place + 1));
    if (array[place].is_array()) {
      write_elements(report, name + ',', array[place], axes.subspan(axes.empty() ? 0 : 1));
    } else {
      report.row({{name + ']'}, field_of_json(array[place])});
    }
  }
}

}  // namespace

SolutionWriter::SolutionWriter(Session& session, const flatzinc::Document& document,
                               CompiledModel* compiled)
    : session_(session), document_(document), compiled_(compiled) {}

void SolutionWriter::add(std::span<const Value> solution) {
  if (compiled_ != nullptr) {
    constexpr std::size_t kBatchBytes = 1 << 16;
    ++waiting_;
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
  for (const std::string& text :
       compiled_->show(std::exchange(transcript_, {}), std::exchange(waiting_, 0))) {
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
      std::string text;
      flatzinc::print_value(output, place, solution, text);
      session_.report->row(
          {{flatzinc::element_name(output.name, output.index_sets, place)},
           output.boolean ? Field{text, Field::Kind::text, text} : tables::number_field(text)});
    }
  }
}

void SolutionWriter::write_json(const std::string& text) {
  // What the model or its checker has printed comes first. Only the solution's brace ends a line.
  const std::size_t start = text.rfind("{\n");
  const Json solution =
      Json::parse(text.substr(start == std::string::npos ? 0 : start), nullptr, false);
  if (!solution.is_object()) throw Error("MiniZinc shows this model's solutions only as text");
  for (const auto& [name, value] : solution.items()) {
    if (CompiledModel::is_index_set_key(name)) continue;
    if (!value.is_array()) {
      session_.report->row({{name}, field_of_json(value)});
      continue;
    }
    std::vector<Labels> axes;
    for (const std::string& key : compiled_->index_set_keys(name))
      axes.push_back(labels_of(solution.value(key, Json())));
    write_elements(*session_.report, name + '[', value, axes);
  }
}

}  // namespace alldiff::cli
