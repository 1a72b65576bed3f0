// write_packet_seeds FOLDER
#include "tests/fuzz/targets.hpp"

#include <filesystem>
#include <fstream>

int main(int count, char** arguments) {
    if (count != 2)
        return 2;
    int index = 0;
    for (const std::string& seed : roadloom::fuzz::packet_seeds())
        if (!(std::ofstream(std::filesystem::path(arguments[1]) / std::to_string(index++), std::ios::binary) << seed))
            return 1;
}
