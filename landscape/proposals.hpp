// The objects that one road's land would have if there were no other road (Mark et al., section 3.4).
#pragma once

#include "landscape/land_use.hpp"
#include "landscape/outline.hpp"

namespace roadloom {

/// The most objects that one call proposes.
inline constexpr std::size_t most_proposals = 10000;

/// The least distance from an automatic object's footprint to a road's edge, m.
inline constexpr double road_margin = 0.5;

struct Proposal {
    ObjectLook look;
    LandPoint place; ///< of its centre, or of the middle of a terrace house's front
    Pose pose;       ///< in the road's frame
    /// Of two that overlap, the higher stays. Its top bit is never set.
    std::uint64_t rank = 0;
};

/// The point beside a road, in its own frame, with the road's heading there.
Pose pose_beside(const Road& road, Side side, LandPoint place);

/// Those with their centres in [s.low, s.high) and in `d`, before overlaps among them are settled.
std::vector<Proposal> candidate_objects(const Road& road, Side side, const Relief& relief, const LandUse& land_use,
                                        Range s, Range d);

/// The objects with their centres in [s.low, s.high) and within the relief's width, by falling rank. They are clear
/// of each other and of the road's edge at their own s. A pure function of its arguments.
std::vector<Proposal> propose_objects(const Road& road, Side side, const Relief& relief, const LandUse& land_use,
                                      Range s);

} // namespace roadloom
