#include "alldiff/graph/weighted/dense_assignment.hpp"

#include "alldiff/graph/weighted/dense_solver.hpp"
#include "alldiff/support/dispatch.hpp"

namespace alldiff {
namespace {

Wide largest_magnitude(std::span<const Value> row) {
  Value least = 0;
  Value greatest = 0;
  for (Value cost : row) {
    const Value counted = cost & -Value{cost != kForbidden};
    least = std::min(least, counted);
    greatest = std::max(greatest, counted);
  }
  return std::max<Wide>(greatest, -Wide{least});
}

}  // namespace

std::optional<std::vector<std::uint32_t>> dense_assignment(const CostMatrix& matrix, bool maximise,
                                                           Simd simd, const Stop* stop) {
  DenseSolver solver;
  const bool solved = compiled_for(required(simd), [&](auto) {
    Wide sum = 0;
    for (std::size_t row = 0; row < matrix.variable_count; ++row)
      sum += largest_magnitude(matrix.costs.subspan(row * matrix.value_count, matrix.value_count));
    check_cost_sum(sum);
    return solver.solve(matrix, maximise, stop);
  });
  if (!solved) return std::nullopt;
  return solver.column_of();
}

}  // namespace alldiff
