// Finds the actors that lie ahead of the driver, and where their events are to be.
#include "experiment/actors/vehicle_actors.hpp"

#include "experiment/actors/lane_clearing.hpp"
#include "experiment/actors/meeting.hpp"
#include "experiment/actors/stream.hpp"
#include "scenario/model/actor_roles.hpp"
#include "traffic_gpu/vehicles/kernels/right_of_way.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

#include <set>

namespace roadloom::traffic {
namespace {

constexpr double smoothing_time = 0.3; // s, of the driver's acceleration
constexpr double pace_time = 30;       // s over which the driver's usual pace is smoothed
constexpr double steady_rate = 0.7;    // m/s^2 up to which the driver counts as keeping their pace
constexpr Range drivers_paces{0.2, 3};
constexpr std::size_t most_sites_ahead = 6;

bool waits_for_people(const LaneNetwork& network, const DriverSlot& driver) {
    constexpr double nearby = 50; // m
    if (driver.lane == none)
        return false;
    LaneChain ahead(network, driver.lane, -driver.s);
    ahead.extend(nearby);
    return std::ranges::any_of(ahead.links(), [&](const LaneChain::Link& link) {
        return network.lanes()[link.lane].guidance.holds.count > 0;
    });
}

std::string reason_for_missing(const ActorState& state) {
    if (const auto reason = reason_past_end(*state.piece, *state.actor, state.settings.at))
        return *reason;
    if (!state.was_entered)
        return "the driver did not come to its piece";
    if (!travels_along(state.type()) && state.site.own_way.empty() && !state.was_played)
        return "its way did not meet the driver's";
    if (!state.was_played)
        return "it found no place out of view";
    return travels_along(state.type()) ? "it did not get its gap" : "it did not get there in time";
}

} // namespace

void VehicleActors::follow(const Frame& frame, const DriverSlot& driver, const StepContext& context,
                           bool lanes_changed) {
    const auto before = std::pair(drivers_lane_, drivers_element_);
    follow_driver(frame, driver, context.dt);
    drop_states_without_part();
    for (ActorState& state : states_)
        read_settings(state);
    if (std::exchange(needs_survey_, false) || lanes_changed || std::pair(drivers_lane_, drivers_element_) != before)
        survey(frame, context);
    for (ActorState& state : states_) {
        if (!travels_along(state.type()))
            expect_driver(state, driver_);
        // A one-way road may go on for long, so this is not left until the driver is off it.
        if (state.type() == ActorType::oncoming && state.phase == ActorState::Phase::preparing &&
            state.site.has_lanes && state.site.own_way.empty() &&
            Range{0, longest_vehicle}.contains(driver_.along - state.site.spot))
            miss(state);
    }
    time_streams(states_, driver_, frame, context.dt, events_);
}

void VehicleActors::follow_driver(const Frame& frame, const DriverSlot& driver, double dt) {
    const double speed = std::max(frame.driver.speed, 0.0);
    if (std::exchange(knows_speed_, true))
        driver_.acceleration +=
            ((speed - driver_.speed) / dt - driver_.acceleration) * std::min(dt / smoothing_time, 1.0);

    driver_.speed = speed;
    driver_.queue_in = frame.ahead && frame.ahead->speed < slowest_driver ? frame.ahead->gap : HUGE_VAL;
    driver_.stood_for = !is_idle() && speed < crawl && !waits_for_people(network_, driver) ? driver_.stood_for + dt : 0;
    driver_.has_set_off = driver_.has_set_off || speed > slowest_driver;
    if (driver.lane != none && speed > slowest_driver && std::abs(driver_.acceleration) < steady_rate) {
        const double allowed = speed_at(network_.arrays(), network_.lanes()[driver.lane], driver.s);
        driver_.pace += (drivers_paces.clamp(speed / allowed) - driver_.pace) * dt / pace_time;
    }
    // A driver who is in no lane, as when overtaking, is taken to go on along the last one.
    driver_.along = driver.lane != none ? driver.s : driver_.along + speed * dt;
    if (driver.lane != none)
        drivers_lane_ = driver.lane;
    else if (drivers_lane_ != none &&
             (network_.lanes()[drivers_lane_].length == 0 || network_.depth(drivers_lane_) > 0))
        drivers_lane_ = none;
    drivers_element_ = drivers_lane_ != none ? network_.note(drivers_lane_).element() : frame.driver_element();
}

bool VehicleActors::takes_part(const Piece& piece, const Actor& actor) {
    const auto value_of = [&](Operand operand) { return variables_->value(piece, operand.index); };
    return variables_ == nullptr ||
           (variables_->has_actors(piece) && roadloom::takes_part(piece.node(), actor, evaluator_, value_of));
}

/// A piece ahead may turn out to be a catch trial, and later be none again, as when practice ends early.
void VehicleActors::drop_states_without_part() {
    const auto has_no_part = [&](const ActorState& state) {
        return state.phase == ActorState::Phase::preparing && !state.was_entered &&
               !takes_part(*state.piece, *state.actor);
    };
    for (ActorState& state : states_)
        if (has_no_part(state))
            let_go(state);
    std::erase_if(states_, has_no_part);
}

void VehicleActors::read_settings(ActorState& state) {
    if (state.phase != ActorState::Phase::preparing || variables_ == nullptr)
        return;

    state.settings = state.actor->settings_now(
        evaluator_, [&](Operand operand) { return variables_->value(*state.piece, operand.index); });
    if (state.events > 0)
        state.settings.at = NAN;
}

void VehicleActors::add_states(const std::shared_ptr<const Piece>& piece, RoadElement element) {
    for (const Actor& actor : piece->node().actors) {
        const bool has_state = std::ranges::any_of(
            states_, [&](const ActorState& state) { return state.actor == &actor && state.piece == piece; });
        if (piece->element_of(actor.road) == element && !has_state && takes_part(*piece, actor))
            for (std::size_t member = 0; member < actor.count; ++member)
                read_settings(states_.emplace_back(ActorState{piece, &actor, member, actor.settings}));
    }
}

/// Where the roads branch again and again, only the nearest sites are got ready long before.
void VehicleActors::add_states_ahead(const World& world, const std::optional<Approaches>& approaches) {
    struct SiteAhead {
        const LaidPiece* laid;
        RoadElement element;
        bool is_junction;
    };
    std::multimap<double, SiteAhead> by_distance;
    std::set<RoadElement> seen;
    for (const LaidPiece& laid : *world.pieces)
        for (const Actor& actor : laid.piece->node().actors) {
            const RoadElement element = laid.piece->element_of(actor.road);
            const bool is_drivers = element == drivers_element_;
            if ((is_drivers || (approaches && approaches->reaches(element))) && seen.insert(element).second)
                by_distance.emplace(is_drivers ? 0 : approaches->distance_to(element),
                                    SiteAhead{&laid, element, laid.piece->is_in_junction(actor.road)});
        }
    for (std::size_t count = 0; const auto& [distance, site] : by_distance) {
        const double surely_within = (site.is_junction ? 2 : 1) * (network_.sight().range() + LaneNetwork::margin);
        const auto is_entered = [element = site.element](const ActorState& state) {
            return state.element() == element && state.was_entered;
        };
        if ((++count <= most_sites_ahead || distance < surely_within) && std::ranges::none_of(states_, is_entered))
            add_states(site.laid->piece, site.element);
    }
}

void VehicleActors::survey(const Frame& frame, const StepContext& context) {
    double furthest = 0; // m
    for (const LaidPiece& laid : *frame.world.pieces)
        for (const Actor& actor : laid.piece->node().actors)
            furthest = std::max(furthest, run_up_of(actor, network_.sight().range()) + LaneNetwork::margin);
    if (states_.empty() && furthest == 0)
        return;
    std::optional<Approaches> approaches;
    if (drivers_lane_ != none)
        approaches.emplace(network_, frame.world, drivers_lane_, furthest, context.drivers_way);
    const auto lies_ahead = [&](RoadElement element) { return approaches && approaches->reaches(element); };
    add_states_ahead(frame.world, approaches);

    for (ActorState& state : states_) {
        const RoadElement element = state.element();
        const bool has_left = state.was_entered && element != drivers_element_;
        state.was_entered |= element == drivers_element_;
        if (state.phase == ActorState::Phase::preparing && has_left)
            miss(state);
        if (state.phase == ActorState::Phase::over)
            continue;
        Approach approach = lies_ahead(element) && !has_left ? approaches->to(element) : Approach();
        if (state.phase == ActorState::Phase::acting && !travels_along(state.type())) {
            keep_meeting(network_, std::move(approach), element, state.site);
            if (state.type() == ActorType::stream && state.piece->is_in_junction(state.actor->road))
                find_waiting_place(network_, element, state.site);
            continue;
        }
        state.site = find_site(network_, std::move(approach), *state.piece, *state.actor, state.settings);
        find_way_round(state, frame.world, furthest);
    }
    drop_states_not_ahead(lies_ahead);
    std::ranges::stable_sort(states_, {}, [](const ActorState& state) { return state.site.spot; });
}

/// Where the driver has taken another way to the site, as through a map, its vehicle goes on along its own.
void VehicleActors::find_way_round(ActorState& state, const World& world, double furthest) const {
    EventSite& site = state.site;
    if (!state.holds_gap() || state.vehicle == 0 || state.was_entered || site.way.empty() ||
        network_.lanes()[state.lane].length == 0 || site.way.abreast({state.lane}))
        return;
    const Approaches own(network_, world, state.lane, furthest, {});
    if (!own.reaches(state.element()))
        return;
    EventSite other = find_site(network_, own.to(state.element()), *state.piece, *state.actor, state.settings);
    other.way.move_zero(other.extent.high - site.extent.high);
    site.own_way = std::move(other.way);
}

/// All actors of a site go together, and so come again together where a loop leads back to it.
void VehicleActors::drop_states_not_ahead(const std::function<bool(RoadElement)>& lies_ahead) {
    std::vector<RoadElement> wanted;
    for (const ActorState& state : states_)
        if (state.phase == ActorState::Phase::acting ||
            (state.was_entered ? state.element() == drivers_element_ : lies_ahead(state.element())))
            wanted.push_back(state.element());
    const auto is_unwanted = [&](const ActorState& state) { return std::ranges::count(wanted, state.element()) == 0; };
    for (ActorState& state : states_)
        if (is_unwanted(state) && state.is_called)
            miss(state);
    std::erase_if(states_, is_unwanted);
}

void VehicleActors::miss(ActorState& state) {
    const bool was_meant = state.is_called || state.actor->crosses() || !std::isnan(state.settings.at);
    if (was_meant && state.member == 0)
        events_.emplace_back(
            StageMissed{state.actor->name, state.piece->node().name, state.piece->id, reason_for_missing(state)});
    let_go(state);
    state.is_called = false;
    state.phase = ActorState::Phase::over;
}

} // namespace roadloom::traffic
