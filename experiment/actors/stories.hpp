// The storyboards of all pieces around the driver, played among the traffic.
#pragma once

#include "experiment/actors/entered_roles.hpp"
#include "experiment/actors/entity_views.hpp"
#include "traffic_gpu/traffic.hpp"

#include <list>
#include <utility>

namespace roadloom::traffic {

/// One of Storyboard::requests, with the network that keeps it alive.
struct StoryRequest {
    std::shared_ptr<const Network> network;
    const Rule* rule = nullptr;
};

/// Its calls come in this order in each step. Its entities run one step ahead of the frame, so that the traffic and a
/// car that they move can be told where to go.
class Stories {
public:
    /// With `moves_driver`, a storyboard of the first piece may drive the car.
    Stories(Traffic& traffic, double rate, const VariableReader* variables, bool moves_driver)
        : traffic_(traffic), dt_(1 / rate), variables_(variables), moves_driver_(moves_driver) {}

    /// Follows the world, and the driver's way through it.
    void follow(const Frame& frame, bool lanes_changed);
    void reserve(const Frame& frame, LaneGuidance& guidance);
    /// Lets entities come and go. Returns whether ambient vehicles had to make room, so that the report is stale.
    bool cast(const Frame& frame, const StepReport& report);
    void play(const Frame& frame, std::span<EnteredActor> vehicles, std::span<const CrossingFigure> figures,
              std::span<const Press> presses);
    const std::vector<Figure>& figures() const { return views_.figures(); }
    /// Once the frame has the traffic's vehicles.
    void show(Frame& frame) { views_.show(frame, traffic_.report()); }

    /// Returns whether it was for an actor that stands at a place, and for nobody else.
    bool command(const ActorCommand& command, const Frame& frame);

    /// Whether no entity is there, nor a place for one near the view.
    bool is_idle() const { return is_idle_; }
    /// For the next step. They take the place of others for the same slots.
    std::span<const HostMotion> orders() const { return orders_; }
    /// Whether the vehicle in that slot was a proxy in the last report.
    bool owns(Index slot) const { return std::ranges::count(owned_, slot) > 0; }
    /// Where a storyboard puts the driver's car in the next step.
    const std::optional<CarPose>& drivers_pose() const { return drivers_pose_; }
    /// Whether one is over that the drive is to end with.
    bool has_ended() const { return has_ended_; }
    std::vector<StageEvent> take_events() { return std::exchange(events_, {}); }
    /// Those that are due.
    std::vector<StoryRequest> take_requests() { return std::exchange(requests_, {}); }

private:
    StoryWorld world_of(const Frame& frame, std::span<const Press> presses = {});
    void add_runs(const World& world);
    void find_ways(const Frame& frame);
    void follow_driver(StoryRun& run, const Frame& frame) const;
    void name_bodies(StoryRun& run);
    void keep_looks(const StoryRun& run, std::span<const EnteredActor> vehicles);
    void step(StoryRun& run, const StoryWorld& world);
    void take(StoryRun& run, const StoryOutcome& outcome, const StoryWorld& world);
    void hide_proxies(const StoryRun& run);
    void move_proxies(StoryRun& run);

    Traffic& traffic_;
    double dt_; // s; the traffic's own is a float, and would miss round times
    const VariableReader* variables_;
    bool moves_driver_;
    Evaluator evaluator_;
    std::optional<Ground> ground_;
    std::weak_ptr<const std::vector<LaidPiece>> followed_pieces_;
    Index drivers_lane_ = none;
    std::optional<Vec2> cast_from_;
    std::list<StoryRun> runs_;
    std::uint32_t last_figure_ = id_base(CrowdLayer::crossers) + (1U << 28); // above those of the crossers
    EntityViews views_;
    bool is_idle_ = true;
    std::vector<HostMotion> orders_;
    std::vector<Index> owned_;
    std::optional<CarPose> drivers_pose_;
    bool has_ended_ = false;
    std::vector<StageEvent> events_;
    std::vector<StoryRequest> requests_;
};

} // namespace roadloom::traffic
