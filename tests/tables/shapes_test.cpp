#include <unicode/unistr.h>

#include "tables/reading.hpp"

namespace alldiff::tables::testing {
namespace {

void expect_all(const std::string& expected, const Words& tables, const ReadOptions& options = {}) {
  for (const std::string& table : tables) EXPECT_EQ(read(table, options), expected) << table;
}

TEST(Shapes, WindowsHoweverTheyAreSaved) {
  using namespace std::string_literals;
  // clang-format off
  expect_all("Zoé: 1 2 3; Bob: 2", {
      "name,earliest,latest\nZoé,1,3\nBob,2,2\n",
      "Zoé,1,3\nBob,2,2",
      "x,y,z\nZoé,1,3\nBob,2,2",
      "\ufeffName;From;To\r\nZoé;1;3\r\nBob;2;2\r\n",
      "Wer\tab\tspätestens\rZoé\t1\t3\rBob\t2\t2\r",
      "sep=|\nname|lo|hi\nZoé|1|3\nBob|2|2\n",
      "Zo\xE9;1;3\nBob;2;2\n",
      "\xFF\xFEZ\0o\0\xE9\0\t\0001\0\t\0003\0\n\0B\0o\0b\0\t\0002\0\t\0002\0"s,
      "\0Z\0o\0\xE9\0,\0001\0,\0003\0\n\0B\0o\0b\0,\0002\0,\0002"s,
      "Rota\n\nZoé,1,3\nBob,2,2\n",
      "Rota, spring\n,,\n,NAME , From,To ,\n, Zoe\u0301 ,1.0,3\n,,,\n,Bob\u00a0,２,2E0\n,,,\n",
      "# Exported: today\nPerson,Window,\nName,Earliest,Latest\nZoé,1,3\nBob,2,2\n",
      "Notes,Latest,Earliest,Email,Speaker\nlate,3,1,z@a.example,Zoé\n,2,2,,Bob\nsee above,,,,\n",
      "id,name,earliestStart,latestStart,age\n7,Zoé,1,3,30\n8,Bob,2,2,40\n",
      "Zoé,1,3,vegan\nBob,2,2,\n",
      "```csv\nname,min,max\nZoé,1,3\nBob,2,2\n```\n"});
  // clang-format on
}

TEST(Shapes, ListsInEverySpelling) {
  for (const std::string list :
       {"3-6", "3..6", "3 – 6", "3 to 6", "3 4 5 6", "{3,4,5,6}", "[3, 4, 5, 6]", "6;5, 3-4",
        "3|4\n5 and 6", "3..4 5..6", "3\u00a04..6"}) {
    EXPECT_EQ(read("name,options\nAnn,\"" + list + "\"\nBob,1\n"), "Ann: 3 4 5 6; Bob: 1") << list;
    EXPECT_EQ(read("Ann\t\"" + list + "\"\nBob\t1\n"), "Ann: 3 4 5 6; Bob: 1") << list;
  }
  expect_all("Ann: -3 -2 1; Bob:",
             {"name,values\nAnn,-3..-2 1\nBob,\n", "name,options\nAnn,1 -3 −2\nBob,none\n",
              "name,options\nAnn,-3--2,1\nBob,-\n"});
  expect_all("Ann: Mon Tue Wed; Bob: Tue; Cy: Mon Tue Wed",
             {"name;days\nAnn;Mon-Wed\nBob;Tue\nCy;any\n",
              "Ann,Wed;Tue;Mon\nBob,tuesday\nCy,Mon Tue Wed\n",
              "Timestamp;Your name;Which days suit you?;Need a lift?\n1/2/26 9:00;Ann;Mon, Tue, "
              "Wed;yes\n1/2/26 9:05;Bob;TUE;no\n1/2/26 9:09;Cy;Mon, Tue, Wed;no\n"});
  expect_all("Ann: Main Hall Lab; Bob: Lab",
             {"name,rooms\nAnn,\"Main Hall, Lab\"\nBob,lab.\n",
              "name,values\nAnn,\"\"\"Main Hall\"\" Lab\"\nBob,Lab\n",
              "name,rooms\nAnn,\"['Main Hall', 'Lab']\"\nBob,Lab\n"});
  EXPECT_EQ(read("name,options\nAnn,red green\nBob,green\n"), "Ann: red green; Bob: green");
  EXPECT_EQ(read("name,options\nx,a b\ny,x\n", with(&ReadOptions::list_separators, " ")),
            "x: a b; y: x");
  EXPECT_EQ(read("First name,Last name,Tutors\nAnn,Lee,\"Ray, J; Poe, E\"\n"),
            "Ann Lee: Ray, J Poe, E");
  EXPECT_EQ(read("Student 1,\"A, B\"\nStudent 2,A\n"), "Student 1: A B; Student 2: A");
  EXPECT_EQ(read("1,\"A, B\"\n2,A\n"), "1: A B; 2: A");
}

TEST(Shapes, GridsOfMarks) {
  expect_all("Ann: Mon Wed; Bob: Tue",
             {",Mon,Tue,Wed\nAnn,x,,X\nBob,,✓,\n",
              "Poll\nWho;Mon;Tue;Wed;Comment\nAnn;Yes;No;yes;hello\nBob;FALSE;TRUE;-;\n",
              "Kid,Wed,Tue,Mon,Total\nAnn,1,0,1,2\nBob,0,1,0,1\n"});
  EXPECT_EQ(read("Name,1,2,3\nAnn,1,0,1\nBob,0,1,0\n"), "Ann: 1 3; Bob: 2");
  EXPECT_EQ(read("Ann,x,,x\nBob,,x,\n"), "Ann: 1 3; Bob: 2");
  EXPECT_EQ(read("Name,Room 1,Room 2,Room 3\nAnn,x,,\nBob,,x,\n"), "Ann: Room 1; Bob: Room 2");
  EXPECT_EQ(read("Name,First shift,Last shift,Phone desk\nAnn,x,,x\nBob,,x,\n"),
            "Ann: First shift Phone desk; Bob: Last shift");
  EXPECT_EQ(read("Kid,9:00-10:00,10:00-11:00\nAnn,1,0\nBob,0,1\n"),
            "Ann: 9:00-10:00; Bob: 10:00-11:00");
  EXPECT_EQ(read(",1/2/2026,3/2/2026\nAnn,x,\nBob,,x\n"), "Ann: 1/2/2026; Bob: 3/2/2026");
}

TEST(Shapes, CostsAreExact) {
  expect_all("A: North=1200.5 East=-0.1; B: East=7",
             {"Crew,North,East\nA,1200.50,-.1\nB,,7\n", "Crew;North;East\nA;1.200,5;−0,10\nB;-;7\n",
              "Crew,North,East\nA,\"$1,200.50\",(0.1)\nB,n/a,7.0\n",
              "Crew;North;East\nA;1\u00a0200,50 €;-1E-1\nB;inf;7\n",
              "crew,site,cost\nA,North,1200.5\nB,East,7\nA,East,-0.1\n",
              "A\tNorth\t1200,5\nA\tEast\t-0,1\nB\tEast\t7\n"},
             minimizing());
  EXPECT_EQ(read("Crew,1,2\nA,5,6\nB,7,8\n", minimizing()), "A: 1=5 2=6; B: 1=7 2=8");
  EXPECT_EQ(read("A,5,6,0\nB,7,,8\n", minimizing()), "A: 1=5 2=6 3=0; B: 1=7 3=8");
  EXPECT_EQ(read("A;4,5;;\nB;;1,25;2,5\n", minimizing()), "A: 1=4.5; B: 2=1.25 3=2.5");
  EXPECT_EQ(read("A,1,6\nA,2,5\nB,1,8\n", minimizing()), "A: 1=6 2=5; B: 1=8");
  EXPECT_EQ(read("name,slot,cost\nA,1-2,6\nB,\"1, 3\",8\n", minimizing()),
            "A: 1=6 2=6; B: 1=8 3=8");
}

TEST(Shapes, RanksComeFromTheOrderOfChoices) {
  expect_all("Ann: Art=1 Law=2; Bob: Law=1",
             {"Student,1st choice,2nd choice\nAnn,Art,Law\nBob,Law,\n",
              "Student,Second choice,First choice\nAnn,Law,Art\nBob,,Law\n",
              "Student,Project 1,Project 2\nAnn,Art,Law\nBob,Law,\n", "Ann,Art,Law\nBob,Law\n",
              "name,options\nAnn,\"Art, Law, Art\"\nBob,Law\n"},
             minimizing());
}

TEST(Shapes, OneRowForEachPair) {
  expect_all("Ann: Main Hall Lab; Bob: Lab",
             {"name,room\nAnn,Main Hall\nBob,Lab\nann ,LAB\n", "Ann,Main Hall\nAnn,Lab\nBob,Lab\n",
              "name,room,free\nAnn,Main Hall,yes\nAnn,Lab,yes\nBob,Lab,yes\nBob,Main Hall,no\n"});
}

TEST(Shapes, PeoplePairedWithPeople) {
  const ReadOptions pairs = with(&ReadOptions::pairs, true);
  expect_all("A: B C; B: A; C: A",
             {"name,partners\nA,\"b, c\"\nB,A\nC,A\n", "name,partner\nA,B\nA,C\n",
              ",A,B,C\nA,,x,x\nB,,,\n"},
             pairs);
  EXPECT_EQ(read("name,partners\nA,\"B, C\"\nB,\nC,\n", with(&ReadOptions::one_sided, true, pairs)),
            "A: B C; B: A; C: A");
  EXPECT_EQ(read("name,partner,cost\nA,B,4\n", with(&ReadOptions::pairs, true, minimizing())),
            "A: B=4; B: A=0");
  EXPECT_THAT(read("name,partners\nA,\"B, Z\"\nB,A\n", pairs), Asks("B2", "\"Z\" has no row"));
}

TEST(Slots, ComeOutAsTheyWereWritten) {
  const auto window = [](const std::string& from, const std::string& to,
                         const std::string& step = "") {
    return read("name;from;to\nA;" + from + ';' + to + '\n', with(&ReadOptions::step, step));
  };
  EXPECT_EQ(window("008", "010"), "A: 008 009 010");
  EXPECT_EQ(window("10", "25", "5"), "A: 10 15 20 25");
  EXPECT_EQ(window("8:00", "10:00"), "A: 8:00 10:00");
  EXPECT_EQ(window("8:00", "10:15", "1h"), "A: 8:00 9:00 10:00");
  EXPECT_EQ(window("08:30", "09:30", "30"), "A: 08:30 09:00 09:30");
  EXPECT_EQ(window("11am", "12:30pm", "0:30"), "A: 11am 11:30am 12pm 12:30pm");
  EXPECT_EQ(window("9h", "10h", "30min"), "A: 9h 9h30 10h");
  EXPECT_EQ(window("2028-02-28", "2028-03-01"), "A: 2028-02-28 2028-02-29 2028-03-01");
  EXPECT_EQ(window("12/31/2026", "1/2/2027"), "A: 12/31/2026 1/1/2027 1/2/2027");
  EXPECT_EQ(window("01.02.26", "15.02.26", "1w"), "A: 01.02.26 08.02.26 15.02.26");
  EXPECT_EQ(window("Mon, March 2, 2026", "Wed, March 4, 2026"),
            "A: Mon, March 2, 2026 Tue, March 3, 2026 Wed, March 4, 2026");
  EXPECT_EQ(window("2026-03-02T09:00+01:00", "2026-03-02T10:00Z", "1h"),
            "A: 2026-03-02T09:00+01:00 2026-03-02T10:00+01:00 2026-03-02T10:00Z");
  EXPECT_EQ(window("Monday", "Wednesday"), "A: Monday Tuesday Wednesday");
  EXPECT_EQ(read("name,from,to\nA,9:00,10:00\nB,9:20,9:40\n"),
            "A: 9:00 9:20 9:40 10:00; B: 9:20 9:40");
  EXPECT_EQ(read("name,days\nA,\"Mar 20, 2026, Mar 22, 2026\"\n"), "A: Mar 20, 2026 Mar 22, 2026");
}

TEST(Encodings, LatinCodePagesAndThaiAreToldByTheirLetters) {
  const std::vector<std::pair<const char*, Words>> lists{
      {"windows-1250", {"Přemysl Kučera", "Věra Růžičková", "Oldřich Němec"}},
      {"windows-1250", {"Paweł Wiśniewski", "Małgorzata Dąbrowska"}},
      {"windows-1254", {"Ayşe Yılmaz", "Çağla Öztürk"}},
      {"windows-1252", {"Søren Møller", "Hélène Müller", "Iñaki Muñoz"}},
      {"windows-1252", {"Þórður Ólafsson", "Sigríður Árnadóttir"}},
      {"windows-874", {"สมชาย ใจดี", "มาลี รักเรียน", "ประเสริฐ ทองคำ", "กมลวรรณ แสงจันทร์"}}};
  for (const auto& [page, names] : lists) {
    std::string table;
    for (const std::string& name : names) table += name + ",1,1\n";
    std::string bytes(table.size(), '\0');
    bytes.resize(icu::UnicodeString::fromUTF8(table).extract(0, INT32_MAX, bytes.data(),
                                                             bytes.size(), page));
    EXPECT_EQ(read(bytes), read(table)) << page;
  }
}

TEST(Encodings, CodePagesAreToldApart) {
  EXPECT_EQ(read("\xC8\xE2\xE0\xED \xCF\xE5\xF2\xF0\xEE\xE2,1,1\n\xCC\xE0\xF0\xE8\xFF "
                 "\xD1\xEE\xEA\xEE\xEB\xEE\xE2\xE0,2,2\n"),
            "Иван Петров: 1; Мария Соколова: 2");
  EXPECT_EQ(read("Concei\xE7\xE3o O\x92Neil,2,2\n"), "Conceição O’Neil: 2");
  EXPECT_EQ(read("Dvo\xF8\xE1k,2,2\n", with(&ReadOptions::encoding, "windows-1250")), "Dvořák: 2");
  EXPECT_THAT(read("Zoé,1,1\nZo\xEB,2,2\n"), Asks("t.csv:2", "--encoding"));
}

}  // namespace
}  // namespace alldiff::tables::testing
