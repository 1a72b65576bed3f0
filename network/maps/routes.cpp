#include "network/maps/routes.hpp"

#include <numeric>
#include <set>

namespace roadloom {
namespace {

std::vector<std::vector<std::size_t>> ways_before(const Map& map) {
    std::vector<std::vector<std::size_t>> before(map.carriageways.size());
    for (std::size_t way = 0; way < before.size(); ++way)
        for (const std::size_t next : map.carriageways[way].next)
            before[next].push_back(way);
    return before;
}

double length_of(const Map& map, std::size_t way) {
    return map.roads[map.carriageways[way].road].length();
}

} // namespace

std::vector<double> longest_drives(const Map& map) {
    // Dead ends are taken away again and again. What is left leads into a loop.
    const std::vector<std::vector<std::size_t>> before = ways_before(map);
    std::vector<double> longest(before.size(), HUGE_VAL);
    std::vector<std::size_t> open_exits(before.size());
    std::vector<std::size_t> settled;
    for (std::size_t way = 0; way < before.size(); ++way) {
        open_exits[way] = map.carriageways[way].next.size();
        if (open_exits[way] == 0)
            settled.push_back(way);
    }
    for (std::size_t i = 0; i < settled.size(); ++i) {
        const std::size_t way = settled[i];
        double onward = 0;
        for (const std::size_t next : map.carriageways[way].next)
            onward = std::max(onward, longest[next]);
        longest[way] = length_of(map, way) + onward;
        for (const std::size_t earlier : before[way])
            if (--open_exits[earlier] == 0)
                settled.push_back(earlier);
    }
    return longest;
}

std::optional<std::size_t> carriageway_from(const Map& map, std::size_t port) {
    return map.carriageways_from[map.ports[port].at.road].at(map.ports[port].at.end);
}

std::vector<std::size_t> ports_reached(const Map& map, std::size_t carriageway) {
    std::vector<bool> seen(map.carriageways.size());
    std::vector<std::size_t> ports;
    for (std::vector open{carriageway}; !open.empty();) {
        const std::size_t way = open.back();
        open.pop_back();
        if (seen[way])
            continue;
        seen[way] = true;
        if (const auto port = map.carriageways[way].port)
            ports.push_back(*port);
        open.insert(open.end(), map.carriageways[way].next.begin(), map.carriageways[way].next.end());
    }
    std::ranges::sort(ports);
    return ports;
}

std::vector<double> distances_to_port(const Map& map, std::size_t port) {
    const std::vector<std::vector<std::size_t>> before = ways_before(map);
    std::vector<double> distances(before.size(), HUGE_VAL);
    std::set<std::pair<double, std::size_t>> open; // Dijkstra's search
    if (const auto last = map.carriageways_from[map.ports[port].at.road].at(1 - map.ports[port].at.end))
        open.emplace(length_of(map, *last), *last);
    while (!open.empty()) {
        const auto [so_far, way] = open.extract(open.begin()).value();
        if (distances[way] <= so_far)
            continue;
        distances[way] = so_far;
        for (const std::size_t earlier : before[way])
            open.emplace(so_far + length_of(map, earlier), earlier);
    }
    return distances;
}

std::optional<std::size_t> best_start(const Map& map) {
    std::vector<std::size_t> ways(map.carriageways.size());
    std::iota(ways.begin(), ways.end(), 0);
    const auto merit = [&](std::size_t index) {
        const Carriageway& way = map.carriageways[index];
        // The two ways along one chain of roads differ by rounding only.
        return std::tuple(!map.facts[way.road].junction, std::round(way.longest_drive), way.with_s,
                          length_of(map, index));
    };
    return ways.empty() ? std::nullopt : std::optional(*std::ranges::max_element(ways, {}, merit));
}

} // namespace roadloom
