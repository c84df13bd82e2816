#include "alldiff/tables/inference/content/interner.hpp"

namespace alldiff::tables {

std::size_t Interner::probe(std::string_view text, std::uint32_t hash) const {
  const std::size_t mask = buckets_.size() - 1;
  for (std::size_t at = hash & mask;; at = (at + 1) & mask) {
    const Bucket& bucket = buckets_[at];
    if (bucket.id == kVacant || (bucket.hash == hash && (*this)[bucket.id] == text)) return at;
  }
}

void Interner::grow() {
  std::vector<Bucket> larger(2 * buckets_.size());
  const std::size_t mask = larger.size() - 1;
  for (const Bucket& bucket : buckets_) {
    if (bucket.id == kVacant) continue;
    std::size_t at = bucket.hash & mask;
    while (larger[at].id != kVacant) at = (at + 1) & mask;
    larger[at] = bucket;
  }
  buckets_ = std::move(larger);
}

std::uint32_t Interner::append(std::string_view text) {
  text_ += text;
  ends_.push_back(text_.size());
  return size() - 1;
}

void Interner::expect(std::string_view text) const {
  __builtin_prefetch(&buckets_[std::hash<std::string_view>{}(text) & (buckets_.size() - 1)]);
}

std::uint32_t Interner::add(std::string_view text) {
  if (2 * occupied_ >= buckets_.size()) grow();
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>{}(text));
  Bucket& bucket = buckets_[probe(text, hash)];
  if (bucket.id == kVacant) {
    bucket = {hash, append(text)};
    ++occupied_;
  }
  return bucket.id;
}

std::optional<std::uint32_t> Interner::find(std::string_view text) const {
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>{}(text));
  const std::uint32_t id = buckets_[probe(text, hash)].id;
  return id == kVacant ? std::nullopt : std::optional(id);
}

}  // namespace alldiff::tables
