// Where a walker wants to step next: towards a link, by the least-effort rule.
#pragma once

#include "traffic_gpu/pedestrians/kernels/least_effort.hpp"
#include "traffic_gpu/pedestrians/kernels/walkways.hpp"

namespace roadloom::traffic {

/// All that the passes may read and write.
struct CrowdState : WalkwayArrays {
    TickContext context;
    RankDraw draw{0.6}; ///< the paper's spread of 3 would have people step backwards at every meeting
    Walker* walkers = nullptr;
    std::int8_t* taken = nullptr; ///< by cell: 0, or the direction of the walker on it
};

struct WantedCell {
    Index way = none; ///< none to stay
    Spot spot;
};

ON_DEVICE double apart(const std::array<double, 3>& a, const std::array<double, 3>& b) {
    return std::sqrt(squared(a[0] - b[0]) + squared(a[1] - b[1]) + squared(a[2] - b[2]));
}

class WalkerChoice {
public:
    ON_DEVICE WalkerChoice(const CrowdState& state, Walker& walker)
        : state_(state), me_(walker), way_(state.ways[walker.way]), key_(state.context.key.with(walker.id)) {}

    ON_DEVICE RandomBits random() const { return {key_.bits()}; }

    ON_DEVICE WantedCell wish() {
        if (me_.is_between_cells) {
            ++me_.held;
            return {};
        }
        if (me_.link < 0 || (is_side_link() && link().to == none))
            pick_link(me_.spot.row);
        const float to_go = distance_from(me_.spot);
        me_.held = static_cast<std::uint16_t>(to_go < me_.nearest ? 0 : me_.held + 1);
        me_.nearest = lesser(me_.nearest, to_go);
        me_.waits = false;
        if (me_.pause > 0) {
            --me_.pause;
            return {};
        }
        me_.trailing = none;
        if (is_side_link() && to_go < queue_length && state_.ways[link().to].access != Access::open)
            return queue(to_go);
        if (is_at_barrier()) {
            me_.held = 0;
            return {};
        }
        const bool is_at_wall = to_go > cell_length && state_.is_walled(me_.way, me_.spot.row + me_.direction);
        if (!way_.is_crossing && (me_.held > patience || is_at_wall || (to_go == 0 && link().to == none))) {
            give_up();
            return {};
        }
        if (to_go == 0 && link().to != none)
            for (const CellStep& cell_step : link().cell_steps)
                if (cell_step.from == me_.spot && is_free(link().to, cell_step.to))
                    return {link().to, cell_step.to};
        const Spot ahead{static_cast<std::int16_t>(me_.spot.row + me_.direction), me_.spot.column};
        if (to_go > long_way && distance_from(ahead) < to_go && is_free(me_.way, ahead) && effort(ahead, long_way) == 0)
            return {me_.way, ahead};
        return by_least_effort(INFINITY);
    }

private:
    static constexpr float queue_length = 2; // m from a crossing within which people wait; more blocks the pavement
    static constexpr float long_way = 9;     // m from a link beyond which it walks straight; less finds links late
    static constexpr int patience = 30;      // ticks without progress until it turns; fewer turn crowds back
    static constexpr int longest_wait = 600; // ticks at a kerb; it must outlast a red light
    static constexpr double crossing_share = 0.4;  // of those who come to a crossing; more holds up traffic
    static constexpr int turning_time = 4;         // ticks; with fewer, bodies spin on the spot
    static constexpr int foresight = 4;            // cells at which it avoids oncoming people; fewer jam pavements
    static constexpr float sidestep_cost = 0.2F;   // m; at 0 people zigzag
    static constexpr float blocked_cost = 0.35F;   // m; below sidestep_cost nobody steps aside in time
    static constexpr int idle_ticks = 5;           // that one stands before going round; fewer look restless
    static constexpr double idle_chance = 0.6;     // of standing on in each later tick; at 1 jams never clear
    static constexpr double car_half_length = 2.8; // m, with a margin; with less, people touch the car
    static constexpr double car_half_width = 1.45; // m, likewise

    ON_DEVICE const WalkwayLink& link() const { return way_.links[me_.link]; }
    ON_DEVICE bool is_side_link() const { return me_.link >= static_cast<int>(Walkway::first_side_link); }

    ON_DEVICE bool is_at_barrier() const {
        const int next = me_.spot.row + me_.direction;
        return next >= 0 && next < way_.rows && state_.rows[way_.first_row + next].shut_for == me_.direction;
    }

    /// The nearest crossing beyond a row that a random draw has it take, else the end.
    ON_DEVICE void pick_link(int beyond) {
        me_.link = static_cast<std::int8_t>(me_.direction > 0 ? 1 : 0);
        me_.nearest = INFINITY;
        int least = way_.rows;
        for (std::size_t index = Walkway::first_side_link; index < way_.links.size(); ++index) {
            const WalkwayLink& side = way_.links[index];
            const int ahead = (side.cell_steps.items[0].from.row - beyond) * me_.direction;
            if (side.to != none && ahead >= 0 && ahead < least && key_.with(index).unit() < crossing_share) {
                me_.link = static_cast<std::int8_t>(index);
                least = ahead;
            }
        }
    }

