// A lookup in one column of a matrix reaches the solver as y = stride * x + c and array[y].
// Indexing the column by x itself takes y, and an equation with holes to propagate, off the hot
// path.

#include <algorithm>
#include <unordered_map>

#include "alldiff/model/fields.hpp"
#include "alldiff/model/presolve.hpp"

namespace alldiff::model {
namespace {

/// y = stride * x + shift, by the constraint of that number.
struct Stride {
  std::size_t constraint;
  VarId x;
  Value stride;
  Wide shift;
  std::uint32_t uses = 0;
  bool used = false;
};

std::unordered_map<VarId, Stride> find_strides(const Presolved& p) {
  std::unordered_map<VarId, Stride> strides;
  Sum sum;
  for (std::size_t i = 0; i < p.dropped.size(); ++i) {
    const auto* c = std::get_if<Linear>(&p.original.constraints[i]);
    if (c == nullptr || p.dropped[i] || c->terms.size() > 3 || c->relation != Relation::equal ||
        !c->condition.always() || c->level == Level::bounds) {
      continue;
    }
    sum.assign(p, *c);
    if (sum.items.size() != 2 || !fits_value(sum.constant)) continue;
    auto [y, x] = std::pair(sum.items[0], sum.items[1]);
    if (magnitude(Wide{x.coefficient}) == 1) std::swap(x, y);
    if (magnitude(Wide{y.coefficient}) != 1 || x.coefficient == kMinValue) continue;
    strides.insert(
        {y.var, {i, x.var, -x.coefficient * y.coefficient, sum.constant * y.coefficient}});
  }
  return strides;
}

/// The same lookup by x, if every value between its bounds lands in the array.
std::optional<Element> by_stride(const Element& c, Term index, const Stride& stride, Interval xs) {
  const auto place = [&](Value x) { return index.at(Wide{stride.stride} * x + stride.shift); };
  const auto lands = [&](Value x) { return 0 <= place(x) && place(x) < c.array.size(); };
  if (!lands(xs.lo) || !lands(xs.hi)) return std::nullopt;
  Element column{Term::of(stride.x) + -Wide{xs.lo}, {}, c.result};
  for (Value x = xs.lo; x <= xs.hi; ++x) column.array.push_back(c.array[place(x)]);
  return column;
}

}  // namespace

void shorten_strided_lookups(Presolved& p) {
  std::unordered_map<VarId, Stride> strides = find_strides(p);
  if (strides.empty()) return;
  for (std::size_t i = 0; i < p.dropped.size(); ++i) {
    const auto* c = std::get_if<Element>(&p.original.constraints[i]);
    if (c == nullptr) continue;
    const Term index = p.resolve(c->index);
    const auto found = strides.find(index.var);
    if (found == strides.end()) continue;
    if (auto column = by_stride(*c, index, found->second, p.domains[found->second.x].hull())) {
      p.added.emplace_back(std::move(*column));
      p.dropped[i] = found->second.used = true;
    }
  }

  // Where only its equation is left of y, bounds are enough to give it its value.
  const auto count_use = [&](Term term) {
    if (const auto found = strides.find(p.resolve(term).var); found != strides.end())
      ++found->second.uses;
  };
  p.for_each_constraint([&](const Constraint& c) { for_each_term(c, count_use); });
  for_each_term(p.original.search, count_use);
  std::vector<std::size_t> idle;
  for (const auto& [y, stride] : strides) {
    if (stride.used && stride.uses == 1 && !p.domains[y].has_holes())
      idle.push_back(stride.constraint);
  }
  std::sort(idle.begin(), idle.end());
  for (std::size_t i : idle) {
    if (p.dropped[i]) continue;
    p.dropped[i] = true;
    std::get<Linear>(p.added.emplace_back(p.original.constraints[i])).level = Level::bounds;
  }
}

}  // namespace alldiff::model
