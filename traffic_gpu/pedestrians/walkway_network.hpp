// The walkways around the driver, kept in step with the layout. They come and go by stretches, out of view.
#pragma once

#include "instantiation/roadside/crosswalks.hpp"
#include "traffic_gpu/pedestrians/crossing.hpp"
#include "traffic_gpu/pedestrians/railway_gates.hpp"
#include "traffic_gpu/pedestrians/walkway_set.hpp"

#include <set>

namespace roadloom::traffic {

/// A pavement that has just been laid.
struct NewPavement {
    Index way = none;
    double people = 0; ///< that it should have, on average
    Key key;
};

class WalkwayNetwork {
public:
    // A round calls these in this order. The lanes must be up to date, and stay as they are meanwhile.

    /// Lists what is too far off or no longer stands, sorted.
    Job survey(const RoundView& view, std::vector<Index>& leaving);
    /// Some of these, sorted, with the holds of their crossings.
    void remove(std::span<const Index> ways, LaneNetwork& lanes);
    /// Bars pavements for the turning places that have come into use, and lists them.
    Job bar_turning_places(const LaneNetwork& lanes, std::vector<Index>& barred);
    /// Those that the survey missed. Nobody can walk into them yet.
    Job lay_pavements(const LaneNetwork& lanes, std::vector<NewPavement>& added);
    /// Opens their links, and lays the crossings that are due.
    Job join(const RoundView& view, const std::vector<NewPavement>& added);

    void follow_railway_lights(const Frame& frame) { gates_.follow_lights(frame, set_); }

    WalkwaySet& set() { return set_; }
    const WalkwaySet& set() const { return set_; }
    /// By walkway.
    std::map<Index, Crossing>& crossings() { return crossings_; }

private:
    struct CrossingSite {
        Crosswalk crosswalk;
        std::optional<SignalId> light;
        std::optional<Index> way; ///< `none` where it was tried, and has no room
    };

    /// An area, or a stretch of a course or a map.
    struct Block {
        std::vector<Stretch> standing;
        std::vector<Index> pavements;
        std::vector<CrossingSite> sites;
    };

    using Blocks = std::map<std::pair<PieceId, std::size_t>, Block>;

    Blocks::iterator drop_block(Blocks::iterator block, std::vector<Index>& leaving);
    Job survey_piece(const LaidPiece& laid, const RoundView& view, std::vector<Index>& leaving);
    Job survey_sites(const RoundView& view, std::vector<Index>& leaving);
    Job add_block(const LaidPiece& laid, std::size_t stretch, std::vector<NewPavement>& added);
    Job bar_lane(const LaneNetwork& lanes, Index lane, const std::vector<Index>& ways);

    RoundView surveyed_;
    Blocks blocks_;
    std::vector<std::pair<const LaidPiece*, std::size_t>> missing_; // pieces and stretches, in this round
    std::vector<CrossingSite*> open_sites_;                         // that have no crossing, likewise
    WalkwaySet set_;
    std::map<Index, Crossing> crossings_;
    RailwayGates gates_;
    std::set<std::array<double, 3>> turning_places_; // the origins of those that have been swept
};

} // namespace roadloom::traffic
