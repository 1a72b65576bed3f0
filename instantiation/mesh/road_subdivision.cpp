#include "instantiation/mesh/road_subdivision.hpp"

#include <algorithm>

namespace roadloom {
namespace {

constexpr double shortest_step = 0.2;     // m
constexpr Range longest_step{3.2, 50};    // m
constexpr double vertical_strictness = 4; // the terrain lies close under the road, so height matters more

/// How far apart in height the diagonals of a quad pass, m.
double warp(const Rung& from, const Rung& to) {
    const Vec3 normal = cross(to.right - from.left, to.left - from.right);
    return normal.z > 1e-6 ? std::abs(dot(from.right - from.left, normal)) / normal.z : 0;
}

struct Subdivider {
    const Piece& piece;
    const Road& road;
    double cell;
    double longest;
    std::vector<Station> stations;

    bool strays(Vec3 from, Vec3 to, double share, Vec3 exact) const {
        const Vec3 error = exact - lerp(from, to, share);
        return std::max(norm(error.plan()), vertical_strictness * std::abs(error.z)) > road_tolerance(cell);
    }

    /// The lines between the lanes may swerve while the edges do not.
    bool lanes_run_straight(Range s) const {
        const auto is_straight = [&](const Profile& profile) {
            const double first = profile.at(s.low).value;
            const double last = profile.at(just_within(s, s.high)).value;
            return std::ranges::all_of(std::array{0.25, 0.5, 0.75}, [&](double share) {
                const double exact = profile.at(std::lerp(s.low, s.high, share)).value;
                return std::abs(exact - std::lerp(first, last, share)) <= road_tolerance(cell);
            });
        };
        const Sides<std::vector<Lane>>& lanes = road.section_at(s.low).lanes;
        return is_straight(road.lane_offset) && std::ranges::all_of(lanes.left, is_straight, &Lane::width) &&
               std::ranges::all_of(lanes.right, is_straight, &Lane::width);
    }

    bool fits(const Station& from, const Station& to) const {
        const Rung first = rung_at(from);
        const Rung last = rung_at(to);
        if (to.s - from.s > longest_step.clamp(longest * cell) || warp(first, last) > road_tolerance(cell))
            return false;
        if (!piece.area() && !road.has_constant_lanes() && !lanes_run_straight({from.s, to.s}))
            return false;
        return std::ranges::none_of(std::array{0.5, 0.25, 0.75}, [&](double share) {
            const Rung exact = rung_at(station_at(piece, road, std::lerp(from.s, to.s, share)));
            return strays(first.left, last.left, share, exact.left) ||
                   strays(first.right, last.right, share, exact.right);
        });
    }

    void continue_to(const Station& to) {
        const Station from = stations.back();
        if (to.s - from.s < 2 * shortest_step || fits(from, to)) {
            stations.push_back(to);
            return;
        }
        continue_to(station_at(piece, road, (from.s + to.s) / 2));
        continue_to(to);
    }
};

} // namespace

std::vector<Station> subdivide_road(const Piece& piece, const Road& road, Range s, double cell, double longest) {
    Subdivider subdivider{piece, road, cell, longest, {station_at(piece, road, s.low)}};
    for (std::size_t i = road.section_index(s.low) + 1; i < road.sections.size() && road.sections[i].start < s.high;
         ++i)
        subdivider.continue_to(station_at(piece, road, road.sections[i].start));
    subdivider.continue_to(station_at(piece, road, s.high));
    return std::move(subdivider.stations);
}

std::vector<Range> parts_within(std::span<const Range> ranges, Range limits) {
    std::vector<Range> parts;
    for (const Range range : ranges)
        if (const Range part = range.within(limits); part.size() > 0)
            parts.push_back(part);
    return parts;
}

} // namespace roadloom
