#include "traffic_gpu/staging/part.hpp"

#include "traffic_gpu/kernels/right_of_way.hpp"

namespace roadloom::traffic {
namespace {

constexpr double speed_gain = 2.5;       // 1/s
constexpr double gap_gain = 0.6;         // 1/s
constexpr Range preparing_rates{-4, 3};  // m/s^2 with which an actor gets into place
constexpr Range easing_rates{0.8, 2.5};  // m/s^2 with which it takes up the driver's speed
constexpr double settled_before = 25;    // s ahead of its event at which it aims to have its gap
constexpr double most_speeding = 8;      // m/s above the speed that it is to have in the end
constexpr double slowest_driver = 3;     // m/s, below which a time gap means little
constexpr double least_gap = 5;          // m
constexpr double kept_share = 0.6;       // of its speed, which it keeps however slow the driver gets
constexpr double kept_within = 100;      // m beyond its gap
constexpr double pulling_away = 2;       // m/s^2, of one that waits to meet the driver
constexpr double stopping_rate = 4;      // m/s^2, of one that breaks down
constexpr double most_mistimed = 1;      // s by which one that comes to meet the driver may be off
constexpr double reckless_for = 8;       // s before its junction
constexpr double unhurried_change = 3.5; // s

double time_to_spot(const Part& part, const DriverOnWay& driver) {
    return (part.venue.spot - driver.along) / std::max(driver.speed, 1.0);
}

/// m by which the gap is wider than it is to be.
double spare_gap(const Part& part, const DriverOnWay& driver, double rear) {
    return rear - driver.along - std::max(part.settings.gap * driver.speed, least_gap);
}

/// m/s by which to be slower than in the end, so as to lose `spare` m while speeding up at no more than `rate`.
double slower_by(double spare, double rate) {
    return spare < 0 ? std::max(gap_gain * spare, -most_speeding)
                     : std::min(gap_gain * spare, std::sqrt(2 * rate * spare));
}

double speed_for_gap(const Part& part, const DriverOnWay& driver, double rear) {
    const double spare = spare_gap(part, driver, rear);
    const double room = std::max(part.venue.spot - rear - 10 * driver.speed, 1.0);
    const double rate = easing_rates.clamp(squared(driver.speed) / (2 * room));
    // It lets the driver close in no faster than it must, and so keeps moving.
    const double in_time = std::max(spare / std::max(time_to_spot(part, driver) - settled_before, 1.0), 3.0);
    const double widening = part.settings.gap * driver.acceleration;
    return std::max(driver.speed + widening - std::min(slower_by(spare, rate), in_time), part.least_speed);
}

/// s until its front is to be at the zero of its own way.
double due_in(const Part& part, const DriverOnWay& driver) {
    const double meeting = part.phase == Part::Phase::preparing ? time_to_spot(part, driver) : part.meets_in;
    const double passing = build_of(part.kind()).length / part.venue.speed;
    if (part.type() == ActorType::crossing) // its middle meets the driver's front
        return meeting - part.settings.early - passing / 2;
    return meeting + static_cast<double>(part.member) * (part.settings.spacing + passing);
}

bool is_due(const Part& part, const DriverOnWay& driver) {
    return part.is_called || (!std::isnan(part.settings.at) && driver.along >= part.venue.spot);
}

double towards(double wanted, double speed) {
    return preparing_rates.clamp(speed_gain * (wanted - speed));
}

double time_gap(double gap, double speed) {
    return speed > 0 ? gap / speed : HUGE_VAL;
}

void order_change(Conduct& conduct, int side, double seconds) {
    conduct.cue.side = static_cast<std::int8_t>(side);
    conduct.cue.change_tenths = static_cast<std::uint8_t>(std::lround(10 * seconds));
}

Conduct hold_gap(Part& part, const Handover& handover, const FlatLane& lane, Abreast place, const DriverOnWay& driver) {
    const double rear = place.along - handover.vehicle.length;
    const double speed = handover.situation.speed;
    // A driver who drops back for more room would otherwise bring both to a halt.
    const double kept = std::min(std::max(part.least_speed, kept_share * speed), kept_share * lane.speed);
    part.least_speed = spare_gap(part, driver, rear) < kept_within ? kept : 0;
    Conduct conduct{towards(speed_for_gap(part, driver, rear), speed)};

    const double gap = time_gap(rear - driver.along, driver.speed);
    const bool is_ready = is_due(part, driver) && driver.speed > slowest_driver &&
                          std::abs(gap - part.settings.gap) <= part.settings.tolerance;
    const bool is_in_front = place.side_of_chain < 0;
    const bool is_changing = handover.vehicle.is_changing();
    if (part.type() == ActorType::lead) {
        if (!is_in_front)
            order_change(conduct, place.side_of_chain, unhurried_change);
        else if (is_ready && !is_changing)
            conduct.begins_at_gap = gap;
    } else if (is_in_front && is_changing && part.is_cutting_in) {
        conduct.begins_at_gap = gap;
    } else if (is_in_front) {
        part.is_cutting_in = false;
        order_change(conduct, waiting_side(part, lane), unhurried_change);
    } else if (!is_changing) {
        const bool is_next_to_it = part.venue.way.along({lane.beside.at(place.side_of_chain)}).has_value();
        part.is_cutting_in |= is_ready && is_next_to_it;
        if (is_ready || !is_next_to_it)
            order_change(conduct, place.side_of_chain, is_next_to_it ? part.settings.over : unhurried_change);
    }
    return conduct;
}

Conduct break_down(const Part& part, const Handover& handover, Abreast place, const DriverOnWay& driver) {
    const double speed = handover.situation.speed;
    const double wanted = wanted_speed(part, driver, place.along, handover.vehicle.length);
    const double to_go = part.venue.spot + handover.vehicle.length - place.along;
    const double needed = squared(speed) / (2 * std::max(to_go, 0.01));
    Conduct conduct{wanted < 1                     ? -stopping_rate
                    : needed > 0.9 * stopping_rate ? -std::min(needed, 1.5 * stopping_rate)
                                                   : towards(wanted, speed)};
    const double gap = place.along - handover.vehicle.length - driver.along;
    const bool has_arrived = gap <= part.settings.gap * driver.speed || (driver.speed < 1 && gap < 200);
    if (speed < standstill && wanted < 1 && (has_arrived || part.is_called))
        conduct.begins_at_gap = time_gap(gap, driver.speed);
    return conduct;
}

Conduct travel_along(Part& part, const Handover& handover, const FlatLane& lane, const DriverOnWay& driver, double dt) {
    const ActorSettings& settings = part.settings;
    const double speed = handover.situation.speed;
    if (part.phase == Part::Phase::acting) {
        const double braking = part.type() == ActorType::broken_down ? stopping_rate : settings.brake;
        const bool is_done = part.acted_for > settings.lasts - dt / 2;
        return {.acceleration = is_done ? 0 : std::clamp((settings.down_to - speed) / dt, -braking, 0.0),
                .lets_go = is_done && !handover.vehicle.is_changing()};
    }
    const std::optional<Abreast> place = part.venue.way.abreast({handover.vehicle.lane, handover.s});
    if (!place || place->along < driver.along)
        return {.lets_go = true};
    return part.type() == ActorType::broken_down ? break_down(part, handover, *place, driver)
                                                 : hold_gap(part, handover, lane, *place, driver);
}

Conduct come_to_meet(Part& part, const Handover& handover, const DriverOnWay& driver) {
    const Venue& venue = part.venue;
    const double speed = handover.situation.speed;
    const bool crosses = part.type() == ActorType::crossing;
    const bool acts = part.phase == Part::Phase::acting;
    const std::optional<double> along = venue.own_way.along({handover.vehicle.lane, handover.s});
    if (!along || *along - handover.vehicle.length > venue.junction.high + (crosses ? 0 : 50))
        return {.lets_go = true};

    // From its event on it no longer answers to the driver, who may so avoid it.
    const double wanted =
        acts && part.member == 0 ? part.kept_speed : wanted_speed(part, driver, *along, handover.vehicle.length);
    Conduct conduct{towards(std::min(wanted, 1.25 * handover.situation.desired), speed)};
    if (crosses && *along > venue.junction.low - reckless_for * speed - 20)
        conduct.role = acts ? Role::intruder : Role::unheeded;
    if (acts || part.member > 0)
        return conduct;
    const double to_spot = time_to_spot(part, driver);
    const double mistimed = (*along - ideal_place(part, driver)) / venue.speed;
    const bool is_timed = std::abs(mistimed) < most_mistimed && speed > venue.speed / 2;
    if (part.is_called || (to_spot > 0 && to_spot <= part.settings.gap && driver.speed > 1 && is_timed))
        conduct.begins_at_gap = crosses ? time_gap(venue.spot - driver.along, driver.speed)
                                        : time_gap(venue.spot - driver.along - *along, driver.speed + speed);
    return conduct;
}

} // namespace

int waiting_side(const Part& part, const FlatLane& lane) {
    const int wished = part.actor->side == part.piece->network->drive_on ? outward : inward;
    return lane.beside.at(wished) != none ? wished : 1 - wished;
}

double ideal_place(const Part& part, const DriverOnWay& driver) {
    const double length = build_of(part.kind()).length;
    if (!travels_along(part.type()))
        return -due_in(part, driver) * part.venue.speed;
    if (part.type() == ActorType::broken_down)
        return part.venue.spot + length;
    return std::max(part.venue.piece.low + length + 5, length - spare_gap(part, driver, 0));
}

double wanted_speed(const Part& part, const DriverOnWay& driver, double along, double length) {
    if (!travels_along(part.type()))
        return std::max(part.venue.speed - slower_by(along - ideal_place(part, driver), pulling_away), 0.0);
    if (part.type() != ActorType::broken_down)
        return speed_for_gap(part, driver, along - length);
    const double to_go = std::max(part.venue.spot + length - along, 0.0);
    return std::min(driver.speed + getaway_speed, std::sqrt(2 * stopping_rate * to_go));
}

Conduct play(Part& part, const Handover& vehicle, const FlatLane& lane, const DriverOnWay& driver, double dt) {
    const auto conduct_now = [&] {
        return travels_along(part.type()) ? travel_along(part, vehicle, lane, driver, dt)
                                          : come_to_meet(part, vehicle, driver);
    };
    Conduct conduct = conduct_now();
    if (const std::optional<double> gap = conduct.begins_at_gap) {
        part.meets_in = time_to_spot(part, driver);
        part.kept_speed = part.is_called ? part.venue.speed : vehicle.situation.speed;
        part.phase = Part::Phase::acting;
        conduct = conduct_now();
        conduct.begins_at_gap = gap;
    }
    const LaneChain& route = travels_along(part.type()) ? part.venue.way : part.venue.own_way;
    conduct.cue.way = route.way_at_fork(vehicle.vehicle.lane).value_or(conduct.cue.way);
    return conduct;
}

} // namespace roadloom::traffic
