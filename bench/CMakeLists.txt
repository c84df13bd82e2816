find_package(benchmark REQUIRED)

add_executable(filters_bench filters_bench.cpp)
target_link_libraries(filters_bench PRIVATE alldiff::filter benchmark::benchmark)

add_executable(gecode_propagator ${PROJECT_SOURCE_DIR}/examples/gecode_propagator.cpp)
target_link_libraries(gecode_propagator PRIVATE alldiff::filter gecodeint gecodesearch gecodekernel
                      gecodesupport)

add_executable(node_cost node_cost.cpp)
target_link_libraries(node_cost PRIVATE alldiff::solver)
target_include_directories(node_cost PRIVATE ${PROJECT_SOURCE_DIR}/tests)