    ON_DEVICE void give_up() {
        if (!is_side_link()) {
            me_.direction = static_cast<std::int8_t>(-me_.direction);
            me_.pause = turning_time;
        }
        pick_link(me_.spot.row + 8 * me_.direction);
    }

    /// Waits at a closed crossing. While it clears, only those at the kerb stay, to leave room for those who arrive.
    ON_DEVICE WantedCell queue(float to_go) {
        if (me_.held > longest_wait || (to_go > 0 && state_.ways[link().to].access == Access::clearing)) {
            give_up();
            return {};
        }
        me_.waits = true;
        return by_least_effort(to_go);
    }

    /// m to the link; at an end without one, to the last row.
    ON_DEVICE float distance_from(Spot spot) const {
        if (link().to == none)
            return cell_length * static_cast<float>(me_.direction > 0 ? way_.rows - 1 - spot.row : spot.row);
        float least = INFINITY;
        for (const CellStep& cell_step : link().cell_steps)
            least = lesser(least, squared(cell_length * static_cast<float>(cell_step.from.row - spot.row)) +
                                      squared(cell_width * static_cast<float>(cell_step.from.column - spot.column)));
        return std::sqrt(least);
    }

    ON_DEVICE bool is_free(Index way, Spot spot) const {
        if (!state_.is_walkable(way, spot) || state_.taken[state_.cell_of(way, spot)] != 0)
            return false;
        const double room = room_by_car(state_.place_of(way, spot));
        return room > 0 || room > room_by_car(me_.lead);
    }

    /// m beyond the driver's car and a margin around it.
    ON_DEVICE double room_by_car(const std::array<double, 3>& place) const {
        const auto& [key, car, axis] = state_.context;
        const double x = place[0] - car[0];
        const double y = place[1] - car[1];
        return greater(greater(std::abs(x * axis[0] + y * axis[1]) - car_half_length,
                               std::abs(y * axis[0] - x * axis[1]) - car_half_width),
                       std::abs(place[2] - car[2]) - 2);
    }

    /// What a cell costs beyond its distance, m: a step aside, and what stands or comes in its column.
    ON_DEVICE float effort(Spot spot, float to_go) const {
        float extra = spot.column != me_.spot.column ? +sidestep_cost : 0;
        for (int ahead = 1; ahead <= foresight && cell_length * static_cast<float>(ahead) < to_go; ++ahead) {
            const Spot next{static_cast<std::int16_t>(spot.row + ahead * me_.direction), spot.column};
            if (next.row < 0 || next.row >= way_.rows)
                break;
            if (!state_.is_walkable(me_.way, next) || state_.taken[state_.cell_of(me_.way, next)] == -me_.direction)
                return extra + blocked_cost;
        }
        return extra;
    }

    /// Among the free neighbours that are less than `limit` m from the link.
    ON_DEVICE WantedCell by_least_effort(float limit) const {
        std::array<Spot, neighbour_count> ranked{};
        std::array<float, neighbour_count> costs{};
        int free = 0;
        const int hand = random().prefers_left() ? 1 : -1;
        for (int code = 0; code < 9; ++code) {
            const Spot spot{static_cast<std::int16_t>(me_.spot.row + code / 3 - 1),
                            static_cast<std::int16_t>(me_.spot.column + hand * (code % 3 - 1))};
            const float to_go = distance_from(spot);
            if (to_go >= limit || spot == me_.spot || !is_free(me_.way, spot) || squeezes_by(spot))
                continue;
            const float cost = to_go + effort(spot, to_go);
            int rank = free++;
            for (; rank > 0 && costs[rank - 1] > cost; --rank) {
                ranked[rank] = ranked[rank - 1];
                costs[rank] = costs[rank - 1];
            }
            ranked[rank] = spot;
            costs[rank] = cost;
        }
        if (free == 0)
            return {};
        const float now = distance_from(me_.spot);
        if (distance_from(ranked[0]) < now - 0.1F)
            return {me_.way, ranked[0]};
        // The way often clears by itself, so one who is held up stands for a moment before going round.
        return me_.held < idle_ticks || key_.with("idles").unit() < idle_chance
                   ? WantedCell{}
                   : WantedCell{me_.way, ranked[state_.draw(free, random().unit())]};
    }

    /// Whether a diagonal step would cut in on somebody, or might cross the step of the one ahead. Those two steps
    /// would slant in opposite ways, so behind somebody only one slant is allowed in each tick.
    ON_DEVICE bool squeezes_by(Spot spot) const {
        const int slant = (spot.row - me_.spot.row) * (spot.column - me_.spot.column);
        const auto is_taken = [this](Spot other) { return state_.taken[state_.cell_of(me_.way, other)] != 0; };
        return slant != 0 && (is_taken({me_.spot.row, spot.column}) ||
                              (is_taken({spot.row, me_.spot.column}) &&
                               (slant > 0) == (state_.context.key.with("slant").unit() < 0.5)));
    }

    const CrowdState& state_;
    Walker& me_;
    const Walkway& way_;
    Key key_;
};

} // namespace roadloom::traffic
