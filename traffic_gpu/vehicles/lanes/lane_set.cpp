#include "traffic_gpu/vehicles/lanes/lane_set.hpp"
#include "base/assert.hpp"
#include "instantiation/personality.hpp"
#include "traffic_gpu/vehicles/lanes/draft.hpp"

namespace roadloom::traffic {
namespace {

static_assert(no_lane == none && most_lane_links == Links{}.items.size());
static_assert(build_of(VehicleKind::truck).length == design_vehicle::length &&
              build_of(VehicleKind::truck).width == design_vehicle::width);

FlatLane flat_lane(const GraphLane& lane, const LaneGraph& graph) {
    FlatLane flat{.turn = lane.turn,
                  .appeal = lane.appeal,
                  .branch = lane.branch,
                  .must_stop = lane.must_stop,
                  .is_turning_place = lane.is_turning_place,
                  .is_cut_short = lane.is_cut_short,
                  .is_solid = lane.is_solid,
                  .beside = lane.beside,
                  .crossed_by = lane.crossed_by,
                  .signal = static_cast<Index>(lane.light.value_or(none)),
                  .shared_with = lane.shared_with};
    for (const Index next : lane.next)
        flat.next.add(next);
    for (const Index previous : lane.previous)
        flat.previous.add(previous);
    for (const int side : {inward, outward})
        if (const Index other = lane.beside.at(side); other != none && graph.lanes[other].is_pocket && !lane.is_pocket)
            flat.pockets = static_cast<std::uint8_t>(flat.pockets | 1U << side);
    return flat;
}

} // namespace

LaneSet flatten(LaneGraph graph, bool with_zones) {
    LaneSet set{.seams = std::move(graph.seams)};
    std::vector<DraftLane> lanes;
    lanes.reserve(graph.lanes.size());
    for (GraphLane& lane : graph.lanes) {
        ROADLOOM_ASSERT(!lane.samples.empty());
        const FlatLane flat = flat_lane(lane, graph);
        set.origins.push_back({lane.road, lane.road_s, lane.may_cover_pavement, lane.id});
        fit_shape(lanes.emplace_back(DraftLane{std::move(lane), flat}), set.knots);
        lanes.back().samples = std::vector<LaneSample>();
    }
    if (with_zones)
        set.zones = find_zones(lanes, set.knots);
    set.lanes.reserve(lanes.size());
    for (const DraftLane& lane : lanes) {
        const auto index = static_cast<Index>(set.lanes.size());
        FlatLane& flat = set.lanes.emplace_back(lane.flat);
        if (lane.signed_line && !with_zones) {
            flat.line = std::min(static_cast<float>(*lane.signed_line), flat.length);
            flat.clear = flat.line + static_cast<float>(lane.kept_clear);
        }
        if (flat.is_turning_place) { // one at a time
            flat.line = 0;
            flat.clear = flat.length;
            flat.first_zone = static_cast<Index>(set.zones.size());
            flat.zones = static_cast<std::uint16_t>(1 + lane.oncoming.size());
            set.zones.push_back({index, 0, flat.length, 0, flat.length});
            for (const Index foe : lane.oncoming)
                set.zones.push_back({foe, 0, flat.length, 0, lanes[foe].flat.length});
        }
    }
    return set;
}

} // namespace roadloom::traffic
