# A script that writes SOURCE, which defines page::asset over the bytes of FILES.

set(code "#include \"alldiff/page/assets.hpp\"\n\n")
string(APPEND code "std::optional<std::string_view> alldiff::page::asset(std::string_view name) {\n")
foreach(path IN LISTS FILES)
  get_filename_component(name ${path} NAME)
  file(SIZE ${path} size)
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND code "  if (name == \"${name}\") return std::string_view(\"${bytes}\", ${size});\n")
endforeach()
file(WRITE ${SOURCE} "${code}  return std::nullopt;\n}\n")
