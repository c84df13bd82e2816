#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {
namespace {

/// Domain consistency by Compact-Table (Demeulenaere et al. 2016): a bitset of the tuples that are
/// still possible, and for each value the tuples that use it. Those are stored sparsely, so memory
/// is linear in the table however many values it has.
///
/// There may also be a cost for each tuple, in ascending order. Its view is narrowed only at its
/// bounds, which are the costs of the first and last possible tuples.
class CompactTable final : public Propagator {
 public:
  CompactTable(const Views& views, const std::vector<Value>& tuples, View cost = {},
               std::vector<Value> costs = {})
      : arity_(views.size()), cells_(tuples.size()), cost_(cost), costs_(std::move(costs)) {
    const std::size_t rows = tuples.size() / arity_;
    possible_.assign(words_for(rows), ~Word{0});
    possible_.back() = bits_through(rows - 1);
    all_ = mask_ = possible_;
    std::vector<std::pair<Value, std::uint32_t>> uses(rows);
    for (std::size_t c = 0; c < arity_; ++c) {
      for (std::uint32_t row = 0; row < rows; ++row) uses[row] = {tuples[row * arity_ + c], row};
      std::sort(uses.begin(), uses.end());
      Column& column = columns_.emplace_back(Column{views[c], {}, 0});
      for (const auto& [value, row] : uses) {
        const auto next = static_cast<std::uint32_t>(chunks_.size());
        if (column.entries.empty() || entries_.back().value != value) {
          column.entries.push_back(static_cast<std::uint32_t>(entries_.size()));
          entries_.push_back({value, next, next, next});
        }
        Entry& entry = entries_.back();
        if (entry.first == entry.last || chunks_.back().index != row / kWordBits) {
          chunks_.push_back({0, row / kWordBits});
          ++entry.last;
        }
        chunks_.back().rows |= bit(row);
        cells_[row * arity_ + c] = column.entries.back();
      }
      column.live = static_cast<std::uint32_t>(column.entries.size());
    }
  }

  void declare(Needs& needs) const override {
    needs.idempotent = true;
    needs.on_bounds(cost_);
    needs.extra_ticks = static_cast<std::uint32_t>(2 * entries_.size() + 4 * possible_.size());
    for (const Column& column : columns_) needs.on_any(column.view);
  }

  Status propagate(Store& store) override {
    for (Column& column : columns_) drop_lost_tuples(store, column);
    if (!costs_.empty() && !narrow_cost(store)) return Status::failed;
    if (std::all_of(possible_.begin(), possible_.end(), [](Word w) { return w == 0; })) {
      return fail(store);
    }
    for (Column& column : columns_) {
      std::uint32_t live = column.live;
      for (std::uint32_t k = column.live > 1 ? live : 0; k-- > 0;) {
        const std::uint32_t e = column.entries[k];
        if (supported(entries_[e])) continue;
        if (!store.remove(column.view, entries_[e].value, because(e))) return Status::failed;
        std::swap(column.entries[k], column.entries[--live]);
      }
      if (live != column.live) store.set(column.live, live);
    }
    return Status::consistent;
  }

  /// Names a lost value for each tuple that would otherwise have been a support.
  void explain(Explanation& why) override {
    mask_ = all_;
    if (!why.is_failure() && why.detail() == kCost) {
      const Value bound = cost_.value_in(why.conclusion());
      const bool raised = why.conclusion().side == cost_.side;
      keep_costing(raised ? Interval{-kLimit, bound - 1} : Interval{bound + 1, kLimit});
    } else if (!why.is_failure()) {
      std::fill(mask_.begin(), mask_.end(), 0);
      for (const Chunk& chunk : chunks_of(why.detail())) mask_[chunk.index] = chunk.rows;
    }
    const Interval affordable = why.bounds(cost_);
    Interval needed{-kLimit, kLimit};
    ++explanations_;
    for (std::size_t i = 0; i < mask_.size(); ++i) {
      while (mask_[i] != 0) {
        const std::size_t row = i * kWordBits + lowest_bit(mask_[i]);
        if (blame_a_value(why, row)) continue;
        mask_[i] &= ~bit(row);
        if (costs_[row] < affordable.lo) needed.lo = costs_[row] + 1;
        if (costs_[row] > affordable.hi) needed.hi = std::min(needed.hi, costs_[row] - 1);
      }
    }
    why.add_within(cost_, needed);
  }

