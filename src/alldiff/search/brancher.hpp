#pragma once

#include <optional>
#include <vector>

#include "alldiff/load/instance.hpp"
#include "alldiff/search/tournament.hpp"
#include "alldiff/search/tuning.hpp"
#include "alldiff/support/random.hpp"

namespace alldiff::search {

/// Chooses decisions: by the model's search phases, and after them for every other variable. In an
/// instance that splits cases, those and the small variables come first instead.
class Brancher {
 public:
  enum class Freedom : std::uint8_t {
    none,
    advised,  ///< It may try the engine's advice before the values that the model asks for.

  };

  Brancher(model::Instance& instance, std::uint64_t seed, Freedom freedom = Freedom::none,
           const Tuning& tuning = kUsualTuning);

  /// An undecided atom to try first, its negation being the alternative; none if all are fixed.
  [[nodiscard]] std::optional<engine::Atom> next();

  /// The same for an open variable that the caller has chosen.
  [[nodiscard]] engine::Atom choose_value(engine::View x, ValueOrder order);

  /// Tells dom_w_deg of the store's conflict.
  void note_conflict();

  /// The variables that a modeller would call the decisions.
  [[nodiscard]] const std::vector<engine::View>& decisions() const { return decisions_; }

  /// How often it has chosen a variable with a huge domain.
  [[nodiscard]] std::uint64_t huge_choices() const { return huge_choices_; }

 private:
  struct Phase {
    std::size_t end;  // in views_
    VariableOrder variable_order;
    std::optional<ValueOrder>
        value_order;  // none: the minimum, or for a huge domain the half near zero
    std::unique_ptr<Tournament> tournament{};  // if it is long
  };

  void add_phase(const std::vector<engine::View>& views, VariableOrder variable_order,
                 std::optional<ValueOrder> value_order);
  void add_case_phase(const model::Instance& instance);
  void add_default_phases(const model::Instance& instance);
  [[nodiscard]] engine::View choose_variable(std::span<const engine::View> views,
                                             VariableOrder order) const;
  [[nodiscard]] Value nth_value(engine::View x, std::uint64_t n) const;
  [[nodiscard]] Value nearest_value(engine::View x, Wide twice_target) const;

  engine::Engine& engine_;
  engine::Store& store_;
  const Tuning& tuning_;
  Random random_;
  std::vector<engine::View> views_, decisions_;
  std::vector<Phase> phases_;
  std::vector<Tournament*> tournaments_;
  std::uint32_t first_open_ = 0;                 // trailed
  std::vector<std::optional<Value>> preferred_;  // by engine variable, if there are hints
  std::vector<std::uint32_t> degrees_;           // by engine variable: its propagators
  std::vector<double> weights_;                  // by engine variable
  engine::View cost_;
  std::uint64_t huge_choices_ = 0;
  double blame_ = 1;
  bool weighs_ = false;
  bool takes_advice_ = false;
};

}  // namespace alldiff::search
