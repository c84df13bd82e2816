#include "alldiff/render/svg.hpp"

#include "alldiff/render/wording.hpp"

namespace alldiff::assignment {

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    if (std::string_view("<>&\"'").find(c) == std::string_view::npos) {
      result += c;
    } else {
      result += "&#" + std::to_string(c) + ';';
    }
  }
  return result;
}

void Svg::open(std::string_view tag, std::initializer_list<std::pair<const char*, int>> numbers,
               std::string_view style) {
  (body_ += '<') += tag;
  for (const auto& [name, number] : numbers) {
    ((body_ += ' ') += name) += "=\"" + std::to_string(number) + '"';
  }
  if (!style.empty()) (body_ += ' ') += style;
}

void Svg::rect(int x, int y, int width, int height, std::string_view style) {
  open("rect", {{"x", x}, {"y", y}, {"width", width}, {"height", height}}, style);
  body_ += "/>\n";
}

void Svg::line(int x1, int y1, int x2, int y2, std::string_view style) {
  open("line", {{"x1", x1}, {"y1", y1}, {"x2", x2}, {"y2", y2}}, style);
  body_ += "/>\n";
}

void Svg::circle(int x, int y, int radius, std::string_view style) {
  open("circle", {{"cx", x}, {"cy", y}, {"r", radius}}, style);
  body_ += "/>\n";
}

void Svg::text(int x, int y, std::string_view words, std::string_view style, bool upright) {
  open("text", {{"x", x}, {"y", y}}, style);
  if (upright)
    body_ += " transform=\"rotate(-90 " + std::to_string(x) + ' ' + std::to_string(y) + ")\"";
  body_ += " dy=\".35em\">" + escaped(words) + "</text>\n";
}

std::string Svg::finish(int width, int height, std::string_view description) const {
  const std::string w = std::to_string(width);
  const std::string h = std::to_string(height);
  return R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" width=")" + w + R"(" height=")" + h +
         R"(" viewBox="0 0 )" + w + ' ' + h + R"(" font-family="Helvetica, Arial, sans-serif">)" +
         "\n<title>" + escaped(description) + "</title>\n" +
         R"(<rect width="100%" height="100%" fill="#fff"/>)" + '\n' + body_ + "</svg>\n";
}

int Svg::text_width(std::string_view words, int font_size) {
  int hundredths = 0;  // of the font size
  for (const char c : words) {
    const auto byte = static_cast<unsigned char>(c);
    const bool broad = byte >= 0xE3 || std::string_view("MWmw@%").find(c) != std::string_view::npos;
    const bool narrow = std::string_view(" .,:ijlft'").find(c) != std::string_view::npos;
    if ((byte & 0xC0) == 0x80) continue;
    hundredths += broad ? 100 : narrow ? 36 : 'A' <= c && c <= 'Z' ? 76 : 64;
  }
  return hundredths * font_size / 100 + 1;
}

}  // namespace alldiff::assignment
