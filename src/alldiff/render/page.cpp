#include "alldiff/render/page.hpp"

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
@media screen and (max-width: 40rem) {
  body { margin: 1rem auto }
  thead, td:empty { display: none }
  table, tbody, tr, tbody th, td:not(:empty) { display: block; border: 0; padding: 0 }
  tbody tr { padding: .5rem 0; border-bottom: 1px solid #ddd }
  tbody th { font-weight: bold }
  td::before { content: attr(data-label) ": "; color: #555 }
  nav a { display: inline-block; padding: .4rem 0 }
}
@media print {
  body { margin: 0; font-size: 11pt }
  nav { display: none }
  figure { overflow: visible; break-inside: avoid }
  svg { max-width: 100%; max-height: 90vh; height: auto }
}
</style>
)";

}  // namespace

std::string element(std::string_view tag, std::string_view text) {
  return '<' + std::string(tag) + '>' + escaped(text) + "</" + std::string(tag) + '>';
}

void Page::begin_section(const std::string& id, const std::string& heading) {
  links_ += "<a href=\"#" + id + "\">" + escaped(heading) + "</a>\n";
  sections_ += "<h2 id=\"" + id + "\">" + escaped(heading) + "</h2>\n";
}

void Page::add_table(const std::vector<std::string>& headings, const std::vector<Row>& rows) {
  sections_ += "<table>\n<thead><tr>";
  for (const std::string& heading : headings) sections_ += "<th>" + escaped(heading);
  sections_ += "\n<tbody>\n";
  for (const Row& row : rows) {
    sections_ += "<tr>" + element("th", row[0].text);
    for (std::size_t at = 1; at < row.size(); ++at) {
      const Entry& entry = row[at];
      sections_ += "<td data-label=\"" + escaped(headings[at]) + "\">" +
                   (entry.tag.empty() ? escaped(entry.text) : element(entry.tag, entry.text)) +
                   "</td>";
    }
    sections_ += '\n';
  }
  sections_ += "</table>\n";
}

void Page::add_lines(const std::vector<std::string>& lines) {
  sections_ += "<ul>\n";
  for (const std::string& line : lines) sections_ += element("li", line) + '\n';
  sections_ += "</ul>\n";
}

void Page::add_people_by_slot(const Problem& problem,
                              const std::map<Value, std::vector<std::size_t>>& by_slot) {
  std::vector<Row> rows;
  for (const auto& [slot, people] : by_slot) {
    std::string names;
    for (const std::size_t person : people)
      (names += names.empty() ? "" : ", ") += person_text(problem, person);
    rows.push_back({{slot_text(problem, slot)}, {std::to_string(people.size())}, {names}});
  }
  begin_section("slots", "By slot");
  add_table({"Slot", "Size", "Names"}, rows);
}

void Page::add_picture(const Scene& scene, const Drawing& drawing) {
  begin_section("picture", "Picture");
  const std::vector<std::string> pictures = pictures_of(scene, drawing, true);
  for (const std::string& picture : pictures) sections_ += "<figure>" + picture + "</figure>\n";
  if (pictures.empty()) sections_ += element("p", "This table is too large to draw.");
}

std::string Page::finish(const Drawing& drawing, const std::string& summary) const {
  const std::string title = drawing.title.empty() ? "Assignment" : drawing.title;
  return std::string(kPageHead) + element("title", title) + '\n' + element("h1", title) + '\n' +
         element("p", summary) + "\n<nav>" + links_ + "</nav>\n" + sections_ + "</html>\n";
}

}  // namespace alldiff::assignment
