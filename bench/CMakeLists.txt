find_package(benchmark REQUIRED)

add_executable(filters_bench filters_bench.cpp)
target_link_libraries(filters_bench PRIVATE alldiff::filter benchmark::benchmark)
