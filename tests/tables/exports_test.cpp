// What forms and polls write, and is read with no option.

#include "tables/reading.hpp"

namespace alldiff::tables::testing {
namespace {

/// Puts a time stamp before each row, and its heading before the first.
std::string form(const Words& rows) {
  std::string table;
  for (const std::string& row : rows)
    table += (table.empty() ? "Timestamp," : "5/6/2026 14:07:31,") + row + '\n';
  return table;
}

TEST(GoogleForms, ChoicesAmongOtherQuestions) {
  EXPECT_EQ(read(form({"Email,Name,Class,1st choice,Why your 1st choice?,2nd choice,Need a lift?",
                       "a@b.example,Ann,7a,Art,I draw,Law,Yes", "b@b.example,Bob,7a,Law,,Zoo,No"}),
                 minimizing()),
            "Ann: Art=1 Law=2; Bob: Law=1 Zoo=2");
  for (const std::string headings :
       {"0,1", "Rank 1,Rank 2", "First,Second", "Erstwunsch,Zweitwunsch",
        "Pick [1st choice],Pick [2nd choice]"}) {
    EXPECT_EQ(read("Name," + headings + "\nAnn,Art,Law\nBob,Law,Art\n", minimizing()),
              "Ann: Art=1 Law=2; Bob: Art=2 Law=1")
        << headings;
  }
  EXPECT_EQ(read("id,prio1,prio2\nAnn,7,3\nBob,3,9\n", minimizing()), "Ann: 3=2 7=1; Bob: 3=1 9=2");
}

TEST(GoogleForms, ChoicesAndRatingsInLooseWords) {
  EXPECT_EQ(read("Name,First choice,Backup\nAnn,Art,No Exit\nBob,No Exit,Art\n", minimizing()),
            "Ann: Art=1 No Exit=2; Bob: Art=2 No Exit=1");
  EXPECT_EQ(read("Name,Rank [Art],Rank [Law]\nAnn,Top choice,Second\nBob,Second,Top choice\n",
                 minimizing()),
            "Ann: Art=1 Law=2; Bob: Art=2 Law=1");
  EXPECT_EQ(read("Name,Rate [Art],Rate [Law]\nAnn,1 - love it,4\nBob,2,5 (dull)\n", minimizing()),
            "Ann: Art=1 Law=4; Bob: Art=2 Law=5");
}

TEST(Polls, AColumnAddedBesideStackedHeadings) {
  const std::string rows = "Ann,OK,OK,,by bus\nBob,OK,,,\nCy,,,OK,has keys\n";
  const std::string plain =
      read(",May 2026,,\n,Fri 1,,Sat 2\n,9:00,12:00,9:00\nAnn,OK,OK,\nBob,OK,,\nCy,,,OK\n");
  EXPECT_THAT(plain, ::testing::StartsWith("Ann: "));
  EXPECT_EQ(read(",May 2026,,,Notes\n,Fri 1,,Sat 2,\n,9:00,12:00,9:00,\n" + rows), plain);
  EXPECT_EQ(read(",May 2026,,,\n,Fri 1,,Sat 2,\n,9:00,12:00,9:00,Huomiot\n" + rows), plain);
}

TEST(GoogleForms, CheckboxesWhoseLabelsHoldCommas) {
  const auto ticked = [](const std::string& first, const std::string& second) {
    const Roster roster =
        parse_table(form({"Name,Which suit you?", "Ann,\"" + first + ", " + second + '"',
                          "Bob,\"" + first + '"', "Cy,\"" + second + '"'}),
                    "t.csv", {});
    EXPECT_EQ(roster.slots->labels, (Words{first, second}));
  };
  ticked("Bar (tea, cake)", "Gate");
  ticked("Friday, June 5", "Friday, June 12");
  ticked("Fri, 5 June, 9:00-11:00", "Sat, 6 June, 9:00-11:00");
  ticked("Saturday, morning", "Sunday, morning");
  ticked("Freitag, 5. Juni", "Samstag, 6. Juni");
  ticked("Reading, writing and sums", "Art");
  ticked("9:00-10:00", "10:00-11:00");
}

TEST(GoogleForms, Grids) {
  const std::string header = "Name,Rank these [Art],Rank these [Law],Say why";
  for (const auto& [first, second] :
       std::map<std::string, std::string>{{"1", "2"},
                                          {"First choice", "Second choice"},
                                          {"1st", "2nd"},
                                          {"1 (most preferred)", "2"}}) {
    const std::string ranks = (second + ',').append(first);
    EXPECT_EQ(read(form({header, "Ann," + ranks + ",Fun", "Bob," + first + ",,"}), minimizing()),
              "Ann: Art=2 Law=1; Bob: Art=1")
        << first;
  }
  EXPECT_EQ(read(form({"Name,Mon [am],Mon [pm],Tue [am]", "Ann,Yes,No,Yes"})),
            "Ann: Mon am Tue am");
}

TEST(GoogleForms, AQuestionForEachDay) {
  for (const std::string headings : {"Friday,Sunday", "Friday shifts,Sunday shifts",
                                     "When can you come? [Friday],When can you come? [Sunday]"}) {
    EXPECT_EQ(
        read(form({"Name," + headings, "Ann,\"Early, Late\",Not available", "Bob,All day,Late"})),
        "Ann: Friday Early Friday Late; Bob: Friday Early Friday Late Sunday Late")
        << headings;
  }
}

TEST(MicrosoftForms, BookkeepingIsNoWindowAndAnEmptyNameNoName) {
  EXPECT_EQ(
      read("ID,Start time,Completion time,Email,Name,Last modified time,Who are you?,Order them\n"
           "1,5/6/26 9:00:00,5/6/26 9:05:00,anonymous,,,Ann,\"Art, old;Law;\"\n"
           "2,5/6/26 9:10:00,5/6/26 9:15:00,anonymous,,,Bob,\"Law;Art, old;\"\n",
           minimizing()),
      "Ann: Art, old=1 Law=2; Bob: Art, old=2 Law=1");
}

TEST(Polls, DoodleHasStackedHeadingsCountsAndComments) {
  const std::string poll =
      "Poll\n\n,May 2026,,June 2026\n,Fri 29,,Mon 1\n,9:00,14:00,9:00\nAnn,OK,,(OK)\nBob,,OK,\n";
  for (const std::string end :
       {"", "Count,1:0:1,1:0:1,0:1:1\n\nComments\nAnn,See you\n", "Antall,1,1,0\n"}) {
    EXPECT_EQ(read(poll + end, minimizing()),
              "Ann: May 2026 Fri 29 9:00=1 June 2026 Mon 1 9:00=2; Bob: May 2026 Fri 29 14:00=1")
        << end;
  }
}

TEST(Polls, IfNeedBeIsSecondBestUnderEitherGoal) {
  const std::string poll =
      "2 participants,Email,Mon 1 Jun,Tue 2 Jun\nAnn,a@b.example,Yes,If need "
      "be\nBob,b@b.example,No,Yes\n";
  EXPECT_EQ(read(poll), "Ann: Mon 1 Jun Tue 2 Jun; Bob: Tue 2 Jun");
  EXPECT_EQ(read(poll, minimizing()), "Ann: Mon 1 Jun=1 Tue 2 Jun=2; Bob: Tue 2 Jun=1");
  EXPECT_EQ(read(poll, options_from({"--maximize"})),
            "Ann: Mon 1 Jun=2 Tue 2 Jun=1; Bob: Tue 2 Jun=2");
}

TEST(Polls, Framadate) {
  EXPECT_EQ(
      read(",2026-06-01,2026-06-01,\n,matin,soir,\nAnn,Oui,Non,\nBob,Inconnu,Si nécessaire,\n"),
      "Ann: 2026-06-01 matin; Bob: 2026-06-01 soir");
}

TEST(Moodle, ItsLegendSaysThatZeroExcludes) {
  EXPECT_EQ(read("ID,First name,Last name,Art,Art - Text,Law,Law - Text\n7,Ann,Lee,0,0 - "
                 "Exclude,3,3 - Best\n9,Bob,Ray,2,2,1,1\n",
                 options_from({"--maximize"})),
            "Ann Lee: Law=3; Bob Ray: Art=2 Law=1");
}

TEST(Libraries, PrefLib) {
  const std::string names =
      "# ALTERNATIVE NAME 1: Art\n# ALTERNATIVE NAME 2: Law\n# ALTERNATIVE NAME 3: Zoo\n";
  const std::string expected = "1: Law=1 Art=2 Zoo=2; 2: Law=1 Art=2 Zoo=2; 3: Zoo=1";
  EXPECT_EQ(read("# DATA TYPE: toi\n" + names + "2: 2,{1,3}\n1: 3\n", minimizing()), expected);
  EXPECT_EQ(read("3\n1,Art\n2,Law\n3,Zoo\n3,3,2\n2,2,{1,3}\n1,3\n", minimizing()), expected);
  EXPECT_EQ(read("# CATEGORY NAME 3: No\n" + names + "1: {},{1,2},3\n", minimizing()),
            "1: Art=2 Law=2");
  EXPECT_THAT(read(names + "1: 1,4\n"), Asks("t.csv:4", "\"4\""));
  EXPECT_THAT(read("# NUMBER VOTERS: 2\n" + names + "1: 1\n"), Asks("PrefLib", "2 voters"));
}

TEST(Libraries, OrLibrary) {
  EXPECT_EQ(read(" 2\n 0 1 1\n 0\n", minimizing()), "1: 1=0 2=1; 2: 1=1 2=0");
  EXPECT_EQ(read("2\n1 2 7\n2 1 4\n", minimizing()), "1: 2=7; 2: 1=4");
  EXPECT_THAT(read("3\n5 6 7 8\n"), Asks("9 costs", "has 4"));
}

TEST(Exclusions, AloneTheyLeaveAllOtherSlots) {
  for (const std::string heading :
       {"Unavailable", "Days you can't do", "Wann kannst du nicht?", "Avoid"}) {
    EXPECT_EQ(read("Name," + heading + "\nAnn,\"Mon, Wed\"\nBob,Tue\nCy,\n"),
              "Ann: Tue; Bob: Mon Wed; Cy: Mon Tue Wed")
        << heading;
  }
  EXPECT_EQ(read("Name,Any days you cannot do?\nAnn,Mon\nBob,No\nCy,Tue\n"),
            "Ann: Tue; Bob: Mon Tue; Cy: Mon");
  EXPECT_EQ(read("Name,Busy\nAnn,Mon\n", options_from({"--order", "Mon,Fri"})), "Ann: Fri");
  EXPECT_EQ(read("Name,Cannot come [Mon],Cannot come [Tue]\nAnn,x,\nBob,,\n"),
            "Ann: Tue; Bob: Mon Tue");
  EXPECT_EQ(read("Name,Exclude\nAnn Lee,Bob\nBob,\nCy,Ann Lee\n"),
            "Ann Lee: Cy; Bob: Ann Lee Cy; Cy: Bob");
}

TEST(Exclusions, BesideWishesAndWithinThem) {
  EXPECT_EQ(read("Name,From,To,Not available\nAnn,1,6,2-4\nBob,1,2,\n"), "Ann: 1 5 6; Bob: 1 2");
  EXPECT_EQ(read("Name,Days,Foods you cannot eat\nAnn,\"Mon, Tue\",Nuts\nBob,Mon,\n"),
            "Ann: Mon Tue; Bob: Mon");
  EXPECT_EQ(read("Name,Days\nAnn,any except Mon\nBob,not Tue\nCy,\"Mon-Thu, except Wed\"\nDi,all "
                 "but Mon and Wed\n"),
            "Ann: Tue Wed Thu; Bob: Mon Wed Thu; Cy: Mon Tue Thu; Di: Tue Thu");
  EXPECT_EQ(read("Name,Plays\nAnn,\"Not Now, Hamlet\"\nBob,Not Now\n"),
            "Ann: Not Now Hamlet; Bob: Not Now");
}

TEST(Rows, CommentsRepeatedHeadersAndTotalsAreNoPeople) {
  EXPECT_EQ(read("#v2\n# From the office, with thanks\nname,from,to\nAnn,1,2\n# "
                 "Bob,3,4\nname,from,to\n#7,2,2\n"),
            "Ann: 1 2; #7: 2");
  EXPECT_EQ(read("Crew,North,East\nA,1,2\nB,3,4\nC,5,7\nTotal,9,13\n", minimizing()),
            "A: North=1 East=2; B: North=3 East=4; C: North=5 East=7");
  EXPECT_EQ(read("Name,Days\nAnn,1;2\nBob,1\nCy,1\n"), "Ann: 1 2; Bob: 1; Cy: 1");
  EXPECT_EQ(read("Name,Art,Law\nAnn,1,2\nMinimum,2,2\n", minimizing()), "Ann: Art=1 Law=2");
}

TEST(Columns, DetailsAreNoSlotsAndRangesChooseThem) {
  const std::string table = "Name,Year,Art,Law,Insured?\nAnn,2,1,2,yes\nBob,1,2,1,no\n";
  EXPECT_EQ(read(table, minimizing()), "Ann: Art=1 Law=2; Bob: Art=2 Law=1");
  EXPECT_EQ(read(table, options_from({"--minimize", "--columns", "B:C"})),
            "Ann: Year=2 Art=1; Bob: Year=1 Art=2");
  EXPECT_THAT(read(table, options_from({"--columns", "C:AA"})), Asks("C:AA", "the last is E"));
  EXPECT_EQ(read("Name,Gate,Bar,Do you have a car\nAnn,yes,no,yes\n"), "Ann: Gate");
  EXPECT_EQ(read("Crew;N;E;S\nA;4,5;7,5;\nB;3,5;;6,5\nC;2,5;1,5;\n"),
            "A: N=4.5 E=7.5; B: N=3.5 S=6.5; C: N=2.5 E=1.5");
  EXPECT_EQ(read("Nurse,Slot,Notes\nA,Lab,\nA,Bar,\nB,Door,late\nB,Gate,\n"),
            "A: Lab Bar; B: Door Gate");
  EXPECT_EQ(read("Name,Year 1,Year 2\nAnn,4,4\n", minimizing()), "Ann: Year 1=4 Year 2=4");
}

TEST(Costs, OnlyComputedOnesAreRoundedAndOnlyIfTheyMustBe) {
  EXPECT_EQ(read("Crew,A,B\nAnn,0.333333333333333,1\n", minimizing()),
            "Ann: A=0.333333333333333 B=1");
  EXPECT_EQ(read("Crew,A,B\nAnn,0.666666666666667,100\nBob,2.77555756156289e-17,2\n", minimizing()),
            "Ann: A=0.666666667 B=100; Bob: A=0 B=2");
  EXPECT_THAT(read("Crew,A,B\nAnn,0.0000000001,1000000000000\n", minimizing()),
              Asks("C2", "round"));
}

}  // namespace
}  // namespace alldiff::tables::testing
