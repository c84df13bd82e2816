#include "alldiff/filter/domain/mohr_masini.hpp"

#include "alldiff/filter/domain/value_numbering.hpp"
#include "alldiff/filter/refusal.hpp"

namespace alldiff {

bool MohrMasiniFilter::covers(const RunLists& domains) const {
  if (listed_.size() != domains.size()) return false;
  for (std::size_t i = 0; i < domains.size(); ++i) {
    if (domains.domain(i).keep(listed_.domain(i))) return false;
  }
  return true;
}

void MohrMasiniFilter::list_labels(const RunLists& domains) {
  if (domains.count_edges() > kMaxLabels) refuse(Algorithm::mohr_masini, kMaxLabels, "values");
  ValueNumbering numbering;
  numbering.number(domains);
  labels_.clear();
  first_label_.assign(1, 0);
  for (std::size_t i = 0, r = 0; i < domains.size(); ++i) {
    for (Interval run : domains[i]) {
      const std::uint32_t first = numbering.first_of(r++);
      for (std::uint32_t k = 0; k <= gap(run.lo, run.hi); ++k)
        labels_.push_back({run.lo + k, first + k});
    }
    first_label_.push_back(labels_.size());
  }
}

void MohrMasiniFilter::list_tuples() {
  const std::size_t n = first_label_.size() - 1;
  std::vector<bool> used(std::ranges::max(labels_, {}, &Label::number).number + 1);
  std::vector<std::uint32_t> tuple;
  tuples_.clear();
  for (std::size_t steps = 0, next = 0; !tuple.empty() || next < first_label_[1]; ++next) {
    if (++steps > kMaxSteps) refuse(Algorithm::mohr_masini, kMaxSteps, "steps to list its tuples");
    if (tuple.size() == n) {
      tuples_.insert(tuples_.end(), tuple.begin(), tuple.end());
      steps += n;
    }
    if (tuple.size() == n || next == first_label_[tuple.size() + 1]) {
      next = tuple.back();
      tuple.pop_back();
      used[labels_[next].number] = false;
    } else if (!used[labels_[next].number]) {
      used[labels_[next].number] = true;
      tuple.push_back(next);
      next = first_label_[tuple.size()] - 1;
    }
  }
  supports_.build(labels_.size(), [&](auto put) {
    for (std::size_t cell = 0; cell < tuples_.size(); ++cell) put(tuples_[cell], cell / n);
  });
}

bool MohrMasiniFilter::narrow(const RunLists& domains, RunLists& narrowed) {
  const std::size_t n = domains.size();
  if (n == 0) return true;
  if (!covers(domains)) {
    listed_.clear();
    list_labels(domains);
    list_tuples();
    listed_ = domains;
  }

  // A label that has gone takes its tuples with it; a label left without tuples goes too.
  std::vector<std::uint32_t> support_count(labels_.size());
  std::vector<std::uint32_t> gone;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::uint32_t label = first_label_[i]; label < first_label_[i + 1]; ++label) {
      support_count[label] = supports_[label].size();
      if (!domains.contains(i, labels_[label].value)) gone.push_back(label);
    }
  }
  std::vector<bool> deleted(tuples_.size() / n);
  for (std::uint32_t label : gone) {
    for (std::uint32_t tuple : supports_[label]) {
      if (deleted[tuple]) continue;
      deleted[tuple] = true;
      for (std::size_t i = 0; i < n; ++i) --support_count[tuples_[tuple * n + i]];
    }
  }

  for (std::size_t i = 0; i < n; ++i) {
    for (std::uint32_t label = first_label_[i]; label < first_label_[i + 1]; ++label) {
      if (support_count[label] > 0) narrowed.append({labels_[label].value, labels_[label].value});
    }
    if (!narrowed.close()) return false;
  }
  return true;
}

}  // namespace alldiff
