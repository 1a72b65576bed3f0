// The home ranges of one layer around the driver, and what is known of each.
#pragma once

#include "traffic_gpu/flocks/surroundings.hpp"
#include "traffic_gpu/upkeep/rounds.hpp"

#include <map>

namespace roadloom {

/// By how many m a home range lies outside the view when things happen to it.
namespace home_range_gap {
inline constexpr double leaving = 300;  ///< its animals go
inline constexpr double surveyed = 220; ///< it is looked over, and they come
inline constexpr double final = 60;     ///< the far ground under it is frozen, so its heights are read once more
inline constexpr double unseen = 25;    ///< nearer than this, none comes or goes: the driver moves on during a tick
} // namespace home_range_gap

/// A home range as the world has it.
struct PlacedRange {
    HomeRange home_range;
    HeightPatch heights;                   ///< for a herd
    std::vector<StandingObject> obstacles; ///< likewise
    double floor = 0;                      ///< m, for a flock
    Key roads;                             ///< around it, when it was looked over
    bool is_final = false;
    bool has_new_roads = false; ///< since the placed ranges were last listed
};

class Territory {
public:
    Territory(CrowdLayer layer, const World& world);

    /// In every step. It looks over the home ranges that come near the view, in rounds, and in a drive's first frame
    /// all.
    void explore(const Frame& frame);

    /// Gives up the placed ranges that are far off, or that other roads have changed out of view. Returns all that are
    /// left. A placed range is the same object for as long as it is listed.
    std::vector<std::shared_ptr<const PlacedRange>> placed_ranges(const Frame& frame);

private:
    struct Claimant {
        RangeChoices choices; ///< those that have not failed
        std::shared_ptr<PlacedRange> placed;
    };
    struct Tract {
        std::vector<Claimant> claimants;
        bool is_near = true; ///< and its piece is laid
    };

    traffic::Job survey(traffic::RoundView view, bool is_start);
    traffic::Job list_stretches(const traffic::RoundView& view);
    traffic::Job check_roads(const traffic::RoundView& view);
    traffic::Job settle(Claimant& claimant, const LaidPiece& laid, std::size_t road, bool is_final);
    traffic::Job read_heights(PlacedRange& placed);

    CrowdLayer layer_;
    Ground ground_;
    std::map<std::pair<PieceId, std::size_t>, Tract> tracts_; // by piece and stretch
    std::optional<Vec2> listed_at_;
    traffic::Rounds rounds_; // last, as its job works on the others
};

} // namespace roadloom
