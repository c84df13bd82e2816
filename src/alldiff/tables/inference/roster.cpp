#include "alldiff/tables/inference/roster.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "alldiff/render/wording.hpp"
#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/number.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/costs.hpp"
#include "alldiff/tables/inference/pairing.hpp"
#include "alldiff/tables/inference/slots.hpp"

namespace alldiff::tables {
namespace {

using assignment::counted;

class RosterBuilder {
 public:
  RosterBuilder(const Sheet& sheet, const ReadOptions& options)
      : sheet_(sheet),
        options_(options),
        layout_(find_layout(sheet, options)),
        offers_(collect_offers(sheet, layout_, options)) {}

  Roster build() {
    if (options_.pairs && offers_.shape == Shape::windows) {
      sheet_.fail("with --pairs the options are people, but this table has windows");
    }
    slots_ =
        options_.pairs ? read_partners(sheet_, offers_) : read_slots(sheet_, offers_, options_);
    note_every_slot();
    read_any_costs();
    read_capacities();
    gather_options();
    both_ways_ = options_.pairs && (options_.one_sided || written_once(offers_, slots_));
    if (both_ways_) add_reverse_options(problem_);

    Roster roster;
    roster.reading = describe();
    roster.slots = std::make_shared<SlotScale>(std::move(slots_.scale));
    problem_.names = std::move(offers_.names);
    problem_.pairs = options_.pairs;
    problem_.ordered = !roster.slots->has_labels();
    problem_.slot_name = [scale = roster.slots](Value slot) { return scale->name(slot); };
    roster.problem = std::move(problem_);
    return roster;
  }

 private:
  [[nodiscard]] bool has_cost_cells() const {
    return offers_.shape == Shape::costs || layout_.cost_column;
  }

  [[nodiscard]] bool has_ranks() const {
    return options_.goal != assignment::Goal::any &&
           (offers_.shape == Shape::lists || offers_.shape == Shape::choices);
  }

  /// The slots that exist apart from anyone's options: a grid's columns, and what "any" stands for.
  void note_every_slot() {
    const auto takes_any = [](const Offer& offer) { return offer.first == Offer::kAnySlot; };
    const bool needed = std::any_of(offers_.offers.begin(), offers_.offers.end(), takes_any);
    if (!options_.order.empty() || options_.pairs) {
      problem_.spare_slots = Domain::interval(0, std::ssize(slots_.scale.labels) - 1);
    } else if (needed || layout_.is_grid()) {
      problem_.spare_slots = Domain::of_runs(slots_.meanings);
    }
    if (!layout_.is_grid()) return;
    std::map<Value, std::uint32_t> columns;
    for (std::uint32_t id = 0; id < slots_.meanings.size(); ++id) {
      if (!columns.emplace(slots_.meanings[id].lo, id).second) {
        sheet_.fail(offers_.spellings.first_cells[id],
                    "an earlier column is the same slot; make their headings differ");
      }
    }
  }

  void read_any_costs() {
    if (has_cost_cells()) {
      costs_ = read_costs(sheet_, offers_.offers, options_);
    } else if (has_ranks()) {
      for (const Offer& offer : offers_.offers) costs_.of_offer.push_back(offer.rank);
    } else {
      return;
    }
    problem_.costs.resize(offers_.names.size());
    problem_.cost_decimals = costs_.decimals;
    problem_.goal = options_.goal;
  }

  void read_capacities() {
    for (const auto& [spelling, cell] : offers_.capacities) {
      const Value capacity = parse_integer(sheet_[cell]).value_or(-1);
      if (capacity < 0) sheet_.fail(cell, "a capacity is a whole number, 0 or more");
      const Value slot = slots_.meanings[spelling].lo;
      if (problem_.capacities.emplace(slot, capacity).first->second != capacity) {
        sheet_.fail(cell, "an earlier cell gives this slot another capacity");
      }
    }
  }

  /// Calls `visit` with each run of slots in an offer.
  template <class Visit>
  void for_each_run(const Offer& offer, Visit visit) {
    if (offer.first == Offer::kAnySlot) {
      for (const Interval run : problem_.spare_slots.runs()) visit(run);
      count_options(problem_.spare_slots.runs().size());
      return;
    }
    const Interval first = slots_.meanings[offer.first];
    const Interval last = slots_.meanings[offer.last];
    if (last.lo < first.lo || last.hi < first.hi) {
      sheet_.fail(offer.cell, "this comes before the earliest slot, " +
                                  in_quotes(offers_.spellings.texts[offer.first]) +
                                  (slots_.scale.has_labels() ? "; see --order" : ""));
    }
    visit(Interval{first.lo, last.hi});
  }

  void count_options(Wide more) {
    options_counted_ += more;
    if (options_counted_ > Wide{kMaxOptions}) {
      sheet_.fail("more than " + std::to_string(kMaxOptions) +
                  " options with a cost or listed one by one");
    }
  }

