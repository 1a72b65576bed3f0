#include "traffic_gpu/pedestrians/pedestrians.hpp"

#include <bit>
#include <set>

namespace roadloom::traffic {
namespace {

constexpr double tick_time = 0.2;       // s: walking_tick, in double
constexpr double shown_margin = 110;    // m beyond the view: two of the driver's longest moves
constexpr double hidden_margin = 5;     // m beyond the view from which people come and go
constexpr double furthest_refuge = 25;  // m, for one whose cell has gone
constexpr Range paces{1.0, 1.65};       // m/s
constexpr double turning_rate = 5;      // rad/s
constexpr double slowest_turning = 0.1; // m/s

// The fewest that a step takes on, so that a village's tick is done in one.
constexpr std::size_t least_walkers = 400;
constexpr std::size_t least_crossings = 40;
constexpr std::size_t removal_batch = 32; // walkways

constexpr Effort walker_scan_effort = 3;
constexpr Effort way_removal_effort = 3000;
constexpr Effort new_walker_effort = 600;

/// How many of the `left` of a tick's `total` items cannot wait for the steps that remain before it is due.
std::size_t due_now(std::size_t left, std::size_t total, std::size_t least, double dt, std::size_t steps_left) {
    const auto share = static_cast<std::size_t>(std::ceil(static_cast<double>(total) * dt / tick_time));
    return left - std::min(left, std::max(share, least) * steps_left);
}

/// Whether one could walk 10 m from a row or leave the pavement, as against pacing a scrap of it between lanes.
bool has_room_to_walk(const WalkwayArrays& arrays, Index way, int row) {
    const Walkway& its = arrays.ways[way];
    int rows = 0;
    for (const int direction : {-1, 1}) {
        int next = row + direction;
        for (; next >= 0 && next < its.rows && !arrays.is_walled(way, next); next += direction)
            if (static_cast<float>(++rows) * cell_length > 10)
                return true;
        if (!arrays.is_walled(way, next) && its.links.at(direction > 0 ? 1 : 0).to != none)
            return true;
    }
    return false;
}

} // namespace

bool Pedestrians::is_hidden(Vec3 place) const {
    return lanes_.sight().depth(place.plan()) > hidden_margin;
}

Job Pedestrians::renew(RoundView view, bool is_first_frame) {
    std::vector<Index> leaving;
    co_yield network_.survey(view, leaving);
    is_laying_ = !leaving.empty();
    for (std::span<const Index> rest = leaving; !rest.empty();) {
        const std::span<const Index> batch = rest.first(std::min(rest.size(), removal_batch));
        rest = rest.subspan(batch.size());
        evict(network_.set().around(batch), batch);
        network_.remove(batch, lanes_);
        co_yield effort_of(walkers_.size(), walker_scan_effort) + effort_of(batch.size(), way_removal_effort);
    }
    std::vector<Index> barred;
    co_yield network_.bar_turning_places(lanes_, barred);
    if (!barred.empty()) {
        evict(barred, std::span<const Index>());
        co_yield effort_of(walkers_.size(), walker_scan_effort);
    }
    is_laying_ = true;
    std::vector<NewPavement> added;
    co_yield network_.lay_pavements(lanes_, added);
    for (const NewPavement& pavement : added) {
        const std::size_t before = walkers_.size();
        populate(pavement, is_first_frame);
        co_yield effort_of(1 + walkers_.size() - before, new_walker_effort);
    }
    is_laying_ = false;
    co_yield network_.join(view, added);
}

void Pedestrians::mark(std::span<const Walker> walkers, bool are_taken) {
    if (walkers.empty())
        return;
    network_.set().send_edits(*engine_);
    engine_->mark(walkers, are_taken);
}

void Pedestrians::populate(const NewPavement& pavement, bool may_appear) {
    const std::size_t first = walkers_.size();
    const WalkwayArrays arrays = network_.set().arrays();
    const Walkway& way = arrays.ways[pavement.way];
    const auto wanted = static_cast<std::size_t>(pavement.people + pavement.key.unit());
    std::set<Index> taken;
    for (std::uint64_t draw = 0; taken.size() < wanted && draw < 4 * wanted; ++draw) {
        const Key key = pavement.key.with(draw);
        const Spot spot{static_cast<std::int16_t>(key.with("row").below(way.rows)),
                        static_cast<std::int16_t>(key.with("column").below(way.columns))};
        if (!arrays.is_walkable(pavement.way, spot) || !has_room_to_walk(arrays, pavement.way, spot.row) ||
            !taken.insert(arrays.cell_of(pavement.way, spot)).second)
            continue;
        const std::array<double, 3> place = arrays.place_of(pavement.way, spot);
        if (!may_appear && !is_hidden(to_vector(place)))
            continue;
        const Walker walker{
            .id = ++last_id_,
            .way = pavement.way,
            .spot = spot,
            .direction = static_cast<std::int8_t>(key.with("direction").unit() < 0.5 ? 1 : -1),
            .pace = static_cast<float>((key.with("pace").within(paces) + key.with("haste").within(paces)) / 2),
            .lead = place,
            .body = place};
        walkers_.push_back(walker);
        const std::array<float, 3>& across = arrays.rows[way.first_row + spot.row].across;
        figures_.push_back({walker.id, FigureKind::person, to_vector(place),
                            static_cast<float>(heading_of(-walker.direction * left_of({across[0], across[1]})))});
    }
    mark({walkers_.begin() + first, walkers_.end()}, true);
}

/// Of the walkers on the walkways `around`, those lose their place whose cell is barred or is about to go. `leaving` is
/// sorted.
void Pedestrians::evict(std::span<const Index> around, std::span<const Index> leaving) {
    const WalkwayArrays arrays = network_.set().arrays();
    std::vector<bool> is_around(network_.set().ways().size());
    for (const Index way : around)
        is_around[way] = true;
    std::vector<Walker> before;
    std::vector<Walker> staying;
    for (Walker& walker : walkers_) {
        if (walker.way == none || !is_around[walker.way])
            continue;
        before.push_back(walker);
        const Walkway& way = arrays.ways[walker.way];
        if (!leaving.empty() && walker.trailing / most_columns - way.first_row >= static_cast<Index>(way.rows))
            walker.trailing = none; // it may lie on a walkway that goes
        if (std::ranges::binary_search(leaving, walker.way) || !arrays.is_walkable(walker.way, walker.spot))
            walker.way = walker.trailing = none;
        else
            staying.push_back(walker);
    }
    mark(before, false);
    mark(staying, true);
}

/// A walker whose cell has gone leaves. In view, as where a closure has cut its stretch short, it takes the nearest.
/// Returns whether it stays.
bool Pedestrians::find_place(Walker& walker) {
    const Vec3 place = to_vector(walker.lead);
    if (is_hidden(place))
        return false;
    if (is_laying_)
        return true;
    const WalkwaySet& set = network_.set();
    std::set<Index> taken;
    for (const Walker& other : walkers_)
        if (other.way != none && norm(to_vector(other.lead) - place) < 2 * furthest_refuge)
            taken.insert({set.arrays().cell_of(other.way, other.spot), other.trailing});
    std::vector<CellAt> cells = set.cells_near(place, furthest_refuge);
    std::erase_if(cells, [&](CellAt cell) { return taken.contains(set.arrays().cell_of(cell.way, cell.spot)); });
    if (cells.empty())
        return false;
    const CellAt cell = std::ranges::min(cells, {}, [&](CellAt each) { return norm(set.place_of(each) - place); });
    walker.way = cell.way;
    walker.spot = cell.spot;
    const Vec3 rest = set.place_of(cell) - place;
    walker.is_between_cells = true;
    walker.rest = {static_cast<float>(rest.x), static_cast<float>(rest.y), static_cast<float>(rest.z)};
    walker.link = -1;
    mark({&walker, 1}, true);
    return true;
}

void Pedestrians::turn_crossings(std::size_t count, const Frame& frame, std::span<const VehiclePose> poses) {
    std::map<Index, Crossing>& crossings = network_.crossings();
    bool has_found_lanes = false;
    for (auto each = crossings.lower_bound(next_crossing_); each != crossings.end() && count > 0; ++each, --count) {
        auto& [way, crossing] = *each;
        next_crossing_ = way + 1;
        ++turned_;
        const CrossingDemand demand = way < demand_.size() ? demand_[way] : CrossingDemand{};
        if (crossing.can_put_off(demand, frame) && std::exchange(has_found_lanes, true))
            continue;
        if (!crossing.tick(demand, frame, lanes_, poses))
            continue;
        network_.set().set_access(way, crossing.access());
        lanes_.hold(way, crossing.holds(lanes_));
    }
}

void Pedestrians::move(std::size_t count, const Frame& frame) {
    const std::size_t first = moved_;
    cohort_.clear();
    for (const std::size_t last = next_ + count; next_ < last; ++next_) {
        if (walkers_[next_].way == none && !find_place(walkers_[next_]))
            continue;
        if (walkers_[next_].way != none)
            cohort_.push_back(walkers_[next_]);
        if (moved_++ == next_)
            continue;
        walkers_[moved_ - 1] = walkers_[next_];
        figures_[moved_ - 1] = figures_[next_];
        walkers_[next_].way = none;
    }
    network_.set().send_edits(*engine_);
    const Vec3 car = frame.driver.position;
    const Vec2 axis = direction(frame.driver.heading);
    engine_->step({key_.with(*tick_ + 1), {car.x, car.y, car.z}, {axis.x, axis.y}}, cohort_);

    const std::span<const Walkway> ways = network_.set().ways();
    next_demand_.resize(ways.size());
    auto stepped = cohort_.begin();
    for (std::size_t i = first; i < moved_; ++i) {
        if (walkers_[i].way == none)
            continue;
        const Walker& walker = walkers_[i] = *stepped++;
        next_demand_[walker.way].crosses = true;
        if (const Index to = walker.waits ? ways[walker.way].links.at(walker.link).to : none;
            to != none && walker.nearest == 0)
            next_demand_[to].waits = true;
    }
    show(first, moved_, frame);
}

const Crowd& Pedestrians::step(const Frame& frame, double dt, std::span<const VehiclePose> poses) {
    if (!tick_) {
        tick_ = static_cast<std::int64_t>(frame.time / tick_time);
        moved_ = next_ = walkers_.size();
        show(0, moved_, frame);
        publish();
    }
    for (;;) {
        const double wait = static_cast<double>(*tick_) * tick_time - frame.time - 1e-9;
        const auto steps_left = static_cast<std::size_t>(wait < 0 ? 0 : std::max(1.0, std::round(wait / dt)));
        const std::size_t crossings = network_.crossings().size();
        turn_crossings(steps_left == 0 ? crossings
                                       : due_now(crossings - std::min(crossings, turned_), crossings, least_crossings,
                                                 dt, steps_left),
                       frame, poses);
        if (const std::size_t due = due_now(walkers_.size() - next_, walkers_.size(), least_walkers, dt, steps_left))
            move(due, frame);
        if (steps_left > 0)
            return crowd_;
        ++*tick_;
        network_.follow_railway_lights(frame);
        publish();
    }
}

void Pedestrians::publish() {
    crowd_.advance(
        std::make_shared<const CrowdTick>(CrowdTick{static_cast<double>(*tick_) * tick_time, std::move(shown_)}));
    checksum_ = checksum_.with(std::exchange(sum_, 0));
    demand_ = std::exchange(next_demand_, {});
    walkers_.resize(moved_);
    figures_.resize(moved_);
    shown_ = {};
    shown_.reserve(moved_ + moved_ / 8);
    moved_ = next_ = turned_ = 0;
    next_crossing_ = 0;
}

void Pedestrians::show(std::size_t first, std::size_t last, const Frame& frame) {
    for (std::size_t i = first; i < last; ++i) {
        Figure& figure = figures_[i];
        const Vec3 place = to_vector(walkers_[i].body);
        const Vec2 moved = (place - figure.position).plan();
        figure.position = place;
        figure.travel += static_cast<float>(norm(moved));
        figure.speed = static_cast<float>(norm(moved) / tick_time);
        if (figure.speed > slowest_turning) {
            const double turn = wrap_angle(heading_of(moved) - figure.heading);
            figure.heading = static_cast<float>(
                wrap_angle(figure.heading + std::clamp(turn, -turning_rate * tick_time, turning_rate * tick_time)));
        }
        if (frame.sight().beyond_range(place.plan()) < shown_margin)
            shown_.push_back(figure);
        sum_ +=
            (std::bit_cast<std::uint64_t>(place.x) + 3 * std::bit_cast<std::uint64_t>(place.y)) * (2 * figure.id + 1);
    }
}

} // namespace roadloom::traffic
