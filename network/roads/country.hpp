// What a country's signs, markings and lights are like.
#pragma once

#include <string>

namespace roadloom {

/// s for which a light shows each aspect between red and green.
struct SignalSequence {
    double red_amber = 1; ///< 0 where red turns to green at once
    double amber = 3;
    double all_red = 4; ///< after amber, until the next lights begin to change
};

struct Country {
    std::string name;
    SignalSequence signals;
};

} // namespace roadloom
