#include "instantiation/ground/earthworks.hpp"

namespace roadloom {
namespace {

// The m along the road in which the land gains its full height, for each m of that.
constexpr double usual_fade = 10;
constexpr double shortest_fade = 1.5; // which is a slope of 1 in 1

constexpr double spread_per_cover = 8;
constexpr Range lid_flank{8, 50}; // m from the tunnel

Sloped height_along(const Earthwork& work, Sloped s) {
    const double fade = std::min(work.s.size() / 2, usual_fade * std::abs(work.height));
    // A formula may have made the piece shorter than the compiler knew.
    const double height = std::copysign(std::min(std::abs(work.height), fade / shortest_fade), work.height);
    return height * (rise(s, work.s.low, work.s.low + fade) * fall(s, work.s.high - fade, work.s.high));
}

/// From 0 to 1, steepest at its foot.
Sloped lid_share(Sloped from_road) {
    const Sloped u = (1 / lid_run) * (from_road - berm);
    if (u.value <= 0 || u.value >= 1)
        return {u.value <= 0 ? 0.0 : 1.0, {}};
    return u * (2 - u);
}

} // namespace

Sloped earthwork_height(std::span<const Earthwork> works, Side side, Sloped s, Sloped d) {
    Sloped height;
    for (const Earthwork& work : works) {
        if (work.kind == Earthwork::Kind::valley)
            height = height + height_along(work, s);
        else if (work.kind == Earthwork::Kind::bank && work.sides[side])
            height = height + height_along(work, s) * rise(d, berm, berm + bank_run * std::abs(work.height));
    }
    return height;
}

Sloped Hill::height(Sloped from_tunnel, Sloped from_road) const {
    return least_cover * (fall(from_tunnel, lid_flank.low, lid_flank.high) * lid_share(from_road)) +
           (cover - least_cover) * (fall(from_tunnel, 0, spread) * rise(from_road, berm, hillside_run));
}

Hill hill_with(double cover, double reach) {
    return {cover, std::min(spread_per_cover * cover, reach)};
}

} // namespace roadloom
