// The clauses, the sums of Booleans and what atoms of one variable say of each other form a network
// of constraints "at most k of these literals". Unit propagation in it, from nothing and then from
// each literal in turn, fixes and equates Booleans.

#include <algorithm>

#include "alldiff/graph/components/tarjan.hpp"
#include "alldiff/presolve/booleans.hpp"
#include "alldiff/presolve/presolve.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff::model {
namespace {

/// Probes may visit this many literals: a few milliseconds' worth, or less if the network is small.
constexpr std::size_t kMostProbingSteps = 1 << 19;
constexpr std::size_t kProbingStepsPerLiteral = 64;

class Network {
 public:
  explicit Network(const Presolved& presolved) : is_true_(2 * presolved.images.size()) {
    Line line;
    presolved.for_each_constraint([&](const Constraint& constraint) {
      if (read_line(presolved, constraint, line)) {
        add(line);
      } else if (const auto* c = std::get_if<Clause>(&constraint)) {
        add(presolved, *c);
      }
    });
    relate(find_sorted_names(presolved));
    consequences_.build(is_true_.size(), [this](auto put) {
      for (const auto& [a, b] : exclusions_) {
        put(a, negation(b));
        put(b, negation(a));
      }
    });
    presolved.check_stop();
    quotas_of_.build(is_true_.size(), [this](auto put) {
      for (std::uint32_t k = 0; k < quotas_.size(); ++k) {
        for (Literal literal : members(quotas_[k])) put(literal, k);
      }
    });
  }

  [[nodiscard]] std::size_t size() const { return 2 * exclusions_.size() + members_.size(); }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  /// By the constraints of two literals.
  [[nodiscard]] std::span<const Literal> consequences(Literal literal) const {
    return consequences_[literal];
  }
  [[nodiscard]] bool is_open(Literal literal) const {
    return !is_true_[literal] && !is_true_[negation(literal)];
  }
  [[nodiscard]] bool is_true(Literal literal) const { return is_true_[literal]; }
  /// The true literals, in the order in which they became so.
  [[nodiscard]] const std::vector<Literal>& trail() const { return trail_; }

  // Each of these two is false on a contradiction.

  [[nodiscard]] bool start() {
    return !contradictory_ && std::ranges::all_of(units_, [this](Literal l) { return assume(l); });
  }

  [[nodiscard]] bool assume(Literal assumed) {
    bool consistent = set(assumed);
    while (consistent && counted_ < trail_.size()) {
      const Literal literal = trail_[counted_++];
      for (std::uint32_t k : quotas_of_[literal]) {
        consistent &= --quotas_[k].room >= 0;
        ++steps_;
        if (quotas_[k].room == 0 && consistent) close(quotas_[k]);
      }
      for (Literal consequence : consequences_[literal]) consistent &= set(consequence);
    }
    return consistent;
  }

  void undo_to(std::size_t length) {
    for (; counted_ > length; --counted_) {
      for (std::uint32_t k : quotas_of_[trail_[counted_ - 1]]) ++quotas_[k].room;
    }
    for (; trail_.size() > length; trail_.pop_back()) is_true_[trail_.back()] = false;
  }

 private:
  /// At most `room` more of its members may become true.
  struct Quota {
    std::size_t first, count;
    Value room;
  };

  [[nodiscard]] std::span<const Literal> members(const Quota& quota) const {
    return std::span(members_).subspan(quota.first, quota.count);
  }

  void add_at_most(std::span<const Literal> literals, Value most) {
    if (most >= std::ssize(literals)) return;
    if (most < 0) {
      contradictory_ = true;
    } else if (most == 0) {
      for (Literal literal : literals) units_.push_back(negation(literal));
    } else if (literals.size() == 2) {
      exclusions_.emplace_back(literals[0], literals[1]);
    } else {
      quotas_.push_back({members_.size(), literals.size(), most});
      members_.insert(members_.end(), literals.begin(), literals.end());
    }
  }

  void add_implication(Literal a, Literal b) { exclusions_.emplace_back(a, negation(b)); }

  void add(Line& line) {
    add_at_most(line.cells, line.limits.hi);
    line.flip();
    add_at_most(line.cells, line.limits.hi);
  }

  /// A clause that is satisfied, or whose condition is not known to hold.
  void add(const Presolved& presolved, const Clause& c) {
    const std::optional<Literal> condition = literal_of(presolved, c.condition.literal);
    const bool denied = c.condition.reified && presolved.fixed_value(c.condition.literal) == 0;
    bool satisfied = false;
    scratch_.clear();
    for (Term term : c.literals) {
      const std::optional<Literal> literal = literal_of(presolved, term);
      if (literal) scratch_.push_back(negation(*literal));
      if (literal && denied) units_.push_back(negation(*literal));
      if (literal && condition && c.condition.reified) add_implication(*literal, *condition);
      if (!literal && !presolved.fixed_value(term)) return;
      satisfied |= presolved.fixed_value(term) == 1;
    }
    contradictory_ |= satisfied && denied;
    if (!condition) return;
    if (satisfied && c.condition.reified) units_.push_back(*condition);
    scratch_.push_back(*condition);
    if (!satisfied) add_at_most(scratch_, std::ssize(scratch_) - 1);
  }

