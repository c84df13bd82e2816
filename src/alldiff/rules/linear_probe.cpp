#include "alldiff/rules/linear_probe.hpp"

#include <algorithm>
#include <cmath>

#include "alldiff/relaxation/certificate.hpp"

namespace alldiff::rules {
namespace {

using relaxation::Row;

/// The 0/1 program of a network. Locks that are not linear are left out.
class LinearForm {
 public:
  LinearForm(const Network& network, std::span<const Lock> locks) : network_(network) {
    const std::uint32_t options = network.program.options.size();
    for (std::uint32_t option = 0; option < options; ++option)
      add_column(network.flow[option].range);
    for (std::uint32_t arc = options; arc < network.flow.arc_count(); ++arc) {
      add_row(entries_of(network.arc_tallies[arc - options]), network.flow[arc].range,
              Row::Use::always);
    }
    for (const auto& [tally, range] : network.loose)
      add_row(entries_of(tally), range, Row::Use::lazily);
    for (const Network::Closable& slot : network.closable) add_closing(slot);
    for (const Lock& lock : locks) {
      if (!lock.objective.is_linear()) continue;
      if (aim != nullptr) add_lock(*aim);
      aim = &lock;
    }
    if (aim == nullptr) return;
    for (const auto [option, weight] : aim->objective.weights)
      program.columns[option].cost = weight;
  }

  relaxation::Program program;
  std::vector<Interval> bounds;
  /// The last linear lock is the objective.
  const Lock* aim = nullptr;

 private:
  using Entries = std::vector<relaxation::Entry>;

  std::uint32_t add_column(Interval range) {
    const std::uint32_t column = program.columns.size();
    program.groups.push_back({column, column + 1, false, column});
    program.columns.push_back({{0, 1}, 0, column, column});
    bounds.push_back(range);
    return column;
  }

  void add_row(Entries entries, Interval range, Row::Use use) {
    relaxation::gather(entries);
    program.rows.push_back({std::move(entries), range.lo, range.hi, use});
  }

  [[nodiscard]] Entries entries_of(std::uint32_t tally) const {
    Entries entries;
    for (const std::uint32_t own : network_.program.tallies[tally].plus)
      entries.push_back({own, 1});
    for (const std::uint32_t own : network_.program.tallies[tally].minus)
      entries.push_back({own, -1});
    return entries;
  }

  void add_closing(const Network::Closable& slot) {
    const Interval sizes = network_.flow[slot.arc].range;
    const std::uint32_t open = add_column({sizes.lo > 0 ? 1 : 0, sizes.hi > 0 ? 1 : 0});
    Entries size = entries_of(network_.program.tally_of_slot(slot.slot));
    for (const relaxation::Entry own : size)
      add_row({own, {open, -1}}, at_most(0), Row::Use::lazily);
    size.push_back({open, -slot.least});
    add_row(size, at_least(0), Row::Use::always);
    size.back().coefficient = -sizes.hi;
    add_row(size, at_most(0), Row::Use::always);
  }

  void add_lock(const Lock& lock) {
    Entries entries;
    for (const auto [option, weight] : lock.objective.weights) entries.push_back({option, weight});
    add_row(std::move(entries), at_most(lock.value), Row::Use::always);
  }

