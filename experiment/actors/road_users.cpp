#include "experiment/actors/road_users.hpp"

namespace roadloom {
namespace {

using namespace traffic;

constexpr double accepted_share = 0.6; // of a lead car's gap, which the automatic driver is content with

} // namespace

RoadUsers::RoadUsers(const Network& network, const TrafficOptions& options, Key key, double rate, Following following,
                     Frame& first, const VariableReader* variables)
    : traffic_(network, options, key, rate, following),
      vehicles_(traffic_.lanes(), traffic_.engine(), traffic_.population(), variables),
      crossers_(traffic_.lanes(), variables) {
    traffic_.update_lanes(first);
    traffic_.move(first, following, nullptr, {}); // so that the driver is there, and is given room
    guide(first, true);
    traffic_.populate(first);
    show(first);
}

void RoadUsers::step(Frame& frame, Following following, const DriverIntent* intent) {
    traffic_.move(frame, following, intent, vehicles_.orders());
    guide(frame, traffic_.update_lanes(frame));
    traffic_.populate(frame);
    show(frame);
}

/// Before vehicles enter, so that none enters a lane that is reserved.
void RoadUsers::guide(const Frame& frame, bool lanes_changed) {
    crossers_.follow(frame);
    vehicles_.follow(frame, traffic_.driver(), traffic_.context(), lanes_changed);
    if (!lanes_changed && !traffic_.is_replenishing() && !holds_have_changed_)
        return;
    LaneGuidance guidance = traffic_.ambient_guidance(frame);
    vehicles_.reserve(traffic_.report(), guidance);
    crossers_.hold(guidance);
    traffic_.guide(guidance);
}

void RoadUsers::show(Frame& frame) {
    // Actors must know of the vehicles beyond the view too, and again whenever one has come or gone.
    const bool has_actors = !vehicles_.is_idle() || !vehicles_.orders().empty();
    while (vehicles_.cast(frame, traffic_.read(frame, has_actors), traffic_.context())) {
    }
    vehicles_.direct(traffic_.report(), traffic_.context());
    traffic_.list_vehicles(frame, frame.vehicles);
    frame.ahead = traffic_.vehicle_ahead();
    holds_have_changed_ = crossers_.step(frame, traffic_.context().dt);
    frame.crowds[CrowdLayer::crossers] = crossers_.crowd();
    frame.crowds[CrowdLayer::walkers] = traffic_.walk(frame);
}

double RoadUsers::allowed_acceleration(double speed, Heeding heeding) const {
    const StepContext& context = traffic_.context();
    speed = std::max(speed, 0.0);
    const auto distance_for = [&](double time_gap) {
        return time_gap / usual_time_gap * usual_stopping_distance / context.following.stopping_distance;
    };
    const auto heeded = [&](double way) { return heeding.heeds_all ? way : far_away; };
    double allowed =
        for_stop(speed, heeded(std::min(traffic_.driver_lanes().hold(), vehicles_.hold_for_gap(heeding.critical_gap))));
    for (const Handover& handover : traffic_.report().handovers) {
        if (!handover.vehicle.is_driver())
            break;
        const FollowingState<float>& now = handover.situation;
        double distance = heeding.time_gap ? distance_for(*heeding.time_gap) : 1;
        // Were it to drop back from a car that holds a short gap, both would only get slower and slower.
        if (const std::optional<double> held = vehicles_.gap_held_by(handover.ahead))
            distance = std::min(distance_for(accepted_share * *held), distance);
        allowed = std::min(allowed, acceleration<double>({speed, far_away, now.gap, now.leader_speed, heeded(now.stop),
                                                          heeded(now.room), distance, now.max_acceleration},
                                                         {FollowingModel::idm, context.following.stopping_distance},
                                                         context.dt));
    }
    return allowed;
}

void RoadUsers::command(const ActorCommand& command, const Frame& frame) {
    if (!crossers_.command(command, frame))
        vehicles_.command(command);
}

std::vector<StageEvent> RoadUsers::take_events() {
    std::vector<StageEvent> events = vehicles_.take_events();
    std::ranges::move(crossers_.take_events(), std::back_inserter(events));
    return events;
}

} // namespace roadloom
