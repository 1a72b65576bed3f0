// What libFuzzer calls. It is compiled once for each target.
#include "tests/fuzz/targets.hpp"

#include <array>
#include <random>

// NOLINTBEGIN(readability-identifier-naming): the names are libFuzzer's
extern "C" {

std::size_t LLVMFuzzerMutate(char* bytes, std::size_t size, std::size_t room);

int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    roadloom::fuzz::ROADLOOM_FUZZ_TARGET({bytes, size});
    return 0;
}

/// Random bytes mostly break the syntax, so every other change puts an awkward number in place of a written one.
std::size_t LLVMFuzzerCustomMutator(char* bytes, std::size_t size, std::size_t room, unsigned seed) {
    static constexpr std::array numbers{"0",    "1",      "-1",   "2",      "0.01",      "0.5", "1e-6",
                                        "1e-9", "1e-300", "90",   "180",    "999",       "1e4", "-1e4",
                                        "1e6",  "1e30",   "1e99", "-1e308", "2147483648"};
    constexpr std::string_view parts = "0123456789.-";
    std::minstd_rand random(seed);
    std::string text(bytes, size);
    const std::size_t digit = text.find_first_of(parts.substr(0, 10), random() % (size + 1));
    if (digit == std::string::npos || random() % 2 == 0)
        return LLVMFuzzerMutate(bytes, size, room);
    const std::size_t begin = text.find_last_not_of(parts, digit) + 1;
    text.replace(begin, text.find_first_not_of(parts, digit) - begin, numbers.at(random() % numbers.size()));
    return text.copy(bytes, room);
}
}
// NOLINTEND(readability-identifier-naming)
