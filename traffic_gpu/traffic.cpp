#include "traffic_gpu/traffic.hpp"

#include "instantiation/roadside/signs.hpp"
#include "scenario/model/inhabited.hpp"
#include "traffic_gpu/actors/crossers.hpp"
#include "traffic_gpu/actors/vehicle_actors.hpp"
#include "traffic_gpu/pedestrians/kernels/walking_backends.hpp"
#include "traffic_gpu/pedestrians/pedestrians.hpp"
#include "traffic_gpu/vehicles/density_drift.hpp"
#include "traffic_gpu/vehicles/driver_lanes.hpp"
#include "traffic_gpu/vehicles/near_zone.hpp"
#include "traffic_gpu/vehicles/population.hpp"
#include "traffic_gpu/vehicles/vehicle_list.hpp"

namespace roadloom {
namespace {

using namespace traffic;

constexpr double network_stride = 10;   // m that the driver moves between rounds of the lanes and walkways
constexpr double replenish_time = 0.25; // s
constexpr double view_margin = 10;      // m

constexpr Effort round_effort = 80000; // in a step at 60 Hz
constexpr Effort piece_check_effort = 40;

constexpr double accepted_share = 0.6; // of a lead car's gap, which the automatic driver is content with

bool reads_density(const Node& node) {
    return std::ranges::count(node.parameters, NodeParameter::Target::density, &NodeParameter::target) > 0;
}

bool has_densities(const Network& network) {
    return std::ranges::any_of(network.nodes,
                               [](const Node& node) { return node.traffic.density > 0 || reads_density(node); });
}

bool densities_differ(const World& world) {
    const auto density = [](const LaidPiece& laid) { return laid.piece->node().traffic.density; };
    return std::ranges::any_of(*world.pieces, [&](const LaidPiece& laid) {
        return reads_density(laid.piece->node()) || density(laid) != density(world.pieces->front());
    });
}

bool has_people(const LaidPiece& laid) {
    return laid.piece->crowds().pedestrians > 0;
}

bool makes_drivers_stop(const Node& node) {
    if (const Area* area = node.area())
        return area->control == Control::signals || area->control == Control::all_way_stop;
    const auto stops = [](const MapSignal& signal) {
        const std::optional<RoadSign> face = face_of(signal);
        return signal.is_traffic_light() || (face && face->kind == SignKind::stop);
    };
    return node.map() != nullptr && std::ranges::any_of(node.map()->facts, [&](const RoadFacts& facts) {
               return std::ranges::any_of(facts.signals, stops);
           });
}

std::unique_ptr<Engine> engine_for(const TrafficOptions& options) {
    if (options.make_engine)
        return options.make_engine();
    return settle_backend(options.backend, options.vehicles.value_or(0)) == Backend::cuda ? cuda_engine()
                                                                                          : cpu_engine(options.threads);
}

std::unique_ptr<WalkingEngine> walking_for(const TrafficOptions& options) {
    if (options.make_walking)
        return options.make_walking();
    return settle_backend(options.backend) == Backend::cuda ? cuda_walking() : cpu_walking(options.threads);
}

} // namespace

struct Traffic::State {
    std::unique_ptr<Engine> engine;
    LaneNetwork network;
    Population population;
    DriverLanes driver_lanes{network};
    NearZone near_zone;
    VehicleActors stage;
    Crossers crossers;
    std::optional<Pedestrians> pedestrians; // from the first piece that has some
    TrafficOptions options;
    bool holds_have_changed = false;
    std::vector<HostMotion> steered;
    StepInput orders;
    StepReport report;

    Rounds rounds{network_stride, round_effort}; // after all that its job works on
    std::weak_ptr<const std::vector<LaidPiece>> crossers_pieces;
    Vec2 crossers_eye;
    double driver_speed = 0;
    bool has_met_other_density = false;
    VehicleList vehicle_list;

    State(const Network& described, const TrafficOptions& given, Key key, const VariableReader& variables)
        : engine(engine_for(given)), network(given.lane_cache),
          population(network, *engine, key.with("population"), given.vehicles,
                     !given.vehicles || has_densities(described)),
          stage(network, *engine, population, variables), crossers(network, variables), options(given) {}

