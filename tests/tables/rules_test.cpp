// From the spellings of rules to answers, through a request as any front makes it.

#include <nlohmann/json.hpp>

#include "alldiff/tables/inference/words/when.hpp"
#include "tables/reading.hpp"

namespace alldiff::tables::testing {
namespace {

using ::testing::HasSubstr;

struct Answered {
  std::string plan;  ///< As "Ann=Clay Bob=Drums"; or else the sentences, or the message.
  std::string remarks;
  std::string text;
};

Answered ask(const std::string& table, const Words& words = {}, const std::string& slots = "",
             const std::string& previous = "", Style style = {Format::json}) {
  std::vector<const char*> line{"alldiff", "solve", "t.csv"};
  for (const std::string& word : words) line.push_back(word.c_str());
  Answered answered;
  Request request{*cli::parse_arguments(static_cast<int>(line.size()), line.data(), answered.text),
                  {"t.csv", table}};
  if (!slots.empty()) request.capacities = {"c.csv", slots};
  if (!previous.empty()) request.previous = {"p.csv", previous};
  Output output(answered.text);
  Reply reply(output, style, std::nullopt, nullptr);
  reply.remark = [&](const std::string& remark) { answered.remarks += remark + '\n'; };
  try {
    const Exit exit = answer(std::move(request), reply);
    if (style.format != Format::json) return answered;
    const nlohmann::json json = nlohmann::json::parse(answered.text);
    if (exit != Exit::answered) return {json["sentences"].dump(), answered.remarks, answered.text};
    for (const nlohmann::json& row : json["assignment"]) {
      const std::string slot =
          row["value"].is_string() ? row["value"].get<std::string>() : row["value"].dump();
      answered.plan +=
          (answered.plan.empty() ? "" : " ") + row["name"].get<std::string>() + '=' + slot;
    }
  } catch (const Error& error) {
    answered.plan = error.what();
  }
  return answered;
}

const Words kRoomy{"--minimize", "--capacity", "3"};
const std::string kClubs =
    "Name,Choice 1,Choice 2,Choice 3\nAnn,Clay,Drums,Judo\nBob,Clay,Judo,Drums\nCy,Clay,,\n";

Words roomy(const Words& more) {
  Words words = kRoomy;
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

std::string with_column(const std::string& heading, const std::string& ann,
                        const std::string& bob = "") {
  return "Name,Choice 1,Choice 2," + heading + "\nAnn,Clay,Drums," + ann + "\nBob,Clay,," + bob +
         "\nCy,Drums,Clay,\n";
}

TEST(RuleColumns, OfPeopleInManySpellings) {
  for (const char* heading : {"Not with", "Apart", "Keep apart from", "Separate from", "Avoid",
                              "Cannot work with", "Nicht mit", "Must not be with"}) {
    EXPECT_EQ(ask(with_column(heading, "bob"), kRoomy).plan, "Ann=Drums Bob=Clay Cy=Drums")
        << heading;
  }
  for (const char* heading :
       {"With", "Together with", "Must be with", "Same group as", "Zusammen mit"})
    EXPECT_EQ(ask(with_column(heading, "", "Cy"), kRoomy).plan, "Ann=Clay Bob=Clay Cy=Clay")
        << heading;
  for (const char* heading :
       {"Fixed", "Pinned", "Locked to", "Pre-assigned", "Already assigned", "Fest"})
    EXPECT_EQ(ask(with_column(heading, "", "Drums"), kRoomy).plan, "Ann=Clay Bob=Drums Cy=Drums")
        << heading;
  for (const char* heading :
       {"Clubs wanted", "Number of clubs", "How many clubs would you like?", "Max clubs", "Wanted"})
    EXPECT_EQ(ask(with_column(heading, "2"), kRoomy).plan, "Ann=Clay Ann=Drums Bob=Clay Cy=Drums")
        << heading;
}

TEST(RuleColumns, NamePeopleInSeveralWays) {
  const std::string start =
      "Name,Email,Choice 1,Choice 2,Avoid\nBo Wu,b@x.example,Art,,\nAl Li,a@x.example,Art,Law,";
  EXPECT_EQ(ask(start + "Bo\n", kRoomy).plan, "Bo Wu=Art Al Li=Law");
  EXPECT_EQ(ask(start + "b@x.example\n", roomy({"--rule", "apart=E"})).plan, "Bo Wu=Art Al Li=Law");
  EXPECT_EQ(ask("ID,Choice 1,Choice 2,Avoid\n11,Art,Law,12\n12,Art,,\n", kRoomy).plan,
            "11=Law 12=Art");
  const std::string groups = with_column("Apart", "G1", "G1");
  EXPECT_THAT(ask(groups, kRoomy).plan, HasSubstr("--rule household=D"));
  EXPECT_EQ(ask(groups, roomy({"--rule", "household=D"})).plan, "Ann=Drums Bob=Clay Cy=Drums");
  EXPECT_EQ(
      ask("Name,Days,Team\nAl,\"Mon, Tue\",A\nBo,Tue,A\n", roomy({"--rule", "team=Team"})).plan,
      "Al=Tue Bo=Tue");
}

TEST(RuleColumns, AreNoSlotsOfAGrid) {
  const std::string rows = "\nAnn,1,2,3,2\nBob,3,2,1,1\n";
  EXPECT_EQ(ask("Name,Art,Law,Zoo,Wants" + rows, {"--minimize"}).plan, "Ann=Art Ann=Law Bob=Zoo");
  EXPECT_THAT(ask("Name,Art,Law,Zoo,Shifts" + rows, {"--minimize"}).remarks,
              HasSubstr("--rule wanted=E"));
}

TEST(RuleColumns, ADoubtfulOneIsNamedWithTheOptionThatAppliesIt) {
  const auto expect_named = [](const std::string& table, const std::string& rule,
                               const std::string& plan) {
    const Answered plain = ask(table, kRoomy);
    EXPECT_EQ(plain.plan, "Ann=Clay Bob=Clay Cy=Drums") << table;
    EXPECT_THAT(plain.remarks, HasSubstr("--rule " + rule + "=D"));
    EXPECT_EQ(ask(table, roomy({"--rule", rule + "=D"})).plan, plan);
  };
  expect_named(with_column("Ei kanssa", "Bob"), "apart", "Ann=Drums Bob=Clay Cy=Drums");
  expect_named(with_column("Best friend", "", "Cy"), "together", "Ann=Clay Bob=Clay Cy=Clay");
  expect_named(with_column("Assigned", "Drums"), "fixed", "Ann=Drums Bob=Clay Cy=Drums");
  expect_named(with_column("Last week", "Drums"), "previous", "Ann=Drums Bob=Clay Cy=Drums");
  expect_named(with_column("Load", "2"), "wanted", "Ann=Clay Ann=Drums Bob=Clay Cy=Drums");
  EXPECT_EQ(ask(with_column("Fixed", "Drums"), roomy({"--rule", "none=Fixed"})).plan,
            "Ann=Clay Bob=Clay Cy=Drums");
  EXPECT_THAT(ask(with_column("Confirmed", "Drums"), kRoomy).plan, HasSubstr("--rule fixed=D"));
  EXPECT_THAT(ask("Job,From,To,Hours\nA,9:00,12:00,2\n").remarks, HasSubstr("--rule duration=D"));
  EXPECT_THAT(ask(with_column("Duration", "45"), kRoomy).remarks,
              HasSubstr("(\"Duration\") is not applied"));
}

TEST(RuleColumns, AMisspeltOrContradictoryOneNamesItsCell) {
  EXPECT_THAT(ask(with_column("Not with", "Bobb")).plan, Asks("cell D2", "the nearest is \"Bob\""));
  EXPECT_THAT(ask(with_column("Not with", "Ann")).plan, Asks("cell D2", "with themselves"));
  EXPECT_THAT(ask(with_column("Fixed", "", "Drum")).plan,
              Asks("cell D3", "the nearest is \"Drums\""));
  EXPECT_THAT(ask(with_column("Fixed", "Clay; Drums")).plan, Asks("cell D2", "at most 1"));
  EXPECT_THAT(ask(with_column("Not with,With", "Bob,", ",Ann")).plan, Asks("cell E3", "cell D2"));
  EXPECT_THAT(ask(with_column("Min clubs,Max clubs", "2,1")).plan, Asks("cell E2", "cell D2"));
  EXPECT_THAT(ask(with_column("Clubs wanted", "2", "two")).plan, Asks("cell D3", "whole number"));
  EXPECT_THAT(ask(kClubs, {}, "Club,Min,Max\nClay,3,2\n").plan, HasSubstr("c.csv:2: cell B2"));
  EXPECT_THAT(ask(kClubs, {}, "Club,Max,Teacher,Teacher limit\nClay,3,Li,2\nJudo,3,Li,4\n").plan,
              HasSubstr("c.csv:3: cell D3"));
  EXPECT_THAT(ask(kClubs, {"--pin", "Di=Clay"}).plan,
              HasSubstr("--pin \"Di=Clay\": nobody is called"));
  EXPECT_THAT(ask(with_column("Not with,Fixed", "Bob,Clay"), kRoomy).plan,
              HasSubstr("Ann is fixed to Clay (cell E2); Ann and Bob must be apart (cell D2), and "
                        "Bob can only take Clay."));
}

TEST(RulesOfSlots, FromATableRowsColumnsOrOptions) {
  const std::string spread = "Ann=Drums Bob=Judo Cy=Clay";
  for (const char* heading :
       {"Min,Max", "Minimum,Capacity", "Min size,Max size", "Needed,Seats", "At least,At most"})
    EXPECT_EQ(ask(kClubs, {"--minimize"},
                  std::string("Club,") + heading + "\nClay,1,3\nDrums,1,3\nJudo,1,3\n")
                  .plan,
              spread)
        << heading;
  EXPECT_EQ(ask(kClubs, {"--minimize"}, "Club,Max,Min\nClay,3,\nDrums,3,1\nJudo,3,1\n").plan,
            spread);
  for (const char* heading :
       {"Capacity,Supervisor,Supervisor limit", "Max,Group,Limit", "Seats,Studio,Studio max"})
    EXPECT_EQ(ask(kClubs, {"--minimize"},
                  std::string("Club,") + heading + "\nClay,3,A,1\nDrums,3,B,3\nJudo,3,B,\n")
                  .plan,
              spread)
        << heading;
  for (const Words& options :
       {Words{"--minimum", "1"}, Words{"--balance"}, Words{"--limit", "Clay=1"}})
    EXPECT_EQ(ask(kClubs, roomy(options)).plan, spread) << options[0];

  const std::string grid = "Name,Clay,Drums\nAnn,1,2\nBob,1,3\n";
  for (const char* rows :
       {"Needed,1,1\n", "Min students,1,1\n", "Minimum,1,1\nCapacity,2,2\n", "Min,1,1\nMax,2,2\n",
        "Capacity,2,2\nMin,0,1\n", "Capacity,2,2\nSupervisor,Li,Wu\nSupervisor limit,1,2\n"}) {
    EXPECT_EQ(ask(grid + rows, {"--minimize"}).plan, "Ann=Drums Bob=Clay") << rows;
  }
  EXPECT_EQ(ask(grid + "Minimum,2,2\n", {"--minimize", "--allow-closing"}).plan,
            "Ann=Clay Bob=Clay");
  EXPECT_EQ(
      ask("Name,Club,Rank,Capacity,Minimum\nAnn,Clay,1,2,0\nAnn,Drums,2,2,1\nBob,Clay,1,2,0\n",
          {"--minimize"})
          .plan,
      "Ann=Drums Bob=Clay");
  EXPECT_THAT(ask(kClubs, {}, "Club,Capacity,Floor\nClay,3,1\n").remarks,
              HasSubstr("--rule minimum=C"));
  EXPECT_THAT(ask(kClubs, {}, "Club,Capacity,Teacher\nClay,3,Li\n").remarks,
              HasSubstr("--limit N"));
}

TEST(Rounds, GiveOneSlotInEachAndNoClubTwice) {
  for (const char* heading :
       {"Morning first choice,Morning second choice,Afternoon first choice,Afternoon second choice",
        "Round 1 choice 1,Round 1 choice 2,Round 2 choice 1,Round 2 choice 2",
        "Mon 1,Mon 2,Tue 1,Tue 2"}) {
    EXPECT_EQ(
        ask(std::string("Name,") + heading + "\nAnn,Clay,Drums,Judo,Yoga\nBob,Clay,,Yoga,Judo\n",
            {"--minimize"})
            .plan,
        "Ann=Drums Ann=Judo Bob=Clay Bob=Yoga")
        << heading;
  }
  EXPECT_EQ(ask("Name,AM choice 1,AM choice 2,PM choice 1,PM choice 2\nAnn,Clay,Judo,Clay,\n",
                {"--minimize"})
                .plan,
            "Ann=Judo (AM) Ann=Clay (PM)");
  EXPECT_EQ(
      ask("Name,Sat,Sun\nAnn,\"Morning, Evening\",Evening\nBob,Morning,Morning\n", {"--rounds"})
          .plan,
      "Ann=Sat Evening Ann=Sun Evening Bob=Sat Morning Bob=Sun Morning");
}

TEST(Rounds, MayBeTheQuestionsOfAGrid) {
  const std::string grid =
      "Name,Morning [Clay],Morning [Judo],Evening [Clay],Evening [Art]\nAnn,1,2,1,3\n";
  EXPECT_THAT(ask(grid).remarks, HasSubstr("--rounds"));
  EXPECT_EQ(ask(grid, {"--rounds", "--minimize"}).plan, "Ann=Morning Judo Ann=Evening Clay");
}

TEST(Times, AreReadFromLabels) {
  const auto parts = [](const char* label) {
    const When when = when_in(label, std::nullopt);
    return (when.date ? spell_moment(when.date->seconds, "%Y-%m-%d") : when.day) + '|' +
           (when.start ? spell_moment(*when.start, "%H:%M") : "") + '|' +
           std::to_string(when.length / 60) + '|' + when.room;
  };
  EXPECT_EQ(parts("9:00 Room A"), "|09:00|0|Room A");
  EXPECT_EQ(parts("Room 12, Mon 9:30–10:15"), "mon|09:30|45|Room 12");
  EXPECT_EQ(parts("Sat 9-12 Bar"), "sat|09:00|180|Bar");
  EXPECT_EQ(parts("Sat 1-3pm (Gate 2)"), "sat|13:00|120|Gate 2");
  EXPECT_EQ(parts("Fri 22:00-02:00"), "fri|22:00|240|");
  EXPECT_EQ(parts("Day 2 11 AM - 1 PM Hall"), "day 2|11:00|120|Hall");
  EXPECT_EQ(parts("2027-05-14T09:00 Lab"), "2027-05-14|09:00|0|Lab");
  EXPECT_EQ(parts("Friday, May 14, 2027 14h30 Lab"), "2027-05-14|14:30|0|Lab");
  EXPECT_EQ(parts("Mon morning Room B"), "mon morning||0|Room B");
  EXPECT_EQ(parts("T1 Room B"), "t1||0|Room B");
  EXPECT_EQ(parts("Mon Room 2.14 9:00-10:00"), "mon|09:00|60|Room 2.14");
  EXPECT_EQ(parts("Mon Room 2.14"), "mon||0|Room 2.14");
  EXPECT_EQ(parts("14.05.2027 9.00-12.00 Gate"), "2027-05-14|09:00|180|Gate");
  EXPECT_EQ(parts("Ages 9-12"), "||0|Ages 9-12");
}

TEST(Times, KeepSpeakersRoomsAndPeopleFromOverlapping) {
  for (const char* heading : {"Talk,Speaker", "Title,Presenters", "Workshop,Teacher"}) {
    EXPECT_EQ(
        ask(heading + std::string(",Slots\nA,Li; Wu,\"9:00 Hall, 10:00 Hall\"\nB,Wu,9:00 Lab\n"))
            .plan,
        "A=10:00 Hall B=9:00 Lab")
        << heading;
  }
  EXPECT_EQ(ask("Talk,Speaker,Slots\nA,Li,\"S1, S3\"\nB,Li,S2\n", {},
                "Slot,Start,End,Room\nS1,9:00,10:00,X\nS2,9:30,10:30,Y\nS3,10:30,11:00,X\n")
                .plan,
            "A=S3 B=S2");
  EXPECT_EQ(
      ask("Talk,From,To,Duration\nA,9:00,9:00,45 min\nB,9:00,10:00,0:15\nC,10:00,10:00,1h\n").plan,
      "A=9:00 B=9:45 C=10:00");
  EXPECT_EQ(ask("Talk,Speaker,Co-speaker,Slots\nA,Li,Wu,\"9:00 X, 10:00 X\"\nB,Wu,,9:00 Y\n").plan,
            "A=10:00 X B=9:00 Y");
  const std::string shifts = "Name,Mon 9:00-12:00,Mon 11:00-13:00,Mon 13:00-15:00\n";
  EXPECT_EQ(ask(shifts + "Ann,1,2,3\n", {"--wanted", "2", "--minimize"}).plan,
            "Ann=Mon 9:00-12:00 Ann=Mon 13:00-15:00");
  EXPECT_THAT(ask(shifts + "Ann,x,,\nBob,,x,\n").remarks, HasSubstr("--no-overlap"));
  EXPECT_THAT(ask(shifts + "Ann,x,,\nBob,,x,\n", {"--no-overlap"}).plan, HasSubstr("No solution"));
}

/// Ann wants both slots.
Answered ask_for_both(const std::string& slots) {
  return ask("Name," + slots + ",Shifts wanted\nAnn,x,x,2\n");
}

TEST(Times, OverlapHoweverTheyAreWritten) {
  for (const char* slots :
       {"Sat 11:00-2:00,Sat 1:00-4:00", "Sat 10-2,Sat 1-4",
        "Sat 9.00-12.00 Gate,Sat 11.00-14.00 Bar", "Sat 0900-1200,Sat 1100-1400",
        "Sat 9:00-12:00 Sun deck,Sat 9:00-12:00 Gate",
        "Sun deck Sat 9:00-12:00,Gate Sat 9:00-12:00",
        "Sat 9:00-12:00 Day care,Sat 9:00-12:00 Gate", "Sun 22:00-06:00,Mon 04:00-08:00",
        "Day 1 22:00-06:00,Day 2 04:00-08:00", "Week 1 Sun 22:00-06:00,Week 2 Mon 04:00-08:00",
        "Sat 22:00-3:00,Sun 2:00-6:00", "Sat morning,Sat 9:00-12:00",
        "Sat evening 7:00-9:00,Sat 8pm-10pm"}) {
    EXPECT_THAT(ask_for_both(slots).plan, HasSubstr("The slots of Ann cannot overlap")) << slots;
  }
  for (const char* slots : {"Sat 9-1,Sat 1-4", "Sat 1pm-4,Sat 5pm-8", "Sat 0900-1200,Sat 1200-1400",
                            "Sun 22:00-04:00,Mon 04:00-08:00", "Day 1 9:00-12:00,Day 2 9:00-12:00",
                            "Sat morning,Sat 13:00-15:00", "History 1900-1950,History 1930-1945"}) {
    EXPECT_THAT(ask_for_both(slots).plan, ::testing::StartsWith("Ann=")) << slots;
  }
  EXPECT_THAT(ask("Name,2027-05-15 9:00-1:00 Gate,2027-05-15 2:00-5:00 Bar\nAnn,x,\nBob,,x\n", {},
                  "", "", {Format::text, Document::ics})
                  .text,
              HasSubstr("DTSTART:20270515T140000\r\nDTEND:20270515T170000"));
}

TEST(Times, ThatAreInDoubtGetANote) {
  for (const auto& [slots, note] : std::map<std::string, std::string>{
           {"Sat 10-2,Sat 1-4", "is read as starting at 13:00"},
           {"Sat morning,Sat 13:00-15:00", "is read as 06:00-12:00"},
           {"9-12 Gate,11-2 Bar", "cannot be read for sure"},
           {"2027-05-15 9:00-12:00,Sat 11:00-14:00", "it is not known whether"},
           {"Sa 22:00-06:00,Mo 04:00-08:00", "runs past midnight"}}) {
    EXPECT_THAT(ask_for_both(slots).remarks, HasSubstr(note)) << slots;
  }
  EXPECT_THAT(ask_for_both("Sat 9:00-12:00,Sat 13:00-15:00").remarks,
              ::testing::Not(HasSubstr("note")));
}

TEST(Times, TellSpeakersWithCommasApart) {
  const auto talks = [](const std::string& first, const std::string& second) {
    return ask("Talk,Speaker,9:00 X,9:00 Y\nA,\"" + first + "\",x,\nB,\"" + second + "\",,x\n");
  };
  EXPECT_EQ(talks("Smith, John", "Smith, Jane").plan, "A=9:00 X B=9:00 Y");
  EXPECT_THAT(talks("Smith, John", "Smith, Jane").remarks, HasSubstr("one name each"));
  EXPECT_THAT(talks("Smith, John", "John Smith").plan, HasSubstr("cannot overlap"));
  EXPECT_THAT(talks("Li, Wu", "Wu").plan, HasSubstr("as they have Wu"));
  EXPECT_THAT(talks("Al Li, Bo Wu", "Cy Xu, Bo Wu").plan, HasSubstr("as they have Bo Wu"));
}

TEST(RulesOfSlots, CountASharedProjectForEachSupervisor) {
  for (const char* both : {"Li; Wu", "\"Wu, Li\"", "Li & Wu", "Wu and Li"}) {
    EXPECT_THAT(ask(kClubs, {},
                    std::string("Club,Max,Supervisor,Supervisor limit\nClay,3,Li,2\nJudo,0,Xu,\n"
                                "Drums,3,") +
                        both + ",\n")
                    .plan,
                HasSubstr("(Li) can have only 2 people"))
        << both;
  }
}

TEST(RulesOfSlots, MayBeARangeOrSayWhoIsNeeded) {
  EXPECT_EQ(ask(kClubs, {"--minimize"}, "Club,Size\nClay,1-3\nDrums,1-3\nJudo,1-3\n").plan,
            "Ann=Drums Bob=Judo Cy=Clay");
  for (const char* row : {"Volunteers needed,1,1\n", "Number of stewards required,1,1\n",
                          "Min volunteers,1,1\n", "Size,1-2,1-2\n"}) {
    EXPECT_EQ(ask(std::string("Name,Clay,Drums\nAnn,1,2\nBob,1,3\n") + row,
                  {"--minimize", "--capacity", "2"})
                  .plan,
              "Ann=Drums Bob=Clay")
        << row;
  }
}

TEST(RuleColumns, AreToldFromTheRanksOfAGrid) {
  EXPECT_THAT(ask("Name,Family,Work,Travel\nAnn,5,7,30\nBob,20,1,3\nCy,13,12,1\n").remarks,
              HasSubstr("a grid of costs in B to D"));
  for (const std::string slot : {"Family", "Split"}) {
    EXPECT_EQ(
        ask("Name," + slot + ",Work,Travel\nAnn,1,2,3\nBob,2,1,3\nCy,3,2,1\n", {"--minimize"}).plan,
        "Ann=" + slot + " Bob=Work Cy=Travel");
  }
  EXPECT_THAT(ask("Name,Family,Work,Travel\nAnn,1,2,3\nBob,2,1,3\nCy,3,2,1\n").remarks,
              HasSubstr("a grid of costs in B to D"));
  EXPECT_EQ(
      ask("Name,Clay,Drums,Judo,Shifts wanted\nAnn,1,2,3,2\nBob,2,1,3,1\nCy,3,2,1,1-2\n", kRoomy)
          .plan,
      "Ann=Clay Ann=Drums Bob=Drums Cy=Drums Cy=Judo");
}

TEST(RuleColumns, OfTeamsAreNamed) {
  for (const char* heading : {"Team", "Family"}) {
    EXPECT_THAT(ask(with_column(heading, "A", "A"), kRoomy).remarks,
                HasSubstr("--rule team=D or --rule household=D"));
  }
}

TEST(RuleColumns, AMostLeavesNobodyOut) {
  EXPECT_EQ(ask("Name,Mon,Tue,Wed,Max shifts\nAnn,x,x,,2\nBob,x,x,x,2\nCy,x,,,1\n").plan,
            "Ann=Tue Bob=Wed Cy=Mon");
  const std::string ranks = "Name,Choice 1,Choice 2,Choice 3,Max shifts\n";
  EXPECT_EQ(ask(ranks + "Ann,Mon,Tue,,2\nBob,Wed,,Tue,1\nCy,Wed,,,1\nDi,,Wed,,1\n",
                {"--partial", "--minimize"})
                .plan,
            "Ann=Mon Bob=Tue Cy=Wed Di=null");
}

TEST(RulesOfSlots, BalanceAloneLetsASlotHoldAnyNumber) {
  const std::string table = "Name,Days\nAnn,Mon\nBob,Mon\nCy,\"Mon, Tue\"\nDi,\"Mon, Tue\"\n";
  EXPECT_EQ(ask(table, {"--balance"}).plan, "Ann=Mon Bob=Mon Cy=Tue Di=Tue");
  EXPECT_THAT(ask(table, {"--balance"}).remarks, HasSubstr("holds any number"));
  EXPECT_THAT(ask(table, {"--balance", "--capacity", "1"}).plan, HasSubstr("No solution"));
}

TEST(RulesOfSlots, FromAndToAreSizesUnlessTheyAreTimes) {
  for (const std::string heading : {"Club,From,To", "Club,Von,Bis"}) {
    const Answered sizes =
        ask(kClubs, {"--minimize"}, heading + "\nClay,1,3\nDrums,1,3\nJudo,1,3\n");
    EXPECT_EQ(sizes.plan, "Ann=Drums Bob=Judo Cy=Clay");
    EXPECT_THAT(sizes.remarks, HasSubstr("the least and the most"));
  }
  EXPECT_THAT(ask(kClubs, {}, "Club,From,To\nClay,9:00,12:00\n").remarks, HasSubstr("start in B"));
}

TEST(Talks, NameTheRowsBesideAnyRuleOrElseGetANote) {
  EXPECT_EQ(ask("Talk,Speaker,From,To,Duration\nA,Li,9:00,9:00,30\nB,Wu,9:00,9:30,30\n").plan,
            "A=9:00 B=9:30");
  const std::string plain = "Talk,Speaker,From,To\nA,Li,1,1\nB,Wu,1,2\n";
  EXPECT_EQ(ask(plain).plan, "Li=1 Wu=2");
  EXPECT_THAT(ask(plain).remarks, HasSubstr("by \"Talk\", pass --name-column A"));
  EXPECT_EQ(ask(plain, {"--name-column", "A"}).plan, "A=1 B=2");
}

TEST(Pairs, RefuseRules) {
  const std::string table = "Name,Partners\nAnn,Bob\nBob,Ann\n";
  EXPECT_THAT(ask(table, {"--pairs", "--apart", "Ann,Bob"}).plan,
              HasSubstr("change whom they list"));
  EXPECT_THAT(ask(table, {"--pairs"}, "", "name,value\nAnn,Bob\n").plan,
              HasSubstr("change whom they list"));
}

TEST(Gifts, WishesAreNoHousehold) {
  const auto remarks_on = [](const std::string& heading) {
    return ask("Name," + heading + "\nAnn,Books\nBob,Books\nCy,Socks\nDi,Tea\n", {"--gift"})
        .remarks;
  };
  for (const char* heading : {"Wish list", "Gift ideas", "Hobbies", "Wunschzettel", "Notes"})
    EXPECT_THAT(remarks_on(heading), ::testing::Not(HasSubstr("household"))) << heading;
  EXPECT_THAT(remarks_on("Perhe"), HasSubstr("--rule household=B"));
}

TEST(Gifts, ALoopThatCannotCloseNamesPeople) {
  EXPECT_THAT(
      ask("Name,Exclude\nAnn,Cy;Di\nBob,Cy;Di\nCy,Ann;Bob\nDi,Ann;Bob\n", {"--one-loop"}).plan,
      HasSubstr("Ann and Bob can only draw one another, and the draws must form one loop"));
}

TEST(Previous, IsReadInEachFormThatSolveWrites) {
  const Words pinned = roomy({"--pin", "Ann=Judo", "--pin", "Bob=Drums"});
  Words by_slot = pinned;
  by_slot.emplace_back("--by-slot");
  for (const std::string& previous :
       {ask(kClubs, pinned).text, ask(kClubs, pinned, "", "", {Format::text}).text,
        ask(kClubs, pinned, "", "", {Format::csv}).text, ask(kClubs, by_slot).text,
        ask(kClubs, by_slot, "", "", {Format::text}).text,
        ask(kClubs, by_slot, "", "", {Format::csv}).text}) {
    const Answered answered = ask(kClubs, roomy({"--capacity", "Judo=0"}), "", previous);
    EXPECT_EQ(answered.plan, "Ann=Clay Bob=Drums Cy=Clay") << previous;
    EXPECT_THAT(answered.text,
                HasSubstr(R"("moves": [{"name": "Ann", "from": ["Judo"], "to": ["Clay"]}])"));
  }
}

TEST(Previous, BySlotMayHaveNamesWithCommas) {
  const std::string table =
      "Name,Choice 1,Choice 2\n\"Li, Al\",Art,Law\nLi,Art,Law\nR & D,Art,Law\n";
  const std::string previous =
      ask(table, roomy({"--capacity", "Art=0", "--by-slot"}), "", "", {Format::text}).text;
  EXPECT_EQ(ask(table, kRoomy, "", previous).plan, "Li, Al=Law Li=Law R & D=Law");
}

TEST(Anywhere, KeepsAnEarlierPlaceOnlyIfThatCostsTheOthersNothing) {
  const std::string table = "Name,Choice 1,Choice 2,Choice 3\nAnn,,,\nBob,Art,Law,Zoo\n";
  const Words words{"--anywhere", "--minimize"};
  EXPECT_THAT(ask(table, words, "", "name,value\nAnn,Art\n").plan, HasSubstr("Bob=Art"));
  for (const std::string slot : {"Law", "Zoo"})
    EXPECT_EQ(ask(table, words, "", "name,value\nAnn," + slot).plan, "Ann=" + slot + " Bob=Art");
}

TEST(Page, GoesWithBySlotAndSummary) {
  const auto page = [](const Words& more) {
    return ask(kClubs, roomy(more), "", "", {Format::text, Document::html}).text;
  };
  EXPECT_EQ(page({"--format=html", "--by-slot"}), page({}));
  EXPECT_THAT(page({}), HasSubstr("Ann, Bob, Cy"));
  EXPECT_THAT(page({"--format=html", "--summary"}), HasSubstr("3 got their 1st choice"));
}

TEST(Anywhere, ComesAfterEveryoneElseAndRespectsExclusions) {
  const std::string table = "Name,Days,Cannot\nAnn,,Tue\nBob,\"Mon, Tue, Wed\",\n";
  EXPECT_THAT(ask(table).remarks, HasSubstr("--anywhere"));
  EXPECT_EQ(ask(table, {"--anywhere", "--minimize"}).plan, "Ann=Wed Bob=Mon");
}

TEST(Gifts, FromNamesAloneOrWithExclusions) {
  EXPECT_EQ(ask("Name\nAnn\nBob\n", {"--gift"}).plan, "Ann=Bob Bob=Ann");
  EXPECT_EQ(
      ask("Name,Email,Cannot give to\nAnn,a@x.example,Bob\nBob,b@x.example,\nCy,c@x.example,\n",
          {"--gift"})
          .plan,
      "Ann=Cy Bob=Ann Cy=Bob");
  for (const char* table :
       {"Name,Household\nAnn,Lee\nBob,Lee\nCy,Wu\n", "Name,Partner\nAnn,Bob\nBob,\nCy,\n"})
    EXPECT_THAT(ask(table, {"--one-loop"}).plan, HasSubstr("Ann and Bob must not draw each other"));
}

TEST(Bids, GoByAddressAndAConflictForbids) {
  EXPECT_EQ(ask("paper,title,first,last,email,preference,conflict\n7,Tides,Al,Li,al@x.example,20,"
                "\n7,Tides,Bo,Wu,bo@x.example,5,\n"
                "8,Bees,Al,Li,al@x.example,10,\n8,Bees,Bo,Wu,bo@x.example,30,conflict\n",
                {"--maximize"})
                .plan,
            "7=bo@x.example 8=al@x.example");
}

TEST(Calendar, HasDatesAndKeepsNamesText) {
  const Style ics{Format::text, Document::ics};
  const std::string text =
      ask("Talk,Slots,Duration\n\"A;B,C\\\nEND:VEVENT\",2027-05-14 9:00 Hall,90\n",
          {"--list-separator", "none"}, "", "", ics)
          .text;
  EXPECT_THAT(text, HasSubstr("\r\nDTSTART:20270514T090000\r\nDTEND:20270514T103000\r\n"));
  EXPECT_THAT(text, HasSubstr("\r\nSUMMARY:A\\;B\\,C\\\\ END:VEVENT\r\nLOCATION:Hall\r\n"));
  EXPECT_THAT(ask("Name,From,To\nAnn,2027-05-14,2027-05-14\n", {}, "", "", ics).text,
              HasSubstr("DTSTART;VALUE=DATE:20270514\r\nDTEND;VALUE=DATE:20270515\r\n"));
  EXPECT_THAT(ask(kClubs, {}, "", "", ics).plan, HasSubstr("needs slots with dates"));
}

}  // namespace
}  // namespace alldiff::tables::testing
