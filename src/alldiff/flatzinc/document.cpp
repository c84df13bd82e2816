#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "alldiff/flatzinc/builder.hpp"

namespace alldiff::flatzinc {
namespace {

std::string read_whole_file(const std::string& path, const Stop& stop) {
  const auto refuse = [&](const std::string& cause) { throw Error(path + ": " + cause); };
  const auto refuse_if_huge = [&](std::uintmax_t size) {
    if (size > kLargestFile)
      refuse("larger than the limit of " + std::to_string(kLargestFile >> 30) + " GiB");
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) refuse("cannot open: " + std::generic_category().message(errno));

  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size) refuse_if_huge(size);
  constexpr std::size_t kChunk = 1 << 16;
  std::string text;
  text.reserve((no_size ? 0 : size) + kChunk);
  while (std::feof(file) == 0) {
    const std::size_t used = text.size();
    text.resize(used + kChunk);
    text.resize(used + std::fread(&text[used], 1, kChunk, file));
    stop.check();
    if (std::ferror(file) != 0) refuse("cannot read: " + std::generic_category().message(errno));
    refuse_if_huge(text.size());
  }
  return text;
}

}  // namespace

Document parse(const std::string& text, const std::string& file_name, const Stop& stop) {
  Lexer lexer(text, file_name);
  if (lexer.peek().kind == Token::Kind::end)
    lexer.fail(lexer.peek().text, "the file holds no model");
  Builder builder(lexer, stop);
  (lexer.is_json() ? read_json : read_text)(lexer, builder);
  return builder.finish();
}

Document parse_file(const std::string& path, const Stop& stop) {
  try {
    return parse(read_whole_file(path, stop), path, stop);
  } catch (const std::bad_alloc&) {
    throw Error(path + ": out of memory while reading it");
  }
}

}  // namespace alldiff::flatzinc
