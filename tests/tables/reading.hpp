#pragma once

#include <gmock/gmock.h>

#include <string>

#include "alldiff/render/wording.hpp"
#include "alldiff/tables/inference/input.hpp"

namespace alldiff::tables::testing {

/// What was read, as "Ann: 1 2; Bob: Mon=4.5", or else the message.
inline std::string read(const std::string& bytes, const ReadOptions& options = {}) {
  try {
    const assignment::Problem problem = parse_table(bytes, "t.csv", options).problem;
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
  } catch (const Error& error) {
    return error.what();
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