    Job renew(RoundView view, bool is_start) {
        const std::vector<LaidPiece>& pieces = *view.world.pieces;
        co_yield network.renew(view, is_start);
        if (network.is_incomplete())
            rounds.repeat();
        population.note_lanes();
        if (!has_met_other_density) {
            has_met_other_density = densities_differ(view.world);
            co_yield effort_of(pieces.size(), piece_check_effort);
        }
        if (!pedestrians) {
            if (std::ranges::any_of(pieces, has_people))
                pedestrians.emplace(walking_for(options), network, orders.context.key.with("pedestrians"));
            co_yield effort_of(pieces.size(), piece_check_effort);
        }
        if (pedestrians)
            co_yield pedestrians->renew(view, is_start);
    }

    /// Returns whether lanes have changed.
    bool update_lanes(const Frame& frame) {
        const Vec2 eye = frame.driver.position.plan();
        const bool is_start = frame.step == 0;
        const auto start = [this, is_start](RoundView view) { return renew(std::move(view), is_start); };
        network.set_sight(frame.sight());
        if (is_start)
            rounds.catch_up(frame, start);
        else
            rounds.step(frame, start);
        network.send_edits(*engine);
        if (crossers_pieces.lock() != frame.world.pieces || distance(eye, crossers_eye) >= network_stride) {
            crossers_pieces = frame.world.pieces;
            crossers_eye = eye;
            crossers.follow(frame);
        }
        return network.take_change();
    }

    /// After the vehicles, which people go by. Vehicles learn of it in the next step.
    void walk(Frame& frame) {
        holds_have_changed = crossers.step(frame, orders.context.dt);
        if (pedestrians)
            pedestrians->step(frame, orders.context.dt, report.poses);
    }

    void move(const Frame& frame, const DriverIntent* intent) {
        ++orders.context.step;
        orders.context.time = frame.time;
        orders.context.eye = {frame.driver.position.x, frame.driver.position.y, frame.driver.position.z};
        orders.context.view = static_cast<float>(frame.sight().range() + view_margin);
        driver_speed = frame.driver.speed;
        driver_lanes.follow(frame.driver, intent, report.handovers, orders);
        steered.assign(stage.orders().begin(), stage.orders().end());
        for (const HostMotion& near :
             near_zone.step(network.arrays(), orders.context, report.handovers, frame.driver, intent == nullptr))
            if (std::ranges::count(stage.orders(), near.slot, &HostMotion::slot) == 0)
                steered.push_back(near);
        orders.steered = steered;
        engine->step(orders);
    }

    /// Before vehicles enter, so that none enters a lane that is reserved.
    void guide(const Frame& frame, bool lanes_changed, bool is_time) {
        const DriverSlot& driver = orders.driver.at(driver_lanes.own_slot());
        stage.follow(frame, driver, orders.context, lanes_changed);
        if (!lanes_changed && !is_time && !holds_have_changed)
            return;
        LaneGuidance guidance;
        if (has_met_other_density && !options.vehicles && driver.lane != none && frame.step > 0)
            drift_to_density(network, {driver.lane, driver.s}, report.poses, guidance);
        stage.reserve(report, guidance);
        crossers.hold(guidance);
        network.guide(guidance);
        network.send_edits(*engine);
    }

    void show(Frame& frame) {
        const Vec3 eye = frame.driver.position;
        const double view = std::max(frame.sight().range() + view_margin, 2 * NearZone::radius);
        // The stage must know of all that are beyond the view too.
        const double known = stage.is_idle() && stage.orders().empty() ? view : view + 2 * LaneNetwork::margin;
        do
            engine->report({{eye.x, eye.y, eye.z}, static_cast<float>(known), NearZone::radius}, report);
        while (stage.cast(frame, report, orders.context));
        stage.direct(report, orders.context);
        vehicle_list.fill(report.poses, known == view ? HUGE_VAL : view + view_margin, near_zone, frame);
        frame.ahead = vehicle_ahead();
    }

