#pragma once

#include <string>
#include <vector>

#include "alldiff/assignment/slot_classes.hpp"
#include "alldiff/render/scene.hpp"
#include "alldiff/render/svg.hpp"

namespace alldiff::assignment {

/// What the two layouts share: the labels of a scene, and a picture that grows downwards. Every
/// difference that they draw is one of shape or weight as well as colour, so grey print loses none.
class Canvas {
 public:
  static constexpr int kMargin = 16;
  static constexpr std::string_view kAssignedFill = R"(fill="#0b3d91")";
  static constexpr std::string_view kTagFont = R"(font-size="11" font-weight="bold")";
  static constexpr std::string_view kRemovedMeaning = "removed: in no assignment";

  /// With `in_parts`, each `end_part` starts a new picture.
  Canvas(const Scene& shown, const std::string& title, bool in_parts);

  [[nodiscard]] std::size_t people() const { return scene.kept.size(); }
  [[nodiscard]] std::string person_label(std::size_t person) const;
  [[nodiscard]] std::string slot_label(Value slot) const;
  [[nodiscard]] std::string class_label(std::uint32_t index) const;
  [[nodiscard]] std::string_view kept_meaning() const;
  [[nodiscard]] std::string_view group_meaning() const;

  /// Writes one entry of the legend, and returns the height at which its sample belongs.
  int legend(std::string_view words);
  void widen_to(int x) { right = std::max(right, x); }

  /// Where a page may break.
  void end_part();
  [[nodiscard]] std::vector<std::string> finish();

  const Scene& scene;
  /// The slots: one by one while they are few, and then in runs.
  const SlotClasses classes;
  /// For those in no group, one past the last.
  std::vector<std::size_t> person_group;
  std::vector<std::size_t> class_group;

  Svg svg;
  int right = 0;
  int bottom = kMargin;

 private:
  void caption(const std::string& words, std::string_view style);

  bool in_parts_;
  std::vector<std::string> parts_;
};

/// People on the left and slots on the right, with each group in a band of its own.
void paint_graph(Canvas& canvas);

/// Names by slots, in panels that fit a page, each with only the slots that its people list.
void paint_matrix(Canvas& canvas);

}  // namespace alldiff::assignment
