#include "alldiff/search/moves/evaluator.hpp"

#include <algorithm>

namespace alldiff::search::moves {
namespace {

constexpr std::uint64_t kTicksPerWrite = 3;
constexpr std::uint64_t kTicksPerNode = 4;

/// How far a total is from standing in the relation to 0.
Value distance(model::Relation relation, Value total) {
  if (relation == model::Relation::not_equal) return total == 0 ? 1 : 0;
  return relation == model::Relation::equal ? magnitude(total) : std::max<Value>(total, 0);
}

/// The mean magnitude of the coefficients. Throws Unfit if the total could be too large.
float mean_coefficient(const Graph& graph, const Sum& sum) {
  Wide reach = magnitude(Wide{sum.constant});
  double all = 0;
  for (const Addend& addend : sum.addends) {
    const Interval range = addend.atom ? Interval{0, 1} : graph.cells[addend.cell].range;
    const Wide size = magnitude(Wide{addend.coefficient});
    if ((reach += size * std::max({Value{1}, -range.lo, range.hi})) > kLargest) break;
    all += static_cast<double>(size);
  }
  if (reach > kLargest) throw Unfit{};
  return all == 0 ? 1 : static_cast<float>(all / static_cast<double>(sum.addends.size()));
}

}  // namespace

Evaluator::Evaluator(const Graph& graph, CellId cap)
    : graph_(graph), cap_(cap), writers_(graph.cells.size(), kNone) {
  for (const Sum& sum : graph.sums) {
    const float mean = mean_coefficient(graph, sum);
    const bool is_graded =
        sum.use != Sum::Use::tests_it && sum.relation != model::Relation::not_equal;
    const float unit = is_graded ? std::min(1.F, static_cast<float>(sum.divisor) / mean) : 1;
    nodes_.push_back({.sum = &sum, .weight = unit, .unit = unit});
  }
  for (const std::unique_ptr<Gauge>& gauge : graph.gauges) nodes_.push_back({.gauge = gauge.get()});
  for (const Tally& tally : graph.tallies) {
    first_slots_.push_back(static_cast<Index>(slots_.size()));
    for (const auto& [least, most] : tally.limits) slots_.push_back({0, least, most, 1});
    for (Operand term : tally.terms) term_cells_.push_back(term.cell);
  }
  index_uses();
  assign_levels();
}

std::optional<Operand> Evaluator::result_of(const Node& node) {
  if (node.gauge != nullptr) return node.gauge->result;
  return node.sum->use == Sum::Use::requires_it ? std::nullopt : std::optional(node.sum->term);
}

template <class Visit>
void Evaluator::for_each_input(const Node& node, Visit visit) const {
  if (node.gauge != nullptr) {
    for (Operand input : node.gauge->inputs) visit(Addend{input.cell, 0});
    return;
  }
  for (const Addend& addend : node.sum->addends) visit(addend);
  if (node.sum->use == Sum::Use::requires_it) visit(Addend{node.sum->term.cell, 0});
}

void Evaluator::index_uses() {
  const std::size_t cells = graph_.cells.size();
  std::vector<std::pair<CellId, AtomUse>> atoms;
  for (Index n = 0; n < nodes_.size(); ++n) {
    if (const std::optional<Operand> result = result_of(nodes_[n])) writers_[result->cell] = n;
    for_each_input(nodes_[n], [&](const Addend& a) {
      if (a.atom) atoms.push_back({a.cell, {*a.atom, {n, a.coefficient}}});
    });
  }
  std::stable_sort(atoms.begin(), atoms.end(),
                   [](const auto& a, const auto& b) { return a.second.atom < b.second.atom; });
  atom_uses_.build(cells, [&](auto put) {
    for (const auto& [cell, use] : atoms) put(cell, use);
  });
  node_uses_.build(cells, [&](auto put) {
    for (Index n = 0; n < nodes_.size(); ++n) {
      for_each_input(nodes_[n], [&](const Addend& a) {
        if (!a.atom) put(a.cell, NodeUse{n, a.coefficient});
      });
    }
  });
  tally_uses_.build(cells, [&](auto put) {
    Index number = 0;
    for (std::size_t t = 0; t < graph_.tallies.size(); ++t) {
      const Tally& tally = graph_.tallies[t];
      for (Operand x : tally.terms)
        put(x.cell, TallyUse{number++, x.sign, x.offset - tally.first + first_slots_[t]});
    }
  });
}

void Evaluator::assign_levels() {
  std::vector<Index> waits(nodes_.size());
  for (Index n = 0; n < nodes_.size(); ++n) {
    for_each_input(nodes_[n], [&](const Addend& a) { waits[n] += is_computed(a.cell) ? 1 : 0; });
    if (waits[n] == 0) order_.push_back(n);
  }
  for (std::size_t k = 0; k < order_.size(); ++k) {
    Node& node = nodes_[order_[k]];
    const std::optional<Operand> result = result_of(node);
    node.level = result ? node.level + 1 : 0;
    if (!result) continue;
    queues_.resize(std::max<std::size_t>(queues_.size(), node.level + 1), kNone);
    const auto release = [&](Index reader) {
      nodes_[reader].level = std::max(nodes_[reader].level, node.level);
      if (--waits[reader] == 0) order_.push_back(reader);
    };
    for (NodeUse use : node_uses_[result->cell]) release(use.node);
    for (AtomUse use : atom_uses_[result->cell]) release(use.use.node);
  }
  if (order_.size() < nodes_.size()) throw Unfit{};
}

bool Evaluator::is_read(CellId cell) const {
  return !node_uses_[cell].empty() || !atom_uses_[cell].empty() || !tally_uses_[cell].empty();
}

void Evaluator::reset(Values values) {
  values_.assign(values.begin(), values.end());
  for (Index n : order_) {
    Node& node = nodes_[n];
    node.total = node.sum != nullptr ? node.sum->constant : 0;
    for_each_input(node, [&](const Addend& a) {
      node.total += a.coefficient * (a.atom ? Value{values_[a.cell] == *a.atom} : values_[a.cell]);
      ++ticks_;
    });
    Gauge::Reading reading =
        node.sum != nullptr ? read(*node.sum, node.total) : node.gauge->read(values_);
    if (const std::optional<Operand> result = result_of(node))
      values_[result->cell] = fit(*result, reading);
    node.degree = reading.degree;
  }
  kept_ = values_;
  holders_.reset(slots_.size(), term_cells_.size());
  for (Slot& slot : slots_) slot.load = 0;
  for (CellId cell = 0; cell < values_.size(); ++cell) {
    for (TallyUse use : tally_uses_[cell]) {
      ++slots_[use.at(values_[cell])].load;
      holders_.enter(use.at(values_[cell]), use.term);
    }
  }
  violated_.clear();
  places_.assign(nodes_.size() + slots_.size(), kNone);
  penalty_ = 0;
  for (Check check = 0; check < places_.size(); ++check) {
    list(check, degree(check) > 0);
    penalty_ += weight(check) * static_cast<double>(degree(check));
  }
  ticks_ += values_.size() + places_.size();
}

inline Gauge::Reading Evaluator::read(const Sum& sum, Value total) const {
  switch (sum.use) {
    case Sum::Use::requires_it: {
      const Value gap = distance(sum.relation, total);
      return {0, sum.term.in(values_) == 1 ? gap : Value{sum.reified && gap == 0}};
    }
    case Sum::Use::tests_it:
      return {Value{distance(sum.relation, total) == 0}, 0};
    case Sum::Use::divides:
      if (sum.divisor == 1) return {total, 0};
      return {total / sum.divisor, Value{total % sum.divisor != 0}};
    default:
      return {std::max(ceil_div(total, sum.divisor), graph_.range(sum.term).lo), 0};
  }
}

/// The value for a result's cell. What it lacks is added to the degree.
inline Value Evaluator::fit(Operand result, Gauge::Reading& reading) const {
  const Cell& cell = graph_.cells[result.cell];
  const Value wanted = result.solve(reading.value);
  const Value held = std::clamp(wanted, cell.range.lo, cell.range.hi);
  reading.degree += magnitude(wanted - held);
  if (cell.values.has_holes() && !cell.values.contains(held)) ++reading.degree;
  return held;
}

inline void Evaluator::add(NodeUse use, Value times) {
  Node& node = nodes_[use.node];
  if (!node.touched) {
    node.touched = true;
    touched_.push_back({use.node, node.total, node.degree});
    if (node.level > 0) {
      node.next = std::exchange(queues_[node.level], use.node);
      lowest_ = queued_++ == 0 ? node.level : std::min(lowest_, node.level);
    }
  }
  node.total += use.coefficient * times;
}

void Evaluator::add_atoms(std::span<const AtomUse> uses, Value atom, Value times) {
  const auto is_less = [atom](const AtomUse& use) { return use.atom < atom; };
  for (auto next = std::partition_point(uses.begin(), uses.end(), is_less);
       next != uses.end() && next->atom == atom; ++next) {
    add(next->use, times);
  }
  ticks_ += kTicksPerNode;
}

inline void Evaluator::write(CellId cell, Value value) {
  const Value old = std::exchange(values_[cell], value);
  if (old == value) return;
  written_.push_back({cell, value});
  for (NodeUse use : node_uses_[cell]) add(use, value - old);
  if (const std::span<const AtomUse> uses = atom_uses_[cell]; !uses.empty()) {
    add_atoms(uses, old, -1);
    add_atoms(uses, value, 1);
  }
  for (TallyUse use : tally_uses_[cell]) {
    change_ += slots_[use.at(old)].leave();
    change_ += slots_[use.at(value)].enter();
    ++ticks_;
  }
}

inline void Evaluator::refresh(Node& node) {
  Gauge::Reading reading;
  if (node.sum != nullptr) {
    reading = read(*node.sum, node.total);
  } else {
    reading = node.gauge->read(values_);
    ticks_ += node.gauge->ticks;
  }
  if (node.level > 0) {
    const Operand result = node.sum != nullptr ? node.sum->term : *node.gauge->result;
    write(result.cell, fit(result, reading));
  }
  change_ += node.weight * static_cast<double>(reading.degree - node.degree);
  node.degree = reading.degree;
}

double Evaluator::attempt(const Move& move) {
  change_ = 0;
  for (Change change : move) write(change.cell, change.value);
  while (queued_ > 0) {
    while (queues_[lowest_] == kNone) ++lowest_;
    Node& node = nodes_[queues_[lowest_]];
    queues_[lowest_] = node.next;
    --queued_;
    refresh(node);
  }
  for (const Touch& touch : touched_) {
    if (nodes_[touch.node].level == 0) refresh(nodes_[touch.node]);
  }
  ticks_ += kTicksPerWrite * written_.size() + kTicksPerNode * touched_.size();
  return change_;
}

void Evaluator::undo() {
  for (const auto& [cell, value] : written_) {
    const Value old = values_[cell] = kept_[cell];
    for (TallyUse use : tally_uses_[cell]) {
      --slots_[use.at(value)].load;
      ++slots_[use.at(old)].load;
    }
  }
  for (const Touch& touch : touched_) {
    Node& node = nodes_[touch.node];
    node.total = touch.total;
    node.degree = touch.degree;
    node.touched = false;
  }
  written_.clear();
  touched_.clear();
}

void Evaluator::keep() {
  for (const auto& [cell, value] : written_) {
    const Value old = std::exchange(kept_[cell], value);
    for (TallyUse use : tally_uses_[cell]) {
      holders_.leave(use.at(old), use.term);
      holders_.enter(use.at(value), use.term);
      for (Index slot : {use.at(old), use.at(value)})
        list(static_cast<Check>(nodes_.size() + slot), slots_[slot].degree() > 0);
      ticks_ += kTicksPerWrite;
    }
  }
  for (const Touch& touch : touched_) {
    nodes_[touch.node].touched = false;
    list(touch.node, nodes_[touch.node].degree > 0);
  }
  penalty_ = violated_.empty() ? 0 : penalty_ + change_;
  written_.clear();
  touched_.clear();
}

inline void Evaluator::list(Check check, bool is_violated) {
  if (is_violated == (places_[check] != kNone)) return;
  if (is_violated) {
    places_[check] = static_cast<Index>(violated_.size());
    violated_.push_back(check);
    return;
  }
  places_[violated_.back()] = places_[check];
  violated_[std::exchange(places_[check], kNone)] = violated_.back();
  violated_.pop_back();
}

Value Evaluator::degree(Check check) const {
  return check < nodes_.size() ? nodes_[check].degree : slots_[check - nodes_.size()].degree();
}

void Evaluator::set_weight(Check check, float weight) {
  float& own = check < nodes_.size() ? nodes_[check].weight : slots_[check - nodes_.size()].weight;
  penalty_ += (double{weight} - std::exchange(own, weight)) * static_cast<double>(degree(check));
  ++ticks_;
}

}  // namespace alldiff::search::moves
