#include "alldiff/filter/basic_filter.hpp"

#include "alldiff/support/error.hpp"

namespace alldiff {
namespace {

/// Domains visited out of order are not in the cache, so they are asked for this many ahead.
constexpr std::size_t kDomainLookahead = 32;

}  // namespace

Outcome BasicFilter::narrow_in_order(std::span<Domain> domains,
                                     std::span<const std::uint32_t> order) {
  const auto domain = [&](std::size_t i) -> Domain& {
    if (order.empty()) return domains[i];
    const Domain* const ahead = &domains[order[std::min(i + kDomainLookahead, order.size() - 1)]];
    __builtin_prefetch(ahead);
    __builtin_prefetch(ahead + 1);  // a Domain may lie across two cache lines
    return domains[order[i]];
  };
  before_.clear();
  before_.reserve(domains.size(), domains.size());
  for (std::size_t i = 0; i < domains.size(); ++i) before_.add(domain(i).runs());
  const Outcome outcome = run();
  for (std::size_t i = 0; outcome == Outcome::narrowed && i < domains.size(); ++i) {
    Domain& given = domain(i);
    if (!std::ranges::equal(before_[i], after_[i])) given = after_.domain(i);
  }
  return outcome;
}

Outcome BasicFilter::run() {
  for (std::size_t i = 0; i < before_.size(); ++i) {
    if (before_[i].empty()) return Outcome::failed;
  }
  after_.clear();
  after_.reserve(before_.size(), before_.runs().size());
  if (!algorithm_->narrow(before_, after_)) return Outcome::failed;
  return after_.same_as(before_) ? Outcome::unchanged : Outcome::narrowed;
}

void BasicFilter::refuse_order(std::size_t variable) {
  throw Error("variable " + std::to_string(variable) +
              ": the runs of a domain must be ascending, disjoint and not empty");
}

}  // namespace alldiff
