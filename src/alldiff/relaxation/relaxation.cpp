#include "alldiff/relaxation/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "alldiff/relaxation/subtours.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff::relaxation {
namespace {

/// A column of more values is scaled down to about so many.
constexpr double kWidestColumn = 16;

/// Ties stall the simplex method, and assignments are full of them. So costs are raised at random,
/// by so much of a typical one, but so that the bound loses at most this much.
constexpr double kPerturbation = 1e-5;
constexpr double kMostLoss = 0.02;

/// A lazy row is used once it is out by this part of its largest coefficient.
constexpr double kLeastViolation = 1e-4;
constexpr std::size_t kFewestNewRows = 50;

constexpr std::size_t kMostCutEntries = 4'000'000;

/// A power of two, so that scaling by it rounds nothing.
double unit_near(double size) { return size > 0 ? std::ldexp(1.0, std::ilogb(size)) : 1; }

/// Nearly all fit a word, whose conversion is an instruction.
double real(Wide w) {
  return fits_value(w) ? static_cast<double>(static_cast<Value>(w)) : static_cast<double>(w);
}

}  // namespace

Relaxation::Relaxation(const Program& program, std::span<const Interval> bounds, const Stop& stop)
    : Relaxation(
          narrow(program, bounds, std::vector<bool>(program.rows.size(), true), stop).program,
          stop) {
  start_from(cheapest_basis());
}

Relaxation::Relaxation(Program program, const Stop& stop)
    : program_(std::move(program)),
      lookout_(stop),
      values_(program_.columns.size()),
      watchers_(program_.columns.size()) {
  sizes_.update(program_);
  for (const Column& column : program_.columns) {
    lookout_.pass(1);
    bounds_.push_back(column.bounds);
    const double width = real(column.bounds.size());
    scales_.push_back(
        {column.bounds.lo, width > kWidestColumn ? unit_near(width / kWidestColumn) : 1});
  }
  choose_costs();
  for (std::uint32_t row = 0; row < program_.rows.size(); ++row) {
    watch(row);
    work_ += 25 * program_.rows[row].entries.size();
  }
  work_ += 100 * (program_.columns.size() + program_.rows.size());
}

/// Each choice's cheapest column costs nothing, and a typical cost is 1.
void Relaxation::choose_costs() {
  Wide offset = program_.constant;
  double exponents = 0;
  double priced = 0;
  for (const Group& group : program_.groups) {
    const auto own = std::span(program_.columns).subspan(group.first, group.end - group.first);
    const Wide least = group.is_choice ? std::ranges::min(own, {}, &Column::cost).cost : 0;
    offset += group.is_choice ? least : own[0].cost * own[0].bounds.lo;
    double smallest = HUGE_VAL;
    for (const Column& column : own) {
      costs_.push_back(real(column.cost - least) * scales_[costs_.size()].unit);
      if (costs_.back() != 0) smallest = std::min(smallest, std::abs(costs_.back()));
    }
    if (smallest == HUGE_VAL) continue;
    exponents += std::ilogb(smallest);
    ++priced;
  }
  offset_ = real(offset);
  cost_unit_ = std::ldexp(1.0, static_cast<int>(exponents / std::max(priced, 1.0)));
  const double groups = static_cast<double>(program_.groups.size()) + 1;
  if (priced == 0) price_budgets();
  perturbation_ = std::min(kPerturbation, kMostLoss / cost_unit_ / groups);
  for (ColumnId c = 0; c < costs_.size(); ++c) {
    const double share = 0x1p-64 * static_cast<double>(Random(program_.columns[c].tag).next());
    const double width = std::max(1.0, scaled(c).hi);
    costs_[c] = costs_[c] / cost_unit_ + perturbation_ * share / width;
  }
  perturbation_ = priced == 0 ? HUGE_VAL : perturbation_ * groups;
}

/// With no objective, the solution to round is one that leaves most of its budgets unspent.
void Relaxation::price_budgets() {
  for (const Row& row : program_.rows) {
    double largest = 0;
    for (Entry entry : row.entries)
      largest = std::max(largest, std::abs(real(entry.coefficient)) * scales_[entry.column].unit);
    if (row.use != Row::Use::lazily || row.lo == row.hi || largest <= 1) continue;
    for (const auto& [column, coefficient] : row.entries)
      costs_[column] += real(coefficient) * scales_[column].unit / largest;
  }
}

void Relaxation::watch(std::uint32_t row) {
  const Row& own = program_.rows[row];
  lookout_.pass(own.entries.size());
  is_used_.resize(program_.rows.size());
  if (own.use != Row::Use::lazily) return;
  double largest = 0;
  for (const auto& [column, coefficient] : own.entries) {
    watchers_[column].push_back({static_cast<std::uint32_t>(watched_.size()), real(coefficient)});
    largest = std::max(largest, std::abs(real(coefficient)) * scales_[column].unit);
  }
  watched_.push_back({row, real(own.lo), real(own.hi), kLeastViolation * std::max(largest, 1.0)});
}

