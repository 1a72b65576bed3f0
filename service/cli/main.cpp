#include "service/cli/cli.hpp"

#include <iostream>

int main(int argc, char** argv) {
    std::ios::sync_with_stdio(false);
    return roadloom::run_command_line({argv + 1, argv + argc}, {std::cin, std::cout, std::cerr});
}
