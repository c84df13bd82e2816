#pragma once

#include <gmock/gmock.h>
#include <sys/wait.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "alldiff/cli/process.hpp"

namespace alldiff::cli::testing {

using ::testing::HasSubstr;
using ::testing::Not;

struct Ran {
  int status;
  std::string out;
  std::string err;
};

/// Runs shell lines in a folder of its own that has the examples, with `alldiff` on the path.
class Command : public ::testing::Test {
 protected:
  Command() {
    std::filesystem::create_directory(scratch_.path("work"));
    std::filesystem::create_directory(scratch_.path("tmp"));
    std::filesystem::create_directory_symlink(ALLDIFF_SOURCE_DIR "/examples", path("examples"));
  }

  /// No run leaves a draft or a temporary file behind.
  void TearDown() override {
    EXPECT_TRUE(std::filesystem::is_empty(scratch_.path("tmp")));
    for (const auto& entry : std::filesystem::directory_iterator(path(""))) {
      EXPECT_FALSE(entry.path().filename().string().starts_with(".alldiff")) << entry.path();
    }
  }

  Ran run(const std::string& line) {
    write("../script", "cd " + path("") + "\nexport TMPDIR=" + scratch_.path("tmp") +
                           " PATH='" ALLDIFF_BUILD_DIR "':$PATH\nset -o pipefail\n" + line);
    const int status = std::system(
        ("bash " + path("../script") + " </dev/null >" + path("../out") + " 2>" + path("../err"))
            .c_str());
    return {WEXITSTATUS(status), content("../out"), content("../err")};
  }

  /// The output of a line that must succeed.
  std::string out(const std::string& line) {
    const Ran ran = run(line);
    EXPECT_EQ(ran.status, 0) << line << '\n' << ran.err;
    return ran.out;
  }

  void write(const std::string& name, const std::string& text) {
    std::ofstream(path(name)) << text;
  }

  std::string content(const std::string& name) {
    std::ostringstream text;
    text << std::ifstream(path(name)).rdbuf();
    return text.str();
  }

  [[nodiscard]] std::string path(const std::string& name) const {
    return scratch_.path("work/" + name);
  }

 private:
  Scratch scratch_;
};

}  // namespace alldiff::cli::testing
