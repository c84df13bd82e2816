#include "alldiff/tables/reports/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <utility>

#include "alldiff/support/error.hpp"
#include "alldiff/tables/formats/file.hpp"

namespace alldiff::tables {

Output::Output(std::string path, const std::vector<std::string>& inputs) : path_(std::move(path)) {
  if (!is_file()) return;
  target_ = path_;
  struct stat existing {};
  if (stat(path_.c_str(), &existing) != 0) {
    // Better to hear of a missing folder now than after a long search.
    check(access((path_.substr(0, path_.rfind('/') + 1) + '.').c_str(), W_OK) == 0);
    return;
  }
  if (S_ISDIR(existing.st_mode)) fail(std::strerror(EISDIR));
  if (!S_ISREG(existing.st_mode)) {
    draft_ = target_;
    return;
  }
  for (const std::string& input : inputs) {
    struct stat status {};
    const int fault = input == "-" ? fstat(STDIN_FILENO, &status) : stat(input.c_str(), &status);
    if (fault == 0 && status.st_dev == existing.st_dev && status.st_ino == existing.st_ino) {
      fail("it is the input; choose another name");
    }
  }
  const std::unique_ptr<char, void (*)(void*)> real(realpath(path_.c_str(), nullptr), std::free);
  check(real != nullptr && access(real.get(), W_OK) == 0);
  target_ = real.get();
}

Output::~Output() {
  if (is_file() && descriptor_ >= 0) close(descriptor_);
  if (nameless_ != nullptr) std::fclose(nameless_);
  if (is_file() && !draft_.empty() && is_draft()) unlink(draft_.c_str());
}

void Output::open() {
  if (descriptor_ >= 0) return;
  if (!is_file()) {
    descriptor_ = STDOUT_FILENO;
  } else if (!is_draft()) {
    descriptor_ = ::open(draft_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    std::string name = target_.substr(0, target_.rfind('/') + 1) + ".alldiff-XXXXXX";
    descriptor_ = mkostemp(name.data(), O_CLOEXEC);
    if (descriptor_ >= 0) draft_ = std::move(name);
  }
  check(descriptor_ >= 0);
}

const std::string& Output::draft_path() {
  if (is_memory()) {
    if (nameless_ == nullptr) nameless_ = std::tmpfile();
    check(nameless_ != nullptr);
    // On some systems, whoever opens that path shares this position.
    check(lseek(fileno(nameless_), 0, SEEK_SET) == 0);
    return draft_ = "/dev/fd/" + std::to_string(fileno(nameless_));
  }
  if (!is_file()) fail("a workbook needs a file");
  open();
  return draft_;
}

void Output::write(std::string_view text) {
  constexpr std::size_t kBufferBytes = 1 << 16;  // what a pipe holds
  buffer_ += text;
  if (buffer_.size() >= kBufferBytes) flush();
}

void Output::flush() {
  if (is_memory()) return;
  open();
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
    if (written < 0 && errno == EPIPE) throw ClosedPipe{};
    check(written >= 0 || errno == EINTR);
    if (written > 0) rest.remove_prefix(written);
  }
  buffer_.clear();
}

void Output::commit() {
  if (is_memory()) {
    *memory_ += nameless_ != nullptr ? read_file(draft_path()) : std::exchange(buffer_, {});
    return;
  }
  flush();
  if (!is_draft()) return;
  const mode_t mask = umask(0);
  umask(mask);
  struct stat existing {};
  const mode_t mode =
      stat(target_.c_str(), &existing) == 0 ? existing.st_mode & 0777 : 0666 & ~mask;
  fchmod(descriptor_, mode);  // some file systems have no modes, and the content is what matters
  check(fsync(descriptor_) == 0);
  check(close(std::exchange(descriptor_, -1)) == 0);
  check(rename(draft_.c_str(), target_.c_str()) == 0);
  draft_.clear();
}

void Output::check(bool succeeded) const {
  if (!succeeded) fail(std::strerror(errno));
}

void Output::fail(const std::string& cause) const {
  const char* unnamed = is_memory() ? "the answer" : "to standard output";
  throw Error("cannot write " + (is_file() ? path_ : unnamed) + ": " + cause);
}

}  // namespace alldiff::tables
