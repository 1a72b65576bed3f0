// The walkways around the driver, kept in step with the layout. They come and go by stretches, out of view.
#pragma once

#include "instantiation/roadside/crosswalks.hpp"
#include "traffic_gpu/pedestrians/crossing.hpp"
#include "traffic_gpu/pedestrians/walkway_set.hpp"

namespace roadloom::traffic {

/// A pavement that has just been laid.
struct NewPavement {
    Index way = none;
    double people = 0; ///< that it should have, on average
    Key key;
};

class WalkwayNetwork {
public:
    /// Takes away what is too far off or no longer stands, and returns it, sorted. Nothing takes its place before
    /// lay().
    std::vector<Index> forget(const World& world, Vec2 eye, double visibility);
    /// `lanes` must be up to date.
    std::vector<NewPavement> lay(const World& world, Vec2 eye, double visibility, const LaneNetwork& lanes);

    WalkwaySet& set() { return set_; }
    const WalkwaySet& set() const { return set_; }
    /// By walkway.
    std::map<Index, Crossing>& crossings() { return crossings_; }

private:
    struct Site {
        Crosswalk crosswalk;
        std::optional<Index> way; ///< `none` where it was tried, and has no room
    };

    /// An area, or a stretch of a course or a map.
    struct Block {
        std::vector<Range> standing;
        std::vector<Index> pavements;
        std::vector<Site> sites;
    };

    void add_block(const LaidPiece& laid, std::size_t stretch, std::vector<NewPavement>& added);
    void bar_sweeps(const World& world, const LaneNetwork& lanes, std::span<const NewPavement> added);

    std::map<std::pair<PieceId, std::size_t>, Block> blocks_;
    WalkwaySet set_;
    std::map<Index, Crossing> crossings_;
    std::vector<std::array<double, 3>> turning_places_; // the origins of those that have been swept
};

} // namespace roadloom::traffic
