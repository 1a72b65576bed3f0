#include "traffic_gpu/pedestrians/pedestrians.hpp"

#include <bit>
#include <set>

namespace roadloom::traffic {
namespace {

constexpr double tick_time = 0.2;       // s: walking_tick, in double
constexpr double shown_margin = 110;    // m beyond the view: two of the driver's longest moves
constexpr double hidden_margin = 5;     // m beyond the view from which people come and go
constexpr Range paces{1.0, 1.65};       // m/s
constexpr double turning_rate = 5;      // rad/s
constexpr double slowest_turning = 0.1; // m/s

bool is_hidden(Vec3 place, const Frame& frame) {
    return distance(place.plan(), frame.driver.position.plan()) > frame.visibility + hidden_margin;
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
        if (!arrays.is_walled(way, next) && its.doors.at(direction > 0 ? 1 : 0).to != none)
            return true;
    }
    return false;
}

} // namespace

void Pedestrians::follow(const Frame& frame) {
    const Vec2 eye = frame.driver.position.plan();
    const std::vector<Index> gone = network_.forget(frame.world, eye, frame.visibility);
    if (!gone.empty())
        for (Walker& walker : walkers_) {
            // It may lie on a walkway that has gone.
            const Walkway& way = network_.set().ways()[walker.way];
            if (walker.trailing / most_columns - way.first_row >= static_cast<Index>(way.rows))
                walker.trailing = none;
            if (way.rows == 0)
                walker.way = none;
        }
    const std::vector<NewPavement> added = network_.lay(frame.world, eye, frame.visibility, lanes_);
    for (const NewPavement& pavement : added)
        populate(pavement, frame);
    find_places(frame);
}

void Pedestrians::populate(const NewPavement& pavement, const Frame& frame) {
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
        if (frame.step > 0 && !is_hidden(to_vector(place), frame))
            continue;
        const Walker& walker = walkers_.emplace_back(
            Walker{.id = ++last_id_,
                   .way = pavement.way,
                   .spot = spot,
                   .direction = static_cast<std::int8_t>(key.with("direction").unit() < 0.5 ? 1 : -1),
                   .pace = static_cast<float>((key.with("pace").within(paces) + key.with("haste").within(paces)) / 2),
                   .lead = place,
                   .body = place});
        const std::array<float, 3>& across = arrays.rows[way.first_row + spot.row].across;
        figures_.push_back({walker.id, FigureKind::person, to_vector(place),
                            static_cast<float>(heading_of(-walker.direction * left_of({across[0], across[1]})))});
    }
}

/// A walker whose cell has gone leaves. In view, as where a closure has cut its stretch short, it takes the nearest.
void Pedestrians::find_places(const Frame& frame) {
    const WalkwaySet& set = network_.set();
    const WalkwayArrays arrays = set.arrays();
    std::size_t kept = 0;
    for (std::size_t i = 0; i < walkers_.size(); ++i) {
        Walker& walker = walkers_[i];
        const Vec3 place = to_vector(walker.lead);
        if (walker.way == none || !arrays.is_walkable(walker.way, walker.spot)) {
            std::vector<CellAt> cells = is_hidden(place, frame) ? std::vector<CellAt>{} : set.cells_near(place, 25);
            std::erase_if(cells, [&](CellAt cell) {
                return std::ranges::any_of(walkers_, [&](const Walker& other) {
                    return (other.way == cell.way && other.spot == cell.spot) ||
                           other.trailing == arrays.cell_of(cell.way, cell.spot);
                });
            });
            if (cells.empty())
                continue;
            const CellAt cell =
                std::ranges::min(cells, {}, [&](CellAt each) { return norm(set.place_of(each) - place); });
            walker.way = cell.way;
            walker.spot = cell.spot;
            walker.door = -1;
        }
        figures_[kept] = figures_[i];
        walkers_[kept++] = walker;
    }
    walkers_.resize(kept);
    figures_.resize(kept);
}

bool Pedestrians::turn_crossings(const Frame& frame, std::span<const Sighting> sightings) {
    WalkwaySet& set = network_.set();
    std::vector<Footfall> footfall(set.ways().size());
    for (const Walker& walker : walkers_) {
        footfall[walker.way].crosses = true;
        if (const Index to = walker.waits ? set.ways()[walker.way].doors.at(walker.door).to : none;
            to != none && walker.nearest == 0)
            footfall[to].waits = true;
    }
    bool has_changed = false;
    for (auto& [way, crossing] : network_.crossings()) {
        has_changed |= crossing.tick(footfall[way], frame, lanes_, sightings);
        set.set_access(way, crossing.access());
    }
    return has_changed;
}

bool Pedestrians::step(Frame& frame, std::span<const Sighting> sightings) {
    Crowd& crowd = frame.crowds[CrowdLayer::walkers];
    if (!tick_) {
        tick_ = static_cast<std::int64_t>(frame.time / tick_time);
        crowd.advance(show(frame, static_cast<double>(*tick_) * tick_time));
    }
    bool has_changed = false;
    while (static_cast<double>(*tick_) * tick_time < frame.time + 1e-9) {
        has_changed |= turn_crossings(frame, sightings);
        network_.set().send_edits(*engine_);
        const Vec3 car = frame.driver.position;
        const Vec2 axis = direction(frame.driver.heading);
        engine_->step({key_.with(++*tick_), {car.x, car.y, car.z}, {axis.x, axis.y}}, walkers_);
        crowd.advance(show(frame, static_cast<double>(*tick_) * tick_time));
    }
    return has_changed;
}

std::shared_ptr<const CrowdTick> Pedestrians::show(const Frame& frame, double time) {
    auto tick = std::make_shared<CrowdTick>(CrowdTick{time});
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < walkers_.size(); ++i) {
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
        if (distance(place.plan(), frame.driver.position.plan()) < frame.visibility + shown_margin)
            tick->figures.push_back(figure);
        sum +=
            (std::bit_cast<std::uint64_t>(place.x) + 3 * std::bit_cast<std::uint64_t>(place.y)) * (2 * figure.id + 1);
    }
    checksum_ = checksum_.with(sum);
    return tick;
}

void Pedestrians::hold(LaneGuidance& guidance) {
    for (auto& [way, crossing] : network_.crossings())
        crossing.hold(lanes_, guidance);
}

} // namespace roadloom::traffic
