#include "traffic_gpu/traffic.hpp"

#include "instantiation/roadside/signs.hpp"
#include "landscape/outline.hpp"
#include "traffic_gpu/driver_lanes.hpp"
#include "traffic_gpu/near_zone.hpp"
#include "traffic_gpu/population.hpp"

namespace roadloom {
namespace {

using namespace traffic;

constexpr double network_stride = 10;   // m that the driver moves between updates of the lanes
constexpr double replenish_time = 0.25; // s
constexpr double view_margin = 10;      // m
constexpr float brake_light = -0.8F;    // m/s^2

bool has_densities(const Network& network) {
    return std::ranges::any_of(network.nodes, [](const Node& node) { return node.traffic.density > 0; });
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
    return settle_backend(options.backend) == Backend::cuda ? cuda_engine() : cpu_engine(options.threads);
}

bool touches(const DriverState& driver, const VehicleState& vehicle) {
    const VehicleBuild build = build_of(vehicle.kind);
    const Vec3 apart = vehicle.position - driver.position;
    if (norm(apart.plan()) > car::length + build.length || std::abs(apart.z) > 2)
        return false;
    return overlap(Outline{driver.position.plan(), direction(driver.heading), car::length / 2, car::width / 2},
                   Outline{vehicle.position.plan(), direction(vehicle.heading), build.length / 2, build.width / 2});
}

} // namespace

struct Traffic::State {
    std::unique_ptr<Engine> engine;
    LaneNetwork network;
    Population population;
    DriverLanes driver_lanes{network};
    NearZone near_zone;
    Orders orders;
    Report report;

    std::shared_ptr<const std::vector<LaidPiece>> pieces;
    Vec2 updated_at;
    double driver_speed = 0;
    std::vector<std::uint64_t> by_id; // id and index of each sighting
    std::vector<std::uint32_t> touching;
    std::vector<Collision> collisions;

    State(const Network& described, const TrafficOptions& options, Key key)
        : engine(engine_for(options)), population(network, *engine, key.with("population"), options.vehicles,
                                                  !options.vehicles || has_densities(described)) {}

    bool update_lanes(const Frame& frame) {
        const Vec2 eye = frame.driver.position.plan();
        if (pieces == frame.world.pieces && distance(eye, updated_at) < network_stride)
            return false;
        pieces = frame.world.pieces;
        updated_at = eye;
        if (!network.update(frame.world, eye, frame.visibility))
            return false;
        engine->edit_lanes(network.edits());
        return true;
    }

    void move(const Frame& frame, const DriverIntent* intent) {
        ++orders.moment.step;
        orders.moment.time = frame.time;
        driver_speed = frame.driver.speed;
        driver_lanes.follow(frame.driver, intent, report.handovers, orders);
        orders.steered =
            near_zone.step(network.arrays(), orders.moment, report.handovers, frame.driver, intent == nullptr);
        engine->step(orders);
    }

    void show(Frame& frame) {
        const Vec3 eye = frame.driver.position;
        const auto view = static_cast<float>(std::max(frame.visibility + view_margin, 2 * NearZone::radius));
        engine->report({{eye.x, eye.y, eye.z}, view, NearZone::radius}, report);
        by_id.clear();
        for (std::size_t i = 0; i < report.sightings.size(); ++i)
            by_id.push_back(std::uint64_t{report.sightings[i].id} << 32 | i);
        std::ranges::sort(by_id);
        frame.vehicles.clear();
        for (const std::uint64_t key : by_id) {
            const Sighting& seen = report.sightings[static_cast<std::uint32_t>(key)];
            const auto& [place, along, bank, swing] = seen.body;
            frame.vehicles.push_back(
                {seen.id, seen.kind, seen.indicator, seen.acceleration < brake_light || seen.speed < 0.1F,
                 eye + Vec3{place[0], place[1], place[2]} + at_height(near_zone.deviation(seen.slot), 0),
                 std::atan2(along[1], along[0]), std::asin(along[2]), bank, seen.speed, seen.personality});
        }
        frame.ahead = vehicle_ahead();
    }

