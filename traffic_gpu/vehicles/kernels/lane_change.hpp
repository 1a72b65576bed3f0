// Whether to change lanes: MOBIL (Kesting, Treiber and Helbing, 2007), with McGregor's urge to pass.
#pragma once

#include "traffic_gpu/vehicles/kernels/look_ahead.hpp"
#include "traffic_gpu/vehicles/kernels/poses.hpp"

namespace roadloom::traffic {

/// What a vehicle follows until it next decides, as in the TrafficState.
struct FollowTarget {
    float desired = 0;
    Index leader = none;
    float gap = 0;
    float stop = 0;
    float room = 0;
};

/// A vehicle's state after deciding, until Commit applies it.
struct Decision {
    Vehicle vehicle;
    float s = 0;
    FollowTarget follow_target{};
    bool leaves = false;
};

class LaneChange {
public:
    ON_DEVICE LaneChange(const TrafficState& traffic, Index slot, int side)
        : traffic_(traffic), slot_(slot), side_(side), speed_(traffic.speed[slot]) {}

    /// Begins the change, if it is wanted and safe. `view_ahead` is then the view from the new lane.
    ON_DEVICE void consider(Decision& decision, ViewAhead& view_ahead, bool may_choose) const {
        const Vehicle& me = decision.vehicle;
        const FlatLane& own = traffic_.lanes[me.lane];
        const Index target = own.beside[side_];
        if (target == none || me.is_changing() || me.reservations[1].last >= me.hop)
            return;
        const bool is_ending = view_ahead.changes_needed * (side_ == outward ? 1 : -1) > 0;
        const bool turns_off = own.pockets != 0 && !own.is_solid[side_] && wants_pocket(traffic_, me, own, side_) &&
                               view_ahead.plain_for > 2 * me.length + 3;
        const bool must = is_ending || turns_off || (own.guidance.leave_to == side_ && view_ahead.changes_needed == 0);
        const bool makes_room = own.guidance.is_reserved;
        if (!must && (!(may_choose || makes_room) || !is_candidate(me, own, traffic_.lanes[target], view_ahead)))
            return;
        float length = bounded(change_time * speed_, room_to_change(me) - me.length - 2, longest_change);
        if (must)
            length = lesser(length, longest_before(me, view_ahead.lane_ends));
        if (turns_off)
            length = lesser(length, longest_before(me, view_ahead.plain_for));
        const float lead = must ? 0 : signal_time * speed_; // m in which only the indicator shows it
        const float needed = lead + length + me.length;
        if (length < least_change_time * speed_ ||
            (!must && (view_ahead.plain_for < needed + (view_ahead.merging ? 0.0F : +junction_margin) ||
                       !gets_by(view_ahead, needed))))
            return;

        if (!came_side_by_side(decision))
            return;

        Decision moved = beside(decision, target);
        const Index ahead = next_ahead(moved);
        ViewAhead there = LookAhead(traffic_, slot_, moved.vehicle, moved.s).from(ahead, false);
        const float tolerated = must ? +forced_braking : +safe_braking;
        if (there.now.gap < least_gap || there.acceleration() < -tolerated ||
            there.plain_for < (must ? 0 : needed + junction_margin))
            return;
        if (there.is_cut_short && there.lane_ends < lead + length + me.length + 1)
            return;
        const float imposed = imposed_on_follower(moved, ahead);
        if (imposed > tolerated || (!must && !((makes_room || has_incentive(me, view_ahead, there, imposed)) &&
                                               runs_beside(moved, needed + 10))))
            return;
        begin(moved, there, lead, length, decision, view_ahead);
    }

