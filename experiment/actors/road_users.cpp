#include "experiment/actors/road_users.hpp"

namespace roadloom {
namespace {

using namespace traffic;

constexpr double accepted_share = 0.6; // of a lead car's gap, which the automatic driver is content with

bool is_actor(const StepReport& report, Index slot) {
    const auto found = std::ranges::find(report.handovers, slot, &Handover::slot);
    return found != report.handovers.end() && found->vehicle.is_actor();
}

} // namespace

RoadUsers::RoadUsers(const Network& network, const TrafficOptions& options, Key key, double rate, Following following,
                     Frame& first, const VariableReader* variables, bool moves_driver)
    : traffic_(network, options, key, rate, following),
      vehicles_(traffic_.lanes(), traffic_.engine(), traffic_.population(), variables),
      crossers_(traffic_.lanes(), variables), stories_(traffic_, rate, variables, moves_driver) {
    traffic_.update_lanes(first);
    traffic_.move(first, following, nullptr, {}); // so that the driver is there, and is given room
    guide(first, true);
    traffic_.populate(first);
    show(first, {});
}

void RoadUsers::step(Frame& frame, Following following, const DriverIntent* intent, std::span<const Press> presses) {
    traffic_.move(frame, following, intent, orders_);
    guide(frame, traffic_.update_lanes(frame));
    traffic_.populate(frame);
    show(frame, presses);
}

/// Before vehicles enter, so that none enters a lane that is reserved.
void RoadUsers::guide(const Frame& frame, bool lanes_changed) {
    crossers_.follow(frame);
    vehicles_.follow(frame, traffic_.driver(), traffic_.context(), lanes_changed);
    stories_.follow(frame, lanes_changed);
    if (!lanes_changed && !traffic_.is_replenishing() && !holds_have_changed_)
        return;
    LaneGuidance guidance = traffic_.ambient_guidance(frame);
    vehicles_.reserve(traffic_.report(), guidance);
    stories_.reserve(frame, guidance);
    crossers_.hold(guidance);
    traffic_.guide(guidance);
}

void RoadUsers::show(Frame& frame, std::span<const Press> presses) {
    // Actors must know of the vehicles beyond the view too, and again whenever one has come or gone.
    const bool has_actors = !vehicles_.is_idle() || !stories_.is_idle() || !orders_.empty();
    while (vehicles_.cast(frame, traffic_.read(frame, has_actors), traffic_.context()) ||
           stories_.cast(frame, traffic_.report())) {
    }
    traffic_.list_vehicles(frame, frame.vehicles);
    frame.ahead = traffic_.vehicle_ahead();
    stories_.play(frame, vehicles_.enter(traffic_.report(), traffic_.context()), crossers_.figures(), presses);
    vehicles_.direct(traffic_.report(), traffic_.context());
    orders_.assign(stories_.orders().begin(), stories_.orders().end());
    for (const HostMotion& order : vehicles_.orders())
        if (!stories_.owns(order.slot))
            orders_.push_back(order);
    stories_.show(frame);
    holds_have_changed_ = crossers_.step(frame, traffic_.context().dt);
    show_figures(frame);
    frame.crowds[CrowdLayer::walkers] = traffic_.walk(frame);
}

void RoadUsers::show_figures(Frame& frame) {
    CrowdTick tick{frame.time, stories_.figures()};
    for (const CrossingFigure& crossing : crossers_.figures()) {
        tick.figures.push_back(crossing.figure);
        for (ActorView& view : frame.actors)
            if (view.id == crossing.figure.id && walks(view.kind)) // it has moved since the storyboards looked
                std::tie(view.position, view.heading, view.speed) =
                    std::tie(crossing.figure.position, crossing.figure.heading, crossing.figure.speed);
    }
    std::ranges::sort(tick.figures, {}, &Figure::id);
    if (tick.figures.empty())
        figures_ = {};
    else
        figures_.advance(std::make_shared<const CrowdTick>(std::move(tick)));
    frame.crowds[CrowdLayer::crossers] = figures_;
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
        const bool is_unheeded =
            !heeding.heeds_standing_actors && now.leader_speed == 0 && is_actor(traffic_.report(), handover.ahead);
        allowed = std::min(
            allowed, acceleration<double>({speed, far_away, is_unheeded ? far_away : now.gap, now.leader_speed,
                                           heeded(now.stop), heeded(now.room), distance, now.max_acceleration},
                                          {FollowingModel::idm, context.following.stopping_distance}, context.dt));
    }
    return allowed;
}

void RoadUsers::command(const ActorCommand& command, const Frame& frame) {
    if (!stories_.command(command, frame) && !crossers_.command(command, frame))
        vehicles_.command(command);
}

std::vector<StageEvent> RoadUsers::take_events() {
    std::vector<StageEvent> events = vehicles_.take_events();
    std::ranges::move(crossers_.take_events(), std::back_inserter(events));
    std::ranges::move(stories_.take_events(), std::back_inserter(events));
    return events;
}

} // namespace roadloom
