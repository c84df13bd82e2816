#include "alldiff/extensions.hpp"
#include "alldiff/propagators/all_different/adapter.hpp"

namespace alldiff::engine {
namespace {

/// A term joins the filter when it becomes present, and leaves on backtracking. One that could not
/// join is made absent.
class Joining final : public Propagator {
 public:
  Joining(Views terms, Views present) : terms_(std::move(terms)), present_(std::move(present)) {
    for (std::uint32_t i = 0; i < terms_.size(); ++i) order_.push_back(i);
  }

  void declare(Needs& needs) const override {
    needs.priority = Priority::slow;
    for (View x : terms_) needs.on_any(x);
    for (View b : present_) needs.on_min(b);
  }

  Status propagate(Store& store) override {
    filter_.backtrack(DynamicFilter::Checkpoint{checkpoint_});
    for (std::uint32_t k = 0; k < joined_; ++k) {
      if (!filter_.keep(k, store.domain(terms_[order_[k]]))) return fail(store);
    }
    for (std::uint32_t k = joined_; k < order_.size(); ++k) {
      if (!store.is_true(present_[order_[k]])) continue;
      if (!filter_.add(store.domain(terms_[order_[k]]))) return fail(store);
      std::swap(order_[k], order_[joined_]);
      store.set(joined_, joined_ + 1);
    }
    static_cast<void>(filter_.narrow());
    store.set(checkpoint_, static_cast<Word>(filter_.checkpoint()));
    for (std::uint32_t k = 0; k < order_.size(); ++k) {
      const std::size_t i = order_[k];
      const Domain values = store.domain(terms_[i]);
      const bool consistent =
          k < joined_ ? remove_lost(store, terms_[i], values, filter_.domains()[k], because(2 * i))
                      : store.fixed(present_[i]) || could_join(values) ||
                            store.set_max(present_[i], 0, because(2 * i + 1));
      if (!consistent) return Status::failed;
    }
    return Status::consistent;
  }

  void explain(Explanation& why) override {
    const std::size_t own = why.is_failure() ? terms_.size() : why.detail() / 2;
    const bool lost_value = why.detail() % 2 == 0;
    std::vector<std::size_t> members;
    std::vector<Domain> domains;
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (i != own && why.min(present_[i]) == 0) continue;
      members.push_back(i);
      domains.push_back(i == own && lost_value ? Domain{terms_[i].value_in(why.conclusion())}
                                               : why.domain(terms_[i]));
    }
    HallViolator violator = filter(domains).violator;
    for (std::size_t& i : violator.variables) {
      i = members[i];
      if (i != own || lost_value) why.add(present_[i].is_true());
    }
    explain_violator(why, terms_, violator, lost_value ? own : terms_.size());
  }

 private:
  bool could_join(const Domain& values) {
    const DynamicFilter::Checkpoint before = filter_.checkpoint();
    const bool fits = values.size() > joined_ || filter_.add(values);
    filter_.backtrack(before);
    return fits;
  }

  Views terms_, present_;
  DynamicFilter filter_;
  std::vector<std::uint32_t>
      order_;  // the terms that have joined come first, as the filter numbers them
  std::uint32_t joined_ = 0;
  Word checkpoint_ = static_cast<Word>(filter_.checkpoint());
};

}  // namespace

void post_dynamic(Engine& engine, Views terms, Views present) {
  engine.post<Joining>(std::move(terms), std::move(present));
}

}  // namespace alldiff::engine