    /// The same for an actor, which changes on command. It keeps no safe gap to the driver.
    /// From a lane that is cut short it merges as any other.
    ON_DEVICE void obey(Decision& decision, ViewAhead& view_ahead) const {
        const Vehicle& me = decision.vehicle;
        const Index target = traffic_.lanes[me.lane].beside[side_];
        if (view_ahead.is_cut_short && view_ahead.changes_needed != 0)
            return consider(decision, view_ahead, false);
        if (me.manoeuvre.side != side_ || target == none || me.is_changing() || traffic_.lanes[target].ends_soon() ||
            !came_side_by_side(decision))
            return;
        const float length = greater(0.1F * static_cast<float>(me.manoeuvre.change_tenths) * speed_, 2 * me.length + 3);
        Decision moved = beside(decision, target);
        const Index ahead = next_ahead(moved);
        ViewAhead there = LookAhead(traffic_, slot_, moved.vehicle, moved.s).from(ahead, false);
        if (there.now.gap > standing_gap && there.interaction_term < firm_braking &&
            lesser(view_ahead.plain_for, there.plain_for) > length + me.length &&
            imposed_on_follower(moved, ahead) < firm_braking)
            begin(moved, there, 0, length, decision, view_ahead);
    }

private:
    static constexpr float change_time = 3.5F;              // s; less swerves, and more needs longer free stretches
    static constexpr float least_change_time = 1.8F;        // s; more makes vehicles miss the end of their lane
    static constexpr float longest_change = 120;            // m; less hurries a change at motorway speed
    static constexpr float signal_time = 0.8F;              // s of indicating first; less surprises the driver
    static constexpr float junction_margin = 30;            // m clear of lines and zones; less weaves into junctions
    static constexpr float safe_braking = 1.5F;             // m/s^2 imposed by a free change; more sets off jams
    static constexpr float forced_braking = 3.5F;           // m/s^2, by a needed one; less strands vehicles on ramps
    static constexpr float least_gap = 0.7F * standing_gap; // m; from standing_gap on, none enters a queue
    static constexpr float follower_time_gap = 0.4F;        // s left to the new follower; less cuts it off
    static constexpr float waiting_speed = 0.1F;            // m/s below which a follower stands
    static constexpr float follower_reach = 250;            // m searched for that follower; less misses fast ones
    static constexpr float politeness = 0.3F;               // MOBIL's weight of the follower's loss; 0 cuts in
    static constexpr float change_threshold = 0.5F;         // m/s^2 of gain, less willingness; lower makes them weave
    static constexpr float keep_outward_bias = 0.8F; // m/s^2 at full discipline; less leaves the outer lane empty
    static constexpr float undertaking_speed = 17;   // m/s; below it vehicles pass on the wrong side
    static constexpr float urge_gap = 30;            // m within which a willing driver wants to pass; more weaves

    /// m that a change may take if its rear is to be over within `room` m.
    ON_DEVICE static float longest_before(const Vehicle& me, float room) {
        return greater(room - me.length - 2, 2 * me.length + 3);
    }

    /// The first entry ahead of the vehicle in its new lane.
    ON_DEVICE Index next_ahead(const Decision& moved) const {
        Index ahead = traffic_.rearmost[moved.vehicle.lane];
        while (ahead != none && traffic_.front_of(ahead) < moved.s)
            ahead = traffic_.ahead[ahead];
        return ahead;
    }

    /// It moves over in `length` m, after `lead` m.
    ON_DEVICE void begin(Decision& moved, ViewAhead& there, float lead, float length, Decision& decision,
                         ViewAhead& view_ahead) const {
        moved.vehicle.shadow = decision.vehicle.lane;
        moved.vehicle.shadow_side = static_cast<std::int8_t>(1 - side_);
        moved.vehicle.change_length = length;
        moved.vehicle.change_end = moved.s + lead + length;
        there.now.room = lesser(there.now.room, room_behind(view_ahead.now.gap, view_ahead.now.leader_speed));
        decision = moved;
        view_ahead = there;
    }

    ON_DEVICE static bool is_held_up(const ViewAhead& view_ahead) {
        return view_ahead.now.leader_speed < view_ahead.now.desired - 1 && view_ahead.interaction_term > 0.05F;
    }

    ON_DEVICE bool is_candidate(const Vehicle& me, const FlatLane& own, const FlatLane& target,
                                const ViewAhead& here) const {
        const bool has_cause = own.guidance.is_reserved || side_ == outward || here.merging || is_held_up(here) ||
                               target.branch != own.branch;
        return has_cause && !target.guidance.is_reserved && target.reachability >= own.reachability &&
               target.changes_needed == 0 && !target.ends_soon() &&
               (me.kind != VehicleKind::truck || target.takes_trucks);
    }

    /// Whether its present leader leaves it the room to get over.
    ON_DEVICE static bool gets_by(const ViewAhead& view_ahead, float needed) {
        return view_ahead.now.gap + 4 * view_ahead.now.leader_speed > 0.8F * needed;
    }

    /// Whether the other lane lies beside all of its body.
    ON_DEVICE bool came_side_by_side(const Decision& decision) const {
        Index lane = decision.vehicle.lane;
        for (float behind = decision.vehicle.length + 1 - decision.s; behind > 0;
             behind -= traffic_.lanes[lane].length) {
            const Index before = lane_before(traffic_, decision.vehicle, lane);
            const Index other = lane_before(traffic_, decision.vehicle, traffic_.lanes[lane].beside[side_]);
            if (before == none || other == none || traffic_.lanes[before].beside[side_] != other)
                return false;
            lane = before;
        }
        return true;
    }

