#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace alldiff::tables {

/// Numbers distinct texts from 0 in order of arrival. Flat arrays, since there may be millions.
class Interner {
 public:
  std::uint32_t add(std::string_view text);
  /// A new number even if the text has one, which `find` and `add` will not know of.
  std::uint32_t append(std::string_view text);
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view text) const;
  /// Starts to fetch what `add` will read. Among millions of texts, waiting for that is most of its
  /// cost.
  void expect(std::string_view text) const;

  [[nodiscard]] std::uint32_t size() const { return ends_.size() - 1; }
  /// Valid until the next `add`.
  [[nodiscard]] std::string_view operator[](std::uint32_t id) const {
    return {text_.data() + ends_[id], ends_[id + 1] - ends_[id]};
  }

 private:
  static constexpr std::uint32_t kVacant = ~std::uint32_t{0};
  struct Bucket {
    std::uint32_t hash = 0;
    std::uint32_t id = kVacant;
  };

  [[nodiscard]] std::size_t probe(std::string_view text, std::uint32_t hash) const;
  void grow();

  std::string text_;
  std::vector<std::size_t> ends_{0};
  std::vector<Bucket> buckets_ = std::vector<Bucket>(16);
  std::size_t occupied_ = 0;
};

}  // namespace alldiff::tables
