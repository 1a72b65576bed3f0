#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace roadloom {

enum class Side { left, right };

inline Side opposite(Side side) {
    return side == Side::left ? Side::right : Side::left;
}

/// The sign of t on that side.
inline double sign_of(Side side) {
    return side == Side::left ? 1 : -1;
}

/// One value for each side of a road.
template <typename T>
struct Sides {
    T left{};
    T right{};

    T& operator[](Side side) { return side == Side::left ? left : right; }
    const T& operator[](Side side) const { return side == Side::left ? left : right; }
};

/// Only a driving lane is open to cars. A hatched strip is asphalt with stripes across it.
enum class LaneType { driving, edge, shoulder, median, verge, pavement, parking, cycling, bus, hatched };
/// Two lines that differ are named from left to right, as seen towards greater s. No cross section has those.
enum class Marking { none, solid, dashed, double_solid, solid_dashed, dashed_solid };
enum class Barrier { none, guardrail, noise_barrier };

/// The word that scenario files and query results use.
std::string_view name_of(LaneType type);

/// The line between two strips, where none is given.
Marking usual_marking(LaneType a, LaneType b);

/// Whether a line forbids crossing it from one side, as seen towards greater s.
inline bool is_solid_from(Marking marking, Side side) {
    return marking == Marking::solid || marking == Marking::double_solid ||
           marking == (side == Side::left ? Marking::solid_dashed : Marking::dashed_solid);
}

struct Strip {
    LaneType type = LaneType::driving;
    double width = 0;                ///< m
    Marking marking = Marking::none; ///< on the outer line
    Barrier barrier = Barrier::none;
};

/// The strips of a road, from the centre outward, as seen towards greater s.
/// Driving strips on the network's `drive_on` side run with s, the others against it.
struct CrossSection {
    std::string name;
    Sides<std::vector<Strip>> strips;
    Marking centre_marking = Marking::none;
    bool is_of_map = false;

    double width(Side side) const; ///< m
    int driving_lanes(Side side) const;
    /// As seen from the other end.
    CrossSection reversed() const;
};

/// As a scenario writes it, on one line, without markings and barriers.
std::string to_yaml(const CrossSection& section);

/// Whether the types and widths of all strips agree. Markings and barriers may differ. A map has other types and
/// odd widths, so against one of its ports it is enough that the same strips are for driving, each within 1 mm.
bool same_strips(const CrossSection& a, const CrossSection& b);

} // namespace roadloom
