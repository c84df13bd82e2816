#pragma once

#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

namespace alldiff::tables {

/// Whoever read the output has gone, as after `| head`.
struct ClosedPipe {};

/// Standard output, a string, or a file that appears whole or not at all. A failed write throws.
class Output {
 public:
  /// An empty path is standard output. Throws if the file is one of the inputs ("-" for standard
  /// input) under any name.
  Output(std::string path, const std::vector<std::string>& inputs);
  /// Kept in the string, which gets it at `commit`.
  explicit Output(std::string& memory) : memory_(&memory) {}
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  /// Without `commit`, leaves the file as it was.
  ~Output();

  void write(std::string_view text);
  void flush();
  void commit();

  [[nodiscard]] bool is_file() const { return !path_.empty(); }
  [[nodiscard]] bool is_memory() const { return memory_ != nullptr; }
  /// False for a device or a pipe, which is written directly.
  [[nodiscard]] bool is_draft() const { return draft_ != target_; }
  /// For a library that writes by name: where the content goes until `commit`.
  [[nodiscard]] const std::string& draft_path();
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void open();
  void check(bool succeeded) const;

  std::string path_;
  std::string target_;  // with links resolved
  std::string draft_;   // the target itself for a device or a pipe
  std::string* memory_ = nullptr;
  std::FILE* nameless_ = nullptr;  // the draft of a workbook that is for memory
  int descriptor_ = -1;
  std::string buffer_;
};

}  // namespace alldiff::tables
