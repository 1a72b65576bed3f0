#include "traffic_gpu/vehicles/lanes/reachability.hpp"

#include <optional>

namespace roadloom::traffic {
namespace {

constexpr float run_for_a_change = 45;    // m side by side for each lane to cross; less strands vehicles
constexpr Effort peeling_effort = 12;     // for a look at one lane
constexpr double notice_time = 12;        // s before a lane is cut short in which nobody changes into it
constexpr Range notice_lengths{150, 400}; // m

/// Finds the lanes from which a vehicle can go on for ever, or reach a goal, by peeling off those from which it cannot.
class ReachabilitySolver {
public:
    explicit ReachabilitySolver(std::span<const FlatLane> lanes) : lanes_(lanes), states_(lanes.size()) {}

    template <typename IsOpen, typename IsGoal>
    Job peel(IsOpen is_open, IsGoal is_goal) {
        for (Index lane = 0; lane < lanes_.size(); ++lane) {
            states_[lane] = !is_open(lane) ? State::bad : is_goal(lanes_[lane]) ? State::goal : State::good;
            co_yield peeling_effort;
        }
        for (Index lane = 0; lane < lanes_.size(); ++lane) {
            check(lane);
            co_yield peeling_effort;
        }
        for (std::size_t done = 0; done < peeled_.size(); ++done) {
            for (const Index before : lanes_[peeled_[done]].previous) {
                check(before);
                for (const int side : {inward, outward})
                    for (Index at = lanes_[before].beside.at(side); at != none; at = lanes_[at].beside.at(side))
                        check(at);
            }
            co_yield 2 * peeling_effort;
        }
    }

    bool is_good(Index lane) const { return states_[lane] != State::bad; }
    /// In the order of peeling, so each comes after all that it leads to.
    const std::vector<Index>& peeled() const { return peeled_; }

    /// As FlatLane::changes_needed. Nothing where no lane beside it leads on either.
    std::optional<int> changes_needed(Index lane) const {
        if (leads_on(lane))
            return 0;
        for (const int side : {inward, outward}) {
            int changes = 1;
            for (Index at = lanes_[lane].beside.at(side); at != none; at = lanes_[at].beside.at(side), ++changes)
                if (leads_on(at) && is_good(at) && runs_beside(lane, side, changes))
                    return side == outward ? changes : -changes;
        }
        return std::nullopt;
    }

private:
    enum class State : std::uint8_t { bad, good, goal };

    bool leads_on(Index lane) const {
        return states_[lane] == State::goal ||
               std::ranges::any_of(lanes_[lane].next, [&](Index next) { return is_good(next); });
    }

    bool runs_beside(Index lane, int side, int changes) const {
        for (float run = 0;; lane = lanes_[lane].previous.items[0]) {
            Index other = lane;
            for (int step = 0; step <= changes; ++step, other = lanes_[other].beside.at(side))
                if (other == none || lanes_[other].has_line())
                    return false;
            run += lanes_[lane].length;
            if (run >= run_for_a_change * static_cast<float>(changes))
                return true;
            if (lanes_[lane].previous.count == 0)
                return false;
        }
    }

    void check(Index lane) {
        if (states_[lane] != State::good || changes_needed(lane))
            return;
        states_[lane] = State::bad;
        peeled_.push_back(lane);
    }

