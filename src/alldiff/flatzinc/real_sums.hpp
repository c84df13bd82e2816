#pragma once

#include <functional>
#include <map>
#include <optional>

#include "alldiff/api/scaling.hpp"
#include "alldiff/model/problem.hpp"

namespace alldiff::flatzinc {

using api::Real;

/// A float as a function of integers: a constant plus weighted parts.
struct RealSum {
  static constexpr std::size_t kNoTable = ~std::size_t{0};

  /// A variable, or the entry of a table at a term.
  struct Part {
    model::Term term;
    std::size_t table = kNoTable;
    Real weight{1};
  };

  [[nodiscard]] static RealSum of(model::Term integer);

  void add(const RealSum& other, Real weight);
  /// Merges the parts that differ only in weight, and drops those that have none.
  void merge();
  [[nodiscard]] RealSum times(Real weight) const;

  Real constant{};
  std::vector<Part> parts{};
};

enum class Comparison : std::uint8_t { equal, not_equal, at_most, less };

/// A float that is `term / factor`.
struct ScaledTerm {
  model::Term term;
  double factor = 1;
};

/// States constraints over such floats in a problem over integers. Each variable that it
/// introduces is a function of the model's own. Any call may throw Error, without the place.
class RealEncoder {
 public:
  using Function = std::function<long double(long double)>;

  explicit RealEncoder(model::Problem& problem) : problem_(problem) {}

  /// Compares the sum with 0.
  void compare(const RealSum& sum, Comparison comparison, model::Condition condition = {});
  /// Requires `sum <= bound`, for a bound that the compiler may have derived in floating point.
  void limit(const RealSum& sum, double bound);
  [[nodiscard]] ScaledTerm scaled(const RealSum& sum, api::Room room);

  /// Counting from 0. An infinite constant cannot be chosen.
  [[nodiscard]] RealSum element(model::Term index, std::span<const RealSum> array);
  [[nodiscard]] RealSum maximum(std::span<const RealSum> sums);
  [[nodiscard]] RealSum product(const RealSum& a, const RealSum& b);
  /// A function of a float that has a single part, as a lookup. It must have a finite value.
  [[nodiscard]] RealSum tabulate(const RealSum& argument, const Function& function);

  /// The most that rounding may have moved any sum so far.
  [[nodiscard]] double rounding() const { return rounding_; }

 private:
  /// Floats in a common unit.
  struct Grid {
    model::Terms terms;
    double factor = 1;
    long double error = 0;

    /// The float that a term in that unit stands for.
    [[nodiscard]] RealSum real(model::Term term) const;
  };

  [[nodiscard]] Grid on_grid(std::span<const RealSum> sums, api::Room room);
  [[nodiscard]] RealSum lookup(model::Term index, std::vector<Real> table);
  void append_summands(const RealSum& sum, std::vector<api::Summand>& summands) const;
  /// The parts of a sum, given their scaled numbers.
  [[nodiscard]] model::Linear linear_form(const RealSum& sum,
                                          std::span<const std::vector<Value>> numbers);
  /// A term for the sum less its constant.
  [[nodiscard]] model::Term term_of(model::Linear sum);
  /// Posts an Arithmetic, Maximum or Element with a new variable as its result.
  template <class Operation>
  [[nodiscard]] model::Term result_of(Operation operation);

  model::Problem& problem_;
  std::vector<std::vector<Real>> tables_;
  std::map<std::tuple<model::VarId, bool, Value, std::vector<Value>>, model::Term> lookups_;
  double rounding_ = 0;
};

}  // namespace alldiff::flatzinc
