#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>

#include "alldiff/tables/answers/request.hpp"

namespace alldiff::page {

/// What a command line asks.
struct Order {
  tables::Request request;
  tables::Style style;
  std::optional<double> time_limit;
};

/// The command's own parser, from its words to an order. It gets files only by asking for them.
using Interpreter = std::function<Order(const std::vector<std::string>& words,
                                        const tables::FileSource& file_called)>;

/// The latest plan, so that a download is the plan on the screen and needs no second search.
class Shelf {
 public:
  using Outcome = std::shared_ptr<const rules::Outcome>;

  void keep(std::string key, Outcome outcome);
  [[nodiscard]] Outcome find(const std::string& key);

 private:
  std::mutex mutex_;
  std::string key_;
  Outcome outcome_;
};

/// One run of the command, on files that the page has sent and with its output in memory.
///
/// A message is a line of JSON, and then the bytes of its files. The line has `command`, `options`
/// and `files` (each a `name` and a `size`, the table first). It may add options that only choose
/// the `view` of the answer, and the name of an `output`.
///
/// The answer is lines of `{"progress"}`, a line of `{"exit", "error", "command"}`, and the output.
class Job {
 public:
  /// The arguments but the first must outlive it.
  Job(std::string message, const Interpreter& interpret, Shelf& shelf, const Stop& shutdown);

  /// Gives the answer to `send` piece by piece. Stops when that fails, as nobody is waiting.
  void run(const std::function<bool(std::string_view)>& send);
  /// Ends the search, as Ctrl-C does. Safe from any thread.
  void stop() { stop_.request(); }

 private:
  void unpack();
  [[nodiscard]] tables::Exit answer();
  [[nodiscard]] std::string verdict();
  [[nodiscard]] std::string progress();

  std::string message_;
  const Interpreter& interpret_;
  Shelf& shelf_;
  Stop stop_;
  std::atomic<bool> is_abandoned_ = false;

  std::vector<tables::File> files_;
  std::vector<std::string> words_;
  std::string command_;   // for the user, so without a view that only the page wants
  std::string plan_key_;  // the same for all forms of one plan
  bool is_download_ = false;
  std::string output_;

  std::mutex mutex_;  // for the headway
  std::optional<tables::Headway> headway_;
};

}  // namespace alldiff::page