 private:
  static constexpr std::uint32_t kCost = ~std::uint32_t{0};

  /// One non-empty word of a set of tuples.
  struct Chunk {
    Word rows;
    std::uint32_t index;
  };

  /// A value of a column.
  struct Entry {
    Value value;
    std::uint32_t first, last;     // its chunks
    std::uint32_t residue;         // the chunk that last supported it
    std::uint64_t present_in = 0;  // the last explanation that found it in the domain
  };

  struct Column {
    View view;
    std::vector<std::uint32_t> entries;  // those still in the domain come first
    std::uint32_t live;
    Word size_seen = 0;  // of the domain, when it was last compared with the entries
  };

  [[nodiscard]] std::span<const Chunk> chunks_of(std::uint32_t e) const {
    return std::span(chunks_).subspan(entries_[e].first, entries_[e].last - entries_[e].first);
  }

  /// If the tuple had lost a value, names it and strikes all tuples that use it from the mask.
  bool blame_a_value(Explanation& why, std::size_t row) {
    for (std::size_t c = 0; c < arity_; ++c) {
      const std::uint32_t e = cells_[row * arity_ + c];
      if (entries_[e].present_in == explanations_ ||
          why.contains(columns_[c].view, entries_[e].value)) {
        entries_[e].present_in = explanations_;
        continue;
      }
      why.add(columns_[c].view.differs(entries_[e].value));
      for (const Chunk& chunk : chunks_of(e)) mask_[chunk.index] &= ~chunk.rows;
      return true;
    }
    return false;
  }

  /// Cuts the mask down to the tuples whose cost is within `bounds`.
  void keep_costing(Interval bounds) {
    const auto first = static_cast<std::size_t>(
        std::lower_bound(costs_.begin(), costs_.end(), bounds.lo) - costs_.begin());
    const auto end = static_cast<std::size_t>(
        std::upper_bound(costs_.begin(), costs_.end(), bounds.hi) - costs_.begin());
    for (std::size_t i = 0; i < mask_.size(); ++i) {
      if (i <= first / kWordBits) mask_[i] &= word_if(i == first / kWordBits, bits_from(first));
      if (i >= end / kWordBits) mask_[i] &= word_if(i == end / kWordBits, ~bits_from(end));
    }
  }

  /// Goes round again if a bound lands in a hole. With no tuple left it leaves the failure to the
  /// caller.
  bool narrow_cost(Store& store) {
    const auto any = [](Word w) { return w != 0; };
    for (Interval settled; settled != store.bounds(cost_);) {
      mask_ = possible_;
      keep_costing(store.bounds(cost_));
      for (std::size_t i = 0; i < mask_.size(); ++i) {
        if (mask_[i] != possible_[i]) store.set(possible_[i], mask_[i]);
      }
      const std::size_t first = std::find_if(mask_.begin(), mask_.end(), any) - mask_.begin();
      if (first == mask_.size()) return true;
      const std::size_t last = mask_.rend() - std::find_if(mask_.rbegin(), mask_.rend(), any) - 1;
      settled = {costs_[first * kWordBits + lowest_bit(mask_[first])],
                 costs_[last * kWordBits + highest_bit(mask_[last])]};
      if (!store.set_bounds(cost_, settled, because(kCost))) return false;
    }
    return true;
  }

  bool supported(Entry& entry) const {
    const auto meets = [this](std::uint32_t k) {
      return (chunks_[k].rows & possible_[chunks_[k].index]) != 0;
    };
    if (meets(entry.residue)) return true;
    for (std::uint32_t k = entry.first; k < entry.last; ++k) {
      if (!meets(k)) continue;
      entry.residue = k;
      return true;
    }
    return false;
  }