    std::span<const FlatLane> lanes_;
    std::vector<State> states_;
    std::vector<Index> peeled_;
};

/// Whether a lane is cut short, and none beside it goes on either.
bool ends_at_roadblock(std::span<const FlatLane> lanes, const FlatLane& lane) {
    for (const int side : {inward, outward})
        for (Index at = lane.beside.at(side); lane.is_cut_short && at != none; at = lanes[at].beside.at(side))
            if (lanes[at].next.count > 0 || lanes[at].is_sink)
                return false;
    return lane.is_cut_short;
}

/// Marks the lanes before one that is cut short, and those that their vehicles merge into.
Effort give_notice(std::span<const FlatLane> lanes, Index last, std::vector<LaneReach>& futures) {
    const double notice = notice_lengths.clamp(notice_time * lanes[last].speed);
    int side = -1;
    Effort effort = 0;
    double run = 0;
    for (Index at = last; run < notice; at = lanes[at].previous.items[0]) {
        if (const int changes = +futures[at].changes_needed; changes != 0)
            side = changes > 0 ? outward : inward;
        else if (lanes[at].next.count > 1 && side < 0)
            break;
        if (side >= 0 && lanes[at].beside.at(side) != none) {
            futures[at].ends_towards = static_cast<std::int8_t>(side);
            std::int8_t& ending = futures[lanes[at].beside.at(side)].ending_beside;
            ending = static_cast<std::int8_t>(ending < 0 || ending == 1 - side ? 1 - side : both_sides);
        }
        run += lanes[at].length;
        effort += peeling_effort;
        if (lanes[at].previous.count != 1 || (side >= 0 && lanes[at].zones > 0))
            break;
    }
    return effort;
}

} // namespace

Job find_reachability(const LaneTable& table, std::vector<LaneReach>& futures) {
    const std::span<const FlatLane> lanes = table.lanes();
    const auto is_sink = [](const FlatLane& lane) { return lane.is_sink; };
    const auto is_way_out = [](const FlatLane& lane) { return lane.is_sink || lane.is_turning_place; };
    const auto is_there = [&](Index lane) { return table.is_in_service(lane) && lanes[lane].length > 0; };
    const auto is_through = [&](Index lane) { return is_there(lane) && !lanes[lane].is_turning_place; };
    ReachabilitySolver onward(lanes);
    co_yield onward.peel(is_through, is_sink);
    ReachabilitySolver at_all(lanes);
    co_yield at_all.peel(is_there, is_way_out);
    const auto is_roadblock = [&](const FlatLane& lane) { return ends_at_roadblock(lanes, lane); };
    std::vector<Index> cut_short;
    for (Index lane = 0; lane < lanes.size(); ++lane)
        if (lanes[lane].is_cut_short && is_there(lane))
            cut_short.push_back(lane);
    std::optional<ReachabilitySolver> queuing;
    if (std::ranges::any_of(cut_short, [&](Index lane) { return is_roadblock(lanes[lane]); }))
        co_yield queuing.emplace(lanes).peel(is_through, is_roadblock);

    futures.assign(lanes.size(), {});
    for (Index lane = 0; lane < lanes.size(); ++lane) {
        co_yield peeling_effort;
        const bool is_blocked = queuing && queuing->is_good(lane) && !onward.is_good(lane);
        if (!at_all.is_good(lane) && !is_blocked)
            continue;
        LaneReach& reach = futures[lane];
        reach.reachability = lanes[lane].is_turning_place ? Reachability::turning_place
                             : onward.is_good(lane)       ? Reachability::way_on
                             : is_blocked                 ? Reachability::blocked
                                                          : Reachability::turning_later;
        const int changes = (onward.is_good(lane) ? onward
                             : is_blocked         ? *queuing
                                                  : at_all)
                                .changes_needed(lane)
                                .value_or(0);
        ROADLOOM_ASSERT(changes == 0 || lanes[lane].beside.at(changes > 0 ? outward : inward) != none);
        reach.changes_needed = static_cast<std::int8_t>(changes);
        if (changes != 0)
            futures[lanes[lane].beside.at(changes > 0 ? outward : inward)].ending_beside =
                static_cast<std::int8_t>(changes > 0 ? inward : outward);
    }
    for (const Index lane : cut_short)
        co_yield give_notice(lanes, lane, futures);
    for (const Index lane : onward.peeled()) {
        for (const Index next : lanes[lane].next)
            futures[lane].to_dead_end =
                std::max(futures[lane].to_dead_end, futures[next].to_dead_end + lanes[next].length);
        co_yield peeling_effort;
    }

    const auto takes_trucks = [&](Index lane) {
        return table.fits_trucks(lane) && futures[lane].reachability == Reachability::way_on;
    };
    ReachabilitySolver for_trucks(lanes);
    co_yield for_trucks.peel(takes_trucks, is_sink);
    for (Index lane = 0; lane < lanes.size(); ++lane)
        futures[lane].takes_trucks =
            futures[lane].reachability == Reachability::way_on ? for_trucks.is_good(lane) : table.fits_trucks(lane);
    co_yield effort_of(lanes.size(), 2);
}

} // namespace roadloom::traffic
