#include "alldiff/page/job.hpp"

#include <algorithm>
#include <future>
#include <nlohmann/json.hpp>

#include "alldiff/tables/formats/file.hpp"
#include "alldiff/tables/formats/shell.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::page {
namespace {

using nlohmann::json;
using tables::Exit;

std::string line_of(const json& value) {
  return value.dump(-1, ' ', false, json::error_handler_t::replace) + '\n';
}

/// The parser would take "-x.csv" for an option, "++" for the end, and "[a,b]" for a list.
std::string as_path(const std::string& name) {
  return name.find_first_of("-+[") == 0 ? "./" + name : name;
}

}  // namespace

void Shelf::keep(std::string key, Outcome outcome) {
  const std::lock_guard lock(mutex_);
  key_ = std::move(key);
  outcome_ = std::move(outcome);
}

Shelf::Outcome Shelf::find(const std::string& key) {
  const std::lock_guard lock(mutex_);
  return key == key_ ? outcome_ : nullptr;
}

Job::Job(std::string message, const Interpreter& interpret, Shelf& shelf, const Stop& shutdown)
    : message_(std::move(message)),
      interpret_(interpret),
      shelf_(shelf),
      stop_(std::nullopt, &shutdown) {}

void Job::unpack() {
  std::string_view rest = message_;
  const json head = json::parse(tables::take_until(rest, "\n"));
  plan_key_ = line_of({head.at("options"), head.at("files")}).append(rest);
  for (const json& file : head.at("files")) {
    const std::string name = file.at("name");
    const std::size_t size = file.at("size");
    tables::check_file_size(size, name);
    if (size > rest.size()) throw Error(name + ": only a part of it has arrived");
    files_.push_back({name, std::string(rest.substr(0, size))});
    rest.remove_prefix(size);
  }
  message_ = {};
  if (files_.empty()) throw Error("no table was sent");

  words_ = {"alldiff", head.at("command"), as_path(files_[0].name)};
  for (const json& word : head.at("options")) words_.push_back(word);
  command_ = tables::command_line(words_);
  for (const json& word : head.value("view", json::array())) words_.push_back(word);
  is_download_ = head.contains("output");
  if (is_download_) {
    words_.insert(words_.end(), {"-o", as_path(head.at("output"))});
    command_ = tables::command_line(words_);
  }
  for (const std::string& word : words_) {
    if (word.find('\0') != std::string::npos)
      throw Error(tables::in_quotes(word) + " has a null character, which no command can take");
  }
}

Exit Job::answer() {
  unpack();
  Order order = interpret_(words_, [&](const std::string& path) {
    const auto is_it = [&](const tables::File& file) {
      return path == file.name || path == as_path(file.name);
    };
    const auto found = std::find_if(files_.begin(), files_.end(), is_it);
    if (found == files_.end()) throw Error(path + ": the page has not been given this file");
    if (std::any_of(found + 1, files_.end(), is_it))
      throw Error("two files are called " + tables::in_quotes(path) + "; rename one");
    return *found;
  });
  tables::Output output(output_);
  tables::Reply reply(output, order.style, order.time_limit, &stop_);
  reply.on_progress = [this](const std::optional<tables::Headway>& headway) {
    const std::lock_guard lock(mutex_);
    headway_ = headway;
  };
  if (is_download_) reply.outcome = shelf_.find(plan_key_);
  const Exit exit = tables::answer(std::move(order.request), reply);
  // A search that was given up for a newer one may end after it, and must not displace its plan.
  if (reply.outcome && !is_download_ && !is_abandoned_)
    shelf_.keep(std::move(plan_key_), reply.outcome);
  return exit;
}

std::string Job::verdict() {
  json verdict{{"exit", Exit::bad_input}, {"error", nullptr}};
  try {
    verdict["exit"] = answer();
  } catch (const json::exception&) {
    verdict["error"] = "the page's message is malformed";
  } catch (const std::bad_alloc&) {
    verdict = {{"exit", Exit::stopped}, {"error", "out of memory"}};
  } catch (const std::exception& fault) {
    verdict["error"] = fault.what();
  }
  verdict["command"] = command_;
  return line_of(verdict);
}

std::string Job::progress() {
  const std::lock_guard lock(mutex_);
  const tables::Headway now = headway_.value_or(tables::Headway{});
  return line_of({{"progress", {{"aim", now.aim}, {"best", now.best}, {"bound", now.bound}}}});
}

void Job::run(const std::function<bool(std::string_view)>& send) {
  constexpr std::chrono::milliseconds kBetweenReports{200};
  std::future<std::string> done = std::async(std::launch::async, &Job::verdict, this);
  while (done.wait_for(kBetweenReports) != std::future_status::ready) {
    if (is_abandoned_ || send(progress())) continue;
    is_abandoned_ = true;
    stop();
  }
  if (!is_abandoned_ && send(done.get()) && !output_.empty()) send(output_);
}

}  // namespace alldiff::page
