// The people on the pavements and crossings of one drive.
#pragma once

#include "traffic_gpu/pedestrians/walkway_network.hpp"

namespace roadloom::traffic {

class Pedestrians {
public:
    Pedestrians(std::unique_ptr<WalkingEngine> engine, LaneNetwork& lanes, Key key)
        : engine_(std::move(engine)), lanes_(lanes), key_(key) {}

    /// One round, after that of the lanes. Only in a drive's first frame do people appear in view.
    Job renew(RoundView view, bool is_first_frame);
    /// Ticks as often as it takes to be ahead of the frame. A large crowd's tick is spread
    /// over the steps before it is due, each of `dt` s. `poses` are the frame's. The lanes get the holds.
    const Crowd& step(const Frame& frame, double dt, std::span<const VehiclePose> poses);

    /// Of all walkers, in view or not.
    std::size_t count() const { return walkers_.size() - (next_ - moved_); }
    std::uint64_t checksum() const { return checksum_.bits(); }

private:
    bool is_hidden(Vec3 place) const;
    void mark(std::span<const Walker> walkers, bool are_taken);
    void populate(const NewPavement& pavement, bool may_appear);
    void evict(std::span<const Index> around, std::span<const Index> leaving);
    bool find_place(Walker& walker);
    void turn_crossings(std::size_t count, const Frame& frame, std::span<const VehiclePose> poses);
    void move(std::size_t count, const Frame& frame);
    void show(std::size_t first, std::size_t last, const Frame& frame);
    void publish();

    std::unique_ptr<WalkingEngine> engine_;
    LaneNetwork& lanes_;
    Key key_;
    WalkwayNetwork network_;
    bool is_laying_ = false;       // walkways have gone, and those in their place have yet to come
    GrowingArray<Walker> walkers_; // sorted by id; one without a walkway stands until it finds another
    GrowingArray<Figure> figures_; // one for each walker
    std::uint32_t last_id_ = id_base(CrowdLayer::walkers);
    std::optional<std::int64_t> tick_;   // the last, counted from time 0
    std::vector<CrossingDemand> demand_; // by walkway, after that tick
    Key checksum_;
    Crowd crowd_;

    // The tick in the making. The walkers between the two indices have left.
    std::size_t moved_ = 0;
    std::size_t next_ = 0;
    Index next_crossing_ = 0;
    std::size_t turned_ = 0; // crossings
    std::vector<Walker> cohort_;
    std::vector<Figure> shown_;
    std::vector<CrossingDemand> next_demand_;
    std::uint64_t sum_ = 0;
};

} // namespace roadloom::traffic
