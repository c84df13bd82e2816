// An equation such as `slot = rooms * hour + room` packs its parts into one index. Where the index
// is what an alldifferent or a price is about, its parts are restated as functions of it, so that
// the model has one set of atoms for both.

#include <algorithm>
#include <map>

#include "alldiff/presolve/definitions.hpp"
#include "alldiff/presolve/presolve.hpp"

namespace alldiff::model {
namespace {

constexpr std::size_t kMostParts = 3;
constexpr Wide kLargestIndex = 4096;
constexpr Wide kMostUnpackedCells = 1 << 21;

/// index = shift + the sum of the parts, by the constraint of that number.
struct Packing {
  std::size_t constraint;
  VarId index;
  std::vector<LinearForm::Item> parts;
  Wide shift;
};

class Unpacker {
 public:
  explicit Unpacker(Presolved& presolved)
      : p_(presolved), placed_(p_.images.size()), looked_up_(p_.images.size()) {}

  void run() {
    const auto mark = [this](std::vector<bool>& marks, Term term) {
      if (!p_.resolve(term).is_constant()) marks[p_.resolve(term).var] = true;
    };
    p_.for_each_constraint([&](const Constraint& constraint) {
      if (const auto* c = std::get_if<Element>(&constraint)) mark(looked_up_, c->index);
      for_each_placed_list(constraint, [&](const Terms& terms) {
        for (Term term : terms) mark(placed_, term);
      });
    });
    for (std::size_t i = 0; i < p_.dropped.size(); ++i) note_packing(i);
    for (bool by_place : {true, false}) {
      for (const Packing& packing : packings_) {
        if (!p_.unsatisfiable && (by_place ? placed_[packing.index] : prices_placed_parts(packing)))
          unpack(packing);
      }
    }
  }

 private:
  void note_packing(std::size_t i) {
    if (i % kConstraintsPerStopCheck == 0) p_.check_stop();
    const auto* c = std::get_if<Linear>(&p_.original.constraints[i]);
    if (c == nullptr || p_.dropped[i] || c->terms.size() > kMostParts + 1 ||
        c->relation != Relation::equal || !c->condition.always() || c->level == Level::bounds) {
      return;
    }
    sum_.assign(p_, *c);
    const auto span = [this](LinearForm::Item item) { return p_.domains[item.var].hull().size(); };
    if (sum_.items.size() < 3) return;
    const LinearForm::Item index = std::ranges::max(sum_.items, {}, span);
    if (magnitude(Wide{index.coefficient}) != 1 || !(placed_[index.var] || looked_up_[index.var]))
      return;
    Packing packing{i, index.var, {}, sum_.constant * index.coefficient};
    for (LinearForm::Item item : sum_.items) {
      if (magnitude(Wide{item.coefficient}) > kLargestIndex) return;
      if (item.var != index.var)
        packing.parts.push_back({item.var, -item.coefficient * index.coefficient});
    }
    // Each part's step must exceed all that the finer ones can add.
    std::ranges::stable_sort(packing.parts, {},
                             [](auto item) { return magnitude(item.coefficient); });
    Wide reach = 0;
    for (LinearForm::Item part : packing.parts) {
      if (magnitude(part.coefficient) <= reach) return;
      reach += magnitude(part.coefficient) * (span(part) - 1);
    }
    if (span(index) > kLargestIndex || reach > kLargestIndex) return;
    for (LinearForm::Item part : packing.parts) {
      const auto [known, is_new] = partners_.try_emplace(part.var, packings_.size());
      if (!is_new && known->second != kMany && !same_parts(packings_[known->second], packing))
        known->second = kMany;
    }
    packings_.push_back(std::move(packing));
  }

  static bool same_parts(const Packing& a, const Packing& b) {
    return std::ranges::is_permutation(a.parts, b.parts, {}, &LinearForm::Item::var,
                                       &LinearForm::Item::var);
  }

  /// As in an assignment of several dimensions. Parts that are packed with others too are pairs of
  /// a quadratic cost.
  [[nodiscard]] bool prices_placed_parts(const Packing& packing) const {
    return p_.original.objective && std::ranges::all_of(packing.parts, [&](LinearForm::Item part) {
             return placed_[part.var] && partners_.at(part.var) != kMany;
           });
  }

  void unpack(const Packing& packing) {
    const Interval hull = p_.domains[packing.index].hull();
    const auto is_unpacked = [this](LinearForm::Item part) {
      return partners_[part.var] == kUnpacked;
    };
    if (std::ranges::any_of(packing.parts, is_unpacked) ||
        (cells_ += hull.size()) > kMostUnpackedCells)
      return;
    p_.check_stop();
    std::vector<Element> lookups;
    std::vector<std::vector<Value>> choices;
    for (LinearForm::Item part : packing.parts) {
      choices.push_back(p_.domains[part.var].values());
      lookups.push_back(
          {Term::of(packing.index) + -Wide{hull.lo},
           Terms(static_cast<std::size_t>(hull.size()), Term::constant(choices.back()[0])),
           Term::of(part.var)});
      partners_[part.var] = kUnpacked;
    }
    std::vector<Value> reached;
    for_each_combination(choices, [&](std::span<const Value> values) {
      Wide index = packing.shift;
      for (std::size_t k = 0; k < values.size(); ++k)
        index += Wide{packing.parts[k].coefficient} * values[k];
      if (index < hull.lo || index > hull.hi) return;
      reached.push_back(static_cast<Value>(index));
      for (std::size_t k = 0; k < values.size(); ++k)
        lookups[k].array[reached.back() - hull.lo].offset = values[k];
    });
    p_.domains[packing.index].keep(Domain::of_values(reached));
    p_.unsatisfiable = p_.domains[packing.index].empty();
    p_.dropped[packing.constraint] = true;
    p_.added.insert(p_.added.end(), lookups.begin(), lookups.end());
  }

  static constexpr std::size_t kMany = ~std::size_t{0};
  static constexpr std::size_t kUnpacked = kMany - 1;

  Presolved& p_;
  std::vector<bool> placed_, looked_up_;
  std::vector<Packing> packings_;
  std::map<VarId, std::size_t> partners_;  // by part: the first packing that it is in
  LinearForm sum_;
  Wide cells_ = 0;
};

}  // namespace

void unpack_indices(Presolved& presolved) { Unpacker(presolved).run(); }

}  // namespace alldiff::model
