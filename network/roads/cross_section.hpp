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

enum class LaneType { driving, edge, shoulder, median, verge, pavement, parking, cycling };
enum class Marking { none, solid, dashed, double_solid };
enum class Barrier { none, guardrail, noise_barrier };

/// The word that scenario files and query results use.
std::string_view name_of(LaneType type);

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
