// Many three-term sums over few variables, as in a Golomb ruler. One by one they would wake each
// other dozens of times at a node.

#include <map>
#include <tuple>

#include "alldiff/propagators/post.hpp"
#include "alldiff/propagators/tuned.hpp"
#include "alldiff/support/disjoint_sets.hpp"

namespace alldiff::engine {
namespace {

/// Every run reads the whole network, which pays only if a change of a variable concerns this many
/// sums on average.
constexpr std::size_t kLeastFanOut = 4;

std::size_t negated_terms(const Triple& sum) {
  return std::ranges::count_if(sum, [](View x) { return is_negated(x.side); });
}

/// Up to 64 sums over up to 64 variables of two words. Reaches their fixpoint on private copies of
/// the domains, and only then tells the store of the new bounds.
///
/// With a term fixed, a sum is a shift between the other two, and their bounds would creep from
/// hole to hole until both stand on a common value. The copies pass their holes to each other,
/// which gets there in one step.
class SumNetwork : public Propagator {
 public:
  explicit SumNetwork(std::span<const TripleSum> sums) {
    std::map<VarIndex, std::size_t> numbers;
    const auto node_of = [&](View x) {
      const auto [entry, is_new] = numbers.emplace(x.var(), count_);
      if (is_new) nodes_[count_++].var = x.var();
      nodes_[entry->second].sums |= bit(sums_.size());
      return &nodes_[entry->second];
    };
    for (const TripleSum& sum : sums) {
      Triple t = sum.terms;
      if (negated_terms(t) == 2) t = {-t[0], -t[1], -t[2]};
      std::ranges::sort(t, {}, [](View x) { return is_negated(x.side); });
      const Value offset = t[0].offset + t[1].offset + t[2].offset;
      sums_.push_back({offset, node_of(t[0]), node_of(t[1]), node_of(t[2])});
      for (Node* node : {sums_.back().x, sums_.back().y}) node->addends |= bit(sums_.size() - 1);
    }
    for (std::size_t k = 0; k < count_; ++k) nodes_[k].self = bit(k);
    unsettled_ = all_sums();
    open_ = bits_through(count_ - 1);
  }

  void declare(Needs& needs) const override {
    // Ahead of the value stage, which can then remove the values of all that it fixes at once.
    needs.priority = Priority::immediate;
    needs.idempotent = true;
    needs.extra_ticks = static_cast<std::uint32_t>(10 * sums_.size());
    for (const Node& node : std::span(nodes_).first(count_)) needs.on_any(View::of(node.var));
  }

  [[gnu::flatten]] Status propagate(Store& store) override {
    Word pending = std::exchange(unsettled_, all_sums());
    Word widths = 0;
    const Word open = members_where(open_, [&](unsigned k) {
      Node& node = nodes_[k];
      const Interval now = store.bounds(View::of(node.var));
      pending |= word_if(((now.lo ^ node.bounds.lo) | (now.hi ^ node.bounds.hi)) != 0, node.sums);
      node.bounds = now;
      widths |= gap(now.lo, now.hi);
      return now.lo != now.hi;
    });
    Word shifts = shifts_;
    for (unsigned k : Members(open_ & ~open)) {
      shifts |= nodes_[k].addends;
      nodes_[k].copies = {1, 1};
    }
    store.set(shifts_, shifts);
    store.set(open_, open);
    if (!(widths < kWordBits ? settle<Word>(store, pending) : settle<TwoWords>(store, pending))) {
      return fail(store);
    }
    unsettled_ = 0;
    return Status::consistent;
  }

 private:
  struct Node {
    std::tuple<Word, TwoWords> copies;  // one is in use; place k stands for bounds.lo + k
    Interval bounds{};                  // as the last run left them, whichever branch that was on
    Word sums = 0;
    Word addends = 0;  // those of its sums in which it is x or y
    Word self = 0;
    VarIndex var = 0;
  };

  /// x + y + offset = z.
  struct Addition {
    Value offset;
    Node *x, *y, *z;
  };

  template <class Set>
  struct Sweep {
    static constexpr Value kPlaces = 8 * sizeof(Set);

    Word pending;       // sums
    Word narrowed = 0;  // nodes

    static Set& places(Node& node) { return std::get<Set>(node.copies); }
    static Interval hull(Node& node) {
      return {lowest_bit(places(node)), highest_bit(places(node))};
    }

    Set keep(Node& node, Set kept) {
      kept &= places(node);
      pending |= word_if(kept != places(node), node.sums);
      narrowed |= word_if(kept != places(node), node.self);
      return places(node) = kept;
    }

    /// In places, x + y + offset = z.
    static Value offset_of(const Addition& sum) {
      return sum.offset + sum.x->bounds.lo + sum.y->bounds.lo - sum.z->bounds.lo;
    }

    /// For a sum whose x or y is fixed.
    [[nodiscard]] bool shift(const Addition& sum) {
      const Value offset = offset_of(sum);
      if (std::abs(offset) >= kPlaces) return false;
      Node& other = *std::array{sum.x, sum.y}[sum.x->bounds.lo == sum.x->bounds.hi ? 1 : 0];
      const Value up = std::max<Value>(offset, 0);
      const Value down = up - offset;
      return keep(other, keep(*sum.z, places(other) << up >> down) << down >> up) != 0;
    }