    std::optional<VehicleAhead> vehicle_ahead() const {
        const auto driver = std::ranges::find(report.handovers, driver_lanes.own_slot(), &Handover::slot);
        if (driver == report.handovers.end())
            return std::nullopt;
        const auto seen = std::ranges::lower_bound(report.sightings, driver->ahead, {}, &Sighting::slot);
        if (seen == report.sightings.end() || seen->slot != driver->ahead)
            return std::nullopt;
        return VehicleAhead{seen->id, driver->gap_ahead, build_of(seen->kind).length, seen->speed};
    }

    void find_collisions(const Frame& frame) {
        collisions.clear();
        std::vector<std::uint32_t> now;
        for (const VehicleState& vehicle : frame.vehicles) {
            if (!touches(frame.driver, vehicle))
                continue;
            now.push_back(vehicle.id);
            if (std::ranges::count(touching, vehicle.id) == 0)
                collisions.push_back({vehicle.id, norm(frame.driver.speed * direction(frame.driver.heading) -
                                                       vehicle.speed * direction(vehicle.heading))});
        }
        touching = std::move(now);
    }
};

bool needs_traffic(const Network& network, const TrafficOptions& options) {
    return (options.vehicles ? *options.vehicles > 0 : has_densities(network)) ||
           std::ranges::any_of(network.nodes, makes_drivers_stop);
}

Traffic::Traffic(const Network& network, const TrafficOptions& options, Key key, double rate, Following following,
                 Frame& first)
    : state_(std::make_unique<State>(network, options, key)) {
    Moment& moment = state_->orders.moment;
    moment = {.dt = static_cast<float>(1 / rate), .key = key, .following = following};
    state_->update_lanes(first);
    state_->move(first, nullptr); // so that the driver is there, and is given room
    state_->population.start(moment, first.driver.position.plan(), first.visibility);
    state_->show(first);
}

Traffic::~Traffic() = default;

void Traffic::step(Frame& frame, Following following, const DriverIntent* intent) {
    State& state = *state_;
    state.orders.moment.following = following;
    state.move(frame, intent);
    const Moment& moment = state.orders.moment;
    if (state.update_lanes(frame))
        state.population.note_lanes(moment);
    if (const auto steps = static_cast<std::uint32_t>(replenish_time / moment.dt); moment.step % steps == 0)
        state.population.replenish(moment, frame.driver.position.plan(),
                                   frame.driver.speed * direction(frame.driver.heading), steps * double{moment.dt});
    state.show(frame);
    state.find_collisions(frame);
}

double Traffic::allowed_acceleration() const {
    const Moment& moment = state_->orders.moment;
    const double speed = std::max(state_->driver_speed, 0.0);
    double allowed = for_stop(speed, state_->driver_lanes.hold());
    for (const Handover& handover : state_->report.handovers) {
        if (!handover.vehicle.is_driver())
            break;
        const Situation<float>& now = handover.situation;
        allowed = std::min(allowed, acceleration<double>(
                                        {speed, far_away, now.gap, now.leader_speed, now.stop, now.room, 1, now.power},
                                        {FollowingModel::idm, moment.following.stopping_distance}, moment.dt));
    }
    return allowed;
}

const std::vector<Collision>& Traffic::collisions() const {
    return state_->collisions;
}

TrafficCounts Traffic::counts() const {
    const Population& population = state_->population;
    return {population.present(),        population.entered(),     population.left(),
            state_->near_zone.size(),    population.lacks_lanes(), state_->engine->vehicle_bytes(),
            state_->engine->lane_bytes()};
}

std::uint64_t Traffic::checksum() const {
    return state_->engine->checksum();
}

bool Traffic::set_personality(std::uint32_t id, const Personality& personality) {
    const auto seen = std::ranges::find(state_->report.sightings, id, &Sighting::id);
    if (seen == state_->report.sightings.end())
        return false;
    state_->engine->set_personality(seen->slot, personality);
    return true;
}

} // namespace roadloom
