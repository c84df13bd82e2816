#include "alldiff/render/picture.hpp"

#include "alldiff/render/canvas.hpp"

namespace alldiff::assignment {
namespace {

[[noreturn]] void refuse_size() {
  throw Error("a picture holds at most " + std::to_string(kMostPeopleDrawn) + " names, " +
              std::to_string(kMostSlotsDrawn) + " slots and " + std::to_string(kMostMarksDrawn) +
              " marks; the HTML report has no such limit");
}

}  // namespace

std::vector<std::string> pictures_of(const Scene& scene, const Drawing& drawing, bool in_parts) {
  if (scene.kept.size() > kMostPeopleDrawn) return {};
  Canvas canvas(scene, drawing.title, in_parts);
  std::size_t edges = 0;
  std::size_t runs = 0;
  for (std::size_t person = 0; person < canvas.people(); ++person) {
    const Domain& options = scene.problem.options[person];
    runs += std::max(options.runs().size(), scene.kept[person].runs().size());
    for (const Interval run : options.runs())
      edges += canvas.classes.within(run).end - canvas.classes.within(run).first;
  }
  const bool readable = canvas.people() <= kMostGraphNodes &&
                        canvas.classes.size() <= kMostGraphNodes && edges <= kMostGraphEdges;
  const bool graph =
      drawing.layout == Layout::graph || (drawing.layout == Layout::automatic && readable);
  if (canvas.classes.size() > kMostSlotsDrawn || (graph ? edges : runs) > kMostMarksDrawn)
    return {};
  (graph ? paint_graph : paint_matrix)(canvas);
  return canvas.finish();
}

std::string picture_of(const Scene& scene, const Drawing& drawing) {
  std::vector<std::string> pictures = pictures_of(scene, drawing, false);
  if (pictures.empty()) refuse_size();
  return std::move(pictures[0]);
}

std::string draw_svg(const Problem& problem, const Drawing& drawing, const Stop& stop) {
  if (problem.options.size() > kMostPeopleDrawn) refuse_size();
  return picture_of(Scene(problem, drawing.seed, stop), drawing);
}

}  // namespace alldiff::assignment
