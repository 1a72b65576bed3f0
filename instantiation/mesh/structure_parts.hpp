// The shapes that tunnels and bridges have in common.
#pragma once

#include "instantiation/mesh/mesh.hpp"
#include "instantiation/pieces/stations.hpp"

#include <functional>

namespace roadloom {

inline constexpr Paint fair_concrete{{172, 170, 162}, Layer::base, Finish::concrete};

/// A point of an upright section, given as m to the left in plan and m above the road's banked plane.
inline Vec3 in_section(const Station& station, Vec2 point) {
    return at_height(station.at(point.x), station.z + point.x * station.cross_slope + point.y);
}

/// Sweeps a line of such points along the stations. It faces up where it runs from left to right.
template <typename Section>
void sweep_section(Mesh& mesh, std::span<const Station> stations, Paint paint, Section section_at) {
    std::vector<std::vector<Rung>> strips;
    for (const Station& station : stations) {
        const auto section = section_at(station);
        strips.resize(section.size() - 1);
        for (std::size_t i = 0; i < strips.size(); ++i)
            strips[i].push_back({in_section(station, section[i]), in_section(station, section[i + 1])});
    }
    for (const std::vector<Rung>& rungs : strips)
        add_quadstrip(mesh, rungs, paint);
}

/// A closed box with upright sides along a line that may climb. `z` counts from the line.
void add_beam(Mesh& mesh, Vec3 from, Vec3 to, double width, Range z, Paint paint);

struct KerbedCut {
    Range across;    ///< m to the left in plan
    double lift = 0; ///< m of the road's surface above its banked plane
};

/// A strip of concrete that is as high as a kerb.
void add_kerbed_strip(Mesh& mesh, std::span<const Station> stations,
                      const std::function<KerbedCut(const Station&)>& cut_at);

/// Raised concrete over a road's verges and medians, as far as they lie within `limits` m to the left in plan.
void add_walkways(Mesh& mesh, const Piece& piece, const Stretch& part, double cell,
                  Range limits = {-HUGE_VAL, HUGE_VAL});

} // namespace roadloom