    /// The same pose in the target lane's coordinates. In a bend it is exact only at the middle of the body.
    ON_DEVICE Decision beside(const Decision& decision, Index target) const {
        const FlatLane& own = traffic_.lanes[decision.vehicle.lane];
        Decision moved = decision;
        moved.s *= traffic_.lanes[target].length / own.length;
        moved.vehicle.lane = target;
        moved.vehicle.forget_choices();
        const LanePoint<float> from = body_pose(traffic_, decision.vehicle, decision.s, own.origin);
        moved.vehicle.change_end = far_away;
        for (int round = 0; round < 3; ++round) {
            const LanePoint<float> to = body_pose(traffic_, moved.vehicle, moved.s, own.origin);
            const float x = from.place[0] - to.place[0];
            const float y = from.place[1] - to.place[1];
            moved.s += x * to.tangent[0] + y * to.tangent[1];
            moved.vehicle.shift += y * to.tangent[0] - x * to.tangent[1];
        }
        moved.vehicle.change_end = moved.s;
        return moved;
    }

    /// m/s^2 that the new follower would have to brake by.
    ON_DEVICE float imposed_on_follower(const Decision& moved, Index ahead) const {
        const Index entry = ahead == none ? traffic_.foremost[moved.vehicle.lane] : traffic_.behind[ahead];
        float most = 0;
        const auto weigh = [&](const Occupant& other) {
            FollowingState<float> its = traffic_.situation(other.slot);
            its.gap = moved.s - moved.vehicle.length - other.front;
            its.leader_speed = speed_;
            if (moved.vehicle.is_actor() && traffic_.vehicles[other.slot].is_driver() && its.gap > 1)
                return false;
            // One that has pulled out from behind this vehicle waits for it, so both would stand for good.
            if (const Vehicle& follower = traffic_.vehicles[other.slot]; its.speed < waiting_speed && its.gap > 0 &&
                                                                         follower.shadow != none &&
                                                                         follower.shadow_side == 1 - side_)
                return false;
            const bool is_too_near = its.gap < least_gap + follower_time_gap * its.speed;
            const float braking =
                interaction_term(its, traffic_.context.following) - greater(free_road_term(its), 0.0F);
            most = greater(most, is_too_near ? +far_away : braking);
            return false;
        };
        if (entry != none)
            weigh(other_at(traffic_, entry, 0, 0));
        else
            each_before(traffic_, moved.vehicle.lane, follower_reach, weigh);
        return most;
    }

    ON_DEVICE bool has_incentive(const Vehicle& me, const ViewAhead& here, const ViewAhead& there,
                                 float imposed) const {
        const Personality& traits = traffic_.personalities[slot_];
        const FlatLane& own = traffic_.lanes[me.lane];
        if (there.changes_needed != 0 || there.merging)
            return false;
        if (const std::uint8_t branch = traffic_.lanes[own.beside[side_]].branch; branch != own.branch)
            return takes_branch(traffic_, me, branch);

        float gain = lesser(here.interaction_term, 3.0F) - there.interaction_term - politeness * imposed;
        const float threshold = change_threshold - 0.4F * traits.willingness;
        if (side_ == outward) {
            // At speed, nobody moves over in order to pass on the wrong side.
            gain = speed_ > undertaking_speed ? lesser(gain, 0.0F) : gain;
            return gain + traits.discipline * (keep_outward_bias + relief_behind()) > threshold;
        }
        if (here.merging && me.kind != VehicleKind::truck)
            return traits.willingness > 0 && gain + 1 > threshold;
        // The nearer a slower leader is, the likelier is a random urge to pass it.
        const bool has_urge = traffic_.draw(me, overtaking_draw) * here.now.gap < urge_gap * traits.willingness;
        return traits.willingness > 0 && gain > (has_urge ? 0.05F : threshold + 0.5F * traits.discipline);
    }

    /// m/s^2, up to 1, by which this vehicle holds up the one behind.
    ON_DEVICE float relief_behind() const {
        const Index entry = traffic_.behind[2 * std::size_t{slot_}];
        if (entry == none || traffic_.desired[entry / 2] < traffic_.desired[slot_] + 1)
            return 0;
        return lesser(interaction_term(traffic_.situation(entry / 2), traffic_.context.following), 1.0F);
    }

    /// Whether the two lanes stay side by side, with no solid line between them, for so many m.
    ON_DEVICE bool runs_beside(const Decision& moved, float needed) const {
        Cursor at = cursor_of(moved.vehicle);
        do {
            const FlatLane& lane = traffic_.lanes[at.lane];
            if (lane.beside[1 - side_] == none || lane.is_solid[1 - side_])
                return false;
            if (at.start + lane.length > moved.s + needed)
                return true;
        } while (walk_on(traffic_, moved.vehicle, at));
        return false;
    }

    const TrafficState& traffic_;
    Index slot_;
    int side_;
    float speed_;
};

} // namespace roadloom::traffic