  /// Works from the values lost or from those left, whichever are fewer.
  void drop_lost_tuples(Store& store, Column& column) {
    const std::uint32_t before = column.live;
    if (store.size(column.view) == column.size_seen) return;
    std::uint32_t live = before;
    for (std::uint32_t k = live; k-- > 0;) {
      if (store.contains(column.view, entries_[column.entries[k]].value)) continue;
      std::swap(column.entries[k], column.entries[--live]);
    }
    store.set(column.size_seen, store.size(column.view));
    if (live == before) return;
    store.set(column.live, live);
    const bool by_loss = before - live <= live;
    std::fill(mask_.begin(), mask_.end(), 0);
    for (std::uint32_t k = by_loss ? live : 0; k < (by_loss ? before : live); ++k) {
      for (const Chunk& chunk : chunks_of(column.entries[k])) mask_[chunk.index] |= chunk.rows;
    }
    for (std::size_t i = 0; i < mask_.size(); ++i) {
      const Word kept = possible_[i] & (by_loss ? ~mask_[i] : mask_[i]);
      if (kept != possible_[i]) store.set(possible_[i], kept);
    }
  }

  std::size_t arity_;
  std::vector<std::uint32_t> cells_;  // the table, as entries
  View cost_;
  std::vector<Value> costs_;
  std::uint64_t explanations_ = 0;
  std::vector<Column> columns_;
  std::vector<Entry> entries_;
  std::vector<Chunk> chunks_;
  std::vector<Word> possible_, all_, mask_;
};

/// The tuples that the domains allow. The first `listed` columns lose the values that none uses.
std::vector<Value> fitting_tuples(Engine& engine, const Views& columns,
                                  std::span<const Value> tuples, std::size_t listed) {
  Store& store = engine.store();
  const std::size_t arity = columns.size();
  std::vector<Value> kept;
  for (std::size_t row = 0; row < tuples.size(); row += arity) {
    std::size_t c = 0;
    while (c < arity && store.contains(columns[c], tuples[row + c])) ++c;
    if (c == arity) kept.insert(kept.end(), &tuples[row], &tuples[row] + arity);
  }
  if (kept.empty()) engine.refute();
  for (std::size_t c = 0; c < listed; ++c) {
    std::vector<Value> used;
    for (std::size_t cell = c; cell < kept.size(); cell += arity) used.push_back(kept[cell]);
    engine.restrict(columns[c], Domain::of_values(used));
    store.expect_holes(columns[c].var());
  }
  return kept;
}

}  // namespace

void post_table(Engine& engine, const Views& columns, std::span<const Value> tuples) {
  const std::vector<Value> kept = fitting_tuples(engine, columns, tuples, columns.size());
  if (!kept.empty()) engine.post<CompactTable>(columns, kept);
}

void post_lookup_table(Engine& engine, Views columns, std::span<const Value> tuples) {
  const View cost = columns.back();
  if (engine.store().bounds(cost).size() <= kWordBits) return post_table(engine, columns, tuples);
  const std::size_t arity = columns.size();
  const std::vector<Value> kept = fitting_tuples(engine, columns, tuples, arity - 1);
  std::vector<std::pair<Value, std::size_t>> by_cost;
  for (std::size_t row = 0; row < kept.size(); row += arity)
    by_cost.emplace_back(kept[row + arity - 1], row);
  std::sort(by_cost.begin(), by_cost.end());
  std::vector<Value> sorted, costs;
  for (const auto& [amount, row] : by_cost) {
    sorted.insert(sorted.end(), &kept[row], &kept[row] + arity - 1);
    costs.push_back(amount);
  }
  columns.pop_back();
  if (!kept.empty()) engine.post<CompactTable>(columns, sorted, cost, std::move(costs));
}

}  // namespace alldiff::engine
