#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "cli/command.hpp"

namespace alldiff::cli::testing {
namespace {

using nlohmann::json;

constexpr const char* kFilteredSpeakers =
    "name,values\nSebastian,6\nFrédéric,3..4\nJan-Georg,5\nKrzysztof,2\nMaarten,3..4\nLuca,1\n";

TEST_F(Command, SolvesTheSurveysExampleAndSaysHowItWasRead) {
  const Ran ran = run("alldiff solve - --format csv < examples/speakers.csv");
  EXPECT_EQ(ran.status, 0);
  EXPECT_THAT(ran.out, ::testing::MatchesRegex("name,value\nSebastian,6\nFrédéric,[34]\nJan-Georg,"
                                               "5\nKrzysztof,2\nMaarten,[34]\nLuca,1\n"));
  EXPECT_EQ(ran.err,
            "standard input: UTF-8, commas; header in row 1; 6 names in A; earliest and latest in "
            "B and C; slots are whole numbers\n");
  EXPECT_EQ(out("alldiff solve examples/speakers.csv --count"), "2\n");
  EXPECT_EQ(json::parse(out("alldiff solve examples/speakers.csv --all --format json"))["solutions"]
                .size(),
            2);
}

TEST_F(Command, FiltersAtEachLevelAndByEachAlgorithm) {
  const std::string speakers = "alldiff filter examples/speakers.csv --format csv ";
  for (const char* method :
       {"", "--level bounds", "--level range", "--algorithm puget", "--algorithm mehlhorn-thiel",
        "--algorithm leconte", "--algorithm regin", "--algorithm mohr-masini",
        "--algorithm relational -m 15"}) {
    EXPECT_EQ(out(speakers + method), kFilteredSpeakers) << method;
  }
  EXPECT_THAT(out(speakers + "--level value"), HasSubstr("Luca,1..6"));
  write("four.csv",
        "name,earliest,latest\nSebastian,3,6\nFrédéric,3,4\nJan-Georg,2,5\nMaarten,3,4\n");
  EXPECT_THAT(out("alldiff compare four.csv --format csv"),
              HasSubstr("Jan-Georg,2..5,2..5,2..5,2 5,2 5\n"));
  EXPECT_EQ(json::parse(out("alldiff compare four.csv --format json"))["winner"], "range");
  write("holes.csv", "name,options\nx,1 3\ny,1 3\nz,1 3\n");
  EXPECT_EQ(run("alldiff filter holes.csv --level range").status, 0);
  EXPECT_EQ(run("alldiff filter holes.csv").status, 1);
}

TEST_F(Command, UnderAGoalThePageAgreesWithFilter) {
  write("costs.csv", "Van,North,East,West\nBlue,1,1,5\nRed,2,2,9\n");
  EXPECT_EQ(out("alldiff filter costs.csv --minimize --format csv"),
            "name,values\nBlue,North East\nRed,North East\n");
  const std::string others =
      " --format html | grep -o 'Could also have\">[^<]*' | cut -d'>' -f2 | sort";
  EXPECT_EQ(out("alldiff solve costs.csv --minimize" + others), "East\nNorth\n");
  EXPECT_EQ(out("alldiff solve costs.csv --minimize --balance" + others), "East\nNorth\n");
}

TEST_F(Command, WhatItWritesReadsBack) {
  write("wide.csv", "name,from,to\na,-3,1000000000000000000\nb,0,0\n");
  write("times.csv",
        "name,from,to\na,9:00 AM,11:00 AM\nb,9:00 AM,11:00 AM\nc,9:00 AM,10:00 AM\nd,1:00 PM,3:00 "
        "PM\n");
  write("coarse.csv", "name,from,to\na,9:00,11:00\nb,9:00,13:00\n");
  write("labels.csv",
        "name;Main Hall;\"Lab, "
        "upper\";=1+1;O'Neil's\n-Ann;x;x;;x\n'=Bob;;;x;\n<r><t>Cy</t></r>;x;;;\n_x0041_;;x;;x\n");
  const auto expect_read_back = [&](const std::string& table, const std::string& file) {
    SCOPED_TRACE(table + " through " + file);
    const auto answer = [&](const std::string& command, const std::string& input) {
      // Labels ascend in the order in which a table first has them, so that order may change.
      const json read = json::parse(out("alldiff " + command + ' ' + input + " --format json"));
      std::map<std::string, std::set<json>> slots;
      for (const json& row : read[command == "solve" ? "assignment" : "domains"]) {
        for (const json& slot : row[command == "solve" ? "value" : "values"])
          slots[row["name"]].insert(slot);
      }
      return slots;
    };
    const auto written = [&](const std::string& command) {
      out("alldiff " + command + ' ' + table + " -o " + file);
      return file;
    };
    for (const std::string command : {"filter", "solve"})
      EXPECT_EQ(answer(command, written(command)), answer(command, table));
  };
  for (const std::string table : {"wide.csv", "times.csv", "coarse.csv --step 1h", "labels.csv",
                                  "examples/speakers.csv", "examples/vans.csv"}) {
    for (const std::string file : {"back.csv", "back.xlsx"}) {
      // Labels ascend in the order in which a table first has them, so their order may change.
      expect_read_back(table, file);
    }
  }
}

TEST_F(Command, AnswersWithCostsCapacitiesAndPairs) {
  const auto answer = [&](const std::string& line) {
    return json::parse(out("alldiff " + line + " --format json"));
  };
  EXPECT_EQ(answer("solve examples/vans.csv --minimize")["total"], 24.15);
  EXPECT_EQ(answer("solve examples/vans.csv --maximize")["total"], 33.25);
  EXPECT_EQ(answer("explain examples/vans.csv --minimize green airport")["extra_cost"], 0.5);
  EXPECT_EQ(answer("solve examples/projects.csv --minimize --capacity 2")["total"], 7);
  EXPECT_EQ(answer("solve examples/projects.csv --minimize --capacity bridges=4")["total"], 5);
  EXPECT_EQ(answer("solve examples/talks.csv --partial")["placed"], 4);
  EXPECT_EQ(answer("filter examples/partners.csv --pairs")["domains"][2],
            json::parse(R"({"name": "Chloé", "values": ["Dmitri"], "forced": true})"));
  EXPECT_EQ(out("for seed in $(seq 12); do alldiff solve examples/speakers.csv --seed $seed | "
                "cksum; done | sort -u | wc -l"),
            "2\n");
}

TEST_F(Command, SaysWhyThereIsNoSolution) {
  for (const std::string command : {"solve", "solve --all", "filter", "explain"}) {
    const Ran ran = run("alldiff " + command + " examples/talks.csv");
    EXPECT_EQ(ran.status, 1);
    EXPECT_THAT(
        ran.out,
        HasSubstr("Amara, Björn and Dmitri can only take Mon and Tue: 3 people, 2 slots.\n"));
    const json clash = json::parse(
        run("alldiff " + command + " examples/talks.csv --format json").out)["clashes"][0];
    EXPECT_EQ(clash["people"], json({"Amara", "Björn", "Dmitri"}));
  }
  EXPECT_EQ(run("alldiff explain examples/speakers.csv Luca 3").status, 1);
  EXPECT_EQ(run("alldiff explain examples/speakers.csv Luca -3").status, 1);
  EXPECT_EQ(run("alldiff explain examples/speakers.csv Luca 1").status, 0);
}

TEST_F(Command, ShowsHowATableIsUnderstood) {
  write("t.csv",
        "Timestamp,Name,Year,Rank them [Art],Rank them [Law],Why?\n1/2/26 9:01:07,Ann,7,2,1,Fun\n# "
        "late\n1/2/26 9:03:17,Bob,8,1,,\n");
  EXPECT_THAT(
      out("alldiff read t.csv"),
      HasSubstr("2 slots: Art and Law.\n2 people:\n  Ann: Law (1) or Art (2)\n  Bob: Art (1)\n"));
  const json account = json::parse(out("alldiff read t.csv --format json"));
  std::vector<std::string> roles;
  for (const json& column : account["columns"]) roles.push_back(column["role"]);
  for (const json& rows : account["rows"]) roles.push_back(rows["role"]);
  EXPECT_THAT(roles, ::testing::ElementsAre("bookkeeping", "name", "detail", "slot", "slot",
                                            "free text", "heading", "person", "comment", "person"));
  EXPECT_EQ(account["slots"], json({"Art", "Law"}));
  EXPECT_EQ(account["people"][1],
            json::parse(R"({"name": "Bob", "options": [{"value": "Art", "cost": 1}]})"));
}

TEST_F(Command, AQuestionsAnswersCanBePastedIntoAShell) {
  write("t.csv", "Name,Mon,Tue\nAnn,yes,it's $(touch ran) `touch ran`\nBob,yes,no\n");
  const Ran asked = run("alldiff read t.csv --format json");
  EXPECT_EQ(asked.status, 2);
  const json question = json::parse(asked.out)["question"];
  EXPECT_EQ(question["cell"], "C2");
  EXPECT_EQ(question["answers"][0]["options"], json({"--yes", "it's $(touch ran) `touch ran`"}));
  const std::size_t start = asked.err.find("  --yes");
  EXPECT_EQ(out("alldiff solve t.csv --format csv" +
                asked.err.substr(start, asked.err.find('\n', start) - start)),
            "name,value\nAnn,Tue\nBob,Mon\n");
  EXPECT_FALSE(std::filesystem::exists(path("ran")));
}

TEST_F(Command, MentionsTheOptionsThatATableSeemsToNeed) {
  EXPECT_THAT(run("alldiff solve examples/projects.csv --capacity 2").err, HasSubstr("--minimize"));
  EXPECT_THAT(run("alldiff solve examples/projects.csv --capacity 2 --minimize").err,
              Not(HasSubstr("note")));
  write("t.csv", "name,days,Friend\nA,Mon,B\nB,\"Mon, Tue\",\nC,Tue,\nD,Tue,\n");
  EXPECT_THAT(
      run("alldiff solve t.csv").err,
      ::testing::AllOf(HasSubstr("--capacity"), HasSubstr("(\"Friend\") looks like a rule")));
  EXPECT_EQ(run("alldiff solve t.csv -q").err, "");
}

TEST_F(Command, MarksCsvForExcelOnRequest) {
  EXPECT_EQ(out("alldiff filter examples/speakers.csv --bom -o a.csv; cat a.csv"),
            std::string("\ufeff") + kFilteredSpeakers);
  EXPECT_EQ(out("alldiff filter a.csv --format csv"), kFilteredSpeakers);
  EXPECT_EQ(run("alldiff solve examples/speakers.csv --bom").status, 2);
}

TEST_F(Command, RefusesBadUsageInOneLine) {
  for (const std::string line : {"",
                                 "solve",
                                 "dance",
                                 "solve missing.csv",
                                 "solve examples",
                                 "solve /dev/null",
                                 "solve examples/speakers.csv --nope",
                                 "solve examples/speakers.csv --all --count",
                                 "solve examples/vans.csv --minimize --maximize",
                                 "solve examples/speakers.csv --time-limit -1",
                                 "solve examples/speakers.csv --format xlsx",
                                 "solve examples/speakers.csv -o a.pdf",
                                 "solve examples/speakers.csv -o nowhere/a.csv",
                                 "filter examples/speakers.csv --level bounds --algorithm regin",
                                 "filter examples/speakers.csv --level bounds --capacity 2",
                                 "explain examples/speakers.csv Nobody 1",
                                 "explain examples/speakers.csv Luca",
                                 "filter a.mzn",
                                 "solve a.fzn --minimize",
                                 "solve a.mzn"}) {
    const Ran ran = run("alldiff " + line + " -q");
    EXPECT_EQ(ran.status, 2) << line;
    EXPECT_EQ(ran.out, "") << line;
    EXPECT_THAT(ran.err, ::testing::MatchesRegex("alldiff: [^\n]+\n")) << line;
  }
  EXPECT_THAT(run("truncate -s 300M big.csv; alldiff solve big.csv").err,
              HasSubstr("at most 256 MiB"));
}

TEST_F(Command, NamesStayTextInTerminalsAndSpreadsheets) {
  write("t.csv", "name,options\n=1+1,-5\n+A,2\n-B,3\n@C,4\n-7,5\n\x1b[2J\xC2\x9B,6\n\"a;=b\",7\n");
  EXPECT_EQ(out("alldiff solve t.csv --format csv"),
            "name,value\n'=1+1,-5\n'+A,2\n'-B,3\n'@C,4\n-7,5\n\\x1b[2J\\x9b,6\n\"a;=b\",7\n");
  for (const std::string line : {"solve t.csv", "filter t.csv --format json",
                                 "explain t.csv --capacity 0", "solve t.csv --shape costs"}) {
    const Ran ran = run("alldiff " + line);
    EXPECT_THAT(ran.out + ran.err,
                ::testing::AllOf(Not(HasSubstr("\x1b")), Not(HasSubstr("\xC2\x9B"))))
        << line;
  }
  const std::string sheet =
      out("alldiff solve t.csv -o t.xlsx && unzip -p t.xlsx xl/worksheets/sheet1.xml");
  EXPECT_THAT(sheet, ::testing::AllOf(HasSubstr("<t>=1+1</t>"), HasSubstr("<v>-5</v>"),
                                      Not(HasSubstr("<f"))));
}

TEST_F(Command, NeverWritesOverItsInput) {
  out("cp examples/speakers.csv t.csv; ln -s t.csv soft.csv; ln t.csv hard.csv");
  for (const std::string line :
       {"t.csv -o t.csv", "t.csv -o soft.csv", "t.csv -o hard.csv", "- -o t.csv < t.csv",
        "examples/vans.csv --capacities t.csv -o t.csv"}) {
    EXPECT_THAT(run("alldiff solve " + line).err, HasSubstr("it is the input")) << line;
  }
  EXPECT_EQ(content("t.csv"), content("examples/speakers.csv"));
}

TEST_F(Command, AFailedWriteLeavesTheOldFile) {
  out("seq 20000 | sed 's/.*/p&,&,&/' > t.csv");
  for (const std::string file : {"old.csv", "old.json", "old.xlsx", "old.html"}) {
    write(file, "old");
    const Ran ran = run("ulimit -f 16; alldiff solve t.csv -o " + file);
    EXPECT_EQ(ran.status, 2) << file;
    EXPECT_THAT(ran.err, HasSubstr("cannot write " + file));
    EXPECT_EQ(content(file).substr(0, 9), "old");
  }
  EXPECT_EQ(run("alldiff solve examples/talks.csv -o old.csv").status, 1);
  EXPECT_EQ(content("old.csv"), "old");
  const Ran full = run("alldiff solve examples/speakers.csv > /dev/full");
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("No space left"));
}

TEST_F(Command, AnEndlessListEndsWithItsReaderOrItsTime) {
  write("t.csv", "name,from,to\na,1,1000000000000000000\nb,1,1000000000000000000\n");
  const Ran piped = run("alldiff solve t.csv --all -q | head -1");
  EXPECT_EQ(piped.status, 141);
  EXPECT_EQ(piped.out + piped.err, "Solution 1\n");
  const Ran timed = run("alldiff solve t.csv --all --time-limit 0.05 --format json");
  EXPECT_EQ(timed.status, 3);
  EXPECT_EQ(json::parse(timed.out)["status"], "stopped");
}

TEST_F(Command, TheManualAndTheCompletionKnowEveryOption) {
  std::istringstream options(
      out("for c in solve filter explain draw compare read open; do alldiff $c --help; done | grep "
          "-oE '^  "
          "(-.,)?--[a-z-]+' | grep -oE -- '--.*' | sort -u"));
  const std::string manual = out("sed 's/\\\\-/-/g' '" ALLDIFF_SOURCE_DIR "/packaging/alldiff.1'");
  const std::string docs = out("cat '" ALLDIFF_SOURCE_DIR "'/docs/{command,tables,rules,page}.md");
  std::size_t count = 0;
  for (std::string option; options >> option; ++count) {
    EXPECT_THAT(manual, HasSubstr(option));
    EXPECT_THAT(docs, HasSubstr(option));
  }
  EXPECT_GT(count, 30);
  const auto completed = [&](const std::string& words) {
    return out(". '" ALLDIFF_SOURCE_DIR "/packaging/alldiff.bash'; COMP_WORDS=(alldiff " + words +
               "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _alldiff; echo ${COMPREPLY[*]}");
  };
  EXPECT_EQ(completed("ex"), "explain\n");
  EXPECT_EQ(completed("solve --m"), "--minimize --maximize --mends --minimum\n");
  EXPECT_EQ(completed("filter --algorithm me"), "mehlhorn-thiel\n");
  EXPECT_EQ(completed("solve --shape c"), "choices costs\n");
}

TEST_F(Command, ThePictureInTheDocsIsCurrent) {
  EXPECT_EQ(out("alldiff draw examples/speakers.csv"),
            out("cat '" ALLDIFF_SOURCE_DIR "/docs/speakers.svg'"));
}

}  // namespace
}  // namespace alldiff::cli::testing