  void gather_options() {
    const std::vector<Offer>& offers = offers_.offers;
    std::vector<std::uint32_t> order(offers.size());
    std::iota(order.begin(), order.end(), 0);
    const auto by_person = [&](std::uint32_t a, std::uint32_t b) {
      return offers[a].person < offers[b].person;
    };
    if (!std::is_sorted(order.begin(), order.end(), by_person))
      std::stable_sort(order.begin(), order.end(), by_person);

    problem_.options.resize(offers_.names.size());
    for (auto from = order.begin(); from != order.end();) {
      const std::uint32_t person = offers[*from].person;
      const auto to = std::find_if(
          from, order.end(), [&](std::uint32_t index) { return offers[index].person != person; });
      if (problem_.costs.empty()) {
        gather_runs(person, {from, to});
      } else {
        gather_costs(person, {from, to});
      }
      from = to;
    }
  }

  void gather_runs(std::uint32_t person, std::span<const std::uint32_t> own) {
    runs_.clear();
    for (const std::uint32_t index : own) {
      for_each_run(offers_.offers[index], [&](Interval run) { runs_.push_back(run); });
    }
    problem_.options[person] = runs_.size() == 1 ? Domain(runs_[0]) : Domain::of_runs(runs_);
  }

  void gather_costs(std::uint32_t person, std::span<const std::uint32_t> own) {
    offered_.clear();
    for (const std::uint32_t index : own) {
      for_each_run(offers_.offers[index], [&](Interval run) {
        count_options(run.size());
        for (Wide slot = run.lo; slot <= run.hi; ++slot)
          offered_.emplace_back(static_cast<Value>(slot), index);
      });
    }
    std::sort(offered_.begin(), offered_.end());
    std::vector<Value>& costs = problem_.costs[person];
    costs.reserve(offered_.size());
    for (std::size_t at = 0; at < offered_.size(); ++at) {
      const auto [slot, index] = offered_[at];
      const Value cost = costs_.of_offer[index];
      if (at == 0 || offered_[at - 1].first != slot) {
        problem_.options[person].append({slot, slot});
        costs.push_back(cost);
      } else if (options_.duplicates == Duplicates::last && has_cost_cells()) {
        costs.back() = cost;
      } else if (cost != costs.back() && has_cost_cells()) {
        sheet_.fail(
            offers_.offers[index].cell,
            "cell " + sheet_.address(offers_.offers[offered_[at - 1].second].cell) +
                " gives the same pair another cost; pass --duplicates last to keep the later one");
      }
    }
  }

  static std::string describe_columns(const std::vector<std::uint32_t>& columns) {
    constexpr std::size_t kMostListed = 5;  // the line stays a line
    if (columns.size() > 2 && std::is_sorted(columns.begin(), columns.end()) &&
        columns.back() - columns.front() + 1 == columns.size()) {
      return column_letters(columns.front()) + " to " + column_letters(columns.back());
    }
    return assignment::listed(
        columns.size(), [&](std::size_t at) { return column_letters(columns[at]); }, kMostListed);
  }

  [[nodiscard]] std::string describe() const {
    constexpr std::array<std::string_view, 6> kShapes{
        "earliest and latest", "lists of options", "choices",
        "a grid of marks",     "a grid of costs",  "one allowed pair a row"};
    std::string line = sheet_.format + "; ";
    line += layout_.header ? "header in row " + std::to_string(sheet_.number(*layout_.header))
                           : "no header";
    if (const std::uint32_t titles = layout_.header.value_or(layout_.first_row); titles > 0) {
      line += ", " + counted(titles, "title row");
    }
    line += "; " + counted(offers_.names.size(), "name");
    if (!layout_.name_columns.empty()) line += " in " + describe_columns(layout_.name_columns);
    line += "; " + std::string(kShapes[static_cast<std::size_t>(offers_.shape)]) + " in " +
            describe_columns(layout_.slot_columns);
    if (offers_.split_at_spaces) line += ", split at spaces";
    if (layout_.cost_column) line += ", costs in " + column_letters(*layout_.cost_column);
    if (layout_.mark_column) line += ", marks in " + column_letters(*layout_.mark_column);
    if (costs_.decimal_mark == ',') line += ", decimal commas";
    if (has_ranks()) line += ", ranked 1, 2, ... in that order";
    if (!problem_.capacities.empty()) line += ", with capacities";
    if (options_.goal != problem_.goal) line += ", no costs, so every assignment is as good";
    line += "; slots are " + (!options_.pairs ? slots_.scale.description()
                              : both_ways_    ? "people, listed by either"
                                              : "people, who must list each other");
    if (!layout_.unused_columns.empty())
      line += "; " + describe_columns(layout_.unused_columns) + " not used";
    return line;
  }

  const Sheet& sheet_;
  const ReadOptions& options_;
  const Layout layout_;
  Offers offers_;
  Slots slots_;
  Costs costs_;
  assignment::Problem problem_;
  bool both_ways_ = false;
  Wide options_counted_ = 0;
  std::vector<Interval> runs_;
  std::vector<std::pair<Value, std::uint32_t>> offered_;  // slots, each with its offer
};

}  // namespace

Roster read_roster(const Sheet& sheet, const ReadOptions& options) {
  return RosterBuilder(sheet, options).build();
}

}  // namespace alldiff::tables
