#pragma once

#include "solver/drawn_model.hpp"

namespace alldiff::testing {

/// Random pairwise costs over terms that all differ, in many spellings and with side constraints.
class PairModel : public DrawnModel {
 public:
  PairModel(Random& random, bool huge, Value most_rows)
      : is_huge(huge),
        rows(random.between(3, most_rows)),
        random_(random),
        columns_(static_cast<Value>(rows) + (random.chance(0.3) && rows < 6 ? 1 : 0)),
        shift_(random.between(-2, 2)) {
    distinct_ = rows;
    add_terms();
    do {
      add_pair_costs();
    } while (random.chance(0.3));
    while (random.chance(0.4)) pay(random.between(-2, 4), lookup(any_place(), entries(columns_)));
    if (random.chance(0.4)) add_sides();
    if (huge) scale_up();
    optimise(weights_, paid_, random.chance(0.25), random.chance(0.15) ? random.between(2, 3) : 1);
  }

  const bool is_huge;
  const std::size_t rows;

 private:
  void add_terms() {
    for (std::size_t i = 0; i < rows; ++i) {
      Domain values = Interval{shift_, shift_ + columns_ - 1};
      while (random_.chance(0.2) && !values.fixed())
        values.remove(shift_ + random_.between(0, columns_ - 1));
      places_.push_back(decision(values) + -shift_);
    }
    if (std::ssize(places_) < columns_ || random_.chance(0.6)) {
      model::Terms terms = places_;
      if (random_.chance(0.2)) std::ranges::transform(terms, terms.begin(), std::negate());
      problem.constraints.emplace_back(model::AllDifferent{terms});
    } else if (random_.chance(0.4)) {
      problem.constraints.emplace_back(model::Circuit{places_});
    } else {
      add_inverse();
    }
  }

  void add_inverse() {
    model::Terms partners;
    for (Value j = 0; j < columns_; ++j) {
      partners.push_back(computed(Interval{0, columns_ - 1}, [j, all = places_](const Solution& s) {
        return std::ranges::find_if(all, [&](Term x) { return x.in(s) == j; }) - all.begin();
      }));
    }
    problem.constraints.emplace_back(model::Inverse{places_, partners});
    pay(1, lookup(partners[0], entries(columns_)));
    if (random_.chance(0.5)) places_ = partners;
  }

  Term any_place() { return places_[random_.below(rows)]; }
  void pay(Value weight, Term term) {
    weights_.push_back(weight);
    paid_.push_back(term);
  }

  std::vector<Value> entries(Value count) {
    const Value least = random_.chance(0.3) ? -9 : 0;
    std::vector<Value> all(count);
    for (Value& entry : all) entry = random_.between(least, 20);
    return all;
  }

  std::vector<Value> matrix() {
    std::vector<Value> all = entries(columns_ * columns_);
    const bool symmetric = random_.chance(0.5);
    for (Value a = 0; symmetric && a < columns_; ++a) {
      for (Value b = 0; b < a; ++b) all[a * columns_ + b] = all[b * columns_ + a];
    }
    return all;
  }

  void add_pair_costs() {
    const std::uint64_t kind = random_.below(6);
    const std::vector<Value> distance = matrix();
    const double density = random_.chance(0.5) ? 0.4 : 0.8;
    const Value least_flow = random_.chance(0.3) ? -4 : 1;
    const bool both_ways = random_.chance(0.3);
    const auto entry = [this](Term x, Term y, const std::vector<Value>& table) {
      return lookup(sum({columns_, 1}, {x, y}), table);
    };
    for (std::size_t i = 0; i < rows; ++i) {
      for (std::size_t j = 0; j < rows; ++j) {
        if (kind == 0 ? j != (i + 1) % rows : i == j || !random_.chance(density)) continue;
        const Term x = places_[i];
        const Term y = places_[j];
        const Value flow = kind == 0 ? 1 : random_.between(least_flow, 6);
        pay(flow, kind <= 2   ? entry(x, y, distance)
                  : kind == 3 ? entry(x, y, matrix())
                  : kind == 4 ? absolute(sum({1, -1}, {x, y}))
                              : truth(x, y, model::Relation::at_most, random_.between(-1, 0)));
        if (kind <= 2 && both_ways) pay(flow, entry(y, x, distance));
      }
    }
  }

  void add_sides() {
    const Term extra = decision(Interval{0, 2});
    do {
      problem.constraints.emplace_back(model::Linear{{1, random_.between(-2, 1), -1},
                                                     {any_place(), any_place(), extra},
                                                     static_cast<model::Relation>(random_.below(3)),
                                                     random_.between(0, 2)});
    } while (random_.chance(0.5));
    if (random_.chance(0.5)) pay(random_.between(-9, 9), extra);
    if (random_.chance(0.3)) pay(3, maximum(any_place(), maximum(any_place(), any_place())));
  }

  /// To either side of the most that the bound takes, and up to the 64-bit limit.
  void scale_up() {
    Wide reach = 1;
    for (std::size_t k = 0; k < paid_.size(); ++k)
      reach +=
          magnitude(weights_[k]) * std::max({-range(paid_[k]).lo, range(paid_[k]).hi, Value{1}});
    const Wide target = random_.chance(0.3) ? kMaxValue - 10 : Wide{1} << random_.between(48, 56);
    for (Value& weight : weights_) weight = checked(weight * (target / reach));
  }

  Random& random_;
  Value columns_, shift_;
  model::Terms places_, paid_;  // places count from 0
  std::vector<Value> weights_;
};

}  // namespace alldiff::testing
