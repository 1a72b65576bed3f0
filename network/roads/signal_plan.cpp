#include "network/roads/signal_plan.hpp"

#include <algorithm>

namespace roadloom {

std::string name_of(const SignalGroup& group) {
    return group.name.empty() ? "turn " + std::to_string(group.turn + 1) : group.name;
}

std::size_t unused_plan(std::span<const SignalGroup> groups) {
    std::size_t unused = 0;
    for (const SignalGroup& group : groups)
        unused = std::max(unused, group.plan.value_or(0) + 1);
    return unused;
}

bool are_foes(std::span<const SignalGroup> groups, std::size_t one, std::size_t other) {
    if (const auto& foes = groups[one].foes)
        return std::ranges::count(*foes, other) > 0;
    return groups[one].plan == groups[other].plan && groups[one].turn != groups[other].turn;
}

std::vector<std::size_t> approach_of(std::span<const SignalGroup> groups, std::size_t group) {
    std::vector<std::size_t> approach{group};
    for (std::size_t other = 0; other < groups.size() && groups[group].port; ++other)
        if (other != group && groups[other].port == groups[group].port)
            approach.push_back(other);
    return approach;
}

} // namespace roadloom
