#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "alldiff/render/scene.hpp"

namespace alldiff::assignment {

/// A report in sections, which fits a phone and a printer. All text is escaped here.
class Page {
 public:
  /// A cell of a table.
  struct Entry {
    std::string text;
    std::string_view tag = {};  ///< "b", "i" or none.
  };
  using Row = std::vector<Entry>;

  void begin_section(const std::string& id, const std::string& heading);
  /// The first entry of a row names it.
  void add_table(const std::vector<std::string>& headings, const std::vector<Row>& rows);
  void add_lines(const std::vector<std::string>& lines);
  void add_markup(const std::string& html) { sections_ += html; }

  // Each is a section.
  void add_people_by_slot(const Problem& problem,
                          const std::map<Value, std::vector<std::size_t>>& by_slot);
  void add_picture(const Scene& scene, const Drawing& drawing);

  [[nodiscard]] std::string finish(const Drawing& drawing, const std::string& summary) const;

 private:
  std::string links_;
  std::string sections_;
};

/// `<tag>text</tag>`
[[nodiscard]] std::string element(std::string_view tag, std::string_view text);

}  // namespace alldiff::assignment