Relaxation::Basis Relaxation::cheapest_basis() const {
  Basis basis{
      std::vector<bool>(costs_.size()), std::vector<bool>(program_.groups.size(), true), {}};
  for (const Group& group : program_.groups) {
    const auto cheapest =
        std::min_element(costs_.begin() + group.first, costs_.begin() + group.end);
    basis.columns[cheapest - costs_.begin()] = group.is_choice;
  }
  for (const Row& row : program_.rows)
    basis.rows.push_back(row.use == Row::Use::always ? Basis::Row::loose : Basis::Row::unused);
  return basis;
}

/// Less the rows that are loose and need not be used.
Relaxation::Basis Relaxation::current_basis() const {
  Basis basis{{}, {}, std::vector(program_.rows.size(), Basis::Row::unused)};
  for (ColumnId c = 0; c < costs_.size(); ++c) basis.columns.push_back(simplex_.is_basic(c));
  std::uint32_t next = 0;
  for (const Group& group : program_.groups)
    basis.choices.push_back(group.is_choice && simplex_.is_tight(next++));
  for (const Used& used : used_) {
    basis.rows[used.row] = simplex_.is_tight(next++)                         ? Basis::Row::tight
                           : program_.rows[used.row].use == Row::Use::always ? Basis::Row::loose
                                                                             : Basis::Row::unused;
  }
  return basis;
}

void Relaxation::start_from(const Basis& basis) {
  work_ += simplex_.work() + 50 * costs_.size();
  simplex_ = {};
  for (ColumnId c = 0; c < costs_.size(); ++c) {
    lookout_.pass(1);
    simplex_.add_column(costs_[c], scaled(c));
    if (basis.columns[c]) simplex_.prefer(c);
  }
  for (std::size_t g = 0; g < program_.groups.size(); ++g) {
    const Group& group = program_.groups[g];
    if (!group.is_choice) continue;
    Nonzeros ones;
    for (ColumnId c = group.first; c < group.end; ++c) ones.push_back({c, 1});
    simplex_.add_row(std::move(ones), {1, 1}, basis.choices[g]);
  }
  choice_count_ = static_cast<std::uint32_t>(simplex_.row_count());
  used_.clear();
  is_used_.assign(program_.rows.size(), false);
  for (std::uint32_t row = 0; row < program_.rows.size(); ++row) {
    if (basis.rows[row] != Basis::Row::unused) use(row, basis.rows[row] == Basis::Row::tight);
  }
  // It grows, or a tie could drop and use the same rows for ever.
  most_used_ = std::max(most_used_ + 1, used_.size() + simplex_.row_count() / 4 + kFewestNewRows);
}

std::unique_ptr<Relaxation> Relaxation::narrowed() const {
  const Basis old = current_basis();
  std::vector<bool> kept;
  for (std::size_t row = 0; row < old.rows.size(); ++row)
    kept.push_back(program_.rows[row].use != Row::Use::once || old.rows[row] != Basis::Row::unused);
  Narrowed next = narrow(program_, bounds_, kept, lookout_.stop());

  Basis basis{std::vector<bool>(next.program.columns.size()),
              std::vector<bool>(next.program.groups.size()),
              std::vector<Basis::Row>(next.program.rows.size())};
  for (ColumnId c = 0; c < next.columns.size(); ++c) {
    if (next.columns[c] == Narrowed::kDropped) continue;
    basis.columns[next.columns[c]] = old.columns[c];
    basis.choices[next.program.columns[next.columns[c]].group] =
        old.choices[program_.columns[c].group];
  }
  for (std::size_t row = 0; row < next.rows.size(); ++row) {
    if (next.rows[row] != Narrowed::kDropped) basis.rows[next.rows[row]] = old.rows[row];
  }
  std::unique_ptr<Relaxation> result(new Relaxation(std::move(next.program), lookout_.stop()));
  result->start_from(basis);
  result->work_ += 4 * costs_.size();
  return result;
}

void Relaxation::use(std::uint32_t row, bool tight) {
  const Row& own = program_.rows[row];
  lookout_.pass(own.entries.size());
  Nonzeros entries;
  entries.reserve(own.entries.size() + 1);
  Wide origin = 0;
  double largest = 0;
  for (const auto& [column, coefficient] : own.entries) {
    entries.push_back({column, real(coefficient) * scales_[column].unit});
    origin += Wide{coefficient} * scales_[column].origin;
    largest = std::max(largest, std::abs(entries.back().value));
  }
  const double unit = unit_near(largest);
  for (Nonzero& entry : entries) entry.value /= unit;
  simplex_.add_row(std::move(entries), {real(own.lo - origin) / unit, real(own.hi - origin) / unit},
                   tight);
  used_.push_back({row, unit});
  is_used_[row] = true;
}

