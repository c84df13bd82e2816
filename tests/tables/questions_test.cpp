// Each table is refused, and the options that the refusal prints, parsed as the command parses
// them, lead to each of its readings.

#include "tables/reading.hpp"

namespace alldiff::tables::testing {
namespace {

const Words kMinimize{"--minimize"};

TEST(Questions, AHeadingThatMayTurnTheTableRound) {
  const Words both{"Ann: Mon Tue; Bob: Wed", "Ann: Wed; Bob: Mon Tue"};
  for (const std::string heading :
       {"Ei sovi", "参加できない日", "Datum som inte passar", "Days off", "Not unavailable"}) {
    expect_question("Name," + heading + "\nAnn,\"Mon, Tue\"\nBob,Wed\n", "B1", both);
  }
  expect_question("Days people cannot do\n\nName,Mon,Tue,Wed\nAnn,x,x,\nBob,,,x\n", "B3", both);
  expect_question("Name,Esteet [Mon],Esteet [Tue],Esteet [Wed]\nAnn,x,x,\nBob,,,x\n", "B1", both);
  expect_question("Name,Mon,Tue,Wed\nAnn,busy,busy,\nBob,,,busy\n", "B2", {both[1]});
  expect_question("Name,Mon,Tue,Wed\nAnn,○,○,×\nBob,×,×,○\n", "B2", {both[0]});
  expect_question("Name,Away from,Away until\nAnn,1,2\nBob,3,3\n", "B1", {"Ann: 3; Bob: 1 2"});
}

TEST(Questions, AHeadingThatDoesNotAskForWishes) {
  const Words both{"Ann: Mon Tue; Bob: Wed", "Ann: Wed; Bob: Mon Tue"};
  const std::string rows = "\nAnn,\"Mon, Tue\"\nBob,Wed\n";
  const auto table = [&](const char* heading) { return std::string("Name,") + heading + rows; };
  for (const char* heading :
       {"When are you tied up?", "Which days do you have classes?", "An welchen Tagen fehlst du?",
        "Undesired shifts", "N/A days", "Sick days", "Days with exams", "Days I teach",
        "Urlaubstage", "Fehltage"}) {
    expect_question(table(heading), "B1", both);
  }
  for (const char* heading :
       {"Which days?", "When are you around?", "Which days are good for you?", "Meeting days",
        "When do you have time?", "Which weekend shifts?",
        "Which days suit you? (No skills needed)", "Verfügbarkeiten", "Whitelist", "Einsatztage",
        "Arbeitstage", "Aircraft", "Days I can teach"}) {
    EXPECT_EQ(read(table(heading)), both[0]) << heading;
  }
  for (const char* heading : {"Conflicting days", "Excluding", "Quels jours êtes-vous absente ?"}) {
    EXPECT_EQ(read(table(heading)), both[1]) << heading;
  }
}

TEST(NoQuestion, WhereTheTableItselfSettlesIt) {
  EXPECT_EQ(read("Name,Mon,Tue,Cleanup\nAnn,x,,x\nBob,,x,\n"), "Ann: Mon Cleanup; Bob: Tue");
  EXPECT_EQ(read("Pilot,Glider\nAnn,\"K8, K13\"\nBob,K8\n"), "Ann: K8 K13; Bob: K8");
  EXPECT_EQ(read("Namn,Sal\nAnn,\"Sal 1, Sal 2\"\nBob,Sal 1\n"), "Ann: Sal 1 Sal 2; Bob: Sal 1");
  EXPECT_EQ(read("Name,Topics\nAnn,\"Art, Other\"\nBob,Other\n"), "Ann: Art Other; Bob: Other");
  EXPECT_EQ(read("Name,Choice 1,Choice 2\nAnn,EU,NA\nBob,NA,\n"), "Ann: EU NA; Bob: NA");
  EXPECT_EQ(read("Di,Team A\nAl,Team B\nEd,Team C\nFlo,Team C\nFlo,Team B\n"),
            "Di: Team A; Al: Team B; Ed: Team C; Flo: Team B Team C");
  EXPECT_EQ(read("Name,Task,Duration\nAl,Saw,3\nAl,Sand,4\nBo,Saw,2\n", minimizing()),
            "Al: Saw=3 Sand=4; Bo: Saw=2");
  EXPECT_EQ(read("Name,Project\nAl,A study of old bridges\nBo,Maps of the far north\nAl,The life "
                 "of wild bees\n"),
            "Al: A study of old bridges The life of wild bees; Bo: Maps of the far north");
  EXPECT_EQ(read("Talk,Tutor,Cost\nTides,Li,2\nTides,Wu,3\nBees,Li,4\n", minimizing()),
            "Tides: Li=2 Wu=3; Bees: Li=4");
  EXPECT_EQ(read("Job,Ready,Finish\nA,1,2\nB,2,3\n"), "A: 1 2; B: 2 3");
  EXPECT_EQ(read("Job,M1,M2,M3\nA,1,2,5\nB,2,1,3\nC,1,2,2\n", minimizing()),
            "A: M1=1 M2=2 M3=5; B: M1=2 M2=1 M3=3; C: M1=1 M2=2 M3=2");
}

TEST(Questions, PeopleWhereSlotsShouldBe) {
  expect_question("Name,Partner\nAnn,Bob\nBob,Ann\n", "B2", {"Ann: Bob; Bob: Ann"});
  EXPECT_EQ(read("Name,Partner,Club\nAnn,Bob,Art\nBob,Ann,Law\nCy,,Art\n"),
            "Ann: Art; Bob: Law; Cy: Art");
}

TEST(Questions, RanksInOtherWords) {
  expect_question("Name,R [Art],R [Law]\nAnn,1st choice,Last choice\nBob,Last choice,1st choice\n",
                  "C2", {"Ann: Art=1 Law=2; Bob: Art=2 Law=1"}, kMinimize);
  expect_question("Nimi,Art,Law,Zoo\nAnn,Toinen,Eka,Kolmas\nBob,Eka,Toinen,\nCy,,Eka,\n", "C1",
                  {"Ann: Art=2 Law=1 Zoo=3; Bob: Art=1 Law=2; Cy: Law=1"}, kMinimize);
}

TEST(Questions, AFormSentTwiceUnderLikeNames) {
  const std::string start =
      "Timestamp,Email,Name,Days\n5/6/26 9:01:02,l@b.example,Ann Lee,Mon\n5/6/26 "
      "9:03:04,l@b.example,";
  expect_question(start + "Annie Lee,Tue\n", "B3",
                  {"l@b.example: Tue", "Ann Lee: Mon; Annie Lee: Tue"});
  EXPECT_EQ(read(start + "Bob Lee,Tue\n"), "Ann Lee: Mon; Bob Lee: Tue");
}

TEST(Questions, PeopleAcrossTheTop) {
  expect_question(
      "Time,Ann,Bob\nMonday 9:00,1,0\nMonday 9:15,1,1\n", "A2",
      {"Ann: Monday 9:00 Monday 9:15; Bob: Monday 9:15", "Monday 9:00: Ann; Monday 9:15: Ann Bob"});
  expect_question("Day,Time,Ann,Bob\nMon,9:00,1,0\nMon,9:15,1,1\n", "A2",
                  {"Ann: Mon 9:00 Mon 9:15; Bob: Mon 9:15"});
  EXPECT_THAT(read("Day,Ann,Bob\nMon,x,x\nTue,x,hm\n", options_from({"--transpose"})),
              Asks("t.csv:3: cell C3", "--yes"));
}

TEST(Questions, AFormSentTwice) {
  expect_question("Timestamp,Name,Day\n5/6/26 9:01:02,Ann,Mon\n5/6/26 9:03:04,Ann,Tue\n", "B3",
                  {"Ann: Tue", "Ann: Mon Tue", "Ann: Mon; Ann (2): Tue"});
  expect_question("Plant,Student,Days\nFern,Ann,Mon\nIvy,Ann,Tue\n", "B3", {"Fern: Mon; Ivy: Tue"});
}

TEST(Questions, TwoReadingsScoreAlike) {
  expect_question(
      "Name,Indoor choice 1,Indoor choice 2,Outdoor choice 1,Outdoor choice "
      "2\nAnn,Art,Law,Tea,Zoo\n",
      "D2", {"Ann: Art Law", "Ann: Tea Zoo"});
  expect_question(
      "Nimi,Toive 1,Toive 2\nAnn,1,4\nBob,4,3\n", "B2",
      {"Ann: 1=1 4=2; Bob: 3=2 4=1", "Ann: Toive 1=1 Toive 2=4; Bob: Toive 1=4 Toive 2=3"},
      kMinimize);
  expect_question("name,A,B\nAnn,0,1\n", "B2", {"Ann: A=0 B=1", "Ann: B"}, kMinimize);
  expect_question("Ann,0,1\nBob,1,1\n", "B1", {"Ann: 0 1; Bob: 1", "Ann: 2; Bob: 1 2"});
  expect_question("name,slot,fits\nAnn,A,1\nAnn,B,0\n", "B2", {"Ann: A=1 B=0", "Ann: A"},
                  kMinimize);
  expect_question("4,5,6\n7,8,9\n", "A1",
                  {"4: 1=5 2=6; 7: 1=8 2=9", "1: 1=4 2=5 3=6; 2: 1=7 2=8 3=9"}, kMinimize);
}

TEST(Questions, AnUnusedColumnWithTheSameValues) {
  expect_question("Name,Days,Muut\nAnn,\"Mon, Tue\",Tue\nBob,Tue,Mon\n", "C1",
                  {"Ann: Mon Tue; Bob: Tue", "Ann: Mon; Bob: Tue", "Ann: Mon Tue; Bob: Mon Tue"});
  expect_question("Name,Days,Cannot\nAnn,\"Mon, Tue\",late on Mondays or so\nBob,Tue,\n", "C2",
                  {"Ann: Mon Tue; Bob: Tue"});
}

TEST(Questions, AColumnAtTheEdgeOfAGrid) {
  expect_question("Name,Mon,Tue,Driver\nAnn,x,,x\nBob,,x,\n", "D1",
                  {"Ann: Mon; Bob: Tue", "Ann: Mon Driver; Bob: Tue"});
  expect_question("Name,Vuosi,Art,Law\nAnn,1,1,2\nBob,2,2,1\nCy,1,1,\n", "B1",
                  {"Ann: Art=1 Law=2; Bob: Art=2 Law=1; Cy: Art=1"}, kMinimize);
  expect_question("Name,Art,Law,Has a car\nAnn,x,,x\nBob,,x,\n", "D1", {"Ann: Art; Bob: Law"});
  expect_question("Name,Taso,Art,Law\nAnn,1,20,30\nBob,2,40,20\nCy,1,50,\n", "B1",
                  {"Ann: Art=20 Law=30; Bob: Art=40 Law=20; Cy: Art=50"}, kMinimize);
  expect_question("Name,Art,Law,Auto\nAnn,x,,yes\nBob,,x,no\n", "D1", {"Ann: Art; Bob: Law"});
}

TEST(Questions, SlotsThatAreNonsense) {
  expect_question("Name,Year\nAnn,1\nBob,2\n", "B2", {"Ann: 1; Bob: 2"});
  expect_question("Name,Pets\nAnn,Rex\nBob,Tom\nCy,Pip\nDi,Bo\n", "B2",
                  {"Ann: Rex; Bob: Tom; Cy: Pip; Di: Bo"});
  EXPECT_THAT(
      read("Name,Tell us more\nAnn,I would like to sit in front\nBob,My bus is always late\n"),
      Asks("B2", "sentences"));
  EXPECT_THAT(read("Name,Time\nAnn,5/6/26 9:01:02\nBob,5/6/26 9:03:04\n"),
              Asks("B2", "time stamps"));
  for (const std::string filler : {"No preference", "#REF!", "I can't decide", "No thanks",
                                   "Either is fine", "NA", "(blank)", "Select..."}) {
    expect_question("Name,Choice 1,Choice 2\nAnn,Art," + filler + "\nBob,Law,\n", "C2",
                    {"Ann: Art; Bob: Law", "Ann: Art Law; Bob: Law"});
  }
  expect_question("Name,Choice 1,Choice 2,Choice 3\nAnn,Art,Sama,Sama\nBob,Law,Sama,Sama\n", "D3",
                  {"Ann: Art; Bob: Law"});
}

TEST(Questions, WordsInAGrid) {
  expect_question(",Mon,Tue\nAnn,yes,maybe\nBob,no,yes\n", "C2",
                  {"Ann: Mon Tue; Bob: Tue", "Ann: Mon; Bob: Tue", "Ann: Mon=1 Tue=2; Bob: Tue=1"},
                  kMinimize);
  expect_question("Nimi,Art,Law\nAnn,Kyllä,Kyllä\nBob,Ei,Kyllä\n", "B2",
                  {"Ann: Art Law; Bob: Law"});
  expect_question("Nimi,Kerhot [Art],Kerhot [Law]\nAnn,2. toive,1. toive\nBob,1. toive,\n", "B2",
                  {"Ann: Art=2 Law=1; Bob: Art=1"}, kMinimize);
  expect_question("Crew,A,B\nAnn,4,x\nBob,5,6\n", "C2", {"Ann: A=4; Bob: A=5 B=6"}, kMinimize);
  expect_question("Name,Art,Art - T,Law,Law - T\nAnn,0,0 - Pois,2,2\n", "B2",
                  {"Ann: Law=2", "Ann: Art=0 Law=2"}, kMinimize);
}

TEST(Questions, WhereOneSlotEnds) {
  const std::string rows =
      "5/6/26 9:01:02,Ann,\"Paris, Texas, Rome\"\n5/6/26 9:03:04,Bob,\"Paris, Texas\"\n5/6/26 "
      "9:03:09,Cy,Rome\n";
  expect_question("Timestamp,Name,Trips\n" + rows, "C2",
                  {"Ann: Paris, Texas Rome; Bob: Paris, Texas; Cy: Rome",
                   "Ann: Paris Texas Rome; Bob: Paris Texas; Cy: Rome"});
  expect_question("name,options\nAnn,Room A\nBob,Room B\n", "B2", {"Ann: Room A; Bob: Room B"});
  expect_question("name,options\nAnn,\"9:00-10:00, 10:00-11:00\"\n", "B2",
                  {"Ann: 9:00-10:00 10:00-11:00", "Ann: 9:00 10:00 11:00"});
  expect_question("Name,Mon,Tue\nAnn,9:00-12:00,\nBob,10:00-11:00,9:00-10:00\n", "B3",
                  {"Ann: Mon 9:00-12:00; Bob: Mon 10:00-11:00 Tue 9:00-10:00"});
}

TEST(Questions, WhatASlotOrCostIs) {
  expect_question("name,from,to\nAnn,01/02/2026,02/02/2026\n", "B2",
                  {"Ann: 01/02/2026 02/02/2026"});
  expect_question("name,options\nAnn,03-Jun\nBob,\"1, 2\"\n", "B2",
                  {"Ann: 3 4 5 6; Bob: 1 2", "Ann: 03-Jun; Bob: 1 2"});
  expect_question("name,options\nAnn,3-Jun\nBob,2-May\n", "B2", {"Ann: 3-Jun; Bob: 2-May"});
  expect_question("name,options\nAnn,\"1, 2\"\nBob,three\n", "B3",
                  {"Ann: 1 2; Bob: three", "Ann: 1 2; Bob:"});
  expect_question("name,options\nAnn,\"1, 2\"\nBob,maybe\n", "B3",
                  {"Ann: 1 2; Bob:", "Ann: 1 2; Bob: 1 2"});
  expect_question("Crew;A;B\nAnn;1.250;7\n", "B2", {"Ann: A=1250 B=7", "Ann: A=1.25 B=7"},
                  kMinimize);
  expect_question("name,slot,cost\nAnn,A,1\nAnn,A,2\n", "C3", {"Ann: A=2"});
  expect_question("Name,Mon,Tue,Cannot\nAnn,x,x,\"Tue, Easter\"\n", "D2", {"Ann: Mon"});
}

TEST(Questions, WhichRowsArePeople) {
  expect_question("Ann,1,2,3\nBob,2\nCy,3,1\n", "D1", {"Ann: 1 2 3; Bob: 2; Cy: 1 3"});
  expect_question("Ann,Harbour\nBob,\"North, South\"\nCy,\"North, South\"\n", "B1",
                  {"Ann: Harbour; Bob: North South; Cy: North South"});
  expect_question("name,from,to\nAnn,1,2\nTotal,1,2\n", "A3", {"Ann: 1 2", "Ann: 1 2; Total: 1 2"});
  expect_question("Crew,N,E\nA,1,2\nB,3,4\nC,5,7\nYhteensä,9,13\n", "C5",
                  {"A: N=1 E=2; B: N=3 E=4; C: N=5 E=7"}, kMinimize);
  expect_question("name,from,to\n,(h),(h)\nAnn,1,2\n", "A2", {"Ann: 1 2"});
  expect_question("name,from,to\nAnn,1,2\nANN,4,4\n", "A3", {"Ann: 1 2 4", "Ann: 4"});
  expect_question("name,options\nAnn,1\nAnn,4\n", "A3", {"Ann: 1 4"});
}

}  // namespace
}  // namespace alldiff::tables::testing
