#include "alldiff/cli/table_input.hpp"

#include "alldiff/tables/inference/input.hpp"
#include "alldiff/tables/reports/account_report.hpp"

namespace alldiff::cli {
namespace {

std::string source_name(const std::string& path) { return path == "-" ? "standard input" : path; }

tables::Roster load_roster(const Session& session, tables::Account& account) {
  const Arguments& arguments = session.arguments;
  const std::string& path = arguments.files[0];
  const std::string source = source_name(path);
  tables::Roster roster =
      tables::read_roster(tables::parse_sheet(tables::read_file(path), source, arguments.reading),
                          arguments.reading, account);
  if (const std::string& file = arguments.capacities_file; !file.empty()) {
    tables::read_capacities(roster, tables::read_file(file), source_name(file));
  }
  for (const std::string& setting : arguments.capacities) tables::set_capacity(roster, setting);
  roster.problem.partial = arguments.partial;

  session.remark(source + ": " + roster.reading);
  if (!arguments.quiet && arguments.command != Command::compare) {
    for (std::string& hint : tables::hints_for(roster)) roster.notes.push_back(std::move(hint));
  }
  for (const std::string& note : roster.notes) session.remark("note: " + note);
  return roster;
}

}  // namespace

tables::Roster load_roster(const Session& session) {
  tables::Account account;
  return load_roster(session, account);
}

Exit show_reading(Session& session) {
  tables::Account account;
  try {
    const tables::Roster roster = load_roster(session, account);
    tables::report_account(account, *session.report);
    tables::report_roster(roster, *session.report);
    return session.finish(Exit::answered, "understood");
  } catch (const tables::Question& question) {
    tables::report_account(account, *session.report);
    tables::report_question(question, *session.report);
    session.finish(Exit::bad_input, "question");
    throw;
  }
}

}  // namespace alldiff::cli
