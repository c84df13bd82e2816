#include "alldiff/filter/value/decomposition.hpp"

#include "alldiff/filter/refusal.hpp"
#include "alldiff/support/groups.hpp"

namespace alldiff {
namespace {

/// Eight million disequalities, which take some 130 MB with their lists.
constexpr std::size_t kMaxDecomposed = 4000;

}  // namespace

std::vector<Disequality> decompose(std::size_t variables, Algorithm algorithm) {
  if (variables > kMaxDecomposed) refuse(algorithm, kMaxDecomposed, "variables");
  std::vector<Disequality> constraints;
  constraints.reserve(variables * (variables - 1) / 2);
  for (std::uint32_t x = 0; x < variables; ++x) {
    for (std::uint32_t y = x + 1; y < variables; ++y) constraints.push_back({x, y});
  }
  return constraints;
}

bool DecompositionFilter::narrow(const RunLists& domains, RunLists& narrowed) {
  const std::vector<Disequality> constraints = decompose(domains.size(), Algorithm::decomposition);
  Groups<std::uint32_t> constraints_on;
  constraints_on.build(domains.size(), [&](auto put) {
    for (std::uint32_t c = 0; c < constraints.size(); ++c) {
      put(constraints[c].x, c);
      put(constraints[c].y, c);
    }
  });

  // A value lacks support only if it is all that the other side has, so only a variable that has
  // become fixed needs its constraints revised again.
  std::vector<Domain> current = domains.domains();
  std::vector<std::uint32_t> queue(domains.size());
  std::iota(queue.begin(), queue.end(), 0);
  while (!queue.empty()) {
    const std::uint32_t changed = queue.back();
    queue.pop_back();
    for (std::uint32_t c : constraints_on[changed]) {
      const std::uint32_t other = constraints[c].x == changed ? constraints[c].y : constraints[c].x;
      if (!current[changed].fixed() || !current[other].remove(current[changed].min())) continue;
      if (current[other].empty()) return false;
      if (current[other].fixed()) queue.push_back(other);
    }
  }
  narrowed.assign(current);
  return true;
}

}  // namespace alldiff
