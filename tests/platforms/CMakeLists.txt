# The tests for a compiler or processor that the system's test libraries were not built for.
# GoogleTest is built from its source; the few tests that need RapidCheck stay out.
cmake_minimum_required(VERSION 3.21)
project(platforms LANGUAGES C CXX)

set(GOOGLETEST_SOURCE /usr/src/googletest CACHE PATH "The source of GoogleTest")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)
add_subdirectory(${root} alldiff EXCLUDE_FROM_ALL)
add_subdirectory(${GOOGLETEST_SOURCE} googletest EXCLUDE_FROM_ALL)
foreach(library gtest gtest_main gmock)
  target_compile_options(${library} PRIVATE -O0)
endforeach()

# The program test_<name>, from the sources under tests/ that match the other arguments.
function(platform_test name)
  list(TRANSFORM ARGN PREPEND ${root}tests/)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "/properties_test\\.cpp$")
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE alldiff::${name} gtest_main gmock)
  target_include_directories(test_${name} PRIVATE ${root}tests)
  target_compile_definitions(test_${name} PRIVATE ALLDIFF_SOURCE_DIR="${root}")
endfunction()

platform_test(filter support/*.cpp filter/*.cpp)
platform_test(solver solver/*.cpp filter/oracle.cpp)
target_compile_options(test_solver PRIVATE -O0) # its time goes into the library
