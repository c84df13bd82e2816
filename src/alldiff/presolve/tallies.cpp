#include "alldiff/presolve/tallies.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <queue>
#include <tuple>
#include <unordered_map>

#include "alldiff/presolve/bounds.hpp"
#include "alldiff/presolve/lines.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::model {
namespace {

/// Sorting into censuses may take this many steps for each term of each tally.
constexpr std::int64_t kStepsPerTerm = 64;

auto order_of(Term term) { return std::tuple(term.var, term.negated, term.offset); }

bool is_countable(const Presolved& p, Tally& tally) {
  std::ranges::sort(tally.terms, {}, order_of);
  tally.limits = {std::max<Value>(tally.limits.lo, 0),
                  std::min<Value>(tally.limits.hi, std::ssize(tally.terms))};
  const auto is_roomy = [&](Term x) { return Interval{-kRoomy, kRoomy}.contains(p.hull(x)); };
  return !tally.terms.empty() && !tally.limits.empty() &&
         std::ranges::adjacent_find(tally.terms) == tally.terms.end() &&
         std::ranges::all_of(tally.terms, is_roomy);
}

Tally tally_of(const Presolved& p, const Count& c, std::size_t number) {
  Tally tally{{}, c.value, {}, number};
  Value sure = 0;
  for (Term term : c.terms) {
    if (!p.contains(term, c.value)) continue;
    if (p.fixed_value(term)) {
      ++sure;
    } else {
      tally.terms.push_back(p.resolve(term));
    }
  }
  if (magnitude(Wide{c.total.offset}) > kRoomy) return {};
  tally.total = c.total + -sure;
  tally.limits = p.hull(tally.total);
  return tally;
}

/// Counts the value that more than half of the cells name (Boyer and Moore's vote).
Tally tally_of(const Presolved& p, const Line& line, const std::vector<const Name*>& name_of) {
  Tally tally{.terms = {}, .limits = line.limits, .line = &line};
  std::size_t lead = 0;
  for (Literal cell : line.cells) {
    if (name_of[cell] == nullptr) continue;
    if (lead == 0) tally.value = name_of[cell]->value;
    name_of[cell]->value == tally.value ? ++lead : --lead;
  }
  if (lead == 0) return {};
  for (Literal cell : line.cells) {
    const Name* name = name_of[cell];
    if (name != nullptr && name->value == tally.value && p.contains(name->term, tally.value)) {
      tally.terms.push_back(p.resolve(name->term));
    } else {
      tally.strays.push_back(cell);
    }
  }
  if (tally.strays.size() >= tally.terms.size()) return {};
  tally.limits.lo -= std::ssize(tally.strays);
  return tally;
}

/// Grows one census at a time, from the longest tally that is left, by the one that shares most of
/// its terms.
class CensusTaker {
 public:
  CensusTaker(const Presolved& presolved, const std::vector<Tally>& tallies)
      : p_(presolved), tallies_(tallies), used_(tallies.size()), shared_(tallies.size()) {
    for (const Tally& tally : tallies)
      terms_.insert(terms_.end(), tally.terms.begin(), tally.terms.end());
    steps_left_ = kStepsPerTerm * std::ssize(terms_);
    std::ranges::sort(terms_, {}, order_of);
    terms_.erase(std::unique(terms_.begin(), terms_.end()), terms_.end());
    is_member_.resize(terms_.size());
    for (const Tally& tally : tallies) {
      presolved.check_stop();
      std::vector<std::uint32_t>& places = places_.emplace_back();
      for (Term term : tally.terms)
        places.push_back(std::ranges::lower_bound(terms_, order_of(term), {}, order_of) -
                         terms_.begin());
    }
    tallies_with_.build(terms_.size(), [&](auto put) {
      for (std::uint32_t k = 0; k < tallies.size(); ++k) {
        for (std::uint32_t place : places_[k]) put(place, k);
      }
    });
  }

  std::vector<Census> run() {
    std::vector<std::uint32_t> seeds(tallies_.size());
    std::iota(seeds.begin(), seeds.end(), 0);
    std::ranges::stable_sort(seeds, std::greater{},
                             [&](std::uint32_t k) { return places_[k].size(); });
    std::vector<Census> censuses;
    for (std::uint32_t seed : seeds) {
      if (used_[seed] || steps_left_ <= 0) continue;
      Census census = grow(seed);
      if (census.tallies.size() > 1) censuses.push_back(std::move(census));
    }
    return censuses;
  }

