#include "filter/oracle.hpp"

#include <algorithm>
#include <numeric>

namespace alldiff::oracle {
namespace {

using Lists = std::vector<std::vector<Value>>;

bool extends(const Lists& lists, Tuple& tuple) {
  if (tuple.size() == lists.size()) return true;
  for (Value v : lists[tuple.size()]) {
    if (std::find(tuple.begin(), tuple.end(), v) != tuple.end()) continue;
    tuple.push_back(v);
    if (extends(lists, tuple)) return true;
    tuple.pop_back();
  }
  return false;
}

/// Tells whether one variable can take a value while the others stay within their lists.
class Backtracking {
 public:
  explicit Backtracking(Lists lists) : lists_(std::move(lists)) {}

  bool supports(std::size_t i, Value v) const {
    Lists others = lists_;
    others[i] = others[0];
    Tuple tuple{v};
    return extends(others, tuple);
  }

 private:
  Lists lists_;
};

/// The same question, for values close together. Written on raw arrays, as tests are not optimised.
class Kuhn {
 public:
  explicit Kuhn(Lists lists) : lists_(std::move(lists)) {
    Value greatest = kMinValue;
    for (const auto& list : lists_) {
      least_ = std::min(least_, list.front());
      greatest = std::max(greatest, list.back());
    }
    owner_.assign(greatest - least_ + 1, -1);
    for (std::size_t i = 0; i < lists_.size() && solvable_; ++i) {
      std::vector<char> seen(owner_.size());
      solvable_ = place(i, owner_.data(), seen.data());
    }
  }

  bool supports(std::size_t i, Value v) const {
    if (!solvable_) return false;
    std::vector<int> owner = owner_;
    *std::find(owner.begin(), owner.end(), i) = -1;
    std::vector<char> seen(owner.size());
    seen[v - least_] = 1;
    return owner[v - least_] < 0 || place(owner[v - least_], owner.data(), seen.data());
  }

 private:
  bool place(int i, int* owner, char* seen) const {
    const Value* const end = lists_[i].data() + lists_[i].size();
    for (const Value* v = lists_[i].data(); v != end; ++v) {
      const Value k = *v - least_;
      if (seen[k] != 0) continue;
      seen[k] = 1;
      if (owner[k] < 0 || place(owner[k], owner, seen)) {
        owner[k] = i;
        return true;
      }
    }
    return false;
  }

  Lists lists_;
  Value least_ = kMaxValue;
  std::vector<int> owner_;
  bool solvable_ = true;
};

bool arc_consistent(const Domains& domains, std::size_t i, Value v) {
  for (std::size_t j = 0; j < domains.size(); ++j) {
    if (j != i && domains[j].min() == v && domains[j].max() == v) return false;
  }
  return true;
}

template <class Supports>
Fixpoint remove_unsupported(Domains domains, Level level) {
  for (Domains before; before != domains;) {
    before = domains;
    Lists lists;
    for (const Domain& domain : before) {
      if (domain.empty()) return std::nullopt;
      lists.push_back((level == Level::domain ? domain : Domain(domain.hull())).values());
    }
    const Supports supports(lists);
    for (std::size_t i = 0; i < before.size(); ++i) {
      for (Value v : before[i].values()) {
        if (level == Level::bounds && v != domains[i].min() && v != before[i].max()) continue;
        if (!(level == Level::value ? arc_consistent(before, i, v) : supports.supports(i, v))) {
          domains[i].remove(v);
        }
      }
    }
  }
  return domains;
}

}  // namespace

Fixpoint fixpoint(Domains domains, Level level) {
  return remove_unsupported<Backtracking>(std::move(domains), level);
}

Fixpoint large_fixpoint(Domains domains, Level level) {
  return remove_unsupported<Kuhn>(std::move(domains), level);
}

void for_each_tuple(const Domains& domains, const std::function<void(const Tuple&)>& visit) {
  Lists lists;
  for (const Domain& domain : domains) lists.push_back(domain.values());
  Tuple tuple(lists.size());
  const std::function<void(std::size_t)> fill = [&](std::size_t i) {
    if (i == lists.size()) return visit(tuple);
    for (Value v : lists[i]) {
      tuple[i] = v;
      fill(i + 1);
    }
  };
  fill(0);
}

Fixpoint supported(const Domains& domains, const std::function<bool(const Tuple&)>& holds) {
  Lists used(domains.size());
  bool solvable = false;
  for_each_tuple(domains, [&](const Tuple& tuple) {
    if (!holds(tuple)) return;
    solvable = true;
    for (std::size_t i = 0; i < tuple.size(); ++i) used[i].push_back(tuple[i]);
  });
  if (!solvable) return std::nullopt;
  Domains narrowed;
  for (const auto& values : used) narrowed.push_back(Domain::of_values(values));
  return narrowed;
}

bool all_different(Tuple tuple) {
  std::sort(tuple.begin(), tuple.end());
  return std::adjacent_find(tuple.begin(), tuple.end()) == tuple.end();
}

Domains random_domains(Random& random, std::size_t count, Interval values) {
  Domains domains;
  const double holes = random.chance(0.3) ? 0 : 0.5;
  while (domains.size() < count) {
    const Value a = random.between(values.lo, values.hi);
    const Value b = random.between(values.lo, values.hi);
    Domain domain = Domain::interval(std::min(a, b), std::max(a, b));
    for (Value v : domain.values()) {
      if (v != a && v != b && random.chance(holes)) domain.remove(v);
    }
    domains.push_back(domain);
  }
  return domains;
}

Domains planted_domains(Random& random, std::size_t count, Interval values) {
  Tuple hidden = Domain(values).values();
  random.shuffle(hidden);
  hidden.resize(count);
  if (random.chance(0.5)) std::sort(hidden.begin(), hidden.end());
  const std::size_t block = 1 + random.below(count);
  const std::size_t extras = 1 + random.below(6);
  const double strays = random.chance(0.5) ? 0 : 0.05;
  Domains domains;
  for (std::size_t i = 0; i < count; ++i) {
    Tuple chosen{hidden[i]};
    const std::size_t first = i / block * block;
    for (std::size_t k = random.below(extras + 1); k > 0; --k) {
      chosen.push_back(hidden[first + random.below(std::min(block, count - first))]);
    }
    if (random.chance(strays)) chosen.push_back(random.between(values.lo, values.hi));
    if (chosen.size() > 1 && random.chance(0.01)) chosen.erase(chosen.begin());
    domains.push_back(Domain::of_values(chosen));
  }
  random.shuffle(domains);
  return domains;
}

Domains hulls_of(const Domains& domains) {
  Domains hulls;
  for (const Domain& domain : domains) hulls.emplace_back(domain.hull());
  return hulls;
}

}  // namespace alldiff::oracle
