#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "alldiff/cli/arguments.hpp"
#include "alldiff/render/wording.hpp"
#include "alldiff/tables/inference/input.hpp"
#include "alldiff/tables/inference/question.hpp"

namespace alldiff::tables::testing {

/// As "Ann: 1 2; Bob: Mon=4.5".
inline std::string summary(const assignment::Problem& problem) {
  std::string text;
  for (std::size_t person = 0; person < problem.names.size(); ++person) {
    text += (person > 0 ? "; " : "") + problem.names[person] + ':';
    std::size_t index = 0;
    for (const Value slot : problem.options[person].values()) {
      text += ' ' + problem.slot_name(slot);
      if (!problem.costs.empty())
        text += '=' + assignment::cost_text(problem, problem.costs[person][index++]);
    }
  }
  return text;
}

/// The summary of what was read, or else the message.
inline std::string read(const std::string& bytes, const ReadOptions& options = {}) {
  try {
    return summary(parse_table(bytes, "t.csv", options).problem);
  } catch (const Error& error) {
    return error.what();
  }
}

using Words = std::vector<std::string>;

/// As the command takes them.
inline ReadOptions options_from(const Words& words) {
  static std::map<Words, ReadOptions> parsed;  // setting up the parser takes longer than a table
  if (parsed.contains(words)) return parsed[words];
  std::vector<const char*> line{"alldiff", "solve", "t.csv"};
  for (const std::string& word : words) line.push_back(word.c_str());
  std::string help;
  return parsed[words] =
             cli::parse_arguments(static_cast<int>(line.size()), line.data(), help)->reading;
}

/// Whether the table is refused with a question, and some answer to it, or to the few questions
/// that follow, leads to a problem that passes the test.
template <class Test>
bool advice_leads_to(const std::string& bytes, const Words& given, Test is_right) {
  constexpr int kMostQuestions = 4;
  std::vector<Words> lines{given};
  for (int questions = 0; questions <= kMostQuestions; ++questions) {
    for (const Words& line : std::exchange(lines, {})) {
      try {
        if (is_right(parse_table(bytes, "t.csv", options_from(line)).problem)) return questions > 0;
      } catch (const Question& question) {
        for (const Answer& answer : question.answers) {
          Words& longer = lines.emplace_back(line);
          longer.insert(longer.end(), answer.options.begin(), answer.options.end());
        }
      } catch (const Error&) {
        continue;  // an answer that is wrong for this table may lead nowhere
      }
    }
  }
  return false;
}

/// The table is refused at that cell, and its advice leads to each of the readings.
inline void expect_question(const std::string& table, const std::string& cell,
                            const Words& readings, const Words& given = {}) {
  const std::string refusal = read(table, options_from(given));
  EXPECT_THAT(refusal, ::testing::HasSubstr("cell " + cell)) << table;
  for (const std::string& reading : readings) {
    const auto is_right = [&](const assignment::Problem& problem) {
      return summary(problem) == reading;
    };
    EXPECT_TRUE(advice_leads_to(table, given, is_right)) << reading << "\nis not offered by\n"
                                                         << refusal;
  }
}

template <class Member, class Owner, class Setting>
ReadOptions with(Member Owner::*member, Setting setting, ReadOptions options = {}) {
  options.*member = std::move(setting);
  return options;
}

inline ReadOptions minimizing() { return with(&ReadOptions::goal, assignment::Goal::minimize); }

MATCHER_P2(Asks, place, option, "") {
  return arg.starts_with("t.csv") && arg.find(place) != std::string::npos &&
         arg.find(option) != std::string::npos;
}

}  // namespace alldiff::tables::testing
