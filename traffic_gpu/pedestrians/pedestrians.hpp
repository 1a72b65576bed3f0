// The people on the pavements and crossings of one drive.
#pragma once

#include "traffic_gpu/pedestrians/walkway_network.hpp"

namespace roadloom::traffic {

class Pedestrians {
public:
    Pedestrians(std::unique_ptr<WalkingEngine> engine, const LaneNetwork& lanes, Key key)
        : engine_(std::move(engine)), lanes_(lanes), key_(key) {}

    /// After each update of the lanes. Only in the first frame do people appear in view.
    void follow(const Frame& frame);
    /// Ticks as often as it takes to be ahead of the frame, which gets the walkers. `sightings` are the frame's.
    /// Returns whether the holds have changed.
    bool step(Frame& frame, std::span<const Sighting> sightings);
    void hold(LaneGuidance& guidance);

    /// Of all walkers, in view or not.
    std::size_t count() const { return walkers_.size(); }
    std::uint64_t checksum() const { return checksum_.bits(); }

private:
    void populate(const NewPavement& pavement, const Frame& frame);
    void find_places(const Frame& frame);
    bool turn_crossings(const Frame& frame, std::span<const Sighting> sightings);
    std::shared_ptr<const CrowdTick> show(const Frame& frame, double time);

    std::unique_ptr<WalkingEngine> engine_;
    const LaneNetwork& lanes_;
    Key key_;
    WalkwayNetwork network_;
    std::vector<Walker> walkers_; // sorted by id
    std::vector<Figure> figures_; // one for each walker
    std::uint32_t last_id_ = id_base(CrowdLayer::walkers);
    std::optional<std::int64_t> tick_; // the last, counted from time 0
    Key checksum_;
};

} // namespace roadloom::traffic
