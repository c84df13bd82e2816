#include "alldiff/cli/table_commands.hpp"

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include "alldiff/cli/progress_line.hpp"
#include "alldiff/cli/signals.hpp"
#include "alldiff/tables/formats/file.hpp"

namespace alldiff::cli {
namespace {

/// Each stage of reading frees arrays as large as the next one needs. If those went back to the
/// system, a million rows would take twice the page faults and a seventh more time.
void reuse_freed_memory() {
#ifdef M_MMAP_THRESHOLD
  constexpr int kLargestReused = 32 << 20;  // the most that glibc allows
  mallopt(M_MMAP_THRESHOLD, kLargestReused);
  mallopt(M_TRIM_THRESHOLD, 8 * kLargestReused);
#endif
}

}  // namespace

tables::File file_at(const std::string& path) {
  return {path == "-" ? "standard input" : path, tables::read_file(path)};
}

tables::Request request_of(const Arguments& arguments, const tables::FileSource& file_called) {
  const std::string& path = arguments.files[0];
  tables::Request request{
      arguments, file_called(path), {}, {}, path == "-" ? "" : path.substr(path.rfind('/') + 1)};
  if (!arguments.capacities_file.empty())
    request.capacities = file_called(arguments.capacities_file);
  if (!arguments.previous_file.empty()) request.previous = file_called(arguments.previous_file);
  return request;
}

Exit answer_table(Session& session) {
  reuse_freed_memory();
  const Arguments& arguments = session.arguments;
  tables::Request request = request_of(arguments, file_at);

  // Until then there is nothing to clean up, and a wait for input ends at once.
  session.on_start = catch_interruptions;
  ProgressLine line(arguments.quiet);
  session.on_progress = [&line](const std::optional<tables::Headway>& headway) {
    if (!headway) return line.clear();
    line.show(headway->seconds, "",
              "  " + headway->aim + (headway->best.empty() ? "" : "  best " + headway->best) +
                  (headway->bound.empty() ? "" : "  bound " + headway->bound));
  };
  return tables::answer(std::move(request), session);
}

}  // namespace alldiff::cli
