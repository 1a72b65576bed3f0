// Who enters the roads, and where. Lanes are filled as they come into being, and fed where they start at the rim.
#pragma once

#include "traffic_gpu/vehicles/lanes/lane_network.hpp"

#include <functional>
#include <queue>

namespace roadloom::traffic {

class Population {
public:
    /// With a `count`, that many vehicles are kept, and the nodes' densities only say where.
    Population(LaneNetwork& network, Engine& engine, Key key, std::optional<std::size_t> count, bool has_densities)
        : network_(network), engine_(engine), key_(key), count_(count), has_densities_(has_densities) {}

    /// Fills all lanes, also those in view, but not the driver's surroundings. Unless it `is_first_frame`, it
    /// leaves the filling to keep_up().
    void start(const StepContext& context, Vec2 driver, bool is_first_frame);
    /// After each round of the network.
    void note_lanes() { needs_survey_ = true; }
    /// Goes on with surveying the lanes and filling the new ones, nearest first. `scale` is that of the step's budget.
    void keep_up(const StepContext& context, double scale);
    /// `velocity` is the driver's, and `seconds` have passed since the last call.
    void replenish(const StepContext& context, Vec2 eye, Vec2 velocity, double seconds);

    /// Lets in an actor, which gets its slot here, and its id unless it has one.
    void admit(const StepContext& context, SpawnRequest& actor);
    /// For a vehicle that is not yet one of the traffic.
    std::uint32_t new_id() { return ++last_id_; }

    std::size_t present() const { return entered_ - left_; }
    std::size_t entered() const { return entered_; }
    bool lacks_lanes() const { return is_asked_for_ && habitable_.lanes.empty(); }
    std::size_t left() const { return left_; }

private:
    static constexpr Effort step_effort = 100000; ///< for surveying and filling, at 60 Hz

    /// Lanes to draw from, each as likely as the vehicles that it should hold.
    struct LaneLottery {
        std::vector<Index> lanes;
        std::vector<double> ends; ///< the sums of their weights

        void add(Index lane, double weight) {
            lanes.push_back(lane);
            ends.push_back(total() + weight);
        }
        double total() const { return ends.empty() ? 0 : ends.back(); }
    };

    /// m beyond the view, the lane, and its piece, which tells it from a later one in its place.
    using Unfilled = std::tuple<double, Index, PieceId>;

    bool is_habitable(Index index) const;
    double density(Index lane) const;
    double wanted() const { return count_ ? static_cast<double>(*count_) : habitable_.total(); }
    double natural_density(Index lane) const;
    Job survey(bool queues_fresh);
    Index fed_from(Index source) const;
    Job fill_queued();
    Key next_key() { return key_.with(++draws_); }
    SpawnRequest draw_vehicle(Index index, double s);
    bool has_place(const SpawnRequest& spawn) const;
    void propose(const SpawnRequest& spawn);
    void fill(const std::vector<Index>& lanes);
    void scatter(const LaneLottery& lottery, std::size_t count, const std::function<bool(const SpawnRequest&)>& suits);
    void feed_sources(const StepContext& context, double seconds);
    void enrol(SpawnRequest& spawn);
    std::size_t send(const StepContext& context);
    void collect_departures();

    LaneNetwork& network_;
    Engine& engine_;
    Key key_;
    std::optional<std::size_t> count_;
    bool has_densities_;
    bool is_asked_for_ = false; ///< on some lane that is there now

    std::optional<Vec2> driver_at_start_; ///< only before the first frame

    // As of the last survey.
    LaneLottery habitable_;
    LaneLottery hidden_;              ///< those of them that are out of view
    std::map<Index, double> sources_; ///< with the vehicles that each owes
    double boost_ = 1;                ///< makes good those that are turned away

    bool needs_survey_ = false;
    std::priority_queue<Unfilled, std::vector<Unfilled>, std::greater<>> unfilled_;
    StepContext context_;
    Job survey_;
    Job filling_;
    Budget budget_{step_effort};

    std::vector<SpawnRequest> proposed_;
    std::vector<Index> free_slots_;
    Index slots_ = driver_slots;
    std::uint32_t last_id_ = 0;
    std::uint64_t draws_ = 0;
    std::size_t entered_ = 0;
    std::size_t left_ = 0;
};

} // namespace roadloom::traffic
