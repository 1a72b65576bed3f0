#include "traffic_gpu/vehicles/driver_lanes.hpp"

#include "traffic_gpu/vehicles/kernels/routes.hpp"
#include "traffic_gpu/vehicles/lanes/overlaps.hpp"

namespace roadloom::traffic {
namespace {

constexpr double nearby_stride = 20;      // m between searches for the lanes that are near
constexpr double widest_offset = 3;       // m from a lane's middle
constexpr double widest_turn = 1.2;       // rad
constexpr double way_length = 400;        // m
constexpr double least_clear_ahead = 20;  // m that are searched before a change, however short the lanes are
constexpr double human_merging_room = 40; // m before its lane's end, beyond 2 s, from which a human is let in
constexpr std::uint32_t way_steps = 16;

} // namespace

DriverLanes::Spot DriverLanes::spot_on(Index index, double guess) const {
    PlanPoint foot;
    for (int round = 0; round < 3; ++round) {
        foot = plan_point(lane(index), network_.arrays().knots, guess);
        const double along = dot(foot.tangent, front_.plan() - foot.place.plan());
        guess += along;
        if (std::abs(along) < 0.05)
            break;
    }
    return {index, guess, cross(foot.tangent, front_.plan() - foot.place.plan()),
            wrap_angle(heading_ - heading_of(foot.tangent)), front_.z - foot.place.z};
}

/// Whether the driver is plainly still in that lane. In a junction a human may be taking another.
bool DriverLanes::holds(const Spot& spot, bool is_human) const {
    if (spot.lane == none || spot.s < -1 || spot.s > lane(spot.lane).length + 1 || std::abs(spot.turn) > widest_turn)
        return false;
    if (lane(spot.lane).zones > 0 || (has_claimed_ && spot.lane == way_from_))
        return !is_human && std::abs(spot.offset) < widest_offset;
    return std::abs(spot.offset) < lane(spot.lane).width / 2 + 0.1;
}

DriverLanes::Spot DriverLanes::search(const Spot& present, bool is_human) {
    if (!nearby_from_ || distance(*nearby_from_, front_.plan()) > nearby_stride) {
        nearby_from_ = front_.plan();
        nearby_ = network_.lanes_near({front_.plan(), 2 * nearby_stride});
    }
    Spot best;
    double least = HUGE_VAL;
    for (const Index index : nearby_) {
        const FlatLane& each = lane(index);
        if (!network_.is_in_service(index) || (each.is_turning_place && !is_human))
            continue;
        const auto knot_gap = [&](int piece) {
            const Knot& knot = network_.arrays().knots[each.first_knot + static_cast<Index>(piece)];
            return distance({each.origin[0] + knot.place[0], each.origin[1] + knot.place[1]}, front_.plan());
        };
        int nearest = 0;
        for (int piece = 1; piece <= each.pieces; ++piece)
            nearest = knot_gap(piece) < knot_gap(nearest) ? piece : nearest;
        if (knot_gap(nearest) > each.length / static_cast<float>(each.pieces) + widest_offset)
            continue;
        const Spot spot = spot_on(index, 1.0 * each.length * nearest / each.pieces);
        const double cost = spot.misfit() - (index == present.lane ? 0.2 : 0) - (way_.holds(index) ? 1 : 0) +
                            (each.is_turning_place ? 1 : 0);
        if (cost < least && Range{0, each.length}.widened(0.3).contains(spot.s) &&
            std::abs(spot.offset) < widest_offset && std::abs(spot.turn) < widest_turn && std::abs(spot.rise) < 2.5) {
            least = cost;
            best = spot;
        }
    }
    return best;
}

void DriverLanes::track(double travel, bool is_human) {
    just_entered_ = {};
    if (own_.lane != none)
        own_ = spot_on(own_.lane, own_.s + travel);
    // A change of lane that is not quite done at a junction counts as done, since the reservation is for the new lane.
    if (has_claimed_ && own_.lane != none && own_.s > lane(own_.lane).length - 1 &&
        std::ranges::all_of(lane(own_.lane).next, [&](Index next) {
            return lane(next).beside == std::array{none, none};
        }))
        own_ = spot_on(way_from_, own_.s);
    for (std::uint32_t hops = 0; own_.lane != none && own_.s > lane(own_.lane).length && hops < most_hops; ++hops) {
        const Links& next = lane(own_.lane).next;
        if (next.count == 0)
            break;
        const auto merit = [&](Index index) {
            return std::tuple(way_.holds(index), !lane(index).is_turning_place, lane(index).appeal);
        };
        const Index chosen =
            *std::max_element(next.begin(), next.end(), [&](Index a, Index b) { return merit(a) < merit(b); });
        just_entered_.add(chosen);
        own_ = spot_on(chosen, own_.s - lane(own_.lane).length);
    }
    if (!holds(own_, is_human))
        own_ = search(own_, is_human);
}

/// At each fork, the lane that keeps nearest to the automatic driver's line.
void DriverLanes::find_way(const Spot& from, const DriverIntent& intent) {
    way_ = just_entered_; // the device has yet to follow the driver into these
    way_from_ = from.lane;
    double ahead = car::length / 2 - from.s;
    for (Index at = from.lane; way_.count < way_.items.size() && lane(at).next.count > 0;) {
        ahead += lane(at).length;
        if (ahead > way_length || !intent.line(ahead))
            return;
        const auto straying = [&](Index index) {
            if (lane(index).is_turning_place)
                return HUGE_VAL;
            // Lanes may part only some way beyond the fork.
            double along = lane(index).length;
            for (; along < 10 && lane(index).next.count == 1; along += lane(index).length)
                index = lane(index).next.items[0];
            while (!intent.line(ahead + along) && along > 20 && along <= lane(index).length)
                along -= 10;
            const Vec2 end =
                plan_point(lane(index), network_.arrays().knots, std::min<double>(along, lane(index).length))
                    .place.plan();
            double least = far_away;
            for (int metre = -12; metre <= 12; ++metre)
                if (const auto point = intent.line(ahead + along + metre))
                    least = std::min(least, distance(*point, end));
            return least;
        };
        const Links& next = lane(at).next;
        at = *std::min_element(next.begin(), next.end(), [&](Index a, Index b) { return straying(a) < straying(b); });
        if (next.count > 1)
            way_.add(at);
    }
}

/// Whether the car could move into a lane without making anybody brake hard.
bool DriverLanes::is_clear(const Spot& spot, double speed, std::span<const Handover> near) const {
    const auto is_clear_in = [&](Index index, double start) {
        return std::ranges::all_of(near, [&](const Handover& other) {
            if (other.vehicle.is_driver() || (other.vehicle.lane != index && other.vehicle.shadow != index))
                return true;
            const double lead = start + other.s - spot.s;
            const double its_speed = other.situation.speed;
            const double gap = lead > 0 ? lead - other.vehicle.length : -lead - car::length;
            const double closing = std::max(0.0, lead > 0 ? speed - its_speed : its_speed - speed);
            return gap > 1.5 + 0.4 * (lead > 0 ? speed : its_speed) + squared(closing) / (2 * 2.5);
        });
    };
    double start = 0;
    for (Index at = spot.lane; start - spot.s > -150; start -= lane(at).length) {
        if (!is_clear_in(at, start))
            return false;
        if (lane(at).previous.count == 0)
            break;
        at = lane(at).previous.items[0];
    }
    start = 0;
    for (Index at = spot.lane;; at = lane(at).next.items[0]) {
        start += lane(at).length;
        if (!std::ranges::all_of(lane(at).next, [&](Index next) { return is_clear_in(next, start); }))
            return false;
        if (lane(at).next.count != 1 || start - spot.s + lane(lane(at).next.items[0]).length > least_clear_ahead)
            return true;
    }
}

/// m for which the driver's lane has a neighbour. A change that begins later is on another road.
double DriverLanes::run_side_by_side() const {
    double run = -own_.s;
    for (Index at = own_.lane; lane(at).beside != std::array{none, none} && run < way_length;
         at = lane(at).next.items[0]) {
        run += lane(at).length;
        if (lane(at).next.count == 0)
            break;
    }
    return run;
}

/// The side on which the others are to let the driver in, or -1. `wanted` is a lane that the automatic driver waits
/// for.
int DriverLanes::merge_side(const DriverIntent* intent, Index wanted, double speed) const {
    const FlatLane& own = lane(own_.lane);
    if (intent != nullptr) {
        const bool is_due =
            wanted != none && (own.ends_soon() || own.pockets != 0) && intent->change_in < 5 + 2 * speed;
        return !is_due ? -1 : own.beside[inward] == wanted ? inward : outward;
    }
    double left = own.length - own_.s;
    for (Index at = own_.lane; lane(at).ends_towards >= 0 && left < human_merging_room + 2 * speed;
         left += lane(at).length) {
        if (lane(at).changes_needed != 0)
            return own.ends_towards;
        if (lane(at).next.count == 0)
            break;
        at = lane(at).next.items[0];
    }
    return -1;
}

void DriverLanes::wait_for_turners(std::span<const Handover> near) {
    for (const Handover& other : near)
        if (const FlatLane& its = lane(other.vehicle.lane); its.is_turning_place && own_.lane != none) {
            const PlanPoint entry = plan_point(its, network_.arrays().knots, 0);
            const double ahead = dot(entry.tangent, entry.place.plan() - front_.plan());
            const double beside = cross(entry.tangent, entry.place.plan() - front_.plan());
            if (ahead > -1 && std::abs(beside) < 10 && dot(entry.tangent, direction(heading_)) > 0.7)
                hold_ = std::min(hold_, ahead - std::max(1.0, 1.0 * standing_gap + other.vehicle.length - other.s));
        }
}

void DriverLanes::follow(const DriverState& driver, const DriverIntent* intent, std::span<const Handover> near,
                         StepInput& orders) {
    heading_ = driver.heading;
    front_ = driver.position + at_height(car::length / 2 * direction(heading_), 0);
    track(driver.speed * orders.context.dt, intent == nullptr);
    hold_ = far_away;
    own_slot_ = 0;
    orders.driver = {};
    if (own_.lane == none)
        return;

    const double speed = std::max(0.0, driver.speed * std::cos(own_.turn));
    const double rear = -car::length * std::sin(own_.turn); // m to the left of the front
    const bool means_to_change = intent != nullptr && std::abs(intent->sideways) > 1 &&
                                 intent->change_in < 15 + 4 * speed + squared(speed) / 4 &&
                                 intent->change_in < run_side_by_side();
    FixedList<Spot, driver_slots> taken;
    FixedList<Spot, driver_slots> wanted;
    taken.add(own_);
    for (const int side : {inward, outward})
        for (Index other = lane(own_.lane).beside.at(side); other != none; other = lane(other).beside.at(side)) {
            const double room = (lane(other).width + car::width) / 2 - 0.2;
            if (!means_to_change && std::max(std::abs(own_.offset), std::abs(own_.offset + rear)) < 0.3)
                break;
            const Spot spot = spot_on(other, own_.s * lane(other).length / lane(own_.lane).length);
            if (means_to_change && spot.offset * intent->sideways < 0 &&
                std::abs(spot.offset) < std::abs(intent->sideways) + 1.2)
                wanted.add(spot);
            else if (std::min(std::abs(spot.offset), std::abs(spot.offset + rear)) < room)
                taken.add(spot);
        }
    has_claimed_ = wanted.count > 0 &&
                   (has_claimed_ || intent->change_in < -3 ||
                    std::ranges::all_of(wanted, [&](const Spot& spot) { return is_clear(spot, speed, near); }));
    if (has_claimed_) {
        for (const Spot& spot : wanted)
            taken.add(spot);
        own_slot_ = taken.count - 1;
        std::swap(taken.items[0], taken.items.at(own_slot_));
    } else if (wanted.count > 0) {
        hold_ = std::max(0.0, intent->change_in);
    }

    for (Index slot = 0; slot < taken.count; ++slot)
        orders.driver.at(slot) = {taken.items.at(slot).lane, static_cast<float>(taken.items.at(slot).s),
                                  static_cast<float>(speed),
                                  slot > 0            ? Role::bystander
                                  : intent != nullptr ? Role::automatic
                                                      : Role::human};
    orders.driver.at(own_slot_).merge_side = static_cast<std::int8_t>(
        merge_side(intent, wanted.count > 0 && !has_claimed_ ? wanted.items[0].lane : none, speed));
    if (intent == nullptr) {
        way_ = {};
    } else {
        if (taken.items[0].lane != way_from_ || orders.context.step % way_steps == 0)
            find_way(taken.items[0], *intent);
        wait_for_turners(near);
    }
    orders.context.drivers_way = way_;
}

} // namespace roadloom::traffic
