// Chooses the constraints that the moves keep true.

#include <algorithm>
#include <numeric>

#include "alldiff/search/moves/draft.hpp"
#include "alldiff/search/moves/gauges.hpp"

namespace alldiff::search::moves {
namespace {

/// A loop has a matrix of its arcs.
constexpr std::size_t kMostLoopNodes = 2048;

class HomeChooser {
 public:
  explicit HomeChooser(Draft& draft) : d_(draft), is_taken_(draft.graph.cells.size()) {
    d_.apart.resize(is_taken_.size());
  }

  void run() {
    d_.presolved.for_each_constraint([this](const model::Constraint& constraint) {
      if (const auto* c = std::get_if<model::Inverse>(&constraint)) inverses_.push_back(c);
    });
    d_.presolved.for_each_constraint([this](const model::Constraint& constraint) {
      if (const auto* c = std::get_if<model::Circuit>(&constraint)) offer(*c);
    });
    for (const model::Inverse* c : inverses_) {
      if (!d_.settled.contains(c)) offer(*c);
    }
    d_.presolved.for_each_constraint([this](const model::Constraint& constraint) {
      std::visit([this](const auto& c) { consider(c); }, constraint);
    });
    for (const model::JointCount& counts : d_.presolved.joint_counts) {
      model::Cardinality limits{counts.terms, counts.values, {}};
      for (model::Term total : counts.totals) limits.limits.push_back(d_.presolved.hull(total));
      add_candidate(d_.tally(limits), nullptr);
    }
    std::stable_sort(candidates_.begin(), candidates_.end(),
                     [](const Candidate& a, const Candidate& b) { return a.slack < b.slack; });
    for (Candidate& candidate : candidates_) {
      if (!take(candidate.tally.terms)) continue;
      d_.settled.insert(candidate.constraint);
      add_home({std::move(candidate.tally)});
    }
    d_.apart.resize(d_.graph.cells.size());
  }

 private:
  struct Candidate {
    Tally tally;
    const void* constraint;  // if the tally says all of it
    double slack;
  };

  void consider(const auto& /*constraint*/) {}
  void consider(const model::AllDifferent& c) {
    if (are_free(c.terms)) add_candidate(d_.tally(c), &c);
  }
  void consider(const model::Cardinality& c) {
    if (are_free(c.terms)) add_candidate(d_.tally(c), &c);
  }
  void consider(const model::WeightedAllDifferent& c) {
    add_candidate(d_.tally(model::AllDifferent{c.terms}), nullptr);
  }
  void consider(const model::SymmetricAllDifferent& c) {
    add_candidate(d_.tally(model::AllDifferent{c.terms}), nullptr);
  }

  /// The slack is the room for each term, and a little more where seats are shared.
  void add_candidate(Tally tally, const void* constraint) {
    if (tally.limits.empty() || tally.terms.empty()) return;
    const auto terms = static_cast<double>(tally.terms.size());
    double room = 0;
    for (Tally::Limit limit : tally.limits)
      room += std::min<double>(limit.most, terms) * (limit.most > 1 ? 1.01 : 1);
    candidates_.push_back({std::move(tally), constraint, room / terms});
  }

  [[nodiscard]] bool is_free(Operand x) const {
    return x.cell == 0 || (d_.is_decision(x.cell) && !is_taken_[x.cell]);
  }
  [[nodiscard]] bool are_free(const model::Terms& terms) const {
    return std::ranges::all_of(terms,
                               [this](model::Term term) { return is_free(d_.operand(term)); });
  }

  /// Takes the cells of all the terms, if they are free and distinct.
  bool take(const Operands& terms) {
    std::size_t k = 0;
    for (; k < terms.size() && is_free(terms[k]); ++k) is_taken_[terms[k].cell] = true;
    if (k == terms.size()) return true;
    while (k-- > 0) is_taken_[terms[k].cell] = false;
    return false;
  }

  void mark_apart(const Operands& terms) {
    d_.apart.resize(d_.graph.cells.size());
    for (Operand x : terms) d_.apart[x.cell] = {groups_, x};
    ++groups_;
  }

  void add_home(Home home) {
    if (std::ranges::all_of(home.tally.limits, [](Tally::Limit limit) { return limit.most <= 1; }))
      mark_apart(home.tally.terms);
    d_.layout.homes.push_back(std::move(home));
  }

  void offer(const model::Circuit& c) {
    Loop loop{d_.operands(c.successors), c.partial};
    const std::size_t size = loop.successors.size();
    if (size < 3 || size > kMostLoopNodes || !take(loop.successors)) return;
    for (const model::Inverse* inverse : inverses_) {
      Operands own = d_.operands(inverse->forward);
      Operands other = d_.operands(inverse->backward);
      if (other == loop.successors) own.swap(other);
      if (own != loop.successors || other.size() != size || !take(other)) continue;
      loop.predecessors = std::move(other);
      d_.settled.insert(inverse);
      break;
    }
    let_stray(loop.successors, c.partial);
    let_stray(loop.predecessors, c.partial);
    d_.settled.insert(&c);
    d_.layout.loops.push_back(std::move(loop));
  }

  /// Any tour is a state, and an arc that the domains lack is a violation.
  void let_stray(Operands& neighbours, bool partial) {
    const Value size = std::ssize(neighbours);
    for (Value node = 0; node < size; ++node) {
      Operand& x = neighbours[node];
      if (x.cell == 0) x = d_.graph.add_cell({x.offset, x.offset});
      Cell& cell = d_.graph.cells[x.cell];
      cell.range = {std::min(x.solve(0), x.solve(size - 1)),
                    std::max(x.solve(0), x.solve(size - 1))};
      cell.values.keep(cell.range);
      if (cell.values.size() + (partial || cell.allows(x.solve(node)) ? 0 : 1) < size)
        d_.graph.gauges.push_back(outside_gauge({x.cell}, cell.values));
    }
    mark_apart(neighbours);
  }

  /// Each side is a home, with the other as its partners.
  void offer(const model::Inverse& c) {
    Operands all = d_.operands(c.forward);
    for (model::Term term : c.backward) all.push_back(d_.operand(term));
    std::array sides{side_of(c.forward, c.backward), side_of(c.backward, c.forward)};
    if (!sides[0] || !sides[1] || !take(all)) return;
    d_.settled.insert(&c);
    for (std::optional<Home>& side : sides) add_home(std::move(*side));
  }

  [[nodiscard]] std::optional<Home> side_of(const model::Terms& own, const model::Terms& other) {
    Home home{d_.tally(model::AllDifferent{own})};
    const Tally& tally = home.tally;
    if (tally.terms.empty() || tally.limits.empty() || own.size() != other.size() ||
        tally.first < 0 || tally.first + std::ssize(tally.limits) > std::ssize(other)) {
      return std::nullopt;
    }
    for (Value k = 0; k < std::ssize(tally.limits); ++k)
      home.partners.push_back(d_.operand(other[tally.first + k]));
    for (Value i = 0; i < std::ssize(own); ++i) {
      if (d_.operand(own[i]).cell != 0) home.labels.push_back(i);
    }
    return home;
  }

  Draft& d_;
  std::vector<bool> is_taken_;  // by cell
  std::vector<Candidate> candidates_;
  std::vector<const model::Inverse*> inverses_;
  Index groups_ = 0;
};

}  // namespace

void choose_homes(Draft& draft) { HomeChooser(draft).run(); }

}  // namespace alldiff::search::moves