  /// A variable has one value, which lies between the nearest bounds, and a bound implies the last.
  void relate(std::span<const Name> names) {
    for (std::size_t end = 0; end < names.size();) {
      const Term variable = names[end].term;
      std::optional<Literal> bound;
      std::size_t first_above_bound = 0;
      scratch_.clear();
      for (std::optional<Value> listed; end < names.size() && names[end].term == variable; ++end) {
        const Name& name = names[end];
        if (bound) add_implication(name.literal, *bound);
        if (!name.is_bound) {
          if (std::exchange(listed, name.value) != name.value) scratch_.push_back(name.literal);
          continue;
        }
        bound = name.literal;
        for (; first_above_bound < scratch_.size(); ++first_above_bound)
          add_implication(name.literal, negation(scratch_[first_above_bound]));
      }
      add_at_most(scratch_, 1);
    }
  }

  bool set(Literal literal) {
    ++steps_;
    if (is_open(literal)) {
      is_true_[literal] = true;
      trail_.push_back(literal);
    }
    return is_true_[literal];
  }

  /// Members that are true but not yet counted will overfill it in their turn.
  void close(const Quota& quota) {
    for (Literal literal : members(quota)) set(negation(literal));
  }

  std::vector<std::pair<Literal, Literal>> exclusions_;
  std::vector<Quota> quotas_;
  std::vector<Literal> members_, units_, scratch_;
  bool contradictory_ = false;
  Groups<Literal> consequences_;
  Groups<std::uint32_t> quotas_of_;

  std::vector<bool> is_true_;
  std::vector<Literal> trail_;
  std::size_t counted_ = 0;  // the literals of the trail that the quotas know of
  std::size_t steps_ = 0;
};

class Prober {
 public:
  explicit Prober(Presolved& presolved)
      : p_(presolved), network_(presolved), literals_(2 * presolved.images.size()) {}

  void run() {
    if (!network_.start()) return refute();
    p_.findings.propagated += network_.trail().size();
    if (network_.size() > 0 && !(equate_cycles() && probe_all())) return refute();
    for (Literal literal : network_.trail()) p_.restrict(term_of(p_, literal), Domain{1});
  }

 private:
  void refute() { p_.unsatisfiable = true; }

  void equate(Literal a, Literal b) {
    p_.added.emplace_back(equation(term_of(p_, a), term_of(p_, b)));
    equated_[b / 2] = true;
    ++p_.findings.equivalent;
  }

  /// The literals of a strongly connected component of implications are equal.
  bool equate_cycles() {
    constexpr Literal kNone = ~Literal{0};
    p_.check_stop();
    Tarjan tarjan;
    tarjan.find_components(literals_, [this](Literal l) { return network_.consequences(l); });
    std::vector<Literal> leaders(literals_, kNone);
    for (Literal literal = 0; literal < literals_; ++literal) {
      if (tarjan.same_component(literal, negation(literal))) return false;
      Literal& leader = leaders[tarjan.component(literal)];
      if (leader == kNone) {
        leader = literal;
      } else if (literal % 2 == 0 && network_.is_open(literal)) {
        equate(leader, literal);
      }
    }
    return true;
  }

  bool probe_all() {
    const std::size_t last_step =
        network_.steps() + std::min(kMostProbingSteps, kProbingStepsPerLiteral * network_.size());
    p_.check_stop();
    for (Literal literal = 0; literal < literals_ && network_.steps() < last_step; literal += 2) {
      if (network_.is_open(literal) && !equated_[literal / 2] && !probe(literal)) return false;
    }
    return true;
  }

  /// What follows from both the literal and its negation is true. What follows from one, while its
  /// negation follows from the other, is equal to it.
  bool probe(Literal literal) {
    const std::vector<Literal>& trail = network_.trail();
    const std::size_t root = trail.size();
    const bool possible = network_.assume(literal);
    implied_.assign(trail.begin() + static_cast<std::ptrdiff_t>(root) + 1, trail.end());
    network_.undo_to(root);
    if (!possible) {
      implied_ = {negation(literal)};
    } else if (!network_.assume(negation(literal))) {
      implied_ = {literal};
    } else {
      for (Literal other : implied_) {
        if (network_.is_true(negation(other)) && !equated_[other / 2]) equate(literal, other);
      }
      std::erase_if(implied_, [this](Literal other) { return !network_.is_true(other); });
    }
    network_.undo_to(root);
    p_.findings.probed += implied_.size();
    return std::ranges::all_of(implied_, [this](Literal l) { return network_.assume(l); });
  }

  Presolved& p_;
  Network network_;
  Literal literals_;
  std::vector<bool> equated_ = std::vector<bool>(literals_ / 2);  // by variable
  std::vector<Literal> implied_;
};

}  // namespace

void probe_booleans(Presolved& presolved) { Prober(presolved).run(); }

}  // namespace alldiff::model
