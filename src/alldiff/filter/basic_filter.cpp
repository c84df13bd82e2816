#include "alldiff/filter/basic_filter.hpp"

#include "alldiff/support/error.hpp"

namespace alldiff {

Outcome BasicFilter::narrow(std::span<Domain> domains) {
  before_.assign(domains);
  if (!run()) return Outcome::failed;
  Outcome outcome = Outcome::unchanged;
  for (std::size_t i = 0; i < domains.size(); ++i) {
    if (std::ranges::equal(before_[i], after_[i])) continue;
    domains[i] = after_.domain(i);
    outcome = Outcome::narrowed;
  }
  return outcome;
}

bool BasicFilter::run() {
  for (std::size_t i = 0; i < before_.size(); ++i) {
    if (before_[i].empty()) return false;
  }
  after_.clear();
  after_.reserve_like(before_);
  return algorithm_->narrow(before_, after_);
}

void BasicFilter::refuse_order(std::size_t variable) {
  throw Error("variable " + std::to_string(variable) +
              ": the runs of a domain must be ascending, disjoint and not empty");
}

}  // namespace alldiff
