#include "service/cli/cli.hpp"

#include <csignal>
#include <iostream>

int main(int argc, char** argv) {
    std::signal(SIGXFSZ, SIG_IGN); // a write past a size limit then fails like one to a full disk
    std::ios::sync_with_stdio(false);
    return roadloom::run_command_line({argv + 1, argv + argc}, {std::cin, std::cout, std::cerr});
}
