#include "network/areas/taper.hpp"

namespace roadloom {
namespace {

/// A strip at the two ends. It is missing at one of them at most.
struct Pairing {
    const Strip* from = nullptr;
    const Strip* to = nullptr;
};

/// The heaviest common subsequence of the types, where a driving lane outweighs all other strips.
std::vector<Pairing> pair_up(const std::vector<Strip>& from, const std::vector<Strip>& to) {
    const auto gain = [&](std::size_t i, std::size_t j) -> std::size_t {
        if (from[i].type != to[j].type)
            return 0;
        return from[i].type == LaneType::driving ? from.size() : 1;
    };
    std::vector best(from.size() + 1, std::vector<std::size_t>(to.size() + 1));
    for (std::size_t i = from.size(); i-- > 0;)
        for (std::size_t j = to.size(); j-- > 0;)
            best[i][j] = std::max({best[i + 1][j], best[i][j + 1], best[i + 1][j + 1] + gain(i, j)});

    std::vector<Pairing> pairs;
    for (std::size_t i = 0, j = 0; i < from.size() || j < to.size();) {
        const bool both = i < from.size() && j < to.size();
        if (both && gain(i, j) > 0 && best[i][j] == best[i + 1][j + 1] + gain(i, j)) {
            pairs.push_back({&from[i++], &to[j++]});
            continue;
        }
        // Where either may come first, asphalt stays inside pavement, and pavement inside verge.
        const auto outwardness = [](LaneType type) {
            return type == LaneType::verge ? 2 : type == LaneType::pavement ? 1 : 0;
        };
        const bool shrinks =
            both ? best[i + 1][j] > best[i][j + 1] ||
                       (best[i + 1][j] == best[i][j + 1] && outwardness(from[i].type) <= outwardness(to[j].type))
                 : i < from.size();
        pairs.push_back(shrinks ? Pairing{&from[i++], nullptr} : Pairing{nullptr, &to[j++]});
    }
    return pairs;
}

/// A line is marked as it is at an end where the strip outside it exists.
Marking line_marking(Marking from, Marking to, const Pairing* outside) {
    if (outside != nullptr && outside->to == nullptr)
        return from;
    if (outside != nullptr && outside->from == nullptr)
        return to;
    return std::max(from, to);
}

Lane tapered_lane(const Pairing& pair, const Pairing* outside, double length) {
    if (pair.from == nullptr)
        return {0, pair.to->type, eased(0, pair.to->width, length), pair.to->marking};
    if (pair.to == nullptr)
        return {0, pair.from->type, eased(pair.from->width, 0, length), pair.from->marking};
    return {0, pair.from->type, eased(pair.from->width, pair.to->width, length),
            line_marking(pair.from->marking, pair.to->marking, outside),
            std::min(pair.from->barrier, pair.to->barrier)};
}

} // namespace

Profile eased(double from, double to, double length) {
    return from == to ? Profile(from) : Profile({hermite({0, length}, {from, 0}, {to, 0})});
}

Profile rising(Range s, double value) {
    return Profile({Cubic{}, hermite(s, {0, 0}, {value, 0}), Cubic{s.high, value}});
}

std::span<LaneSection> sections_over(Road& road, Range s) {
    constexpr double rounding = 1e-6; // m
    const auto split = [&](double at) {
        if (at > road.length() - rounding)
            return road.sections.size();
        const std::size_t index = road.section_index(at + rounding);
        if (at < road.sections[index].start + rounding)
            return index;
        const auto after = road.sections.begin() + static_cast<std::ptrdiff_t>(index) + 1;
        road.sections.insert(after, LaneSection(road.sections[index]))->start = at;
        return index + 1;
    };
    const std::size_t first = split(s.low);
    const std::size_t end = split(std::max(s.low, s.high));
    return std::span(road.sections).subspan(first, end - first);
}

LaneSection tapered_section(const CrossSection& from, const CrossSection& to, double length) {
    LaneSection section;
    for (const Side side : {Side::left, Side::right}) {
        const std::vector<Pairing> pairs = pair_up(from.strips[side], to.strips[side]);
        for (std::size_t i = 0; i < pairs.size(); ++i) {
            Lane lane = tapered_lane(pairs[i], i + 1 < pairs.size() ? &pairs[i + 1] : nullptr, length);
            lane.id = static_cast<int>(sign_of(side)) * static_cast<int>(i + 1);
            section.lanes[side].push_back(std::move(lane));
        }
        if (!pairs.empty())
            section.centre_marking =
                std::max(section.centre_marking, line_marking(from.centre_marking, to.centre_marking, &pairs.front()));
    }
    if (section.lanes.left.empty() && section.lanes.right.empty())
        section.centre_marking = std::max(from.centre_marking, to.centre_marking);
    return section;
}

} // namespace roadloom
