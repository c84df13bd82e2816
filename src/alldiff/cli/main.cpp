#include "alldiff/cli/run.hpp"

int main(int argc, char** argv) { return alldiff::cli::run(argc, argv); }
