#include "alldiff/assignment/problem.hpp"
#include "alldiff/render/picture.hpp"
#include "alldiff/render/svg.hpp"
#include "alldiff/render/wording.hpp"

namespace alldiff::assignment {
namespace {

// The page needs no script and nothing from outside, and forbids both.
constexpr std::string_view kPageHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { font: 16px/1.45 Helvetica, Arial, sans-serif; color: #111; background: #fff;
       max-width: 72rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin-bottom: .3rem }
h2 { font-size: 1.15rem; margin-top: 1.8rem; break-after: avoid }
nav a { margin-right: 1rem; color: #0b3d91 }
table { border-collapse: collapse }
th, td { text-align: left; vertical-align: top; padding: .2rem 1.4rem .2rem 0;
         border-bottom: 1px solid #ddd; unicode-bidi: isolate }
thead th { border-bottom: 2px solid #111; position: sticky; top: 0; background: #fff }
tbody th { font-weight: normal }
ul { padding: 0; list-style: none }
li { margin: .4rem 0 }
figure { margin: .5rem 0; overflow-x: auto }
svg { display: block }
@media print {
  body { margin: 0; font-size: 11pt }
  nav { display: none }
  figure { overflow: visible; break-inside: avoid }
  svg { max-width: 100%; max-height: 90vh; height: auto }
}
</style>
)";

std::string element(std::string_view tag, std::string_view text) {
  return '<' + std::string(tag) + '>' + escaped(text) + "</" + std::string(tag) + '>';
}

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

std::string answer_table(const Scene& scene) {
  const Problem& problem = scene.problem;
  std::string html = "<table>\n<thead><tr><th>Name<th>";
  html += problem.pairs ? "Partner" : "Slot";
  if (!problem.costs.empty()) html += "<th>Cost";
  html += scene.feasible() ? "<th>Could also have<th>Ruled out\n<tbody>\n"
                           : "<th>Other options\n<tbody>\n";
  for (std::size_t person = 0; person < scene.kept.size(); ++person) {
    const std::optional<Value> slot = scene.assignment.slots[person];
    Domain others = scene.kept[person];
    if (slot) others.remove(*slot);
    html += "<tr>" + element("th", person_text(problem, person)) + "<td>" +
            (slot ? element("b", slot_text(problem, *slot)) : element("i", "left out"));
    if (!problem.costs.empty())
      html += element("td", slot ? cost_text(problem, cost_of(problem, person, *slot)) : "");
    html += others.empty() && scene.feasible() ? "<td>" + element("i", "forced")
                                               : element("td", slots_text(problem, others, "or"));
    if (scene.feasible()) html += element("td", slots_text(problem, scene.removed(person)));
    html += '\n';
  }
  return html + "</table>\n";
}

}  // namespace

std::string report_html(const Problem& problem, const Drawing& drawing, const Stop& stop) {
  const Scene scene(problem, drawing.seed, stop);
  const std::string title = drawing.title.empty() ? "Assignment" : drawing.title;
  std::string links;
  std::string sections;
  const auto section = [&](const std::string& id, const std::string& heading,
                           const std::string& html) {
    links += "<a href=\"#" + id + "\">" + heading + "</a>\n";
    sections += "<h2 id=\"" + id + "\">" + heading + "</h2>\n" + html;
  };
  if (!scene.feasible()) section("clashes", "Who clashes", clash_list(scene));
  section("answer", scene.feasible() ? "Answer" : "As many as possible", answer_table(scene));
  if (scene.feasible() && !scene.groups.empty())
    section("why", "Why options are ruled out", hall_set_list(scene));
  std::string figures;
  for (const std::string& picture : pictures_of(scene, drawing, true))
    figures += "<figure>" + picture + "</figure>\n";
  section("picture", "Picture",
          figures.empty() ? element("p", "This table is too large to draw.") : figures);
  return std::string(kPageHead) + element("title", title) + '\n' + element("h1", title) + '\n' +
         element("p", scene.summary()) + "\n<nav>" + links + "</nav>\n" + sections + "</html>\n";
}

}  // namespace alldiff::assignment
