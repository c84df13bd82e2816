// The way down from a violated check to a decision that could mend it.

#include <algorithm>

#include "alldiff/search/moves/evaluator.hpp"

namespace alldiff::search::moves {
namespace {

constexpr std::uint64_t kTicksPerDescent = 12;

/// The addends that are looked at, to find one that can move the right way.
constexpr std::size_t kMostAddendsTried = 256;

/// What would bring a total into the relation to 0 or, unless `holds`, out of it. With nothing,
/// any change would.
std::optional<Value> shift_for(model::Relation relation, bool holds, Value total) {
  if (relation == model::Relation::at_most) return holds ? -total : 1 - total;
  return holds == (relation == model::Relation::equal) ? std::optional(-total) : std::nullopt;
}

}  // namespace

Focus Evaluator::blame(Check check, Random& random) {
  Focus focus = check < nodes_.size()
                    ? blame_node(nodes_[check], std::nullopt, random)
                    : blame_slot(static_cast<Index>(check - nodes_.size()), random);
  for (ticks_ += kTicksPerDescent; is_computed(focus.cell); ticks_ += kTicksPerDescent)
    focus = blame_node(nodes_[writers_[focus.cell]], focus.wish, random);
  return focus;
}

/// `wish` is for the cell that the node writes.
Focus Evaluator::blame_node(const Node& node, std::optional<Value> wish, Random& random) const {
  if (node.gauge != nullptr) {
    if (node.gauge->inputs.empty()) return {};
    return node.gauge->blame(values_, wish ? std::optional(node.gauge->result->at(*wish)) : wish,
                             random);
  }
  const Sum& sum = *node.sum;
  const Value now = sum.term.in(values_);
  if (sum.use == Sum::Use::requires_it) {
    if (sum.term.cell != 0 && random.chance(0.5)) return {sum.term.cell, sum.term.solve(1 - now)};
    return blame_addend(sum, shift_for(sum.relation, now == 1, node.total), random);
  }
  if (sum.use == Sum::Use::tests_it)
    return blame_addend(sum, shift_for(sum.relation, now == 0, node.total), random);
  const Wide shift = Wide{wish ? sum.term.at(*wish) : now} * sum.divisor - node.total;
  const bool is_known = shift != 0 && magnitude(shift) <= kLargest;
  return blame_addend(sum, is_known ? std::optional(static_cast<Value>(shift)) : std::nullopt,
                      random);
}

/// An addend that can take the total some way towards the shift, and how.
Focus Evaluator::blame_addend(const Sum& sum, std::optional<Value> shift, Random& random) const {
  const std::size_t count = sum.addends.size();
  std::size_t next = random.below(count);
  for (std::size_t tries = std::min(count, kMostAddendsTried); tries > 0; --tries) {
    const Addend& addend = sum.addends[next];
    next = next + 1 == count ? 0 : next + 1;
    const Cell& cell = graph_.cells[addend.cell];
    const Value now = values_[addend.cell];
    if (!shift) return {addend.cell};
    const bool up = (*shift > 0) == (addend.coefficient > 0);
    if (addend.atom) {
      if (up != (now == *addend.atom)) return {addend.cell, up ? addend.atom : std::nullopt};
      continue;
    }
    const Value step =
        up ? ceil_div(*shift, addend.coefficient) : floor_div(*shift, addend.coefficient);
    const Value wish = std::clamp(now + step, cell.range.lo, cell.range.hi);
    if (wish != now && addend.cell != cap_) return {addend.cell, wish};
  }
  return {};
}

std::size_t Evaluator::tally_of(Index slot) const {
  return std::ranges::upper_bound(first_slots_, slot) - first_slots_.begin() - 1;
}

Focus Evaluator::blame_slot(Index slot, Random& random) {
  if (slots_[slot].load > slots_[slot].most) return {term_cells_[holders_.pick(slot, random)]};
  const std::size_t t = tally_of(slot);
  const Tally& tally = graph_.tallies[t];
  if (tally.terms.empty()) return {};
  const Operand term = tally.terms[random.below(tally.terms.size())];
  return {term.cell, term.solve(tally.first + (slot - first_slots_[t]))};
}

CellId Evaluator::sibling(CellId cell, Random& random) const {
  const auto any = [&random](const auto& items) {
    return items.empty() ? 0 : items[random.below(items.size())].cell;
  };
  const auto input_of = [&](NodeUse use) {
    const Node& node = nodes_[use.node];
    return node.gauge != nullptr ? any(node.gauge->inputs) : any(node.sum->addends);
  };
  const std::span<const NodeUse> nodes = node_uses_[cell];
  const std::span<const AtomUse> atoms = atom_uses_[cell];
  const std::span<const TallyUse> tallies = tally_uses_[cell];
  std::size_t k = random.below(nodes.size() + atoms.size() + tallies.size());
  if (k < nodes.size()) return input_of(nodes[k]);
  if ((k -= nodes.size()) < atoms.size()) return input_of(atoms[k].use);
  if (tallies.empty()) return 0;
  return any(graph_.tallies[tally_of(tallies[k - atoms.size()].at(values_[cell]))].terms);
}

}  // namespace alldiff::search::moves
