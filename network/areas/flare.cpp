#include "network/areas/flare.hpp"

#include <fmt/core.h>

namespace roadloom {
namespace {

constexpr double flare_radius = 60; ///< m, of a lane that shifts; vehicles are slowing for the ring there

/// Adds or removes driving lanes on the inside of one direction.
void set_lane_count(CrossSection& section, Side side, int count) {
    std::vector<Strip>& strips = section.strips[side];
    const auto innermost = [&] { return std::ranges::find(strips, LaneType::driving, &Strip::type); };
    while (section.driving_lanes(side) > count)
        strips.erase(innermost());
    while (section.driving_lanes(side) > 0 && section.driving_lanes(side) < count)
        strips.insert(innermost(), {LaneType::driving, innermost()->width, Marking::dashed});
}

} // namespace

Flare::Flare(AreaBuilder& builder, std::size_t port)
    : builder_(builder), port_(port), section_(builder.gate(port).section) {
    const std::optional<int> ring = builder.spec().ring_lanes;
    if (!ring)
        return;
    set_lane_count(section_, builder.in(), *ring);
    set_lane_count(section_, builder.out(), std::min(*ring, section_.driving_lanes(builder.out())));
    const CrossSection outer = builder.gate(port).section;
    for (const Side side : {Side::left, Side::right})
        if (outer.driving_lanes(side) != section_.driving_lanes(side))
            length_ = std::max(length_, shift_length(outer.width(side) - section_.width(side), flare_radius));
}

/// Lanes that lead in keep their number, and the surplus merges into the outermost. Those that lead out keep to the
/// kerb.
void Flare::lay_out() {
    if (length_ == 0)
        return;
    const Gate gate = builder_.gate(port_);
    builder_.add_strips(straight_line(gate.pose, length_), gate.section, section_);
    for (const Side side : {builder_.in(), builder_.out()}) {
        const std::size_t outer = gate.lanes(side).size();
        const std::size_t inner = lane_spans(section_, side).size();
        lanes_[side].resize(inner);
        if (side == builder_.in())
            for (std::size_t lane = std::max(outer, inner); lane-- > 0;)
                add_lane(side, std::min(lane, outer - 1), std::min(lane, inner - 1));
        else
            for (std::size_t lane = 0; lane < inner; ++lane)
                add_lane(side, lane + outer - inner, lane);
    }
}

void Flare::add_lane(Side side, std::size_t outer, std::size_t inner) {
    const Gate gate = builder_.gate(port_);
    std::string id = fmt::format("{}_flare_{}_{}_{}", builder_.area().ports[port_].name,
                                 side == builder_.in() ? "in" : "out", outer + 1, inner + 1);
    const std::size_t road = builder_.add_lane(
        std::move(id), gate, {{0, gate.lanes(side)[outer]}, {length_, lane_spans(section_, side)[inner]}}, side);
    lanes_[side][inner].push_back({static_cast<int>(outer) + 1, {road}});
}

std::vector<FlareLane> Flare::lanes(Side side, std::size_t index) const {
    return length_ > 0 ? lanes_[side][index] : std::vector<FlareLane>{{static_cast<int>(index) + 1, {}}};
}

} // namespace roadloom
