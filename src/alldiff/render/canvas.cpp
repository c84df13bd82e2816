#include "alldiff/render/canvas.hpp"

#include <utility>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/picture.hpp"
#include "alldiff/render/wording.hpp"

namespace alldiff::assignment {
namespace {

/// In characters. The report has every name in full.
constexpr std::size_t kLongestLabel = 36;

SlotClasses shown_slots(const Scene& scene) {
  std::vector<Domain> sets = scene.problem.options;
  sets.insert(sets.end(), scene.kept.begin(), scene.kept.end());
  if (!scene.problem.pairs) sets.push_back(scene.problem.spare_slots);
  for (const Solution* placed : {&scene.assignment, &scene.explanation.largest}) {
    for (const std::optional<Value> slot : placed->slots) {
      if (slot) sets.push_back({*slot});
    }
  }
  const std::size_t few =
      scene.problem.ordered ? kMostGraphNodes + 2 * scene.kept.size() : kMostSlotsDrawn;
  return {scene.problem, sets, union_of(sets).size() <= Wide{std::min(few, kMostSlotsDrawn)}};
}

}  // namespace

Canvas::Canvas(const Scene& shown, const std::string& title, bool in_parts)
    : scene(shown),
      classes(shown_slots(shown)),
      person_group(people(), shown.groups.size()),
      class_group(classes.size(), shown.groups.size()),
      in_parts_(in_parts) {
  for (std::size_t group = 0; group < scene.groups.size(); ++group) {
    for (const std::size_t person : scene.groups[group].people) person_group[person] = group;
    classes.for_each_in(scene.groups[group].slots,
                        [&](std::uint32_t index) { class_group[index] = group; });
  }
  if (in_parts) return;  // the page around them has the captions
  if (!title.empty())
    caption(shortened(printable(title), 2 * kLongestLabel), R"(font-weight="bold")");
  caption(scene.summary(), {});
}

std::string Canvas::person_label(std::size_t person) const {
  return shortened(person_text(scene.problem, person), kLongestLabel);
}

std::string Canvas::slot_label(Value slot) const {
  return shortened(slot_text(scene.problem, slot), kLongestLabel);
}

std::string Canvas::class_label(std::uint32_t index) const {
  const Interval slots = classes[index];
  const std::string label =
      slot_label(slots.lo) + (slots.size() > 1 ? " to " + slot_label(slots.hi) : "");
  const Value capacity = capacity_of(scene.problem, slots.lo);
  return capacity == 1 ? label : label + " (" + counted(capacity, "seat") + ')';
}

std::string_view Canvas::kept_meaning() const {
  return scene.feasible() ? "possible in another assignment" : "option";
}

std::string_view Canvas::group_meaning() const {
  if (scene.feasible()) return "Hall set: people who need all of the slots left to them";
  return scene.problem.pairs ? "clash: people who cannot all have a partner"
                             : "clash: more people than their slots can hold";
}

void Canvas::caption(const std::string& words, std::string_view style) {
  svg.text(kMargin, bottom + 8, words, R"(font-size="15" )" + std::string(style));
  widen_to(kMargin + Svg::text_width(words, 16));
  bottom += 24;
}

int Canvas::legend(std::string_view words) {
  constexpr int kSampleWidth = 40;
  svg.text(kMargin + kSampleWidth, bottom + 9, words, R"(font-size="12")");
  widen_to(kMargin + kSampleWidth + Svg::text_width(words, 12));
  return (bottom += 18) - 9;
}

void Canvas::end_part() {
  if (!in_parts_) return;
  parts_.push_back(
      std::exchange(svg, {}).finish(right + kMargin, bottom + kMargin, scene.summary()));
  right = bottom = 0;
}

std::vector<std::string> Canvas::finish() {
  in_parts_ = true;
  end_part();
  return std::move(parts_);
}

}  // namespace alldiff::assignment
