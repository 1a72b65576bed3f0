// Who enters the roads, and where. Lanes are filled as they come into being, and fed where they start at the rim.
#pragma once

#include "traffic_gpu/lanes/lane_network.hpp"

#include <functional>

namespace roadloom::traffic {

class Population {
public:
    /// With a `count`, that many vehicles are kept, and the nodes' densities only say where.
    Population(const LaneNetwork& network, Engine& engine, Key key, std::optional<std::size_t> count,
               bool has_densities)
        : network_(network), engine_(engine), key_(key), count_(count), has_densities_(has_densities) {}

    /// Fills all lanes, also those in view, but not the driver's surroundings.
    void start(const Moment& moment, Vec2 driver, double visibility);
    /// After every update of the network that changed it.
    void note_lanes(const Moment& moment);
    /// `velocity` is the driver's, and `seconds` have passed since the last call.
    void replenish(const Moment& moment, Vec2 eye, Vec2 velocity, double seconds);

    /// Lets in an actor, which gets its id and slot here.
    void admit(const Moment& moment, Newcomer& actor);

    std::size_t present() const { return entered_ - left_; }
    std::size_t entered() const { return entered_; }
    bool lacks_lanes() const { return is_asked_for_ && habitable_.empty(); }
    std::size_t left() const { return left_; }

private:
    bool is_habitable(Index index) const;
    double density(Index lane) const;
    double wanted() const { return count_ ? static_cast<double>(*count_) : natural_count_; }
    void survey();
    Key next_key() { return key_.with(++draws_); }
    Newcomer draw_vehicle(Index index, double s);
    bool has_place(const Newcomer& newcomer) const;
    void propose(const Newcomer& newcomer);
    void fill(const std::vector<Index>& lanes);
    void scatter(const std::vector<Index>& lanes, std::size_t count, const std::function<bool(const Newcomer&)>& suits);
    void feed_sources(const Moment& moment, double seconds);
    void enrol(Newcomer& newcomer);
    std::size_t send(const Moment& moment);
    void collect_departures();

    const LaneNetwork& network_;
    Engine& engine_;
    Key key_;
    std::optional<std::size_t> count_;
    bool has_densities_;
    bool is_asked_for_ = false; ///< on some lane that is there now
    double visibility_ = 0;
    std::optional<Vec2> driver_at_start_; ///< only before the first frame

    std::vector<Index> habitable_;
    std::map<Index, double> sources_; ///< with the vehicles that each owes
    double natural_count_ = 0;        ///< by the nodes' densities
    double boost_ = 1;                ///< makes good those that are turned away

    std::vector<Newcomer> proposed_;
    std::vector<Index> free_slots_;
    Index slots_ = driver_slots;
    std::uint32_t last_id_ = 0;
    std::uint64_t draws_ = 0;
    std::size_t entered_ = 0;
    std::size_t left_ = 0;
};

} // namespace roadloom::traffic
