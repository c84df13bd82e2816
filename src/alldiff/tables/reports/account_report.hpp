#pragma once

#include "alldiff/tables/inference/question.hpp"
#include "alldiff/tables/inference/roster.hpp"
#include "alldiff/tables/reports/report.hpp"

/// How a table is understood, for `alldiff read`.
namespace alldiff::tables {

/// The role of each column and why, and those of the rows.
void report_account(const Account& account, Report& report);

/// The slots, and the first few people with their options.
void report_roster(const Roster& roster, Report& report);

/// As a fact for programs. People see its message.
void report_question(const Question& question, Report& report);

}  // namespace alldiff::tables
