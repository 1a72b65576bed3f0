// The haunts of one layer around the driver, and what is known of each.
#pragma once

#include "traffic_gpu/flocks/surroundings.hpp"
#include "traffic_gpu/upkeep/rounds.hpp"

#include <map>

namespace roadloom {

/// By how many m a haunt lies outside the view when things happen to it.
namespace haunt_gap {
inline constexpr double leaving = 300;  ///< its animals go
inline constexpr double surveyed = 220; ///< it is looked over, and they come
inline constexpr double final = 60;     ///< the far ground under it is frozen, so its heights are read once more
inline constexpr double unseen = 25;    ///< nearer than this, none comes or goes: the driver moves on during a tick
} // namespace haunt_gap

/// A haunt as the world has it.
struct Lair {
    Haunt haunt;
    HeightPatch heights;             ///< for a herd
    std::vector<Standing> obstacles; ///< likewise
    double floor = 0;                ///< m, for a flock
    Key roads;                       ///< around it, when it was looked over
    bool is_final = false;
    bool has_new_roads = false; ///< since the lairs were last listed
};

class Territory {
public:
    Territory(CrowdLayer layer, const World& world);

    /// In every step. It looks over the haunts that come near the view, in rounds, and in a drive's first frame all.
    void explore(const Frame& frame);

    /// Gives up the lairs that are far off, or that other roads have changed out of view. Returns all that are left.
    /// A lair is the same object for as long as it is listed.
    std::vector<std::shared_ptr<const Lair>> lairs(const Frame& frame);

private:
    struct Claimant {
        HauntChoices choices; ///< those that have not failed
        std::shared_ptr<Lair> lair;
    };
    struct Tract {
        std::vector<Claimant> claimants;
        bool is_near = true; ///< and its piece is laid
    };

    traffic::Job survey(traffic::Viewpoint view, bool is_start);
    traffic::Job list_stretches(const traffic::Viewpoint& view);
    traffic::Job check_roads(const traffic::Viewpoint& view);
    traffic::Job settle(Claimant& claimant, const LaidPiece& laid, std::size_t road, bool is_final);
    traffic::Job read_heights(Lair& lair);

    CrowdLayer layer_;
    Ground ground_;
    std::map<std::pair<PieceId, std::size_t>, Tract> tracts_; // by piece and stretch
    std::optional<Vec2> listed_at_;
    traffic::Rounds rounds_; // last, as its job works on the others
};

} // namespace roadloom
