#include "alldiff/search/beliefs/factor.hpp"

#include <map>

#include "alldiff/support/dispatch.hpp"

namespace alldiff::search {
namespace {

using runs::Counts;
using runs::Floats;
using runs::Numbers;

/// A factor takes every option to have this share at least, so that it can say which way to go
/// when all that is likely is ruled out.
constexpr float kLeastShare = 1e-5F;

/// Keeps a bell curve from becoming a step.
constexpr float kLeastVariance = 0.005F;

/// Multiplies `chance` by about the chance that a standard normal variable is below `z`. This is a
/// logistic curve with (1 + x/4)^4 for e^x, whose long tail still slopes far from the mean.
void scale_by_chance_below(const Floats& z, Floats& chance) {
  constexpr float kSlope = 0.5F;
  constexpr float kFarthest = 300;
  const Floats one = Floats{} + 1;
  Floats power = 1 + kSlope * (z < 0 ? -z : z);
  power = power < kFarthest ? power : one * kFarthest;
  power *= power;
  power *= power;
  chance *= (z < 0 ? one : power) / (1 + power);
}

}  // namespace

template <class Visit>
void Factor::Part::for_each_case(Visit visit) const {
  const float* weight = weights;
  for (Index edge = first; edge < middle; ++edge) {
    if (middle == end) visit(edge, edge, *weight++);
    for (Index other = middle; other < end; ++other) visit(edge, other, *weight++);
  }
}

template <class Visit>
void Factor::for_each_part(const Sum& sum, Visit visit) const {
  Part part{0, 0, 0, sum.weights.data()};
  for (std::size_t variable = 0; variable < ends_.size(); ++variable) {
    part.first = part.end;
    part.middle = ends_[variable];
    part.end = variable < sum.first_pair ? part.middle : ends_[++variable];
    visit(part);
    part.weights +=
        std::size_t{part.middle - part.first} * std::max<Index>(part.end - part.middle, 1);
  }
}

Factor::Factor(const ExactCover& cover, std::span<const Index> variables,
               std::variant<Sum, Table> rule)
    : rule_(std::move(rule)) {
  for (Index variable : variables) {
    const std::span<const Index> options = cover.options_of(variable);
    options_.insert(options_.end(), options.begin(), options.end());
    ends_.push_back(static_cast<Index>(options_.size()));
  }
  messages_.assign(options_.size(), {Floats{} + 1});
}

Factor Factor::forbidding(const ExactCover& cover, std::span<const engine::Atom> nogood) {
  std::map<Index, std::vector<engine::Atom>> by_variable;
  for (engine::Atom atom : nogood) by_variable[cover.variable_of(atom.var())].push_back(atom);
  std::vector<Index> variables;
  Sum sum{{}, -HUGE_VALF, static_cast<float>(by_variable.size()) - 1};
  for (const auto& [variable, atoms] : by_variable) {
    variables.push_back(variable);
    for (engine::Atom option : cover.atoms_of(variable)) {
      const auto accepts = [&](engine::Atom atom) { return atom.accepts(option.value); };
      sum.weights.push_back(std::ranges::all_of(atoms, accepts) ? 1 : 0);
    }
  }
  return {cover, variables, std::move(sum)};
}

std::size_t Factor::work() const {
  const auto* table = std::get_if<Table>(&rule_);
  return 8 * ends_.size() + 2 * options_.size() +
         (table != nullptr ? table->tuples.size() / 2 : 2 * std::get<Sum>(rule_).weights.size());
}

void Factor::update(const Beliefs& beliefs, Simd simd) {
  if (beliefs.shares.size() < options_.size()) {
    beliefs.shares.resize(options_.size());
    beliefs.chances.resize(options_.size());
  }
  compiled_for<Simd::avx2>(simd, [&](auto) {
    read(beliefs);
    if (const auto* sum = std::get_if<Sum>(&rule_)) weigh(*sum, beliefs);
    if (const auto* table = std::get_if<Table>(&rule_)) weigh(*table, beliefs);
    tell(beliefs);
  });
}

/// Each option's share of its variable, leaving out what this factor has told it. The odds are
/// scaled likewise, or many factors on one variable could make them overflow.
void Factor::read(const Beliefs& beliefs) const {
  Numbers* const shares = beliefs.shares.data();
  for_each_variable([&](Index first, Index end) {
    Floats total{};
    for (Index edge = first; edge < end; ++edge) {
      Floats& odds = beliefs.odds[options_[edge]].of;
      odds /= messages_[edge].of;
      total += shares[edge].of = odds * beliefs.discounts[options_[edge]].of;
    }
    const Floats scale = 1 / total;
    for (Index edge = first; edge < end; ++edge) {
      beliefs.odds[options_[edge]].of *= scale;
      shares[edge].of = shares[edge].of * scale + kLeastShare;
    }
  });
}

/// For each edge: the chance that its option is chosen and the constraint holds.
void Factor::weigh(const Sum& sum, const Beliefs& beliefs) const {
  const Numbers* const shares = beliefs.shares.data();
  Numbers* const chances = beliefs.chances.data();
  const auto for_each_share = [shares](const Part& part, auto visit) {
    part.for_each_case([&](Index edge, Index other, float weight) {
      visit(edge, other, weight,
            edge == other ? shares[edge].of : shares[edge].of * shares[other].of);
    });
  };
  // A part has two edges or more, which hold its mean and its variance until they are needed.
  Floats mean{};
  Floats variance{};
  for_each_part(sum, [&](const Part& part) {
    Floats own{};
    Floats spread{};
    for_each_share(part,
                   [&](Index, Index, float weight, const Floats& share) { own += share * weight; });
    for_each_share(part, [&](Index, Index, float weight, const Floats& share) {
      spread += share * (weight - own) * (weight - own);
    });
    mean += chances[part.first].of = own;
    variance += chances[part.first + 1].of = spread;
  });
  for_each_part(sum, [&](const Part& part) {
    const Floats others = mean - chances[part.first].of;
    Floats scale = variance - chances[part.first + 1].of + kLeastVariance;
    for (std::size_t run = 0; run < runs::kCount; ++run) scale[run] = std::sqrt(scale[run]);
    scale = 1 / scale;
    std::fill(chances + part.first, chances + part.end, Numbers{});
    for_each_share(part, [&](Index edge, Index other, float weight, const Floats& share) {
      const Floats total = others + weight;
      Floats chance = share;
      if (std::isfinite(sum.least))
        scale_by_chance_below((total - (sum.least - 0.5F)) * scale, chance);
      if (std::isfinite(sum.most)) scale_by_chance_below((sum.most + 0.5F - total) * scale, chance);
      chances[edge].of += chance;
      if (other != edge) chances[other].of += chance;
    });
  });
}

void Factor::weigh(const Table& table, const Beliefs& beliefs) const {
  const Numbers* const shares = beliefs.shares.data();
  Numbers* const chances = beliefs.chances.data();
  std::fill_n(chances, options_.size(), Numbers{});
  for (std::size_t first = 0; first < table.tuples.size(); first += ends_.size()) {
    const std::span tuple = std::span(table.tuples).subspan(first, ends_.size());
    Floats product = Floats{} + 1;
    for (Index edge : tuple) product *= shares[edge].of;
    for (Index edge : tuple) chances[edge].of += product;
  }
}

/// A message moves only half way, or all the variables of a broken constraint would give way at
/// once, and then all come back.
void Factor::tell(const Beliefs& beliefs) {
  constexpr float kLeastChance = 1e-30F;
  const Numbers* const shares = beliefs.shares.data();
  Numbers* const chances = beliefs.chances.data();
  for_each_variable([&](Index first, Index end) {
    Floats most = Floats{} + kLeastChance;
    for (Index edge = first; edge < end; ++edge) {
      chances[edge].of /= shares[edge].of;
      most = chances[edge].of > most ? chances[edge].of : most;
    }
    const Floats to_one = 1 / most;

    for (Index edge = first; edge < end; ++edge) {
      Floats& odds = beliefs.odds[options_[edge]].of;
      messages_[edge].of = (messages_[edge].of + chances[edge].of * to_one + beliefs.doubt.of) / 2;
      odds = odds * messages_[edge].of + runs::kLeastBelief;
    }
  });
}

void Factor::withdraw(std::span<Numbers> odds) const {
  constexpr float kGreatestOdds = 1e10F;
  for (std::size_t edge = 0; edge < options_.size(); ++edge) {
    Floats& own = odds[options_[edge]].of;
    own /= messages_[edge].of;
    own = own < kGreatestOdds ? own : Floats{} + kGreatestOdds;
  }
}

void Factor::restart(std::size_t run) {
  for (Numbers& message : messages_) message.of[run] = 1;
}

runs::Flags Factor::rejects(std::span<const runs::Flags> chosen) const {
  if (const auto* sum = std::get_if<Sum>(&rule_)) {
    Floats total{};
    for_each_part(*sum, [&](const Part& part) {
      part.for_each_case([&](Index edge, Index other, float weight) {
        const Counts both = chosen[options_[edge]].of & chosen[options_[other]].of;
        total -= __builtin_convertvector(both, Floats) * weight;
      });
    });
    return {(total < sum->least) | (total > sum->most)};
  }
  const std::span<const Index> tuples = std::get<Table>(rule_).tuples;
  Counts any{};
  for (std::size_t first = 0; first < tuples.size(); first += ends_.size()) {
    Counts all = ~Counts{};
    for (Index edge : tuples.subspan(first, ends_.size())) all &= chosen[options_[edge]].of;
    any |= all;
  }
  return {~any};
}

}  // namespace alldiff::search
