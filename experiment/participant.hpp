#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace roadloom {

/// Who drives. The number that picks their row of a design is in LayoutOptions.
struct Participant {
    std::string id; ///< as it was given, such as "P07"; empty where only a number was
    std::map<std::string, std::string> attributes;

    std::string text(std::uint64_t number) const { return id.empty() ? std::to_string(number) : id; }
};

bool has_number(std::string_view id);

/// The id's last run of digits. An id without one gets a number from its letters. Throws InputError for an empty one.
std::uint64_t participant_number(std::string_view id);

/// The id of the next participant: "P08" after "P07". Empty where it has no digits.
std::string next_participant(std::string_view id);

} // namespace roadloom
