#pragma once

/// What the propagators for short and long counts share.

#include "alldiff/propagators/post.hpp"

namespace alldiff::engine {

/// The total was raised or lowered; or a term lost or was given the value.
enum CountRule : std::uint8_t { kAtLeast, kAtMost, kFull, kNeeded, kCountRules };

/// `narrowed` is the term that the last two rules are about.
void explain_count(Explanation& why, const Views& terms, Tally tally, CountRule rule,
                   std::size_t narrowed);

void post_long_counts(Engine& engine, const Views& terms, std::vector<Tally> tallies);

}  // namespace alldiff::engine
