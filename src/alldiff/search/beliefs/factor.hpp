#pragma once

#include <cmath>

#include <span>
#include <variant>
#include <vector>

#include "alldiff/search/beliefs/exact_cover.hpp"
#include "alldiff/search/beliefs/runs.hpp"
#include "alldiff/support/simd.hpp"

namespace alldiff::search {

/// A side constraint on some variables of an exact cover, and its messages to their options.
///
/// It has an edge to each option of each of its variables, numbered in that order. The message
/// along an edge is the chance that the other variables permit the option, if each follows its
/// beliefs. A table has that exactly. A sum takes the total of the others for a bell curve.
class Factor {
 public:
  using Index = ExactCover::Index;

  /// The parts add up to between `least` and `most`. Each is a function of one variable, or from
  /// `first_pair` on of two in a row; a variable may be listed for several.
  struct Sum {
    std::vector<float> weights;  ///< Part by part: for each edge, or each pair of edges.
    float least, most;
    std::size_t first_pair = ~std::size_t{0};
  };
  /// The chosen options are one of these tuples of edges, listed one after another.
  struct Table {
    std::vector<Index> tuples;
  };
  /// Floats hold totals up to this exactly, and products of the shares of this many variables.
  static constexpr double kLargestTotal = 1 << 24;
  static constexpr std::size_t kWidestTable = 6;

  /// What a sweep works on. All but the last three are by option.
  struct Beliefs {
    std::span<runs::Numbers> odds;
    std::span<const runs::Numbers> discounts;  ///< The inverse of its variable's message.
    const runs::Numbers& doubt;                ///< The least that a message says, over the most.
    std::vector<runs::Numbers>& shares;        ///< Room to work in,
    std::vector<runs::Numbers>& chances;       ///< and more.
  };

  Factor(const ExactCover& cover, std::span<const Index> variables, std::variant<Sum, Table> rule);

  /// That these atoms on variables of the cover do not all hold.
  [[nodiscard]] static Factor forbidding(const ExactCover& cover,
                                         std::span<const engine::Atom> nogood);

  /// The cost of an update, in edges of the cover.
  [[nodiscard]] std::size_t work() const;

  /// Replaces its messages in the odds by new ones.
  void update(const Beliefs& beliefs, Simd simd);
  /// Takes them out of the odds.
  void withdraw(std::span<runs::Numbers> odds) const;
  /// For a run whose odds start again.
  void restart(std::size_t run);
  /// In which runs it rejects the options that are chosen.
  [[nodiscard]] runs::Flags rejects(std::span<const runs::Flags> chosen) const;

 private:
  void read(const Beliefs& beliefs) const;
  void weigh(const Sum& sum, const Beliefs& beliefs) const;
  void weigh(const Table& table, const Beliefs& beliefs) const;
  void tell(const Beliefs& beliefs);

  /// Calls `visit(first, end)` with the edges of each variable.
  template <class Visit>
  void for_each_variable(Visit visit) const {
    Index first = 0;
    for (Index end : ends_) visit(std::exchange(first, end), end);
  }

  /// The edges of a part's first variable, and of its second, which may be none.
  struct Part {
    Index first, middle, end;
    const float* weights;

    /// Calls `visit(edge, other, weight)`, with `other == edge` if there is only one variable.
    template <class Visit>
    void for_each_case(Visit visit) const;
  };
  template <class Visit>
  void for_each_part(const Sum& sum, Visit visit) const;

  std::variant<Sum, Table> rule_;
  std::vector<Index> ends_;              // by variable
  std::vector<Index> options_;           // by edge
  std::vector<runs::Numbers> messages_;  // by edge
};

}  // namespace alldiff::search
