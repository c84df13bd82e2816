#include "alldiff/cli/open_command.hpp"

#ifdef ALLDIFF_PAGE

#include <cstdio>
#include <cstdlib>

#include "alldiff/cli/process.hpp"
#include "alldiff/cli/signals.hpp"
#include "alldiff/cli/table_commands.hpp"
#include "alldiff/page/server.hpp"

namespace alldiff::cli {
namespace {

page::Order order_in(const std::vector<std::string>& words, const tables::FileSource& file_called) {
  std::vector<const char*> argv;
  argv.reserve(words.size());
  for (const std::string& word : words) argv.push_back(word.c_str());
  std::string help;
  const std::optional<Arguments> arguments =
      parse_arguments(static_cast<int>(argv.size()), argv.data(), help);
  if (!arguments || arguments->is_model || arguments->opens_page)
    throw Error("the page only answers questions about tables");
  return {request_of(*arguments, file_called), *arguments, arguments->time_limit};
}

std::string browser() {
  const char* chosen = std::getenv("BROWSER");
  if (chosen != nullptr && *chosen != '\0') return chosen;
#ifdef __APPLE__
  return "open";
#else
  return "xdg-open";
#endif
}

}  // namespace

Exit open_page(const Arguments& arguments) {
  page::Site site{arguments.port, std::nullopt, order_in, {}};
  if (!arguments.files.empty()) site.table = file_at(arguments.files[0]);
  site.announce = [&](const page::Addresses& addresses) {
    std::printf("%s\n", addresses.lasting.c_str());
    std::fflush(stdout);
    const bool is_shown = arguments.starts_browser && launch({browser(), addresses.once});
    std::fprintf(stderr, "%s Ctrl-C ends it.\n",
                 is_shown ? "The page is at this address." : "Open this address in a browser.");
  };
  catch_interruptions();
  page::serve(site, interruption());
  return Exit::answered;
}

}  // namespace alldiff::cli

#else

alldiff::cli::Exit alldiff::cli::open_page(const Arguments& /*arguments*/) {
  throw Error("this alldiff was built without its page; see ALLDIFF_PAGE");
}

#endif
