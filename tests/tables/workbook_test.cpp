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
  EXPECT_THAT(read(workbook_with("<w>" + row + R"(<mergeCell ref="B1:C1"/></w>)")),
              Asks("B1", "merged"));
  EXPECT_THAT(read(workbook_with("<w><row><c/><c><f>1+1</f></c></row></w>")),
              Asks("B1", "no saved result"));
  EXPECT_THAT(read(workbook_with(R"(<!DOCTYPE w [<!ENTITY a "b">]><w>&a;</w>)")),
              Asks("t.csv", "damaged"));
  EXPECT_THAT(read(workbook_with(R"(<w><row><c t="s"><v>9</v></c></row></w>)")),
              Asks("t.csv", "damaged"));
  EXPECT_THAT(read(workbook_with("<w>" + row + "</w>").substr(0, 300)), Asks("t.csv", "cut short"));
  EXPECT_THAT(read(zipped({{"content.xml", "<a/>"}})), Asks("t.csv", "not an .xlsx"));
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
