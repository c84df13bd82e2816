#pragma once

#include <cstddef>
#include <vector>

namespace alldiff::engine {

/// A vector of plain records whose push and truncation are small enough to inline in hot loops.
template <class T>
class Stack {
 public:
  Stack() = default;
  Stack(const Stack&) = delete;
  Stack& operator=(const Stack&) = delete;

  void push(const T& item) {
    if (top_ == end_) [[unlikely]] {
      grow();
    }
    *top_++ = item;
  }
  const T& pop() { return *--top_; }
  void truncate(std::size_t size) { top_ = items_.data() + size; }

  [[nodiscard]] std::size_t size() const { return top_ - items_.data(); }
  [[nodiscard]] T& operator[](std::size_t i) { return items_[i]; }
  [[nodiscard]] const T& operator[](std::size_t i) const { return items_[i]; }

 private:
  [[gnu::noinline]] void grow() {
    const std::size_t used = size();
    items_.resize(used + used / 2 + 256);
    top_ = items_.data() + used;
    end_ = items_.data() + items_.size();
  }

  std::vector<T> items_;
  T* top_ = nullptr;
  T* end_ = nullptr;
};

/// Old contents of memory cells, put back on backtracking.
template <class T>
class UndoLog {
 public:
  void set(T& cell, T value) {
    entries_.push({&cell, cell});
    cell = value;
  }

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  void forget() { entries_.truncate(0); }

  void undo_to(std::size_t size) {
    for (std::size_t n = entries_.size(); n > size; --n) {
      const Entry& entry = entries_.pop();
      *entry.cell = entry.old;
    }
  }

 private:
  struct Entry {
    T* cell;
    T old;
  };
  Stack<Entry> entries_;
};

}  // namespace alldiff::engine
