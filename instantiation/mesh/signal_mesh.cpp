// Traffic lights.
#include "base/ranges.hpp"
#include "instantiation/mesh/furnishing.hpp"
#include "instantiation/mesh/map_furniture.hpp"
#include "instantiation/mesh/road_mesh.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/roadside/crosswalks.hpp"

namespace roadloom {

namespace {

/// One head by the kerb, and one on an arm over the lanes.
void add_signals(RoadPart& part, const LaidPiece& area, const AreaEntry& entry, const SignPost& post) {
    const Placement place(post.foot + at_height(1.5 * direction(post.heading), 0), post.heading);
    const Side side = area.piece->network->drive_on;
    const double arm = -sign_of(side) * (1.1 + std::abs(asphalt_edge(entry.cross_section, side)) / 2);
    add_pole(part.mesh, place.origin(), {-1, 6}, 0.08);
    add_box(part.mesh, place, {-0.05, std::min(arm, 0.0), 5.8}, {0.05, std::max(arm, 0.0), 5.92}, galvanised);
    for (const Vec3 head : {Vec3{-0.3, 0, 2.7}, Vec3{-0.27, arm, 5.6}})
        add_signal_head(part, {area.piece->id, area.piece->area()->signal_group_at(entry.port)},
                        {place.to_world(head), post.heading});
}

} // namespace

void add_signal_head(RoadPart& part, SignalId id, const Placement& place) {
    constexpr std::array<Colour, 3> unlit{{{16, 44, 30}, {64, 46, 14}, {64, 18, 16}}};
    add_box(part.mesh, place, {0, -0.19, -0.5}, {0.22, 0.19, 0.5}, housing);
    for (int lamp = 0; lamp < 3; ++lamp) {
        const auto at = [&](double y, double z) {
            return place.to_world(Vec3{-0.002, 0.11 * y, 0.11 * z + SignalHead::lamp_spacing * (lamp - 1)});
        };
        add_face(part.mesh, {at(0.5, -0.87), at(-0.5, -0.87), at(-1, 0), at(-0.5, 0.87), at(0.5, 0.87), at(1, 0)},
                 {unlit.at(static_cast<std::size_t>(lamp)), Layer::verge});
    }
    part.signals.push_back({id, place.origin(), place.heading()});
}

void add_signal_posts(RoadPart& part, const Furnishing& at) {
    if (const Area* area = at.piece().area(); area != nullptr && area->control == Control::signals && at.shows_signs())
        for (const AreaEntry& entry : area->entries)
            add_signals(part, at.laid, entry, entry_post(at.piece(), entry));
}

} // namespace roadloom
