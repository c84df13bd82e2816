// What the command tells a front that shows the sheet: its cells, and how to mend a clash.

#include <nlohmann/json.hpp>

#include "alldiff/tables/formats/shell.hpp"
#include "cli/command.hpp"

namespace alldiff::cli::testing {
namespace {

using nlohmann::json;
using Strings = std::vector<std::string>;

struct OneClash {
  std::string table;
  Strings options;
  Strings cells;
  Strings meanings;
};

const std::string kLeaveOut = "Place as many as possible, and leave out the rest";
const std::string kAnywhere = "Give those left over a slot that they did not choose";
const std::string kOnMonday = "Name,Can do\nAnn,Mon\nBob,Mon\nCy,\"Tue, Wed\"\n";
const Strings kAnnAndBob{"A2:B2", "A3:B3"};

const std::vector<OneClash> kClashes{
    {kOnMonday,
     {},
     kAnnAndBob,
     {"Let Ann take Tue", "Let Bob take Tue", "Let Mon hold 2", "Let every slot hold 2", kAnywhere,
      kLeaveOut}},
    {"Name,Ann,Bob,Cy\nMon,x,x,\nTue,,,x\n",
     {"--transpose", "--capacity", "Mon=1"},
     {"B1:B3", "C1:C3"},
     {"Let Mon hold 2", kLeaveOut}},
    {kOnMonday,
     {"--capacity", "2", "--apart", "Cy,Ann", "--apart", "Bob,Ann"},
     kAnnAndBob,
     {"Let Bob and Ann share a slot", kLeaveOut}},
    {"Name,Can do,With\nAnn,Mon,Bob\n\nBob,Tue,\n",
     {"--capacity", "2"},
     {"A2:B2", "A4:B4", "C2"},
     {"Let Ann and Bob part (ignore cell C2)", kLeaveOut}},
    {"Name,Can do\nAnn,\"Mon, Tue\"\nBob,Mon\n",
     {"--pin", "Ann=Mon"},
     kAnnAndBob,
     {"Unpin Ann", "Let Mon hold 2", kLeaveOut}},
    {"Name,Mon,Tue\nAnn,x,\nBob,x,x\nCy,x,\nMinimum,,2\n",
     {},
     {"C5"},
     {"Close the slots that get too few", "Let Tue run with 1"}},
    {"Name,Can do\nAnn,Mon\nBob,Tue\n",
     {"--limit", "Mon,Tue=1"},
     kAnnAndBob,
     {"Let Mon,Tue have 2 in all", kLeaveOut}},
    {"Name,Can do\nTides,9:00\nBees,9:00\n",
     {"--capacity", "2", "--speaker", "Tides,Bees"},
     kAnnAndBob,
     {"Find another speaker for Bees", kLeaveOut}},
};

TEST_F(Command, EachMendOfATableWithOneClashGivesItAPlan) {
  for (const auto& [table, options, cells, meanings] : kClashes) {
    SCOPED_TRACE(table + tables::command_line(options));
    write("t.csv", table);
    const auto solve = [&](const Strings& words) {
      return run("alldiff solve t.csv --mends --format json " + tables::command_line(words));
    };
    const json answer = json::parse(solve(options).out);
    EXPECT_EQ(answer["cells"], json(cells));
    Strings offered;
    for (const json& change : answer["changes"]) {
      offered.push_back(change["meaning"]);
      Strings words = options;
      const Strings without = change["without"];
      const auto dropped = std::search(words.begin(), words.end(), without.begin(), without.end());
      ASSERT_TRUE(without.empty() || dropped != words.end()) << change;
      words.erase(dropped, dropped + without.size());
      for (const json& word : change["options"]) words.push_back(word);
      EXPECT_EQ(solve(words).status, 0) << change;
    }
    EXPECT_THAT(offered, ::testing::UnorderedElementsAreArray(meanings));
  }
}

TEST_F(Command, TheSizeOfferedForEverySlotIsTheLeastThatDoes) {
  for (const int people : {3, 4, 5, 14, 15, 37}) {
    std::string table = "Name,Can do\n";
    for (int at = 0; at < people; ++at) table += "p" + std::to_string(at) + ",\"Mon, Tue\"\n";
    write("t.csv", table);
    EXPECT_THAT(run("alldiff solve t.csv --mends").out,
                HasSubstr(": pass --capacity " + std::to_string((people + 1) / 2) + '\n'));
  }
}

TEST_F(Command, AnOptionWinsOverARangeOfSizesAndOnlyARuleCanBeWaived) {
  write("t.csv", kOnMonday);
  write("c.csv", "Slot,Size\nMon,0-1\n");
  EXPECT_EQ(run("alldiff solve t.csv --capacities c.csv").status, 1);
  EXPECT_EQ(run("alldiff solve t.csv --capacities c.csv --capacity Mon=2").status, 0);
  EXPECT_THAT(run("alldiff solve t.csv --waive B2").err, HasSubstr("states no rule"));
}

TEST_F(Command, ReadGivesTheCellsEvenOfATableThatItRefuses) {
  write("t.csv", "Name,Can do\n\nAnn,Mon\nBob,Tue\n");
  const std::string line = "alldiff read t.csv --cells --format json";
  const json read = json::parse(out(line + " --person bob"));
  EXPECT_EQ(read["cells"][1], json::parse(R"({"row": 3, "texts": ["Ann", "Mon"]})"));
  EXPECT_EQ(read["owners"], json::parse(R"({"3": "Ann", "4": "Bob"})"));
  EXPECT_EQ(read["people"], json::parse(R"([{"name": "Bob", "options": [{"value": "Tue"}]}])"));
  const json refused = json::parse(run(line + " --columns Z").out);
  EXPECT_EQ(refused["status"], "refused");
  EXPECT_EQ(refused["cells"], read["cells"]);
}

TEST_F(Command, AShellGetsTheVeryWordsOfACommandLine) {
  Strings words{"", "=ls", "~", "a b", "{a,b}", "$(false)", "é\u202e'\\"};
  for (int byte = 1; byte < 256; ++byte) words.push_back({static_cast<char>(byte), '7'});
  std::string expected;
  for (const std::string& word : words) expected += word + '\0';
  EXPECT_EQ(out("printf '%s\\0' " + tables::command_line(words)), expected);
}

}  // namespace
}  // namespace alldiff::cli::testing
