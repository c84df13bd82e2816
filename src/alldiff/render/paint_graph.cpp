#include <algorithm>

#include "alldiff/render/canvas.hpp"

namespace alldiff::assignment {
namespace {

constexpr std::string_view kAssignedLine = R"(stroke="#0b3d91" stroke-width="4")";
constexpr std::string_view kKeptLine = R"(stroke="#222" stroke-width="1.2")";
constexpr std::string_view kRemovedLine = R"(stroke="#b3261e" stroke-dasharray="3 4")";
constexpr std::string_view kHallBox = R"(rx="6" fill="#eef2f8" stroke="#8794a8")";
constexpr std::string_view kClashBox = R"(rx="6" fill="#fdf0ee" stroke="#b3261e" stroke-width="2")";
constexpr std::string_view kFreeNode = R"(fill="#fff" stroke="#222" stroke-width="1.5")";

constexpr int kNodeFont = 14;
constexpr int kNodePitch = 32;

struct NodeHeights {
  std::vector<int> people;
  std::vector<int> classes;
};

/// Draws the box of each group, and spreads its nodes over its height.
NodeHeights paint_bands(Canvas& canvas) {
  const Scene& scene = canvas.scene;
  std::vector<std::vector<std::size_t>> people(scene.groups.size() + 1);
  std::vector<std::vector<std::size_t>> classes(people.size());
  for (std::size_t person = 0; person < canvas.people(); ++person)
    people[canvas.person_group[person]].push_back(person);
  for (std::size_t index = 0; index < canvas.classes.size(); ++index)
    classes[canvas.class_group[index]].push_back(index);
  NodeHeights heights{std::vector<int>(canvas.people()), std::vector<int>(canvas.classes.size())};
  for (std::size_t band = 0; band < people.size(); ++band) {
    const int height =
        kNodePitch * static_cast<int>(std::max(people[band].size(), classes[band].size()));
    if (height == 0) continue;
    const int top = canvas.bottom + 6;
    if (band < scene.groups.size()) {
      canvas.svg.rect(Canvas::kMargin, top, canvas.right - Canvas::kMargin, height,
                      scene.feasible() ? kHallBox : kClashBox);
      canvas.svg.text(Canvas::kMargin + 8, top + kNodePitch / 2, scene.groups[band].tag,
                      Canvas::kTagFont);
    }
    const auto spread = [&](const std::vector<std::size_t>& nodes, std::vector<int>& node_y) {
      const auto count = static_cast<int>(nodes.size());
      for (int at = 0; at < count; ++at)
        node_y[nodes[at]] = top + height * (2 * at + 1) / (2 * count);
    };
    spread(people[band], heights.people);
    spread(classes[band], heights.classes);
    canvas.bottom = top + height;
  }
  return heights;
}

void paint_graph_legend(Canvas& canvas, bool any_free_node) {
  constexpr int kLeft = Canvas::kMargin;
  const auto line_for = [&](std::string_view meaning, std::string_view style) {
    const int y = canvas.legend(meaning);
    canvas.svg.line(kLeft, y, kLeft + 30, y, style);
  };
  const bool feasible = canvas.scene.feasible();
  canvas.bottom += 14;
  line_for("assigned", kAssignedLine);
  line_for(canvas.kept_meaning(), kKeptLine);
  if (feasible) line_for(Canvas::kRemovedMeaning, kRemovedLine);
  if (any_free_node)
    canvas.svg.circle(kLeft + 15, canvas.legend("left out, or free"), 5, kFreeNode);
  if (canvas.scene.groups.empty()) return;
  canvas.svg.rect(kLeft, canvas.legend(canvas.group_meaning()) - 7, 30, 14,
                  feasible ? kHallBox : kClashBox);
}

}  // namespace

void paint_graph(Canvas& canvas) {
  const Scene& scene = canvas.scene;
  Svg& svg = canvas.svg;
  int left = 0;
  for (std::size_t person = 0; person < canvas.people(); ++person) {
    left = std::max(left, Svg::text_width(canvas.person_label(person), kNodeFont));
  }
  left += Canvas::kMargin + 52;  // and a tag
  const int right = left + std::clamp(kNodePitch * static_cast<int>(canvas.people()), 300, 560);
  for (std::uint32_t index = 0; index < canvas.classes.size(); ++index) {
    canvas.widen_to(right + 28 + Svg::text_width(canvas.class_label(index), kNodeFont));
  }
  svg.markup("<g font-size=\"" + std::to_string(kNodeFont) + "\">\n");
  const NodeHeights y = paint_bands(canvas);

  const auto edges = [&](std::size_t person, const Domain& slots, std::string_view style) {
    canvas.classes.for_each_in(slots, [&](std::uint32_t index) {
      svg.line(left, y.people[person], right, y.classes[index], style);
    });
  };
  for (std::size_t person = 0; person < canvas.people(); ++person) {
    edges(person, scene.removed(person), kRemovedLine);
    edges(person, scene.kept[person], kKeptLine);
  }
  std::vector<bool> taken(canvas.classes.size());
  for (std::size_t person = 0; person < canvas.people(); ++person) {
    const std::optional<Value> slot = scene.assignment.slots[person];
    if (slot) {
      edges(person, {*slot}, kAssignedLine);
      taken[canvas.classes.within({*slot, *slot}).first] = true;
    }
    svg.circle(left, y.people[person], 6, slot ? Canvas::kAssignedFill : kFreeNode);
    svg.text(left - 12, y.people[person], canvas.person_label(person), R"(text-anchor="end")");
  }
  for (std::uint32_t index = 0; index < canvas.classes.size(); ++index) {
    svg.circle(right, y.classes[index], 6, taken[index] ? Canvas::kAssignedFill : kFreeNode);
    svg.text(right + 12, y.classes[index], canvas.class_label(index));
  }
  svg.markup("</g>\n");
  paint_graph_legend(canvas,
                     !scene.feasible() || std::count(taken.begin(), taken.end(), false) > 0);
}

}  // namespace alldiff::assignment