  const Network& network_;
};

}  // namespace

LinearProbe::LinearProbe(const Network& network, std::span<const Lock> locks, Selection best,
                         const Stop& stop)
    : network_(network), locks_(locks), stop_(stop), plan_(std::move(best)) {
  const LinearForm form(network, locks);
  if (form.aim != nullptr) most_ = form.aim->value;
  linear_ = std::make_unique<relaxation::Relaxation>(form.program, form.bounds, stop);
  narrow();
}

/// Drops the columns that the reduced costs fix.
void LinearProbe::narrow() {
  if (solve() == Outcome::optimal) {
    const Wide slack = slack_after(Outcome::optimal);
    for (ColumnId column = 0; column < reduced_costs_.size(); ++column) {
      const Value cheaper = reduced_costs_[column] < 0 ? 1 : 0;
      if (linear_->bounds(column).size() > 1 && magnitude(reduced_costs_[column]) > slack)
        linear_->set_bounds(column, {cheaper, cheaper});
    }
  }
  linear_ = linear_->narrowed();
  removed_ = 0;
  column_of_.assign(plan_.size(), std::nullopt);
  for (ColumnId column = 0; column < linear_->program().columns.size(); ++column) {
    if (tag_of(column) < plan_.size()) column_of_[tag_of(column)] = column;
  }
}

LinearProbe::Outcome LinearProbe::solve() {
  constexpr std::uint64_t kWorkBetweenChecks = 10'000'000;
  for (;;) {
    stop_.check();
    const Outcome outcome = linear_->solve(most_, kWorkBetweenChecks, true);
    if (outcome != Outcome::unfinished) return outcome;
  }
}

/// How far the exact bound is below the limit, on the scale of the reduced costs, which it writes.
/// If that is negative, there is no plan within the present bounds.
Wide LinearProbe::slack_after(Outcome outcome) {
  const relaxation::Certificate certificate(linear_->sizes(), linear_->propose(outcome),
                                            outcome != Outcome::infeasible);
  Wide bound = certificate.combine(linear_->program(), reduced_costs_);
  for (ColumnId column = 0; column < reduced_costs_.size(); ++column) {
    const Interval range = linear_->bounds(column);
    bound += reduced_costs_[column] * (reduced_costs_[column] < 0 ? range.hi : range.lo);
  }
  return certificate.scale() * most_ - bound;
}

LinearProbe::Finding LinearProbe::ask(std::uint32_t option, std::size_t nodes) {
  constexpr std::size_t kNarrowAtOneIn = 8;
  if (kNarrowAtOneIn * removed_ > linear_->program().columns.size()) narrow();
  if (plan_[option] == 1) return Finding::usable;
  const std::optional<ColumnId> column = column_of_[option];
  if (!column || linear_->bounds(*column).hi == 0) return Finding::useless;
  nodes_left_ = nodes;
  const Finding finding = descend_with(*column, 1);
  if (finding == Finding::useless) {
    linear_->set_bounds(*column, {0, 0});
    ++removed_;
  }
  return finding;
}

LinearProbe::Finding LinearProbe::descend_with(ColumnId column, Value value) {
  if (nodes_left_ == 0) return Finding::open;
  --nodes_left_;
  linear_->set_bounds(column, {value, value});
  const Finding finding = descend();
  linear_->set_bounds(column, {0, 1});
  return finding;
}

LinearProbe::Finding LinearProbe::descend() {
  const Outcome outcome = solve();
  if (outcome == Outcome::stalled) return Finding::open;
  if (outcome != Outcome::optimal)
    return slack_after(outcome) < 0 ? Finding::useless : Finding::open;
  const std::optional<ColumnId> column = fractional_column();
  if (!column) {
    const Finding finding = read_plan();
    return finding == Finding::open && slack_after(outcome) < 0 ? Finding::useless : finding;
  }
  const Value nearer = std::lround(linear_->value(*column));
  const Finding first = descend_with(*column, nearer);
  if (first == Finding::usable) return first;
  const Finding second = descend_with(*column, 1 - nearer);
  return second == Finding::useless ? first : second;
}

/// The one nearest to a half. Whether a slot is open comes before who is in it.
std::optional<LinearProbe::ColumnId> LinearProbe::fractional_column() const {
  constexpr double kWhole = 1e-6;
  std::optional<ColumnId> chosen;
  double best = 0;
  for (ColumnId column = 0; column < linear_->program().columns.size(); ++column) {
    const double doubt = std::min(linear_->value(column), 1 - linear_->value(column));
    if (doubt < kWhole || linear_->bounds(column).size() == 1) continue;
    const double score = doubt + (tag_of(column) < plan_.size() ? 0 : 1);
    if (score <= best) continue;
    best = score;
    chosen = column;
  }
  return chosen;
}

LinearProbe::Finding LinearProbe::read_plan() {
  Selection plan = plan_;
  for (ColumnId column = 0; column < linear_->program().columns.size(); ++column) {
    const Interval range = linear_->bounds(column);
    if (tag_of(column) < plan.size())
      plan[tag_of(column)] = linear_->value(column) > 0.5 ? range.hi : range.lo;
  }
  if (!network_.admits(plan) || !keeps_all(locks_, network_.program, plan)) return Finding::open;
  plan_ = std::move(plan);
  return Finding::usable;
}

}  // namespace alldiff::rules
