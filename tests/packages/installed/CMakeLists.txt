# A project that uses an installed alldiff. The examples are copied beside this file.
cmake_minimum_required(VERSION 3.21)
project(installed LANGUAGES C CXX)
add_compile_options(-Wall -Wextra -Werror)

find_package(alldiff 0.1 REQUIRED COMPONENTS solver)
add_executable(speakers speakers.cpp)
target_link_libraries(speakers PRIVATE alldiff::solver)

add_executable(speakers_c speakers.c)
target_link_libraries(speakers_c PRIVATE alldiff::c)

add_executable(gecode_propagator gecode_propagator.cpp)
target_link_libraries(gecode_propagator PRIVATE alldiff::filter gecodeint gecodesearch gecodekernel
                      gecodesupport)
