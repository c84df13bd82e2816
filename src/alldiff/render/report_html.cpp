#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/page.hpp"
#include "alldiff/render/svg.hpp"
#include "alldiff/render/wording.hpp"

namespace alldiff::assignment {
namespace {

std::string clash_list(const Scene& scene) {
  const std::vector<std::string> lines = sentences(scene.problem, scene.explanation);
  std::string html = "<ul>\n";
  std::size_t line = 1;  // after the summary, each clash has its sentence and its mend
  for (const Scene::Group& group : scene.groups) {
    html += "<li>" + element("b", group.tag) + ' ' + escaped(lines[line]) + "<br>" +
            escaped(lines[line + 1]) + '\n';
    line += 2;
  }
  if (line < lines.size()) html += element("li", lines[line]);
  return html + "</ul>\n";
}

std::string hall_set_list(const Scene& scene) {
  std::string html = "<ul>\n";
  for (const Scene::Group& group : scene.groups) {
    const bool one = group.people.size() == 1;
    html += "<li>" + element("b", group.tag) + ' ' +
            escaped(people_text(scene.problem, group.people) + (one ? " needs " : " need all of ") +
                    slots_text(scene.problem, group.slots) + ", so nobody else can have " +
                    (group.slots.fixed() ? "it." : "them.")) +
            '\n';
  }
  return html + "</ul>\n";
}

void add_answer(const Scene& scene, const Stop& stop, Page& page) {
  const Problem& problem = scene.problem;
  const bool has_best = scene.feasible() && has_goal(problem);
  const std::vector<Domain> best = has_best ? possible_slots(problem, stop).value() : scene.kept;
  std::vector<std::string> headings{"Name", problem.pairs ? "Partner" : "Slot"};
  if (!problem.costs.empty()) headings.emplace_back("Cost");
  headings.emplace_back(scene.feasible() ? "Could also have" : "Other options");
  if (has_best) headings.emplace_back("Only at a worse total");
  if (scene.feasible()) headings.emplace_back("Ruled out");

  std::vector<Page::Row> rows;
  for (std::size_t person = 0; person < best.size(); ++person) {
    const std::optional<Value> slot = scene.assignment.slots[person];
    Domain others = best[person];
    if (slot) others.remove(*slot);
    Page::Row& row = rows.emplace_back(Page::Row{{person_text(problem, person)}});
    row.push_back(slot ? Page::Entry{slot_text(problem, *slot), "b"}
                       : Page::Entry{"left out", "i"});
    if (!problem.costs.empty())
      row.push_back({slot ? cost_text(problem, cost_of(problem, person, *slot)) : ""});
    row.push_back(others.empty() && scene.feasible()
                      ? Page::Entry{"forced", "i"}
                      : Page::Entry{slots_text(problem, others, "or")});
    if (has_best)
      row.push_back(
          {slots_text(problem, common_to(scene.kept[person], best[person].complement()))});
    if (scene.feasible()) row.push_back({slots_text(problem, scene.removed(person))});
  }
  page.begin_section("answer", scene.feasible() ? "Answer" : "As many as possible");
  page.add_table(headings, rows);
}

void add_by_slot(const Scene& scene, Page& page) {
  std::map<Value, std::vector<std::size_t>> by_slot;
  for (std::size_t person = 0; person < scene.kept.size(); ++person) {
    if (const std::optional<Value> slot = scene.assignment.slots[person])
      by_slot[*slot].push_back(person);
  }
  if (!scene.problem.pairs) page.add_people_by_slot(scene.problem, by_slot);
}

}  // namespace

std::string report_html(const Problem& problem, const Drawing& drawing, const Stop& stop) {
  const Scene scene(problem, drawing.seed, stop);
  Page page;
  if (!scene.feasible()) {
    page.begin_section("clashes", "Who clashes");
    page.add_markup(clash_list(scene));
  }
  add_answer(scene, stop, page);
  add_by_slot(scene, page);
  if (scene.feasible() && !scene.groups.empty()) {
    page.begin_section("why", "Why options are ruled out");
    page.add_markup(hall_set_list(scene));
  }
  page.add_picture(scene, drawing);
  return page.finish(drawing, scene.summary());
}

}  // namespace alldiff::assignment
