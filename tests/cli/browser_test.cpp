#include "cli/command.hpp"

namespace alldiff::cli::testing {
namespace {

// Loads each file in a frame, and reports the elements and attributes that only a name could have
// made, and whether the names arrived as text.
constexpr const char* kInspector = R"(<!DOCTYPE html><body><pre id="verdict"></pre><script>
for (const file of ["control.html", "report.html", "clash.html", "rules.html", "graph.svg", "matrix.svg"]) {
  const frame = document.createElement("iframe");
  frame.src = file;
  frame.width = 340;
  frame.onload = () => {
    const page = frame.contentDocument;
    const foreign = page.querySelectorAll("script, img, image, parsererror, [onload], [onerror]");
    const text = page.documentElement.textContent;
    const shown = ["<script>self.ran=1<\/script>", "<img src=x onerror=self.ran=1>", "]]>&amp"];
    verdict.append(`${file} foreign=${foreign.length} ran=${frame.contentWindow.ran ?? 0} ` +
                   `shown=${shown.every((name) => text.includes(name))} ` +
                   `fits=${page.documentElement.scrollWidth <= frame.width}\n`);
  };
  document.body.append(frame);
}
</script>)";

TEST_F(Command, HostileNamesAreInertInABrowserAndPagesFitAPhone) {
  write("<img src=x>.csv",
        "name;<img src=x onerror=self.ran=1>;\"\"\" onload=\"\"self.ran=1\";]]>&amp\n"
        "<script>self.ran=1</script>;x;;\n"
        "</text></title></svg><img src=x>;x;x;\n"
        "\x01<!--\xEF\xBF\xBF;x;x;x\n");
  write("control.html", "<script>self.ran=1</script>");
  write("inspector.html", kInspector);
  out("for how in 'report.html' 'graph.svg --layout graph' 'matrix.svg --layout matrix' "
      "'rules.html --balance' 'clash.html --capacity 0 --partial'; do alldiff draw '<img "
      "src=x>.csv' -o $how || exit; "
      "done");
  const std::string page =
      out("HOME=$PWD TMPDIR=$PWD timeout 120 chromium --headless --no-sandbox --disable-gpu "
          "--disable-background-networking "
          "--allow-file-access-from-files --user-data-dir=profile --dump-dom "
          "\"file://$PWD/inspector.html\"");
  EXPECT_THAT(page, HasSubstr("control.html foreign=1 ran=1"));
  for (const std::string file :
       {"report.html", "clash.html", "rules.html", "graph.svg", "matrix.svg"}) {
    EXPECT_THAT(page, HasSubstr(file + " foreign=0 ran=0 shown=true" +
                                (file.ends_with("html") ? " fits=true" : "")));
  }
}

}  // namespace
}  // namespace alldiff::cli::testing
