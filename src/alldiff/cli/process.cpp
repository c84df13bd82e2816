#include "alldiff/cli/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
extern char** environ;
#endif

#include <array>
#include <climits>
#include <csignal>
#include <cstring>
#include <utility>

#include "alldiff/support/error.hpp"

namespace alldiff::cli {
namespace {

std::vector<char*> argv_of(std::vector<std::string>& words) {
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t at = 0; at < words.size(); ++at) argv[at] = words[at].data();
  return argv;
}

}  // namespace

std::filesystem::path own_program() {
  std::error_code ignored;
#ifdef __APPLE__
  std::array<char, PATH_MAX> name{};
  std::uint32_t room = name.size();
  if (_NSGetExecutablePath(name.data(), &room) != 0) return {};
  return std::filesystem::canonical(name.data(), ignored);
#else
  return std::filesystem::read_symlink("/proc/self/exe", ignored);
#endif
}

Scratch::Scratch() {
  const char* base = std::getenv("TMPDIR");
  std::string name =
      std::string(base != nullptr && *base != '\0' ? base : "/tmp") + "/alldiff-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw Error("cannot create " + name + ": " + std::strerror(errno));
  folder_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

bool launch(std::vector<std::string> words) {
  const std::vector<char*> argv = argv_of(words);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
  // In a group of its own, it outlives our Ctrl-C.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t child = 0;
  const int fault = posix_spawnp(&child, argv[0], &files, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return fault == 0;
}

Program::Program(std::vector<std::string> words) {
  constexpr int kInput = 3;
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0)
    throw Error("cannot run " + words[0] + ": " + std::strerror(errno));
  for (int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  socket_ = ends[0];
  const std::vector<char*> argv = argv_of(words);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, ends[1], kInput);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  // Ctrl-C reaches the whole group, but it is for us to say whether the program is to end.
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGINT);
  sigaddset(&blocked, SIGTERM);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  const int fault = posix_spawnp(&child_, argv[0], &files, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  close(ends[1]);
  if (fault == 0) return;
  close(socket_);
  throw Error("cannot run " + words[0] + ": " + std::strerror(fault));
}

Program::~Program() {
  if (child_ != 0) {
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
  }
  close(socket_);
}

bool Program::exchange(std::string_view input, std::string& output,
                       const std::function<bool()>& is_enough, const Stop& stop) {
  constexpr int kMillisecondsAsleep = 2;
  std::array<char, 1 << 16> buffer;
  while (!is_enough()) {
    stop.check();
    pollfd wanted{socket_, static_cast<short>(input.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    poll(&wanted, 1, kMillisecondsAsleep);
    if (!input.empty()) {
      const ssize_t sent = send(socket_, input.data(), input.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
      if (sent > 0) input.remove_prefix(sent);
    }
    // A child of the program may hold the socket open after the program's end.
    const bool ended = has_ended();
    const ssize_t received = recv(socket_, buffer.data(), buffer.size(), MSG_DONTWAIT);
    if (received > 0) {
      output.append(buffer.data(), received);
    } else if (received == 0 || ended || (errno != EAGAIN && errno != EINTR)) {
      return false;
    }
  }
  return true;
}

bool Program::succeeds() {
  if (child_ != 0) waitpid(std::exchange(child_, 0), &status_, 0);
  return status_ == 0;
}

bool Program::has_ended() {
  if (child_ != 0 && waitpid(child_, &status_, WNOHANG) != 0) child_ = 0;
  return child_ == 0;
}

}  // namespace alldiff::cli
