#include "alldiff/support/random.hpp"
#include "rules/oracle.hpp"

namespace alldiff::rules::testing {
namespace {

class CaseMaker {
 public:
  explicit CaseMaker(std::uint64_t seed) : seed_(seed), random_(seed) {}

  Case make() {
    const std::vector<void (CaseMaker::*)()> kinds{
        &CaseMaker::minimums, &CaseMaker::closing, &CaseMaker::limits,    &CaseMaker::wanted,
        &CaseMaker::rounds,   &CaseMaker::apart,   &CaseMaker::together,  &CaseMaker::pins,
        &CaseMaker::speakers, &CaseMaker::rooms,   &CaseMaker::durations, &CaseMaker::anywhere,
        &CaseMaker::previous, &CaseMaker::balance, &CaseMaker::fair};
    rules_.gift = seed_ % 16 == 15;
    const bool alone = seed_ < 30 * 16;
    people_ = random_.between(2, rules_.gift ? 5 : 4);
    made_.slots = rules_.gift ? people_ : random_.between(2, 4);
    options();
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
      if (kind == seed_ % 16 || (!alone && random_.chance(0.18))) (this->*kinds[kind])();
    }
    if (rules_.gift) {
      rules_.one_loop = random_.chance(0.6);
      rules_.wanted.clear();
      rules_.rounds.clear();
      rules_.together.clear();
    }
    return made_;
  }

 private:
  Value slot() { return random_.between(0, made_.slots - 1); }
  std::size_t person() { return random_.below(people_); }
  Pair pair() {
    const std::size_t first = person();
    return {first, (first + 1 + random_.below(people_ - 1)) % people_};
  }
  Domain some_slots(double share) {
    Domain slots;
    for (Value own = 0; own < made_.slots; ++own) {
      if (random_.chance(share)) slots.append({own, own});
    }
    return slots;
  }
  template <class Items, class Make>
  void fill(Items& items, Value count, Make make) {
    items.clear();
    while (std::ssize(items) < count) items.push_back(make());
  }

  void options() {
    Problem& problem = made_.problem;
    problem.spare_slots = Domain::interval(0, made_.slots - 1);
    fill(problem.options, people_, [&] { return some_slots(0.8); });
    if (random_.chance(0.75)) {
      problem.goal = static_cast<assignment::Goal>(random_.below(3));
      const Value least = random_.chance(0.3) ? -4 : 1;
      for (const Domain& own : problem.options)
        fill(problem.costs.emplace_back(), own.size(), [&] { return random_.between(least, 4); });
    }
    if (rules_.gift) return;
    problem.partial = random_.chance(0.2);
    problem.capacity = random_.between(1, 4);
    if (random_.chance(0.3)) problem.capacities[slot()] = random_.between(0, 3);
  }

  void minimums() {
    rules_.minimum = random_.between(0, 1);
    rules_.minimums[slot()] = {random_.between(0, 2)};
  }
  void closing() {
    rules_.allow_closing = true;
    rules_.minimum = 2;
    rules_.minimums[slot()] = {random_.between(1, 3)};
  }
  void limits() {
    fill(rules_.limits, random_.between(1, 3), [&] {
      return SharedLimit{"", some_slots(0.5), random_.between(0, 4)};
    });
  }
  void wanted() {
    fill(rules_.wanted, people_, [&] {
      const Value most = random_.between(random_.chance(0.1) ? 0 : 1, 2);
      return Interval{random_.chance(0.7) ? most : random_.between(0, most), most};
    });
    if (random_.chance(0.5)) periods();
  }
  void rounds() {
    const Domain first = Domain::interval(0, made_.slots / 2 - 1);
    rules_.rounds = {{"am", first},
                     {"pm", random_.chance(0.8) ? first.complement() : some_slots(0.5)}};
    if (random_.chance(0.5)) rules_.repeats = {{"club", {0, made_.slots - 1}}};
  }
  void apart() {
    fill(rules_.apart, random_.between(1, 3), [&] { return pair(); });
  }
  void together() {
    fill(rules_.together, random_.between(1, 2), [&] { return pair(); });
  }
  void pins() {
    fill(rules_.pins, random_.between(1, 2), [&] { return Pin{person(), slot()}; });
  }
  void periods() {
    for (const Value own : some_slots(0.9).values())
      rules_.periods[own] = {random_.between(0, 4), random_.between(0, 3),
                             random_.chance(0.5) ? "A" : "B"};
  }
  void speakers() {
    fill(rules_.speakers, random_.between(1, 2), [&] {
      const Pair talks = pair();
      return Speaker{"S", {talks.first, talks.second}};
    });
    if (random_.chance(0.7)) periods();
  }
  void rooms() {
    rules_.exclusive_rooms = true;
    periods();
  }
  void durations() {
    fill(rules_.durations, people_, [&] { return random_.between(0, 3); });
    if (random_.chance(0.5)) periods();
  }
  void anywhere() {
    rules_.anywhere = true;
    const std::size_t silent = person();
    made_.problem.options[silent] = {};
    if (!made_.problem.costs.empty()) made_.problem.costs[silent].clear();
    if (random_.chance(0.5)) fill(rules_.barred, people_, [&] { return some_slots(0.2); });
  }
  void previous() {
    fill(rules_.previous, people_, [&] { return some_slots(0.3); });
  }
  void balance() { rules_.balance = true; }
  void fair() { rules_.fair = true; }

  std::uint64_t seed_;
  Random random_;
  Case made_;
  Rules& rules_ = made_.rules;
  Value people_ = 0;
};

}  // namespace

Case random_case(std::uint64_t seed) { return CaseMaker(seed).make(); }

}  // namespace alldiff::rules::testing
