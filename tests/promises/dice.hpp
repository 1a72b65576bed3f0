// Seeded draws for the generators of scenarios.
#pragma once

#include "base/key.hpp"

#include <fmt/format.h>

#include <string>
#include <tuple>
#include <vector>

namespace roadloom::promises {

class Dice {
public:
    explicit Dice(std::uint64_t seed) : key_(seed) {}

    int between(int low, int high) { return low + static_cast<int>(next().below(high - low + 1)); }
    bool chance(double share) { return next().unit() < share; }
    template <typename T>
    T one_of(const std::vector<T>& things) {
        return things[next().below(things.size())];
    }
    std::string word(const std::vector<std::string>& words) { return one_of(words); }

private:
    Key next() { return key_.with(count_++); }

    Key key_;
    std::uint64_t count_ = 0;
};

/// Braces fix the order in which the dice are thrown, which a call's arguments do not.
template <typename... Values>
std::string filled(std::string_view pattern, const std::tuple<Values...>& values) {
    return std::apply([&](const auto&... each) { return fmt::format(fmt::runtime(pattern), each...); }, values);
}

} // namespace roadloom::promises
