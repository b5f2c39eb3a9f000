#include "program/program.hpp"

int main(int argc, char** argv) { return static_cast<int>(tducb::cli::run_program(argc, argv)); }
