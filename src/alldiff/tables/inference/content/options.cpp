#include "alldiff/tables/inference/content/options.hpp"

#include <algorithm>
#include <numeric>

#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/text.hpp"
#include "alldiff/tables/inference/question.hpp"

namespace alldiff::tables {
namespace {

class OptionGatherer {
 public:
  OptionGatherer(const Sheet& sheet, const Layout& layout, const Offers& offers, const Slots& slots,
                 std::span<const Value> costs, const ReadOptions& options,
                 assignment::Problem& problem)
      : sheet_(sheet),
        layout_(layout),
        offers_(offers),
        slots_(slots),
        costs_(costs),
        options_(options),
        problem_(problem) {}

  Exclusions gather() {
    if (offers_.ruled_out.size() + offers_.exceptions.size() > 0)
      ruled_out_.resize(offers_.people.names.size());
    for (const Offer& offer : offers_.ruled_out) {
      for_each_run(offer, [&](Interval run) { ruled_out_[offer.person].push_back(run); });
    }
    std::vector<Offers::Exception> strangers;
    for (const Offers::Exception& exception : offers_.exceptions) {
      if (const std::optional<Interval> run = slots_of(exception.item)) {
        ruled_out_[exception.person].push_back(*run);
      } else if (slots_.scale.kind == ItemKind::label && !layout_.is_grid()) {
        strangers.push_back(exception);  // nobody has asked for it
      } else {
        throw Question(sheet_, exception.cell,
                       "the slots are " + slots_.scale.description() + ", and " +
                           in_quotes(exception.item) + " is none of them",
                       {{{"--no", std::string(exception.item)}, "it rules nothing out"}});
      }
    }
    gather_all();
    return {std::move(ruled_out_), std::move(strangers)};
  }

 private:
  /// One slot or a range, which need not lie on the steps of the scale.
  [[nodiscard]] std::optional<Interval> slots_of(std::string_view text) const {
    const SlotScale& scale = slots_.scale;
    std::optional<Value> lo = scale.measure(text);
    std::optional<Value> hi = lo;
    if (const Item item = classify(text); !lo && !item.last.empty()) {
      lo = scale.measure(item.first);
      hi = scale.measure(item.last);
    }
    if (!lo || !hi || *lo > *hi) return std::nullopt;
    return Interval{checked(ceil_div<Wide>(Wide{*lo} - scale.origin, scale.step)),
                    checked(floor_div<Wide>(Wide{*hi} - scale.origin, scale.step))};
  }

  [[nodiscard]] Domain allowed_to(std::uint32_t person) const {
    return Domain::of_runs(ruled_out_[person]).complement();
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

  void gather_all() {
    const std::vector<Offer>& offers = offers_.offers;
    std::vector<std::uint32_t> order(offers.size());
    std::iota(order.begin(), order.end(), 0);
    const auto by_person = [&](std::uint32_t a, std::uint32_t b) {
      return offers[a].person < offers[b].person;
    };
    if (!std::is_sorted(order.begin(), order.end(), by_person))
      std::stable_sort(order.begin(), order.end(), by_person);

    problem_.options.resize(offers_.people.names.size());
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
    if (!ruled_out_.empty()) problem_.options[person].keep(allowed_to(person));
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
    if (!ruled_out_.empty()) {
      const Domain allowed = allowed_to(person);
      std::erase_if(offered_, [&](const auto& option) { return !allowed.contains(option.first); });
    }
    std::sort(offered_.begin(), offered_.end());
    std::vector<Value>& costs = problem_.costs[person];
    costs.reserve(offered_.size());
    for (std::size_t at = 0; at < offered_.size(); ++at) {
      const auto [slot, index] = offered_[at];
      const Value cost = costs_[index];
      if (at == 0 || offered_[at - 1].first != slot) {
        problem_.options[person].append({slot, slot});
        costs.push_back(cost);
      } else if (options_.duplicates == Duplicates::last && has_cost_cells_) {
        costs.back() = cost;
      } else if (cost != costs.back() && has_cost_cells_) {
        throw Question(sheet_, offers_.offers[index].cell,
                       "cell " + sheet_.address(offers_.offers[offered_[at - 1].second].cell) +
                           " gives the same pair another cost",
                       {{{"--duplicates", "last"}, "the later one counts"}});
      }
    }
  }

  const Sheet& sheet_;
  const Layout& layout_;
  const Offers& offers_;
  const Slots& slots_;
  const std::span<const Value> costs_;
  const ReadOptions& options_;
  assignment::Problem& problem_;
  const bool has_cost_cells_ = offers_.shape == Shape::costs || layout_.cost_column;
  std::vector<std::vector<Interval>> ruled_out_;  // for each person, or empty
  Wide options_counted_ = 0;
  std::vector<Interval> runs_;
  std::vector<std::pair<Value, std::uint32_t>> offered_;  // slots, each with its offer
};

}  // namespace

Exclusions gather_options(const Sheet& sheet, const Layout& layout, const Offers& offers,
                          const Slots& slots, std::span<const Value> costs,
                          const ReadOptions& options, assignment::Problem& problem) {
  return OptionGatherer(sheet, layout, offers, slots, costs, options, problem).gather();
}

}  // namespace alldiff::tables