    std::optional<VehicleAhead> vehicle_ahead() const {
        const auto driver = std::ranges::find(report.handovers, driver_lanes.own_slot(), &Handover::slot);
        if (driver == report.handovers.end())
            return std::nullopt;
        const auto seen = std::ranges::lower_bound(report.poses, driver->ahead, {}, &VehiclePose::slot);
        if (seen == report.poses.end() || seen->slot != driver->ahead)
            return std::nullopt;
        return VehicleAhead{seen->id, driver->gap_ahead, build_of(seen->kind).length, seen->speed};
    }
};

bool needs_traffic(const Network& network, const TrafficOptions& options) {
    return (options.vehicles ? *options.vehicles > 0 : has_densities(network)) ||
           std::ranges::any_of(network.nodes, [](const Node& node) {
               return !node.actors.empty() || !node.crossers.empty() || wants_pedestrians(node) ||
                      makes_drivers_stop(node);
           });
}

void prepare_traffic(const std::shared_ptr<const Network>& network, const TrafficOptions& options) {
    if (needs_traffic(*network, options))
        options.lane_cache->prepare(network);
}

Traffic::Traffic(const Network& network, const TrafficOptions& options, Key key, double rate, Following following,
                 Frame& first, const VariableReader& variables)
    : state_(std::make_unique<State>(network, options, key, variables)) {
    StepContext& context = state_->orders.context;
    context = {.dt = static_cast<float>(1 / rate), .key = key, .following = following};
    if (first.step == 0)
        options.lane_cache->prepare(first.world.pieces->front().piece->network);
    state_->update_lanes(first);
    state_->move(first, nullptr); // so that the driver is there, and is given room
    state_->guide(first, true, true);
    state_->population.start(context, first.driver.position.plan(), first.step == 0);
    state_->show(first);
    state_->walk(first);
}

Traffic::~Traffic() = default;

void Traffic::step(Frame& frame, Following following, const DriverIntent* intent) {
    State& state = *state_;
    state.orders.context.following = following;
    state.move(frame, intent);
    const StepContext& context = state.orders.context;
    const auto steps = static_cast<std::uint32_t>(replenish_time / context.dt);
    const bool lanes_changed = state.update_lanes(frame);
    state.guide(frame, lanes_changed, context.step % steps == 0);
    state.population.keep_up(context, state.rounds.scale());
    if (context.step % steps == 0)
        state.population.replenish(context, frame.driver.position.plan(),
                                   frame.driver.speed * direction(frame.driver.heading), steps * double{context.dt});
    state.show(frame);
    state.walk(frame);
}

double Traffic::allowed_acceleration() const {
    const StepContext& context = state_->orders.context;
    const double speed = std::max(state_->driver_speed, 0.0);
    double allowed = for_stop(speed, state_->driver_lanes.hold());
    for (const Handover& handover : state_->report.handovers) {
        if (!handover.vehicle.is_driver())
            break;
        const FollowingState<float>& now = handover.situation;
        // Were it to drop back from a car that holds a short gap, both would only get slower and slower.
        const std::optional<double> held = state_->stage.gap_held_by(handover.ahead);
        const double distance = held ? std::min(accepted_share * *held / usual_time_gap * usual_stopping_distance /
                                                    context.following.stopping_distance,
                                                1.0)
                                     : 1;
        allowed = std::min(allowed, acceleration<double>({speed, far_away, now.gap, now.leader_speed, now.stop,
                                                          now.room, distance, now.max_acceleration},
                                                         {FollowingModel::idm, context.following.stopping_distance},
                                                         context.dt));
    }
    return allowed;
}

TrafficCounts Traffic::counts() const {
    const Population& population = state_->population;
    return {population.present(),
            population.entered(),
            population.left(),
            state_->near_zone.size(),
            population.lacks_lanes(),
            state_->engine->vehicle_bytes(),
            state_->engine->lane_bytes(),
            state_->pedestrians ? state_->pedestrians->count() : 0};
}

std::uint64_t Traffic::checksum() const {
    return state_->engine->checksum() + (state_->pedestrians ? state_->pedestrians->checksum() : 0);
}

void Traffic::command(const ActorCommand& command, const Frame& frame) {
    if (!state_->crossers.command(command, frame))
        state_->stage.command(command);
}

std::vector<StageEvent> Traffic::take_stage_events() {
    std::vector<StageEvent> events = state_->stage.take_events();
    std::ranges::move(state_->crossers.take_events(), std::back_inserter(events));
    return events;
}

bool Traffic::set_personality(std::uint32_t id, const Personality& personality) {
    const auto seen = std::ranges::find(state_->report.poses, id, &VehiclePose::id);
    if (seen == state_->report.poses.end())
        return false;
    state_->engine->set_personality(seen->slot, personality);
    return true;
}

} // namespace roadloom
