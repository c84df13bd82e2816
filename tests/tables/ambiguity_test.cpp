// Each table is first refused with its cell and an option, and then read with that option.

#include "alldiff/tables/formats/limits.hpp"
#include "tables/reading.hpp"

namespace alldiff::tables::testing {
namespace {

using ::testing::HasSubstr;

TEST(Ambiguity, DayOrMonthFirst) {
  const std::string table = "name,from,to\nAnn,01/02/2026,02/02/2026\n";
  EXPECT_THAT(read(table), Asks("t.csv:2: cell B2", "--dates day-first"));
  EXPECT_EQ(read(table, with(&ReadOptions::date_order, DateOrder::day_first)),
            "Ann: 01/02/2026 02/02/2026");
  EXPECT_THAT(read(table, with(&ReadOptions::date_order, DateOrder::month_first)),
              HasSubstr(" 01/31/2026 "));
  EXPECT_THAT(read("Ann,13/02/2026,02/14/2026\n"), Asks("C1", "--dates"));
}

TEST(Ambiguity, ZerosAndOnesWithAGoal) {
  const std::string table = "name,A,B\nAnn,0,1\n";
  EXPECT_EQ(read(table), "Ann: B");
  EXPECT_THAT(read("Ann,0,1\nBob,1,1\n"), Asks("B1", "--shape windows"));
  EXPECT_THAT(read(table, minimizing()), Asks("B2", "--shape costs"));
  EXPECT_EQ(read(table, with(&ReadOptions::shape, Shape::costs, minimizing())), "Ann: A=0 B=1");
  EXPECT_EQ(read(table, with(&ReadOptions::shape, Shape::marks, minimizing())), "Ann: B");
}

TEST(Ambiguity, OneNameOnTwoRows) {
  const std::string table = "name,from,to\nAnn,1,2\nANN,4,4\n";
  EXPECT_THAT(read(table), Asks("A3", "--duplicates"));
  EXPECT_EQ(read(table, with(&ReadOptions::duplicates, Duplicates::merge)), "Ann: 1 2 4");
  EXPECT_EQ(read(table, with(&ReadOptions::duplicates, Duplicates::last)), "Ann: 4");
  EXPECT_EQ(read(table, with(&ReadOptions::duplicates, Duplicates::separate)),
            "Ann: 1 2; ANN (2): 4");
  EXPECT_THAT(read("name,options\nAnn,1\nAnn,4\n"), Asks("A3", "--shape rows"));
  EXPECT_THAT(read("name,slot\nAnn,1-2\nAnn,4\n"), Asks("A3", "--duplicates"));
  EXPECT_THAT(read("Crew,North,East\nA,5,6\nA,7,8\n", minimizing()), Asks("A3", "--duplicates"));
  const std::string costs = "name,slot,cost\nAnn,A,1\nAnn,A,2\n";
  EXPECT_THAT(read(costs), Asks("C3", "--duplicates last"));
  EXPECT_EQ(read(costs, with(&ReadOptions::duplicates, Duplicates::last)), "Ann: A=2");
}

TEST(Ambiguity, Maybe) {
  const std::vector<std::string> maybe{"Maybe"};
  for (const std::string table :
       {",Mon,Tue\nAnn,yes,maybe\nBob,no,maybe\n", ",Mon,Tue\nAnn,1,maybe\nBob,0,maybe\n"}) {
    EXPECT_THAT(read(table), Asks("C2", "--yes \"maybe\""));
    EXPECT_EQ(read(table, with(&ReadOptions::yes, maybe)), "Ann: Mon Tue; Bob: Tue");
    EXPECT_EQ(read(table, with(&ReadOptions::no, maybe)), "Ann: Mon; Bob:");
  }
  EXPECT_THAT(read("name,options\nAnn,\"1, 2\"\nBob,maybe\n"), Asks("B3", "--no"));
  EXPECT_THAT(read("name,options\nAnn,\"1, 2\"\nBob,three\n"), Asks("B3", "--slots label"));
  EXPECT_THAT(read("Crew,A,B\nAnn,4,x\nBob,5,6\n", minimizing()), Asks("C2", "--no \"x\""));
  EXPECT_THAT(read("Crew,A,B\nAnn,4,#DIV/0!\nBob,5,6\n", minimizing()), Asks("C2", "not a number"));
}

TEST(Ambiguity, RangesThatBecameDates) {
  for (const std::string date : {"03-Jun", "6-Mar", "3/6/2026", "2026-03-06"}) {
    const std::string table = "name,options\nAnn," + date + "\nBob,\"1, 2\"\n";
    EXPECT_THAT(read(table), Asks("B2", "--date-ranges"));
    EXPECT_EQ(read(table, with(&ReadOptions::date_ranges, true)), "Ann: 3 4 5 6; Bob: 1 2");
  }
  EXPECT_THAT(read("name,options\nAnn,3-Jun\nBob,2-May\n"), Asks("B2", "--slots date"));
}

TEST(Ambiguity, ARangeThatBecameADateRunsOverTheLabelsOfAnOrder) {
  const std::string table = "name,options\nAnn,2026-03-06\nBob,9\n";
  const auto in_order = [](std::vector<std::string> labels) {
    return with(&ReadOptions::order, std::move(labels), with(&ReadOptions::date_ranges, true));
  };
  EXPECT_EQ(read(table, in_order({"9", "3", "x", "6"})), "Ann: 3 x 6; Bob: 9");
  EXPECT_THAT(read(table, in_order({"9", "x"})), Asks("B2", "--order"));
}

TEST(Ambiguity, ThousandsOrDecimals) {
  const std::string table = "Crew;A;B\nAnn;1.250;7\n";
  EXPECT_THAT(read(table, minimizing()), Asks("B2", "--decimal"));
  EXPECT_EQ(read(table, with(&ReadOptions::decimal_mark, ',', minimizing())), "Ann: A=1250 B=7");
  EXPECT_EQ(read(table, with(&ReadOptions::decimal_mark, '.', minimizing())), "Ann: A=1.25 B=7");
  EXPECT_THAT(read("Crew;A;B\nAnn;1.5;2,5\n", minimizing()), Asks("C2", "--decimal"));
}

TEST(Ambiguity, WhatIsASlot) {
  const std::string rooms = "name,options\nAnn,Room A\nBob,Room B\n";
  EXPECT_THAT(read(rooms), Asks("B2", "--list-separator"));
  EXPECT_EQ(read(rooms, with(&ReadOptions::list_separators, "")), "Ann: Room A; Bob: Room B");
  const std::string periods = "name,options\nAnn,\"9:00-10:00, 10:00-11:00\"\n";
  EXPECT_THAT(read(periods), Asks("B2", "--slots label"));
  EXPECT_EQ(read(periods, with(&ReadOptions::slot_kind, SlotKind::time)), "Ann: 9:00 10:00 11:00");
  const std::string labels = "name,from,to\nAnn,dawn,dusk\n";
  EXPECT_THAT(read(labels), Asks("B2", "--order"));
  EXPECT_EQ(
      read(labels, with(&ReadOptions::order, std::vector<std::string>{"Dawn", "Noon", "Dusk"})),
      "Ann: Dawn Noon Dusk");
}

TEST(Ambiguity, NoRowIsDropped) {
  const std::string unusual = "Ann,Harbour\nBob,\"North, South\"\nCy,\"North, South\"\n";
  EXPECT_THAT(read(unusual), Asks("B1", "--no-header"));
  EXPECT_THAT(read(unusual, with(&ReadOptions::header_row, 0U)),
              ::testing::StartsWith("Ann: Harbour; Bob"));
  const std::string totals = "name,from,to\nAnn,1,2\nTotal,1,2\n";
  EXPECT_THAT(read(totals), Asks("A3", "--last-row 2"));
  EXPECT_EQ(read(totals, with(&ReadOptions::last_row, 2U)), "Ann: 1 2");
  const std::string units = "name,from,to\n,(h),(h)\nAnn,1,2\n";
  EXPECT_THAT(read(units), Asks("A2", "--first-row 3"));
  EXPECT_EQ(read(units, with(&ReadOptions::first_row, 3U)), "Ann: 1 2");
  EXPECT_THAT(read("Ann,1,two\nBob,1,2\nCy,1,2\n"), Asks("C1", "not a whole number"));
  EXPECT_THAT(read("name,options\n\"Ann,1\nBob,2\n\"Cy\",3\n"), Asks("t.csv:2", "quotation mark"));
  EXPECT_EQ(read("name,options\nthe 5\" disk,1\n"), "the 5\" disk: 1");
}

TEST(BadInput, NamesThePlaceAndTheCause) {
  EXPECT_THAT(read(" \n,,\n"), Asks("t.csv", "empty"));
  for (const char* header : {"name,options\n", ",Mon,Tue\n", "Van,Docks,Market\n"})
    EXPECT_THAT(read(header), Asks("t.csv", "no rows"));
  EXPECT_THAT(read("name,from,to\n\"A\nB\",1,2\n\nBob,5,3\n"),
              Asks("t.csv:5: cell C4", "before the earliest"));
  EXPECT_THAT(read("name,from,to\nAnn,1,\n"), Asks("C2", "both ends"));
  EXPECT_THAT(read("name,from,to\nAnn,1,9223372036854775808\n"), Asks("C2", "64 bits"));
  EXPECT_THAT(read("name,options\nAnn,6-3\n"), Asks("B2", "ends before it starts"));
  EXPECT_THAT(read("earliest,latest\n1,2\n"), Asks("t.csv", "--name-column"));
  EXPECT_THAT(read(",Mon,monday\nAnn,x,\n"), Asks("C1", "same slot"));
  EXPECT_THAT(read("name,options\nAnn,1..1000000000000\n", minimizing()),
              Asks("t.csv", "more than"));
  EXPECT_THAT(read(std::string(kMaxColumns, ',') + "x\n", with(&ReadOptions::delimiter, ',')),
              Asks("t.csv", "columns"));
  EXPECT_THAT(read("\xD0\xCF\x11\xE0"), Asks("t.csv", ".xls"));
}

TEST(Capacities, FromARowAColumnAFileOrASetting) {
  using Capacities = std::map<Value, Value>;
  EXPECT_EQ(parse_table(",Art,Law\nCapacity,2,3\nAnn,x,x\nBob,x,x\nCy,x,\n", "t.csv", {})
                .problem.capacities,
            (Capacities{{0, 2}, {1, 3}}));
  EXPECT_EQ(parse_table("name,slot,capacity\nAnn,Art,2\nAnn,Law,3\nBob,Art,2\n", "t.csv", {})
                .problem.capacities,
            (Capacities{{0, 2}, {1, 3}}));
  Roster roster = parse_table("name,options\nAnn,\"Art, Law\"\n", "t.csv", {});
  read_capacities(roster, "project;seats\nlaw;4\nZoo;1\n", "c.csv");
  set_capacity(roster, "ART = 0");
  set_capacity(roster, "7");
  EXPECT_EQ(roster.problem.capacities, (Capacities{{0, 0}, {1, 4}, {2, 1}}));
  EXPECT_EQ(roster.problem.capacity, 7);
  EXPECT_THAT(roster.reading, HasSubstr("Zoo"));
  EXPECT_THROW(set_capacity(roster, "Arts=2"), Error);
  EXPECT_THROW(set_capacity(roster, "-1"), Error);
}

}  // namespace
}  // namespace alldiff::tables::testing
