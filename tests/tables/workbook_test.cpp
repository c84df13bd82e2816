#include "tables/reading.hpp"
#include "tables/workbooks.hpp"

namespace alldiff::tables::testing {
namespace {

using ::testing::HasSubstr;

/// Saved by LibreOffice Calc 7.4.
std::string from_libreoffice(const std::string& sheet, ReadOptions options = {}) {
  options.sheet = sheet;
  return read(read_file(ALLDIFF_SOURCE_DIR "/tests/tables/fixtures/libreoffice.xlsx"), options);
}

std::string text_cell(const std::string& text) {
  return R"(<c t="inlineStr"><is><t>)" + text + "</t></is></c>";
}

TEST(Workbook, AsLibreOfficeSavesIt) {
  const std::string speakers = read(read_file(ALLDIFF_SOURCE_DIR "/examples/speakers.csv"));
  EXPECT_EQ(from_libreoffice(""), speakers);
  EXPECT_EQ(from_libreoffice("2"), speakers);
  EXPECT_THAT(from_libreoffice("times"), HasSubstr("Krzysztof: 10:00 11:00 12:00; "));
  EXPECT_THAT(from_libreoffice("Dates"), HasSubstr("Frédéric: 2026-03-03 2026-03-04; "));
  EXPECT_EQ(from_libreoffice("Vans"), read(read_file(ALLDIFF_SOURCE_DIR "/examples/vans.csv")));
  EXPECT_THAT(from_libreoffice("Mangled"), Asks("B2", "--date-ranges"));
  EXPECT_EQ(from_libreoffice("Mangled", with(&ReadOptions::date_ranges, true)), speakers);
  EXPECT_THAT(from_libreoffice("Nope"), Asks("no sheet", "\"Speakers\""));
}

TEST(Workbook, AsOtherProgramsDo) {
  const std::string name =
      R"(<c t="inlineStr"><is><r><t>A</t></r><r><t>n_x006E_</t></r><rPh><t>no</t></rPh></is></c>)";
  EXPECT_EQ(read(workbook_with("<x:w><x:row>" + name +
                               R"(<c s="1"><v>0</v></c><c s="1"><v>1</v></c></x:row></x:w>)")),
            "Ann: 1904-01-01 1904-01-02");
  EXPECT_EQ(read(workbook_with("<w><row>" + name +
                               "<c><v>0.30000000000000004</v></c><c><v>2</v></c></row></w>"),
                 minimizing()),
            "Ann: 1=0.3 2=2");
}

TEST(Workbook, RefusesWhatItCannotReadRight) {
  const std::string row =
      "<row>" + text_cell("Ann") + text_cell("x") + "<c/>" + text_cell("x") + "</row>";
  EXPECT_THAT(read(workbook_with("<w><row><c/><c><f>1+1</f></c></row></w>")),
              Asks("B1", "no saved result"));
  EXPECT_THAT(read(workbook_with(R"(<!DOCTYPE w [<!ENTITY a "b">]><w>&a;</w>)")),
              Asks("t.csv", "damaged"));
  EXPECT_THAT(read(workbook_with(R"(<w><row><c t="s"><v>9</v></c></row></w>)")),
              Asks("t.csv", "damaged"));
  EXPECT_THAT(read(workbook_with("<w>" + row + "</w>").substr(0, 300)), Asks("t.csv", "cut short"));
  EXPECT_THAT(read(zipped({{"content.xml", "<a/>"}})), Asks("t.csv", "not an .xlsx"));
}

/// One workbook, saved three ways by LibreOffice Calc 7.4.
class Saved : public ::testing::TestWithParam<std::string> {
 protected:
  static std::string bytes() {
    return read_file(ALLDIFF_SOURCE_DIR "/tests/tables/fixtures/features." + GetParam());
  }
  static Roster sheet(const std::string& name) {
    return parse_table(bytes(), "t.csv", with(&ReadOptions::sheet, name, minimizing()));
  }
};
INSTANTIATE_TEST_SUITE_P(As, Saved, ::testing::Values("xlsx", "ods", "xls"));

TEST_P(Saved, HasMergesFormulasAndAHiddenRowBehindACoverAndAHiddenSheet) {
  const Roster poll = sheet("");
  EXPECT_EQ(summary(poll.problem), "Zoë: Mon am Tue pm; Łukasz: Mon am Mon pm; Cy: Tue am");
  EXPECT_THAT(poll.notes, ::testing::ElementsAre(HasSubstr("1 hidden row")));
}

TEST_P(Saved, HasDatesAndTimesPastMidnight) {
  EXPECT_EQ(summary(sheet("Night").problem), "Ann: 23:00 24:00 25:00; Bob: 24:00");
  EXPECT_EQ(summary(sheet("Dates").problem), "Ann: 2026-02-28 2026-03-01");
}

TEST_P(Saved, HasComputedCostsUnderAMergedName) {
  const Roster costs = sheet("Costs");
  EXPECT_EQ(summary(costs.problem), "Ann: Mon=0.333333333 Tue=250; Bob: Mon=0.25");
  EXPECT_THAT(costs.notes, ::testing::ElementsAre(HasSubstr("C2, were rounded to 9 decimals")));
}

TEST_P(Saved, HasAnErrorThatIsNoSlot) {
  expect_question(bytes(), "C2", {"Ann: Art; Bob: Art Law"}, {"--sheet", "Broken"});
}

TEST_P(Saved, IsReadOrRefusedWhereverItIsDamaged) {
  const std::string whole = bytes();
  constexpr std::size_t kStride = 211;
  for (std::size_t at = 8; at < whole.size(); at += kStride) {
    std::string damaged = whole;
    damaged[at] = static_cast<char>(~damaged[at]);
    EXPECT_THAT(read(damaged) + read(whole.substr(0, at)), ::testing::ContainsRegex("t.csv|Cy"));
  }
}

/// Written by xlwt 1.3: 400 long names, so that the table of texts fills several records.
TEST(Workbook, TextsOfAnXlsRunOnOverRecords) {
  const Roster roster =
      parse_table(read_file(ALLDIFF_SOURCE_DIR "/tests/tables/fixtures/long.xls"), "t.xls", {});
  ASSERT_EQ(roster.problem.names.size(), 400);
  for (std::size_t row = 0; row < 400; ++row) {
    EXPECT_EQ(roster.problem.names[row],
              (row % 3 == 0 ? "Żółw " : "Zoë ") + std::string(25, 'a') + std::to_string(row));
  }
}

std::string with_parts(const std::string& index, const std::string& sheet,
                       const std::string& styles = "<S/>") {
  return zipped(
      {{"_rels/.rels", R"(<R><R Type="x/officeDocument" Target="/book/main%20part.xml"/></R>)"},
       {"book/main part.xml", "<w>" + index + R"(<sheet name="S" r:id="a"/></w>)"},
       {"book/_rels/main part.xml.rels",
        R"(<R><R Id="a" Type="x/worksheet" Target="./../s.xml"/><R Type="x/styles" Target="y.xml"/></R>)"},
       {"book/y.xml", styles},
       {"s.xml", "<w>" + sheet + "</w>"}});
}

std::string row_of(const Words& texts, const std::string& cells = "") {
  std::string row = "<row>";
  for (const std::string& text : texts) row += text_cell(text);
  return row + cells + "</row>";
}

TEST(Workbook, FollowsTheStandard) {
  EXPECT_EQ(
      read(with_parts("", row_of({"name", "Mon", "Tue"}) +
                              row_of({"_x0141__xD83D__xDE00__x005F_x0041_"},
                                     R"(<c t="b"><v>false</v></c><c t="b"><v>true</v></c>)"))),
      "Ł😀_x0041_: Tue");
  const std::string header = row_of({"name", "from", "to"});
  EXPECT_EQ(
      read(with_parts(
          "",
          header +
              row_of(
                  {"A"},
                  R"(<c t="d"><v>2026-03-02T09:00:00.250</v></c><c t="d"><v>2026-03-02T10:00:00.000</v></c>)"))),
      "A: 2026-03-02T09:00:00 2026-03-02T10:00:00");
  const auto in_format = [&](int id, const std::string& value) {
    const std::string cell = R"(<c s="0"><v>)" + value + "</v></c>";
    return read(
        with_parts("", header + row_of({"A"}, cell + cell),
                   "<S><cellXfs><xf numFmtId=\"" + std::to_string(id) + "\"/></cellXfs></S>"));
  };
  for (const int id : {20, 21, 32, 33, 34, 35, 45, 46, 47, 55, 56, 75, 76, 78, 79, 80})
    EXPECT_EQ(in_format(id, "0.375"), "A: 9:00") << id;
  for (const int id : {14, 15, 16, 17, 27, 31, 34, 36, 50, 58, 71, 74, 81})
    EXPECT_EQ(in_format(id, "46083"), "A: 2026-03-02") << id;
  EXPECT_EQ(in_format(14, "59"), "A: 1900-02-28");
  EXPECT_EQ(in_format(20, "1"), "A: 24:00");
  EXPECT_EQ(in_format(46, "4.25"), "A: 102:00");
}

TEST(Workbook, TrustsNoResultThatWasNeverCalculated) {
  const std::string table = row_of({"name", "A", "B", "Total"}) +
                            row_of({"Ann"}, "<c><f>2+3</f><v>0</v></c><c><v>2</v></c>");
  EXPECT_EQ(read(with_parts("", table), minimizing()), "Ann: A=0 B=2");
  const std::string stale = R"(<calcPr fullCalcOnLoad="1"/>)";
  EXPECT_THAT(read(with_parts(stale, table), minimizing()), Asks("B2", "no saved result"));
  EXPECT_THAT(read(with_parts("", row_of({"name", "Mon", "Tue"}) +
                                      row_of({"Ann", "x"}, R"(<c t="str"><f>A1</f></c>)"))),
              Asks("C2", "no saved result"));
  // A total is not read, so it need not be right.
  EXPECT_EQ(read(with_parts(stale, row_of({"name", "A", "B", "Total"}) +
                                       row_of({"Ann", "5", "2"}, "<c><f>B2+C2</f><v>0</v></c>")),
                 minimizing()),
            "Ann: A=5 B=2");
}

TEST(Workbook, HasLimitsOnWhatItUnpacksTo) {
  std::string sparse;
  for (int row = 0; row < 4000; ++row) sparse += R"(<row><c r="XFD1"><v>1</v></c></row>)";
  EXPECT_THAT(read(workbook_with("<w>" + sparse + "</w>")), Asks("more than", "cells"));

  // The unpacked size of a part stands in the central directory, and in its own header.
  const auto claiming = [](std::uint32_t size) {
    std::string bytes = workbook_with("<w/>");
    const auto set = [&](std::size_t at) {
      bytes.replace(at, 4, reinterpret_cast<const char*>(&size), 4);
    };
    set(bytes.rfind("PK\x01\x02") + 24);
    set(bytes.rfind("PK\x03\x04") + 22);
    return read(bytes);
  };
  EXPECT_THAT(claiming(2'000'000'000), Asks("unpacks to more than", "MiB"));
  EXPECT_THAT(claiming(10), Asks("t.csv", "damaged"));
}

}  // namespace
}  // namespace alldiff::tables::testing
