#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace alldiff::assignment {

/// Text for an element or an attribute of HTML or SVG.
[[nodiscard]] std::string escaped(std::string_view text);

/// Builds a picture in whole pixels. It is styled by attributes, so it can sit in any page.
class Svg {
 public:
  /// `style` is attributes, and never a user's text.
  void rect(int x, int y, int width, int height, std::string_view style);
  void line(int x1, int y1, int x2, int y2, std::string_view style);
  void circle(int x, int y, int radius, std::string_view style);
  /// Centred on `y`. An `upright` text reads upwards from the point.
  void text(int x, int y, std::string_view words, std::string_view style = {},
            bool upright = false);
  void markup(std::string_view own) { body_ += own; }

  [[nodiscard]] std::string finish(int width, int height, std::string_view description) const;

  /// An upper estimate, since the reader's font is not known.
  [[nodiscard]] static int text_width(std::string_view words, int font_size);

 private:
  void open(std::string_view tag, std::initializer_list<std::pair<const char*, int>> numbers,
            std::string_view style);

  std::string body_;
};

}  // namespace alldiff::assignment