    [[nodiscard]] bool narrow_hulls(const Addition& sum) {
      Node& x = *sum.x;
      Node& y = *sum.y;
      Node& z = *sum.z;
      const Value offset = offset_of(sum);
      const Interval a = hull(x);
      const Interval b = hull(y);
      const Interval c = hull(z);
      const Value up = c.hi - (a.lo + b.lo + offset);
      const Value down = (a.hi + b.hi + offset) - c.lo;
      const auto trim = [this](Node& node, Interval own, Value rise, Value fall) {
        return keep(node, bits_within<Set>(std::max(own.lo, own.hi - fall),
                                           std::min(own.hi, own.lo + rise))) != 0;
      };
      return up >= 0 && down >= 0 && trim(x, a, up, down) && trim(y, b, up, down) &&
             trim(z, c, down, up);
    }

    /// One kind of sum after the other, since which comes next could not be predicted.
    [[nodiscard]] bool run(std::span<const Addition> sums, Word shifts) {
      while (pending != 0) {
        while ((pending & shifts) != 0) {
          for (unsigned k : Members(pending & shifts)) {
            if (!shift(sums[k])) return false;
            pending &= ~bit(k);
          }
        }
        for (unsigned k : Members(pending)) {
          pending &= ~bit(k);
          if (!narrow_hulls(sums[k])) return false;
        }
      }
      return true;
    }
  };

  [[nodiscard]] Word all_sums() const { return bits_through(sums_.size() - 1); }

  template <class Set>
  [[nodiscard]] bool settle(Store& store, Word pending) {
    Sweep<Set> sweep{pending};
    for (unsigned k : Members(open_)) {
      Node& node = nodes_[k];
      sweep.places(node) =
          static_cast<Set>(store.two_words(node.var) >> (node.bounds.lo - store.origin(node.var)));
    }
    if (!sweep.run(sums_, shifts_)) {
      for (unsigned emptied : Members(sweep.narrowed & ~open_)) nodes_[emptied].copies = {1, 1};
      return false;
    }
    const Word moved = members_where(sweep.narrowed, [&](unsigned k) {
      Node& node = nodes_[k];
      const Interval hull = sweep.hull(node);
      const Interval old =
          std::exchange(node.bounds, {node.bounds.lo + hull.lo, node.bounds.lo + hull.hi});
      return hull.hi - hull.lo != old.hi - old.lo;
    });
    for (unsigned k : Members(moved))
      store.trim_two_words(nodes_[k].var, nodes_[k].bounds, because());
    return true;
  }

  std::array<Node, kWordBits> nodes_;
  std::size_t count_ = 0;
  std::vector<Addition> sums_;
  Word open_;  // the nodes not known to be fixed; the others are not read again on this branch
  Word shifts_ = 0;  // the sums whose x or y is fixed
  Word unsettled_;   // the sums that the nodes' bounds may not satisfy
};

bool suits_network(const Store& store, const TripleSum& sum) {
  return !(sum.with_holes && fits_words(store, sum.terms)) && negated_terms(sum.terms) % 3 != 0 &&
         std::ranges::all_of(sum.terms, [&](View x) { return store.is_two_words(x.var()); });
}

/// Keeps the order within each set of connected sums, and brings its members together.
void group_connected(std::vector<TripleSum>& sums, std::size_t variable_count) {
  DisjointSets sets(variable_count);
  for (const TripleSum& sum : sums) {
    for (View x : sum.terms) sets.unite(x.var(), sum.terms[0].var());
  }
  std::ranges::stable_sort(sums, {},
                           [&](const TripleSum& sum) { return sets.leader(sum.terms[0].var()); });
}

}  // namespace

void post_zero_sums(Engine& engine, std::vector<TripleSum> sums) {
  std::erase_if(sums, [&](const TripleSum& sum) {
    if (suits_network(engine.store(), sum)) return false;
    post_zero_sum(engine, sum);
    return true;
  });
  if (!sums.empty()) group_connected(sums, engine.store().variable_count());

  for (std::span<const TripleSum> rest = sums; !rest.empty();) {
    std::map<VarIndex, std::size_t> degrees;
    std::size_t count = 0;
    for (; count < std::min<std::size_t>(rest.size(), kWordBits); ++count) {
      const auto is_new = [&](View x) { return !degrees.contains(x.var()); };
      if (degrees.size() + std::ranges::count_if(rest[count].terms, is_new) > kWordBits) break;
      for (View x : rest[count].terms) ++degrees[x.var()];
    }
    std::size_t fan_out = 0;
    for (const auto& [var, degree] : degrees) fan_out += degree * degree;
    if (fan_out >= kLeastFanOut * 3 * count) {
      post_tuned<SumNetwork>(engine, rest.first(count));
    } else {
      for (const TripleSum& sum : rest.first(count)) post_zero_sum(engine, sum);
    }
    rest = rest.subspan(count);
  }
}

}  // namespace alldiff::engine
