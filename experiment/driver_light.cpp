#include "experiment/driver_light.hpp"

#include <utility>

namespace roadloom {
namespace {

// All in m.
constexpr double watched_reach = 300;     // within which the changes of the driver's light are events
constexpr double laid_beyond_view = 2000; // further than the layout goes
constexpr Range search_stride{2, 20};     // between searches of the way, in which distances follow the odometer
constexpr double least_approach = 0.5;    // so that a line that has just been crossed does not count again
constexpr double turn_is_plain = 12;      // beyond the line

std::string light_name(const Piece& piece, std::size_t group) {
    return name_of(piece.model().signal_groups[group]);
}

} // namespace

void DriverLight::look_for(std::vector<std::string> nodes) {
    if (nodes != wanted_)
        pieces_.reset();
    wanted_ = std::move(nodes);
}

bool DriverLight::is_stale(const Frame& frame) const {
    const double nearest = way_.lines.empty() ? HUGE_VAL : way_.lines.front().distance;
    return pieces_.lock() != frame.world.pieces || found_on_ != frame.driver_road.piece ||
           frame.driver.odometer - found_at_ >= search_stride.clamp(nearest / 10);
}

void DriverLight::follow(const Frame& frame, bool is_by_road) {
    const DriverState& driver = frame.driver;
    const double travel = std::copysign(driver.odometer - std::exchange(odometer_, driver.odometer), driver.speed);
    if (std::exchange(step_, frame.step) != frame.step)
        crossed_.reset();
    if (!frame.signals.ids || !is_by_road) {
        way_ = {};
        pieces_.reset();
        return;
    }
    for (LineAhead& line : way_.lines)
        line.distance -= travel;
    note_crossing(frame); // a fast car may leave the line behind within one step
    if (!is_stale(frame))
        return;
    way_ = lines_ahead(frame.world, frame.driver_road, {driver.position.plan(), driver.heading},
                       wanted_.empty() ? watched_reach + search_stride.high : frame.visibility + laid_beyond_view,
                       wanted_);
    for (LineAhead& line : way_.lines)
        line.distance -= car::length / 2;
    pieces_ = frame.world.pieces;
    found_on_ = frame.driver_road.piece;
    found_at_ = driver.odometer;
    note_crossing(frame);
}

void DriverLight::note_crossing(const Frame& frame) {
    for (const LineAhead& line : way_.lines) {
        if (line.distance > 0) {
            if (line.distance > least_approach)
                approached_ = line;
            return;
        }
        const LaidPiece* laid = frame.world.find(line.piece);
        if (laid == nullptr || !approached_ || !approached_->is_same_as(line))
            continue;
        crossed_ = std::exchange(approached_, std::nullopt);
        const auto differs = [&](std::size_t group) {
            return frame.signals.of({line.piece, group}) != frame.signals.of({line.piece, line.group});
        };
        const bool hangs_on_turn =
            std::ranges::any_of(approach_of(laid->piece->model().signal_groups, line.group), differs);
        crossings_.push_back({laid->piece, line, frame.signals,
                              frame.time + line.distance / std::max(frame.driver.speed, 1.0), frame.driver.speed,
                              hangs_on_turn ? frame.driver.odometer + turn_is_plain : 0});
    }
}

void DriverLight::report_crossings(const Frame& frame, std::vector<Event>& events) {
    std::erase_if(crossings_, [&](const Crossing& crossing) {
        if (frame.driver.odometer < crossing.known_at)
            return false;
        const Piece& piece = *crossing.piece;
        const SignalId id{piece.id, crossing.known_at > 0
                                        ? group_taken(piece, crossing.line, frame.driver.position.plan())
                                        : crossing.line.group};
        const double since = crossing.aspects.span(id).low;
        events.push_back(
            {frame.time,
             LineCrossed{piece.node().name, piece.id, light_name(piece, id.group), state_of(crossing.aspects.of(id)),
                         crossing.time, std::max(0.0, crossing.time - std::max(since, 0.0)), crossing.speed}});
        return true;
    });
}

void DriverLight::report_change(const Frame& frame, std::vector<Event>& events) {
    const auto before = std::exchange(seen_, std::nullopt);
    const auto line = std::ranges::find_if(way_.lines, [](const LineAhead& each) { return each.distance > 0; });
    if (line == way_.lines.end() || line->distance > watched_reach)
        return;
    const SignalId id{line->piece, line->group};
    seen_ = {id, state_of(frame.signals.of(id))};
    if (!before || before->first != id || before == seen_)
        return;
    const Piece& piece = *frame.world.find(id.piece)->piece;
    events.push_back(
        {frame.time, LightChanged{piece.node().name, piece.id, light_name(piece, id.group), seen_->second,
                                  line->distance, time_to_line(line->distance, frame.driver), frame.driver.speed}});
}

} // namespace roadloom