Simplex::Range Relaxation::scaled(ColumnId column) const {
  const auto [origin, unit] = scales_[column];
  return {real(Wide{bounds_[column].lo} - origin) / unit,
          real(Wide{bounds_[column].hi} - origin) / unit};
}

void Relaxation::set_bounds(ColumnId column, Interval bounds) {
  bounds_[column] = bounds;
  simplex_.set_bounds(column, scaled(column));
  work_ += 10;
}

bool Relaxation::add_cut(Row row) {
  if (!tighten(program_, row)) return false;
  cut_entries_ += row.entries.size();
  work_ += 30 * row.entries.size();
  program_.rows.push_back(std::move(row));
  sizes_.update(program_);
  watch(static_cast<std::uint32_t>(program_.rows.size() - 1));
  return true;
}

bool Relaxation::crowded() const { return cut_entries_ > kMostCutEntries; }

Relaxation::Outcome Relaxation::solve(Wide most, std::uint64_t budget, bool cutting) {
  // Far enough above the limit that the exact bound, with the true costs, is above it too.
  constexpr double kMargin = 1e-3;
  const double room = real(most) - offset_;
  const double cutoff = (room + kMargin + 1e-9 * std::abs(room)) / cost_unit_ + perturbation_;
  const std::uint64_t deadline = work() + budget;
  while (true) {
    const Outcome outcome = simplex_.solve(cutoff, deadline - std::min(deadline, work_));
    if (outcome == Outcome::infeasible || outcome == Outcome::cut_off) return outcome;
    read_values();
    if (outcome != Outcome::optimal || !cutting) return outcome;
    const bool is_crowded = used_.size() > most_used_;
    if (is_crowded) start_from(current_basis());
    if (!use_violated_rows() && !cut_subtours() && !is_crowded) return outcome;
  }
}

void Relaxation::read_values() {
  for (ColumnId c = 0; c < values_.size(); ++c)
    values_[c] = static_cast<double>(scales_[c].origin) + scales_[c].unit * simplex_.value(c);
  work_ += values_.size();
}

bool Relaxation::use_violated_rows() {
  if (watched_.empty()) return false;
  sums_.assign(watched_.size(), 0);
  for (ColumnId c = 0; c < values_.size(); ++c) {
    if (values_[c] == 0) continue;
    for (const auto& [place, coefficient] : watchers_[c]) sums_[place] += coefficient * values_[c];
    work_ += 2 * watchers_[c].size();
  }
  work_ += values_.size() + 2 * watched_.size();
  std::vector<std::pair<double, std::uint32_t>> violated;
  for (std::size_t k = 0; k < watched_.size(); ++k) {
    const Watched& own = watched_[k];
    const double violation = std::max(own.lo - sums_[k], sums_[k] - own.hi);
    if (violation > own.tolerance && !is_used_[own.row])
      violated.emplace_back(-violation / own.tolerance, own.row);
  }
  std::sort(violated.begin(), violated.end());
  violated.resize(std::min(violated.size(), kFewestNewRows + simplex_.row_count() / 2));
  for (const auto& [violation, row] : violated) use(row, false);
  return !violated.empty();
}

bool Relaxation::cut_subtours() {
  const std::size_t before = used_.size();
  for (const Tour& tour : program_.tours) {
    for (Row& row : find_subtours(tour, values_, work_, lookout_)) {
      double sum = 0;
      for (const auto& [column, coefficient] : row.entries)
        sum += real(coefficient) * values_[column];
      if (sum > real(row.hi) + kLeastViolation && add_cut(std::move(row)))
        use(static_cast<std::uint32_t>(program_.rows.size() - 1), false);
    }
  }
  return used_.size() > before;
}

std::vector<Proposal> Relaxation::propose(Outcome outcome) const {
  std::vector<Proposal> proposals;
  for (std::uint32_t k = 0; k < used_.size(); ++k) {
    const double multiplier = outcome == Outcome::infeasible
                                  ? simplex_.ray(choice_count_ + k)
                                  : simplex_.dual(choice_count_ + k) * cost_unit_;
    if (multiplier != 0) proposals.push_back({used_[k].row, multiplier / used_[k].unit});
  }
  return proposals;
}

void Relaxation::mark(Bookmark& bookmark) const {
  bookmark.simplex = simplex_.state();
  bookmark.bounds = bounds_;
  bookmark.values = values_;
}

void Relaxation::return_to(const Bookmark& bookmark) {
  simplex_.restore(bookmark.simplex);
  bounds_ = bookmark.bounds;
  values_ = bookmark.values;
  work_ += 4 * values_.size() + 20 * simplex_.row_count();
}

}  // namespace alldiff::relaxation
