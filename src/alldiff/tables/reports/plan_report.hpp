#pragma once

#include "alldiff/tables/inference/roster.hpp"
#include "alldiff/tables/reports/report.hpp"

namespace alldiff::tables {

/// Plans and clashes of rules, as rows and facts.
class PlanWriter {
 public:
  PlanWriter(const Roster& roster, Report& report, Format format)
      : roster_(roster), report_(report), format_(format) {}

  void begin_rows(bool numbered);
  /// A row for each slot of each person, and one for each person with none.
  void write_rows(const rules::Plan& plan);
  /// As text, a row for each slot. In a sheet, one for each person in it.
  void write_by_slot(const rules::Plan& plan);

  void write_facts(const rules::Plan& plan);
  void write_facts(const rules::Standing& standing);
  void write_facts(const rules::Clash& clash);

 private:
  [[nodiscard]] bool shows_costs() const;
  [[nodiscard]] std::string json_slots(const Domain& slots) const;

  const Roster& roster_;
  Report& report_;
  Format format_;
};

[[nodiscard]] std::string json_names(const Roster& roster, const std::vector<std::size_t>& people);

}  // namespace alldiff::tables
