#pragma once

#include <zip.h>

#include <map>
#include <string>

namespace alldiff::tables::testing {

inline std::string zipped(const std::map<std::string, std::string>& parts) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : parts) {
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
  }
  zip_close(archive);
  std::string bytes(1 << 16, '\0');
  zip_source_open(buffer);
  bytes.resize(zip_source_read(buffer, bytes.data(), bytes.size()));
  zip_source_close(buffer);
  zip_source_free(buffer);
  return bytes;
}

/// Its dates count from 1904, and style 1 is a date.
inline std::string workbook_with(const std::string& sheet) {
  return zipped(
      {{"xl/workbook.xml",
        R"(<workbook><workbookPr date1904="1"/><sheet name="S" r:id="a"/></workbook>)"},
       {"xl/_rels/workbook.xml.rels",
        R"(<R><R Id="a" Type="/worksheet" Target="/s.xml"/><R Type="/styles" Target="y.xml"/></R>)"},
       {"xl/y.xml", R"(<S><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></S>)"},
       {"s.xml", sheet}});
}

}  // namespace alldiff::tables::testing
