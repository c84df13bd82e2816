# A project that fetches alldiff from ALLDIFF_URL. The examples are copied beside this file.
cmake_minimum_required(VERSION 3.21)
project(fetched LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(alldiff GIT_REPOSITORY ${ALLDIFF_URL} GIT_TAG main)
FetchContent_MakeAvailable(alldiff)
add_executable(speakers speakers_filter.cpp)
target_link_libraries(speakers PRIVATE alldiff::filter)
