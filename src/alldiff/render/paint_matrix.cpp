#include <algorithm>
#include <numeric>

#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/canvas.hpp"

namespace alldiff::assignment {
namespace {

constexpr int kCell = 14;
constexpr int kCellFont = 11;
/// As many as a printed page holds at about this size.
constexpr std::size_t kMostPanelRows = 64;

constexpr std::string_view kCellPatterns =
    R"(<defs><pattern id="alldiff-kept" width="14" height="14" patternUnits="userSpaceOnUse">)"
    R"(<circle cx="7" cy="7" r="3.5" fill="#fff" stroke="#222" stroke-width="1.3"/></pattern>)"
    R"(<pattern id="alldiff-removed" width="14" height="14" patternUnits="userSpaceOnUse">)"
    R"(<path d="M4 4l6 6m0-6l-6 6" stroke="#8c1d18" stroke-width="1.7"/></pattern></defs>)"
    "\n";
constexpr std::string_view kKeptCells = R"x(fill="url(#alldiff-kept)")x";
constexpr std::string_view kRemovedCells = R"x(fill="url(#alldiff-removed)")x";

/// Patterns start at the origin, so it is moved to the corner of the first cell.
void move_origin(Svg& svg, int x, int y) {
  svg.markup("<g font-size=\"" + std::to_string(kCellFont) + "\" transform=\"translate(" +
             std::to_string(x) + ' ' + std::to_string(y) + ")\">\n");
}

void paint_matrix_legend(Canvas& canvas) {
  const auto cell_for = [&](std::string_view meaning, std::string_view style) {
    move_origin(canvas.svg, Canvas::kMargin + 8, canvas.legend(meaning) - kCell / 2);
    canvas.svg.rect(0, 0, kCell, kCell, style);
    canvas.svg.markup("</g>\n");
  };
  canvas.svg.markup(kCellPatterns);
  cell_for("assigned", Canvas::kAssignedFill);
  cell_for(canvas.kept_meaning(), kKeptCells);
  if (canvas.scene.feasible()) cell_for(Canvas::kRemovedMeaning, kRemovedCells);
  if (canvas.scene.groups.empty()) return;
  canvas.svg.text(Canvas::kMargin + 8, canvas.legend(canvas.group_meaning()),
                  canvas.scene.groups[0].tag, Canvas::kTagFont);
}

class Panel {
 public:
  Panel(Canvas& canvas, std::span<const std::size_t> rows)
      : canvas_(canvas), scene_(canvas.scene), rows_(rows) {
    std::vector<Domain> sets;
    if (rows.size() == canvas.people() && !scene_.problem.pairs)
      sets.push_back(scene_.problem.spare_slots);
    for (const std::size_t person : rows) sets.push_back(scene_.problem.options[person]);
    canvas.classes.for_each_in(union_of(sets),
                               [&](std::uint32_t index) { columns_.push_back(index); });
    if (!scene_.groups.empty()) tags_ += Svg::text_width(scene_.groups.back().tag, kCellFont + 2);
  }

  void paint() {
    int left = 0;
    int top = 0;
    for (const std::size_t person : rows_)
      left = std::max(left, Svg::text_width(row_label(person), kCellFont + 1));
    for (const std::uint32_t index : columns_)
      top = std::max(top, Svg::text_width(canvas_.class_label(index), kCellFont));
    left += Canvas::kMargin + tags_;
    top += canvas_.bottom + Canvas::kMargin + tags_;
    const int width = kCell * static_cast<int>(columns_.size());
    const int height = kCell * static_cast<int>(rows_.size());
    canvas_.widen_to(left + width);
    canvas_.bottom = top + height;

    move_origin(svg_, left, top);
    constexpr int kRulePitch = 5 * kCell;  // the eye counts that far
    for (int x = 0; x <= width; x += kRulePitch) svg_.line(x, 0, x, height, R"(stroke="#ccc")");
    for (int y = 0; y <= height; y += kRulePitch) svg_.line(0, y, width, y, R"(stroke="#ccc")");
    for (int column = 0; column < std::ssize(columns_); ++column) paint_heading(column);
    for (int row = 0; row < std::ssize(rows_); ++row) paint_row(row);
    svg_.rect(0, 0, width, height, R"(fill="none" stroke="#666")");
    svg_.markup("</g>\n");
  }

 private:
  /// Far from the headings a row still tells its own answer.
  [[nodiscard]] std::string row_label(std::size_t person) const {
    const std::optional<Value> slot = scene_.assignment.slots[person];
    return canvas_.person_label(person) +
           (slot ? " → " + canvas_.slot_label(*slot) : " (left out)");
  }

  void paint_heading(int column) {
    const int x = column * kCell + kCell / 2;
    svg_.text(x, -tags_, canvas_.class_label(columns_[column]), {}, true);
    const std::size_t group = canvas_.class_group[columns_[column]];
    if (group < scene_.groups.size())
      svg_.text(x, -3, scene_.groups[group].tag, Canvas::kTagFont, true);
  }

  void paint_row(int row) {
    const std::size_t person = rows_[row];
    const std::optional<Value> slot = scene_.assignment.slots[person];
    const int y = row * kCell + kCell / 2;
    svg_.text(-tags_, y, row_label(person),
              slot ? R"(text-anchor="end")" : R"(text-anchor="end" font-weight="bold")");
    if (const std::size_t group = canvas_.person_group[person]; group < scene_.groups.size()) {
      svg_.text(-3, y, scene_.groups[group].tag, R"(text-anchor="end" font-weight="bold")");
      paint_cells(row, scene_.kept[person],
                  scene_.feasible() ? R"(fill="#dbe3f0")" : R"(fill="#f8d3cd")");
    }
    paint_cells(row, scene_.removed(person), kRemovedCells);
    paint_cells(row, scene_.kept[person], kKeptCells);
    if (slot) paint_cells(row, {*slot}, Canvas::kAssignedFill);
  }

  void paint_cells(int row, const Domain& slots, std::string_view style) {
    for (const Interval run : slots.runs()) {
      const Extent classes = canvas_.classes.within(run);
      const auto column =
          std::lower_bound(columns_.begin(), columns_.end(), classes.first) - columns_.begin();
      svg_.rect(static_cast<int>(column) * kCell, row * kCell,
                static_cast<int>(classes.end - classes.first) * kCell, kCell, style);
    }
  }

  Canvas& canvas_;
  const Scene& scene_;
  Svg& svg_ = canvas_.svg;
  std::span<const std::size_t> rows_;
  std::vector<std::uint32_t> columns_;
  int tags_ = 8;  // the space between labels and cells
};

}  // namespace

void paint_matrix(Canvas& canvas) {
  paint_matrix_legend(canvas);
  // Rows follow their slots, so that the assignment is a staircase and rivals are neighbours.
  std::vector<std::size_t> rows(canvas.people());
  std::iota(rows.begin(), rows.end(), 0);
  const auto place = [&](std::size_t person) {
    return canvas.scene.assignment.slots[person].value_or(canvas.scene.kept[person].max());
  };
  std::stable_sort(rows.begin(), rows.end(),
                   [&](std::size_t a, std::size_t b) { return place(a) < place(b); });

  const std::size_t panels = ceil_div(rows.size(), kMostPanelRows);
  for (std::size_t panel = 0; panel < panels; ++panel) {
    if (panel > 0) canvas.end_part();
    Panel(canvas, {rows.data() + rows.size() * panel / panels,
                   rows.data() + rows.size() * (panel + 1) / panels})
        .paint();
  }
}

}  // namespace alldiff::assignment
