#include "traffic_gpu/vehicles/lanes/ring_lanes.hpp"

#include "traffic_gpu/vehicles/kernels/routes.hpp"

#include <map>
#include <set>

namespace roadloom::traffic {
namespace {

constexpr double longest_loop = 1000; // m; more takes a block of streets for a roundabout

struct Loop {
    double length = 0;        // m
    std::vector<Index> lanes; // against the direction of travel

    friend auto operator<=>(const Loop&, const Loop&) = default;
};

/// By Dijkstra's search.
std::optional<Loop> shortest_loop(const std::vector<DraftLane>& lanes, Index first, const std::vector<bool>& is_open) {
    std::map<Index, Index> came_from{{first, none}};
    std::set<std::pair<double, Index>> frontier{{lanes[first].flat.length, first}};
    while (!frontier.empty() && frontier.begin()->first < longest_loop) {
        const auto [length, lane] = frontier.extract(frontier.begin()).value();
        if (lanes[lane].flat.next.holds(first)) {
            Loop loop{length};
            for (Index at = lane; at != none; at = came_from.at(at))
                loop.lanes.push_back(at);
            return loop;
        }
        for (const Index next : lanes[lane].flat.next)
            if (is_open[next] && came_from.try_emplace(next, lane).second)
                frontier.emplace(length + lanes[next].flat.length, next);
    }
    return std::nullopt;
}

} // namespace

void mark_ring_lanes(std::vector<DraftLane>& lanes, const std::vector<Index>& seeds, const std::vector<bool>& is_open) {
    std::vector<Loop> loops;
    for (const Index lane : seeds)
        if (std::optional<Loop> loop = shortest_loop(lanes, lane, is_open); loop && loop->lanes.size() <= most_hops)
            loops.push_back(std::move(*loop));
    std::ranges::sort(loops);
    for (const Loop& loop : loops) {
        if (std::ranges::any_of(loop.lanes, [&](Index lane) { return lanes[lane].flat.is_on_ring(); }))
            continue;
        Index next = loop.lanes.back();
        for (const Index lane : loop.lanes) {
            FlatLane& flat = lanes[lane].flat;
            ROADLOOM_ASSERT(flat.next.holds(next));
            flat.ring_way = static_cast<std::int8_t>(std::ranges::find(flat.next, next) - flat.next.begin());
            next = lane;
        }
    }
}

} // namespace roadloom::traffic
