#include "alldiff/tables/formats/archive.hpp"

#include <expat.h>
#include <zip.h>

#include <array>
#include <exception>

#include "alldiff/support/error.hpp"
#include "alldiff/tables/formats/limits.hpp"
#include "alldiff/tables/formats/text.hpp"

namespace alldiff::tables {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Passes expat's callbacks on, and keeps exceptions from crossing the C library.
class XmlParser {
 public:
  explicit XmlParser(const XmlHandlers& handlers) : handlers_(handlers) {
    if (!expat_) throw std::bad_alloc();
    XML_SetUserData(expat_.get(), this);
    XML_SetElementHandler(expat_.get(), on_start, on_end);
    if (handlers.text) XML_SetCharacterDataHandler(expat_.get(), on_text);
    XML_SetStartDoctypeDeclHandler(expat_.get(), on_doctype);
  }

  /// False if the text is not XML as workbooks have it. An empty chunk ends it.
  bool feed(const char* chunk, int size) {
    const XML_Status status = XML_Parse(expat_.get(), chunk, size, size == 0 ? 1 : 0);
    if (thrown_) std::rethrow_exception(thrown_);
    return status == XML_STATUS_OK;
  }

 private:
  /// Workbooks nest about ten deep, and expat keeps memory for each open element.
  static constexpr int kMaxDepth = 100;

  template <class Action>
  static void guarded(void* self, Action action) {
    auto& parser = *static_cast<XmlParser*>(self);
    try {
      if (!parser.thrown_) action(parser);
    } catch (...) {
      parser.thrown_ = std::current_exception();
      parser.stop();
    }
  }

  static void on_start(void* self, const char* name, const char** attributes) {
    guarded(self, [&](XmlParser& parser) {
      if (++parser.depth_ > kMaxDepth) parser.stop();
      parser.handlers_.start({without_prefix(name), attributes});
    });
  }

  static void on_end(void* self, const char* name) {
    guarded(self, [&](XmlParser& parser) {
      --parser.depth_;
      if (parser.handlers_.end) parser.handlers_.end(without_prefix(name));
    });
  }

  static void on_text(void* self, const char* text, int size) {
    guarded(self, [&](XmlParser& parser) { parser.handlers_.text({text, text + size}); });
  }

  /// A workbook has no document type, and one could declare entities that expand without end.
  static void on_doctype(void* self, const char*, const char*, const char*, int) {
    static_cast<XmlParser*>(self)->stop();
  }

  void stop() { XML_StopParser(expat_.get(), XML_FALSE); }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_{XML_ParserCreate(nullptr),
                                                                 XML_ParserFree};
  const XmlHandlers& handlers_;
  std::exception_ptr thrown_;
  int depth_ = 0;
};

}  // namespace

std::string_view XmlElement::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == attribute) return pair[1];
  }
  return {};
}

bool XmlElement::has(std::string_view attribute, std::string_view value) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == attribute && pair[1] == value) return true;
  }
  return false;
}

Archive::Archive(std::string_view bytes, std::string source)
    : zip_(nullptr, zip_discard), source_(std::move(source)) {
  zip_source_t* buffer = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (buffer != nullptr) zip_.reset(zip_open_from_source(buffer, ZIP_RDONLY, nullptr));
  if (!zip_) {
    zip_source_free(buffer);
    fail("the workbook is damaged or cut short");
  }
  zip_uint64_t room = kMaxUnpackedBytes;
  for (zip_int64_t index = zip_get_num_entries(zip_.get(), 0); index-- > 0;) {
    zip_stat_t entry;
    if (zip_stat_index(zip_.get(), index, 0, &entry) != 0) continue;
    if (entry.size > room) {
      fail("the workbook unpacks to more than " + std::to_string(kMaxUnpackedBytes / kMebibyte) +
           " MiB");
    }
    room -= entry.size;
  }
}

std::vector<std::string> Archive::parts() const {
  std::vector<std::string> names;
  while (const char* name = zip_get_name(zip_.get(), names.size(), 0)) names.emplace_back(name);
  return names;
}

bool Archive::has(const std::string& part) const {
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Archive::read(const std::string& part, const XmlHandlers& handlers) const {
  const auto damaged = [&] { fail("the workbook is damaged: cannot read " + in_quotes(part)); };
  zip_stat_t entry;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(zip_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file || zip_stat(zip_.get(), part.c_str(), ZIP_FL_NOCASE, &entry) != 0) damaged();
  XmlParser parser(handlers);
  std::string chunk(kMebibyte, '\0');
  // The limit was checked on the declared sizes, so a part must keep to its own.
  for (zip_int64_t size = 1, room = static_cast<zip_int64_t>(entry.size); size > 0; room -= size) {
    size = zip_fread(file.get(), chunk.data(), chunk.size());
    if (size < 0 || size > room || !parser.feed(chunk.data(), static_cast<int>(size))) damaged();
  }
}

void Archive::fail(const std::string& cause) const { throw Error(source_ + ": " + cause); }

}  // namespace alldiff::tables
