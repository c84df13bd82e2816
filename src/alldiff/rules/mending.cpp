#include "alldiff/rules/mending.hpp"

#include <algorithm>

namespace alldiff::rules {
namespace {

/// In arcs looked at, at some five nanoseconds each: about what loading the solver takes.
constexpr double kWorkPerArc = 1000;
/// Keeps the stack small.
constexpr std::size_t kDeepest = 2000;

}  // namespace

Mending::Mending(Network& network, double effort, const Stop& stop)
    : network_(network),
      flow_(network.flow),
      stop_(stop),
      allowance_(static_cast<std::uint64_t>(
          std::clamp(effort * kWorkPerArc * flow_.arc_count(), 0.0, 1e18))) {}

bool Mending::search(const Value& cutoff, const Visitor& visit) {
  cutoff_ = &cutoff;
  visit_ = &visit;
  complete_ = true;
  if (!is_promising()) return true;
  deadline_ = flow_.work() + scanned_ + allowance_;
  descend(0);
  return complete_;
}

void Mending::descend(std::size_t depth) {
  stop_.check();
  std::optional<Mends> mends = mends_needed();
  if (!mends) {
    complete_ &= (*visit_)(network_.selection());
    return;
  }
  const Value bound = flow_.total();
  std::vector<std::pair<std::uint32_t, Interval>> before;
  for (Mend& mend : *mends) {
    before.emplace_back(mend.arc, flow_[mend.arc].range);
    if (is_spent()) continue;
    flow_.set_range(mend.arc, mend.range);
    mend.total = network_.solve(stop_) ? flow_.total() : kMaxValue;
    flow_.set_range(mend.arc, before.back().second);
  }
  std::stable_sort(mends->begin(), mends->end(), [](Mend a, Mend b) { return a.total < b.total; });
  for (const Mend& mend : *mends) {
    if (std::max(bound, mend.total) >= *cutoff_) break;
    if (is_spent() || depth == kDeepest) {
      complete_ = false;
      break;
    }
    flow_.set_range(mend.arc, mend.range);
    if (is_promising()) descend(depth + 1);
    if (mend.otherwise.empty()) break;
    flow_.set_range(mend.arc, mend.otherwise);
  }
  std::for_each(before.rbegin(), before.rend(),
                [&](const auto& entry) { flow_.set_range(entry.first, entry.second); });
}

std::optional<Mending::Mends> Mending::mends_needed() {
  scanned_ += network_.closable.size();
  for (const Network::Closable& slot : network_.closable) {
    if (Interval{1, slot.least - 1}.contains(flow_[slot.arc].flow)) return mends_for(slot);
  }
  for (const auto& [index, range] : network_.loose) {
    const Tally& tally = network_.program.tallies[index];
    scanned_ += tally.plus.size() + tally.minus.size();
    const Value count = tally.count([&](std::uint32_t option) { return flow_[option].flow; });
    if (!range.contains(count)) return mends_for(tally, count > range.hi);
  }
  if (!network_.one_loop) return std::nullopt;
  scanned_ += network_.program.options.size();
  return mends_for_loop();
}

Mending::Mends Mending::mends_for(const Network::Closable& slot) const {
  const Interval now = flow_[slot.arc].range;
  const Interval closed{now.lo, 0};
  const Interval open{slot.least, now.hi};
  Mends mends{{slot.arc, closed, open}, {slot.arc, open, closed}};
  std::erase_if(mends, [](const Mend& mend) { return mend.range.empty(); });
  return mends;
}

void Mending::add_flip(std::uint32_t option, Value from, Mends& mends) const {
  if (flow_[option].flow == from && flow_[option].range.size() > 1)
    mends.push_back({option, {1 - from, 1 - from}, {from, from}});
}

Mending::Mends Mending::mends_for(const Tally& tally, bool too_high) const {
  Mends mends;
  for (const std::uint32_t option : tally.plus) add_flip(option, too_high ? 1 : 0, mends);
  for (const std::uint32_t option : tally.minus) add_flip(option, too_high ? 0 : 1, mends);
  return mends;
}

/// Breaks the shortest cycle.
std::optional<Mending::Mends> Mending::mends_for_loop() const {
  const Program& program = network_.program;
  std::vector<std::uint32_t> draws(program.people());
  for (std::uint32_t option = 0; option < program.options.size(); ++option) {
    if (flow_[option].flow == 1) draws[program.options[option].person] = option;
  }
  std::vector<bool> seen(draws.size());
  std::optional<Tally> shortest;
  for (std::uint32_t start = 0; start < draws.size(); ++start) {
    Tally cycle;
    for (std::uint32_t person = start; !seen[person];
         person = program.options[draws[person]].slot) {
      seen[person] = true;
      cycle.plus.push_back(draws[person]);
    }
    const std::size_t shortest_length = shortest ? shortest->plus.size() : draws.size();
    if (!cycle.plus.empty() && cycle.plus.size() < shortest_length) shortest = std::move(cycle);
  }
  return shortest ? std::optional(mends_for(*shortest, true)) : std::nullopt;
}

}  // namespace alldiff::rules