 private:
  Census grow(std::uint32_t seed) {
    admit(seed);
    while (!offers_.empty()) {
      const auto [shared, complement] = offers_.top();
      offers_.pop();
      const std::uint32_t k = ~complement;
      if (!used_[k] && shared == shared_[k] && steps_left_ > 0 && fits(k)) admit(k);
    }
    Census census;
    std::ranges::sort(members_);
    for (std::uint32_t place : members_) {
      census.terms.push_back(terms_[place]);
      is_member_[place] = false;
      for (std::uint32_t k : tallies_with_[place]) shared_[k] = 0;
    }
    for (const auto& [value, tally] : counted_) census.tallies.push_back(tally);
    members_.clear();
    wide_members_.clear();
    counted_.clear();
    takers_.clear();
    return census;
  }

  void step(std::size_t steps) {
    constexpr std::int64_t kStepsPerStopCheck = 1 << 14;
    const std::int64_t before = steps_left_;
    steps_left_ -= static_cast<std::int64_t>(steps);
    if (before / kStepsPerStopCheck != steps_left_ / kStepsPerStopCheck) p_.check_stop();
  }

  /// Whether listing a term's values costs about as much as reading its tallies.
  [[nodiscard]] bool is_narrow(std::uint32_t place) const {
    return p_.domains[terms_[place].var].size() <= 4 * (tallies_with_[place].size() + 1);
  }

  bool fits(std::uint32_t k) {
    const Value value = tallies_[k].value;
    if (counted_.contains(value)) return false;
    step(wide_members_.size() + places_[k].size());
    const auto can_take = [&](Term term) { return p_.contains(term, value); };
    return takers_[value] + std::ranges::count_if(wide_members_, can_take) == shared_[k] &&
           std::ranges::all_of(places_[k], [&](std::uint32_t place) {
             return is_member_[place] || !takes_counted_value(place);
           });
  }

  bool takes_counted_value(std::uint32_t place) {
    const Domain values = p_.domain(terms_[place]);
    step(values.runs().size());
    return std::ranges::any_of(values.runs(), [this](Interval run) {
      const auto next = counted_.lower_bound(run.lo);
      return next != counted_.end() && next->first <= run.hi;
    });
  }

  void admit(std::uint32_t admitted) {
    used_[admitted] = true;
    counted_.emplace(tallies_[admitted].value, &tallies_[admitted]);
    changed_.clear();
    for (std::uint32_t place : places_[admitted]) {
      if (is_member_[place]) continue;
      is_member_[place] = true;
      members_.push_back(place);
      step(tallies_with_[place].size());
      if (is_narrow(place)) {
        for (Value v : p_.domain(terms_[place]).values()) ++takers_[v];
      } else {
        wide_members_.push_back(terms_[place]);
      }
      for (std::uint32_t k : tallies_with_[place]) {
        ++shared_[k];
        if (!is_changed_[k]) changed_.push_back(k);
        is_changed_[k] = true;
      }
    }
    for (std::uint32_t k : changed_) {
      is_changed_[k] = false;
      offers_.emplace(shared_[k], ~k);
    }
  }

  const Presolved& p_;
  const std::vector<Tally>& tallies_;
  Terms terms_;                                     // of all tallies, each once
  std::vector<std::vector<std::uint32_t>> places_;  // by tally: those of its terms
  Groups<std::uint32_t> tallies_with_;              // by place
  std::vector<bool> used_;
  std::int64_t steps_left_ = 0;

  // Of the census that is growing.
  std::vector<std::uint32_t> members_;
  std::vector<bool> is_member_;
  std::map<Value, const Tally*> counted_;
  std::unordered_map<Value, std::uint32_t> takers_;  // among the narrow members
  Terms wide_members_;
  std::vector<std::uint32_t> shared_;  // by tally: its terms that are members
  std::vector<std::uint32_t> changed_;
  std::vector<bool> is_changed_ = used_;
  std::priority_queue<std::pair<std::uint32_t, std::uint32_t>> offers_;
};

}  // namespace

std::vector<Tally> find_tallies(const Presolved& presolved, const std::vector<Line>& lines,
                                std::span<const Name> names) {
  std::vector<Tally> tallies;
  const auto keep = [&](Tally tally) {
    if (is_countable(presolved, tally)) tallies.push_back(std::move(tally));
  };
  presolved.for_each_numbered([&](std::size_t number, const Constraint& constraint) {
    const auto* c = std::get_if<Count>(&constraint);
    if (c == nullptr) return;
    presolved.check_stop();
    keep(tally_of(presolved, *c, number));
  });
  const std::vector<const Name*> name_of = index_names(presolved, names);
  for (std::size_t k = 0; k < lines.size(); ++k) {
    if (k % kConstraintsPerStopCheck == 0) presolved.check_stop();
    keep(tally_of(presolved, lines[k], name_of));
  }
  return tallies;
}

std::vector<Census> find_censuses(const Presolved& presolved, const std::vector<Tally>& tallies) {
  return CensusTaker(presolved, tallies).run();
}

}  // namespace alldiff::model
