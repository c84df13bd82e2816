#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace alldiff::tables {

/// The start of an XML element. Names carry no namespace prefix.
struct XmlElement {
  std::string_view name;
  const char** attributes;

  /// Empty if absent.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
  /// Whether an attribute of that name has the value, under any prefix.
  [[nodiscard]] bool has(std::string_view attribute, std::string_view value) const;
};

struct XmlHandlers {
  std::function<void(const XmlElement&)> start;
  std::function<void(std::string_view name)> end = nullptr;
  std::function<void(std::string_view text)> text = nullptr;
};

/// A zip file of XML parts, which are streamed and never held whole.
class Archive {
 public:
  /// The bytes must outlive it. Throws if they claim to unpack to more than the limit.
  Archive(std::string_view bytes, std::string source);

  [[nodiscard]] std::vector<std::string> parts() const;
  [[nodiscard]] bool has(const std::string& part) const;
  void read(const std::string& part, const XmlHandlers& handlers) const;

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::string source_;
};

}  // namespace alldiff::tables
