// Every difference is one of shape or weight as well as colour, so that a grey print loses nothing.

#include "alldiff/assignment/picture.hpp"

#include <algorithm>
#include <numeric>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/assignment/slot_classes.hpp"
#include "alldiff/assignment/svg.hpp"
#include "alldiff/assignment/wording.hpp"

namespace alldiff::assignment {
namespace {

// Past these a graph is a thicket of lines.
constexpr std::size_t kMostGraphNodes = 30;
constexpr std::size_t kMostGraphEdges = 100;
// Past these a picture is a wall of some ten metres.
constexpr std::size_t kMostPeopleDrawn = 2000;
constexpr std::size_t kMostSlotsDrawn = 4000;
constexpr std::size_t kMostMarksDrawn = 500'000;

constexpr std::size_t kLongestLabel = 36;
constexpr int kMargin = 16;
constexpr int kLegendFont = 12;

constexpr std::string_view kMatchedLine = R"(stroke="#0b3d91" stroke-width="4")";
constexpr std::string_view kKeptLine = R"(stroke="#222" stroke-width="1.2")";
constexpr std::string_view kRemovedLine = R"(stroke="#b3261e" stroke-dasharray="3 4")";
constexpr std::string_view kHallBox = R"(rx="8" fill="#eef2f8" stroke="#8794a8")";
constexpr std::string_view kClashBox = R"(rx="8" fill="#fdf0ee" stroke="#b3261e" stroke-width="2")";
constexpr std::string_view kFullNode = R"(fill="#0b3d91")";
constexpr std::string_view kFreeNode = R"(fill="#fff" stroke="#222" stroke-width="1.5")";
constexpr std::string_view kKeptCells = R"x(fill="url(#alldiff-kept)")x";
constexpr std::string_view kRemovedCells = R"x(fill="url(#alldiff-removed)")x";
constexpr std::string_view kRightAligned = R"(text-anchor="end")";
constexpr std::string_view kBold = R"(font-weight="bold")";

/// The slots as a picture shows them: one by one while they are few, and then in runs.
SlotClasses shown_slots(const Scene& scene) {
  std::vector<Domain> sets = scene.problem.options;
  sets.insert(sets.end(), scene.kept.begin(), scene.kept.end());
  if (!scene.problem.pairs) sets.push_back(scene.problem.spare_slots);
  for (const auto* placed : {&scene.assignment, &scene.explanation.largest}) {
    for (const std::optional<Value> slot : placed->slots) {
      if (slot) sets.push_back({*slot});
    }
  }
  const Wide slots = union_of(sets).size();
  const std::size_t few =
      scene.problem.ordered ? kMostGraphNodes + 2 * scene.kept.size() : kMostSlotsDrawn;
  return {scene.problem, sets, slots <= Wide{std::min(few, kMostSlotsDrawn)}};
}

class Painter {
 public:
  Painter(const Scene& scene, const Drawing& drawing)
      : scene_(scene),
        problem_(scene.problem),
        drawing_(drawing),
        slots_(shown_slots(scene)),
        person_group_(people(), scene.groups.size()),
        slot_group_(slots_.size(), scene.groups.size()) {
    for (std::size_t group = 0; group < scene.groups.size(); ++group) {
      for (const std::size_t person : scene.groups[group].people) person_group_[person] = group;
      slots_.for_each_in(scene.groups[group].slots,
                         [&](std::uint32_t slot) { slot_group_[slot] = group; });
    }
  }

  std::optional<std::string> paint() {
    std::size_t edges = 0;
    std::size_t runs = 0;
    for (std::size_t person = 0; person < people(); ++person) {
      runs += problem_.options[person].runs().size() + scene_.kept[person].runs().size();
      for (const Interval run : problem_.options[person].runs())
        edges += slots_.within(run).end - slots_.within(run).first;
    }
    const bool readable =
        people() <= kMostGraphNodes && slots_.size() <= kMostGraphNodes && edges <= kMostGraphEdges;
    const bool graph =
        drawing_.layout == Layout::graph || (drawing_.layout == Layout::automatic && readable);
    if (slots_.size() > kMostSlotsDrawn || (graph ? edges : runs / 2) > kMostMarksDrawn)
      return std::nullopt;

    if (!drawing_.title.empty()) caption(shortened(drawing_.title, 2 * kLongestLabel), kBold);
    caption(scene_.summary(), {});
    if (graph) {
      paint_graph();
    } else {
      paint_matrix();
    }
    return svg_.finish(right_ + kMargin, y_ + kMargin, scene_.summary());
  }

 private:
  [[nodiscard]] std::size_t people() const { return problem_.options.size(); }

  [[nodiscard]] std::string person_label(std::size_t person) const {
    return shortened(person_text(problem_, person), kLongestLabel);
  }

  [[nodiscard]] std::string slot_label(std::uint32_t index) const {
    const Interval slots = slots_[index];
    std::string label = shortened(slot_text(problem_, slots.lo), kLongestLabel);
    if (slots.size() > 1) label += " to " + shortened(slot_text(problem_, slots.hi), kLongestLabel);
    const Value capacity = capacity_of(problem_, slots.lo);
    return capacity == 1 ? label : label + " (" + counted(capacity, "seat") + ')';
  }

  [[nodiscard]] std::optional<std::uint32_t> matched_slot(std::size_t person) const {
    const std::optional<Value> slot = scene_.assignment.slots[person];
    return slot ? std::optional(slots_.within({*slot, *slot}).first) : std::nullopt;
  }

  template <class Label>
  static int widest(std::size_t count, int font_size, Label label) {
    int width = 0;
    for (std::size_t at = 0; at < count; ++at)
      width = std::max(width, Svg::text_width(label(at), font_size));
    return width;
  }

  void caption(const std::string& words, std::string_view style) {
    svg_.text(kMargin, y_ + 8, words, R"(font-size="15" )" + std::string(style));
    right_ = std::max(right_, kMargin + Svg::text_width(printable(words), 15));
    y_ += 24;
  }

  /// Writes one entry of the legend, and returns the height at which its sample belongs.
  int legend(std::string_view words) {
    constexpr int kSampleWidth = 40;
    svg_.text(kMargin + kSampleWidth, y_ + 9, words, R"(font-size="12")");
    right_ = std::max(right_, kMargin + kSampleWidth + Svg::text_width(words, kLegendFont));
    return (y_ += 18) - 9;
  }

  [[nodiscard]] std::string_view kept_meaning() const {
    return scene_.feasible() ? "possible in another assignment" : "option";
  }
  [[nodiscard]] std::string_view group_meaning() const {
    return scene_.feasible() ? "Hall set: people who need all of the slots left to them"
           : problem_.pairs  ? "clash: people who cannot all have a partner"
                             : "clash: more people than their slots can hold";
  }

  /// People on the left and slots on the right, with each group in a band of its own.
  void paint_graph() {
    constexpr int kFont = 14;
    constexpr int kRow = 30;
    constexpr int kTagWidth = 40;
    const int left = kMargin + kTagWidth + 12 +
                     widest(people(), kFont, [&](std::size_t p) { return person_label(p); });
    const int right = left + std::clamp<int>(kRow * static_cast<int>(people()), 260, 560);
    right_ = std::max(right_, right + 28 + widest(slots_.size(), kFont, [&](std::size_t s) {
                                return slot_label(s);
                              }));

    std::vector<std::vector<std::size_t>> band_people(scene_.groups.size() + 1);
    std::vector<std::vector<std::size_t>> band_slots(band_people.size());
    for (std::size_t person = 0; person < people(); ++person)
      band_people[person_group_[person]].push_back(person);
    for (std::size_t slot = 0; slot < slots_.size(); ++slot)
      band_slots[slot_group_[slot]].push_back(slot);
    std::vector<int> person_y(people());
    std::vector<int> slot_y(slots_.size());
    svg_.markup("<g font-size=\"14\">\n");
    for (std::size_t band = 0; band < band_people.size(); ++band) {
      const int height =
          kRow * static_cast<int>(std::max(band_people[band].size(), band_slots[band].size()));
      if (height == 0) continue;
      y_ += 6;
      if (band < scene_.groups.size()) {
        svg_.rect(kMargin, y_, right_ - kMargin, height, scene_.feasible() ? kHallBox : kClashBox);
        svg_.text(kMargin + 8, y_ + kRow / 2, scene_.groups[band].tag,
                  R"(font-size="11" font-weight="bold")");
      }
      const auto spread = [&](const std::vector<std::size_t>& nodes, std::vector<int>& node_y) {
        const auto count = static_cast<int>(nodes.size());
        for (int at = 0; at < count; ++at)
          node_y[nodes[at]] = y_ + height * (2 * at + 1) / (2 * count);
      };
      spread(band_people[band], person_y);
      spread(band_slots[band], slot_y);
      y_ += height;
    }

    std::vector<bool> taken(slots_.size());
    for (std::size_t person = 0; person < people(); ++person) {
      const auto join = [&](std::string_view style) {
        return [&, style](std::uint32_t slot) {
          svg_.line(left, person_y[person], right, slot_y[slot], style);
        };
      };
      slots_.for_each_in(scene_.removed(person), join(kRemovedLine));
      slots_.for_each_in(scene_.kept[person], join(kKeptLine));
    }
    for (std::size_t person = 0; person < people(); ++person) {
      const std::optional<std::uint32_t> slot = matched_slot(person);
      if (slot) {
        svg_.line(left, person_y[person], right, slot_y[*slot], kMatchedLine);
        taken[*slot] = true;
      }
      svg_.circle(left, person_y[person], 6, slot ? kFullNode : kFreeNode);
      svg_.text(left - 12, person_y[person], person_label(person), kRightAligned);
    }
    for (std::uint32_t slot = 0; slot < slots_.size(); ++slot) {
      svg_.circle(right, slot_y[slot], 6, taken[slot] ? kFullNode : kFreeNode);
      svg_.text(right + 12, slot_y[slot], slot_label(slot));
    }
    svg_.markup("</g>\n");
    y_ += 14;
    paint_graph_legend(scene_.assignment.placed < people() ||
                       std::count(taken.begin(), taken.end(), false) > 0);
  }

  void paint_graph_legend(bool any_free_node) {
    const auto line_for = [&](std::string_view meaning, std::string_view style) {
      const int y = legend(meaning);
      svg_.line(kMargin, y, kMargin + 30, y, style);
    };
    line_for("assigned", kMatchedLine);
    line_for(kept_meaning(), kKeptLine);
    if (scene_.feasible()) line_for("removed: in no assignment", kRemovedLine);
    if (any_free_node) svg_.circle(kMargin + 15, legend("left out, or free"), 5, kFreeNode);
    if (!scene_.groups.empty()) {
      svg_.rect(kMargin, legend(group_meaning()) - 6, 30, 12,
                scene_.feasible() ? kHallBox : kClashBox);
    }
  }

  static constexpr int kCell = 14;

  /// Translated, so that the pattern starts at the corner of the sample.
  void legend_cell(std::string_view meaning, std::string_view style) {
    svg_.markup("<g transform=\"translate(" + std::to_string(kMargin + 8) + ' ' +
                std::to_string(y_ + 2) + ")\">");
    svg_.rect(0, 0, kCell, kCell, style);
    svg_.markup("</g>\n");
    legend(meaning);
  }

  void paint_matrix_legend() {
    svg_.markup(
        R"(<defs><pattern id="alldiff-kept" width="14" height="14" patternUnits="userSpaceOnUse">)"
        R"(<circle cx="7" cy="7" r="3.5" fill="#fff" stroke="#222" stroke-width="1.3"/></pattern>)"
        R"(<pattern id="alldiff-removed" width="14" height="14" patternUnits="userSpaceOnUse">)"
        R"(<path d="M4 4l6 6m0-6l-6 6" stroke="#b3261e"/></pattern></defs>)"
        "\n");
    legend_cell("assigned", kFullNode);
    legend_cell(kept_meaning(), kKeptCells);
    if (scene_.feasible()) legend_cell("removed: in no assignment", kRemovedCells);
    if (scene_.groups.empty()) return;
    svg_.text(kMargin + 8, legend(group_meaning()), scene_.groups[0].tag,
              R"(font-size="11" font-weight="bold")");
  }

  /// Rows follow their slots, so that the assignment is a staircase and rivals are neighbours.
  [[nodiscard]] std::vector<std::size_t> matrix_rows() const {
    std::vector<std::size_t> rows(people());
    std::iota(rows.begin(), rows.end(), 0);
    const auto place = [&](std::size_t p) {
      return scene_.assignment.slots[p].value_or(problem_.options[p].max());
    };
    std::stable_sort(rows.begin(), rows.end(),
                     [&](std::size_t a, std::size_t b) { return place(a) < place(b); });
    return rows;
  }

  void paint_matrix() {
    constexpr int kFont = 11;
    constexpr int kRuleEvery = 5;  // cells: the eye counts that far
    paint_matrix_legend();
    // Far from the headings a row still tells its own answer.
    const auto row_label = [&](std::size_t person) {
      const std::optional<Value> slot = scene_.assignment.slots[person];
      return person_label(person) +
             (slot ? ": " + shortened(slot_text(problem_, *slot), kLongestLabel) : ": left out");
    };
    const auto tag_of = [&](std::size_t group) { return scene_.groups[group].tag; };
    const int tags = widest(scene_.groups.size(), kFont, tag_of) + 6;
    const int left = kMargin + tags + widest(people(), kFont, row_label);
    const int top =
        y_ + 10 + tags + widest(slots_.size(), kFont, [&](std::size_t s) { return slot_label(s); });
    const int width = kCell * static_cast<int>(slots_.size());
    const int height = kCell * static_cast<int>(people());
    right_ = std::max(right_, left + width);
    y_ = top + height;
    svg_.markup("<g font-size=\"11\" transform=\"translate(" + std::to_string(left) + ' ' +
                std::to_string(top) + ")\">\n");

    const std::vector<std::size_t> rows = matrix_rows();
    const std::string_view shade = scene_.feasible() ? R"(fill="#e3e9f3")" : R"(fill="#fadfdb")";
    for (int row = 0; row < std::ssize(rows); ++row) {
      const std::size_t group = person_group_[rows[row]];
      if (group == scene_.groups.size()) continue;
      svg_.text(-3, row * kCell + kCell / 2, tag_of(group),
                R"(font-weight="bold" text-anchor="end")");
      for (const Interval run : scene_.kept[rows[row]].runs()) paint_cells(row, run, shade);
    }
    for (int x = 0; x <= width; x += kRuleEvery * kCell)
      svg_.line(x, 0, x, height, R"(stroke="#ccc")");
    for (int y = 0; y <= height; y += kRuleEvery * kCell)
      svg_.line(0, y, width, y, R"(stroke="#ccc")");
    svg_.rect(0, 0, width, height, R"(fill="none" stroke="#666")");
    for (int slot = 0; slot < static_cast<int>(slots_.size()); ++slot) {
      svg_.text(slot * kCell + kCell / 2, -tags, slot_label(slot), {}, true);
      if (slot_group_[slot] < scene_.groups.size())
        svg_.text(slot * kCell + kCell / 2, -3, tag_of(slot_group_[slot]), kBold, true);
    }
    for (int row = 0; row < std::ssize(rows); ++row) {
      const std::size_t person = rows[row];
      const std::optional<Value> slot = scene_.assignment.slots[person];
      svg_.text(-tags, row * kCell + kCell / 2, row_label(person),
                slot ? kRightAligned : R"(text-anchor="end" font-weight="bold")");
      const Domain removed = scene_.removed(person);
      for (const Interval run : removed.runs()) paint_cells(row, run, kRemovedCells);
      for (const Interval run : scene_.kept[person].runs()) paint_cells(row, run, kKeptCells);
      if (slot) paint_cells(row, {*slot, *slot}, kFullNode);
    }
    svg_.markup("</g>\n");
  }

  void paint_cells(int row, Interval run, std::string_view style) {
    const Extent columns = slots_.within(run);
    svg_.rect(static_cast<int>(columns.first) * kCell, row * kCell,
              static_cast<int>(columns.end - columns.first) * kCell, kCell, style);
  }

  const Scene& scene_;
  const Problem& problem_;
  const Drawing& drawing_;
  SlotClasses slots_;
  std::vector<std::size_t> person_group_;  // one past the groups for those in none
  std::vector<std::size_t> slot_group_;
  Svg svg_;
  int right_ = 0;
  int y_ = kMargin;
};

}  // namespace

std::optional<std::string> picture_of(const Scene& scene, const Drawing& drawing) {
  if (scene.kept.size() > kMostPeopleDrawn) return std::nullopt;
  return Painter(scene, drawing).paint();
}

std::string draw_svg(const Problem& problem, const Drawing& drawing, const Stop& stop) {
  std::optional<std::string> picture;
  if (problem.options.size() <= kMostPeopleDrawn)
    picture = picture_of(Scene(problem, drawing.seed, stop), drawing);
  if (picture) return std::move(*picture);
  throw Error("a picture holds at most " + std::to_string(kMostPeopleDrawn) + " names, " +
              std::to_string(kMostSlotsDrawn) + " slots and " + std::to_string(kMostMarksDrawn) +
              " marks; the HTML report has no such limit");
}

}  // namespace alldiff::assignment
