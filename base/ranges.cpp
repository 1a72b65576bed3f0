#include "base/ranges.hpp"

#include <cmath>

namespace roadloom {

std::vector<Range> without(const std::vector<Range>& set, Range removed) {
    std::vector<Range> rest;
    for (const Range range : set) {
        if (range.low < removed.low)
            rest.push_back({range.low, std::min(range.high, removed.low)});
        if (range.high > removed.high)
            rest.push_back({std::max(range.low, removed.high), range.high});
    }
    return rest;
}

std::vector<Range> with(const std::vector<Range>& set, Range added) {
    std::vector<Range> all;
    for (const Range range : set) {
        if (range.within(added).size() >= 0)
            added = {std::min(range.low, added.low), std::max(range.high, added.high)};
        else
            all.push_back(range);
    }
    all.insert(std::ranges::upper_bound(all, added.low, {}, &Range::low), added);
    return all;
}

bool covers(const std::vector<Range>& set, Range range) {
    return std::ranges::any_of(set, [&](Range part) { return part.low <= range.low && range.high <= part.high; });
}

bool meets(const std::vector<Range>& set, Range range) {
    return std::ranges::any_of(set, [&](Range part) { return part.within(range).size() >= 0; });
}

Range nearest_range(const std::vector<Range>& set, double value) {
    return std::ranges::min(set, {}, [&](Range range) { return std::abs(range.clamp(value) - value); });
}

} // namespace roadloom
