#include "traffic_gpu/traffic.hpp"

#include "base/assert.hpp"
#include "scenario/model/inhabited.hpp"
#include "traffic_gpu/pedestrians/kernels/walking_backends.hpp"
#include "traffic_gpu/vehicles/density_drift.hpp"
#include "traffic_gpu/vehicles/signed_lanes.hpp"

namespace roadloom {
namespace {

using namespace traffic;

constexpr double network_stride = 10;   // m that the driver moves between rounds of the lanes and walkways
constexpr double replenish_time = 0.25; // s
constexpr double view_margin = 10;      // m

constexpr Effort round_effort = 80000; // in a step at 60 Hz
constexpr Effort piece_check_effort = 40;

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

bool needs_traffic(const Network& network, const TrafficOptions& options) {
    return (options.vehicles ? *options.vehicles > 0 : has_densities(network)) ||
           std::ranges::any_of(network.nodes, [](const Node& node) {
               return !node.actors.empty() || !node.crossers.empty() || !node.stories.empty() ||
                      wants_pedestrians(node) || node.model().has_stop_signs || !node.model().signal_groups.empty();
           });
}

void prepare_traffic(const std::shared_ptr<const Network>& network, const TrafficOptions& options) {
    if (needs_traffic(*network, options))
        options.lane_cache->prepare(network);
}

Traffic::Traffic(const Network& network, const TrafficOptions& options, Key key, double rate, Following following)
    : options_(options), engine_(engine_for(options)), network_(options.lane_cache),
      population_(network_, *engine_, key.with("population"), options.vehicles,
                  !options.vehicles || has_densities(network)),
      rounds_(network_stride, round_effort) {
    input_.context = {.dt = static_cast<float>(1 / rate), .key = key, .following = following};
}

Job Traffic::renew(RoundView view, bool is_start) {
    const std::vector<LaidPiece>& pieces = *view.world.pieces;
    co_yield network_.renew(view, is_start);
    if (network_.is_incomplete())
        rounds_.repeat();
    population_.note_lanes();
    if (!has_met_other_density_) {
        has_met_other_density_ = densities_differ(view.world);
        co_yield effort_of(pieces.size(), piece_check_effort);
    }
    if (!pedestrians_) {
        if (std::ranges::any_of(pieces, has_people))
            pedestrians_.emplace(walking_for(options_), network_, input_.context.key.with("pedestrians"));
        co_yield effort_of(pieces.size(), piece_check_effort);
    }
    if (pedestrians_)
        co_yield pedestrians_->renew(view, is_start);
}

std::uint32_t Traffic::replenishing_steps() const {
    return static_cast<std::uint32_t>(replenish_time / context().dt);
}

void Traffic::move(const Frame& frame, Following following, const DriverIntent* intent,
                   std::span<const HostMotion> actors) {
    StepContext& context = input_.context;
    ROADLOOM_ASSERT(frame.time >= context.time);
    ++context.step;
    context.time = frame.time;
    context.following = following;
    context.eye = {frame.driver.position.x, frame.driver.position.y, frame.driver.position.z};
    context.view = static_cast<float>(frame.sight().range() + view_margin);
    network_.send_aspects(frame.signals, *engine_);
    driver_lanes_.follow(frame.driver, intent, report_.handovers, input_);
    steered_.assign(actors.begin(), actors.end());
    for (const HostMotion& near :
         near_zone_.step(network_.arrays(), context, report_.handovers, frame.driver, intent == nullptr))
        if (std::ranges::count(actors, near.slot, &HostMotion::slot) == 0)
            steered_.push_back(near);
    input_.steered = steered_;
    engine_->step(input_);
}

bool Traffic::update_lanes(const Frame& frame) {
    const bool is_start = frame.step == 0;
    const auto start = [&](RoundView view) { return renew(std::move(view), is_start); };
    network_.set_sight(frame.sight());
    if (is_start) {
        options_.lane_cache->prepare(frame.world.pieces->front().piece->network);
        rounds_.catch_up(frame, start);
    } else {
        rounds_.step(frame, start);
    }
    network_.send_edits(*engine_);
    network_.send_aspects(frame.signals, *engine_);
    return network_.take_change();
}

bool Traffic::is_replenishing() const {
    return context().step % replenishing_steps() == 0;
}

LaneGuidance Traffic::ambient_guidance(const Frame& frame) const {
    LaneGuidance guidance;
    if (has_met_other_density_ && !options_.vehicles && driver().lane != none && frame.step > 0)
        drift_to_density(network_, {driver().lane, driver().s}, report_.poses, guidance);
    obey_gantries(network_, lane_orders(frame.world, frame.signs), guidance);
    return guidance;
}

void Traffic::guide(const LaneGuidance& guidance) {
    network_.guide(guidance);
    network_.send_edits(*engine_);
}

void Traffic::populate(const Frame& frame) {
    const DriverState& car = frame.driver;
    if (!std::exchange(is_populated_, true))
        return population_.start(context(), car.position.plan(), frame.step == 0);
    population_.keep_up(context(), rounds_.scale());
    if (is_replenishing())
        population_.replenish(context(), car.position.plan(), car.speed * direction(car.heading),
                              replenishing_steps() * double{context().dt});
}

const StepReport& Traffic::read(const Frame& frame, bool all) {
    const Vec3 eye = frame.driver.position;
    const double view = std::max(frame.sight().range() + view_margin, 2 * NearZone::radius);
    listed_within_ = all ? view + view_margin : HUGE_VAL;
    engine_->report(
        {{eye.x, eye.y, eye.z}, static_cast<float>(all ? view + 2 * LaneNetwork::margin : view), NearZone::radius},
        report_);
    return report_;
}

void Traffic::list_vehicles(const Frame& frame, std::vector<VehicleState>& into) {
    vehicle_list_.fill(report_.poses, frame.driver.position, listed_within_, near_zone_, into);
    ROADLOOM_ASSERT(std::ranges::is_sorted(into, {}, &VehicleState::id));
}

std::optional<VehicleAhead> Traffic::vehicle_ahead() const {
    const auto& [poses, handovers] = report_;
    const auto own = std::ranges::find(handovers, driver_lanes_.own_slot(), &Handover::slot);
    if (own == handovers.end())
        return std::nullopt;
    const auto seen = std::ranges::lower_bound(poses, own->ahead, {}, &VehiclePose::slot);
    if (seen == poses.end() || seen->slot != own->ahead)
        return std::nullopt;
    return VehicleAhead{seen->id, own->gap_ahead, build_of(seen->kind).length, seen->speed};
}

Crowd Traffic::walk(const Frame& frame) {
    return pedestrians_ ? pedestrians_->step(frame, context().dt, report_.poses) : Crowd{};
}

TrafficCounts Traffic::counts() const {
    return {population_.present(),     population_.entered(),
            population_.left(),        near_zone_.size(),
            population_.lacks_lanes(), engine_->vehicle_bytes(),
            engine_->lane_bytes(),     pedestrians_ ? pedestrians_->count() : 0};
}

std::uint64_t Traffic::checksum() const {
    return engine_->checksum() + (pedestrians_ ? pedestrians_->checksum() : 0);
}

bool Traffic::set_personality(std::uint32_t id, const Personality& personality) {
    const auto seen = std::ranges::find(report_.poses, id, &VehiclePose::id);
    if (seen == report_.poses.end())
        return false;
    engine_->set_personality(seen->slot, personality);
    return true;
}

} // namespace roadloom
