#include "experiment/measures/measures.hpp"

namespace roadloom {
namespace {

/// The first and the second derivative, by s, of the t of a lane's middle. On a map, lanes shift and widen.
std::pair<double, double> sidestep_of(const Road& road, double s, int lane_id) {
    const std::size_t section = road.section_index(s);
    const Side side = lane_id > 0 ? Side::left : Side::right;
    const auto slope_at = [&](double place) {
        double slope = road.lane_offset.at(place).slope;
        for (const Lane& lane : road.sections[section].lanes[side])
            if (std::abs(lane.id) <= std::abs(lane_id))
                slope += sign_of(side) * lane.width.at(place).slope / (lane.id == lane_id ? 2 : 1);
        return slope;
    };
    const Range around = Range{s, s}.widened(0.01).within(road.section_range(section));
    return {slope_at(s), around.size() > 0 ? (slope_at(around.high) - slope_at(around.low)) / around.size() : 0};
}

} // namespace

Measures::Measures(double rate, double window, double speed)
    : rate_(rate), driver_{.speed = speed}, speeds_(static_cast<std::size_t>(std::llround(rate * window))),
      reversals_(rate), swings_(speeds_.capacity()), lane_keeping_(speeds_.capacity()) {}

void Measures::add(const Frame& frame, bool by_road) {
    time_ = frame.time;
    before_ = frame.step > 0 ? driver_ : frame.driver;
    driver_ = frame.driver;
    lane_.reset();
    ahead_ = frame.ahead;
    obstacle_ahead_ = lookout_.ahead(frame, by_road);
    speeds_.add(std::abs(driver_.speed));
    swings_.add(reversals_.add(driver_.steering_wheel) ? 1 : 0);

    const RoadPosition& at = frame.driver_road;
    const Piece& piece = *frame.world.find(at.piece)->piece;
    const Road& road = piece.roads()[at.road];
    const LinePoint line = road.line->at(at.s);
    const Vec2 along = piece.placement.turn(line.tangent);
    const bool faces_with_s = dot(along, direction(driver_.heading)) >= 0;
    if (by_road && !piece.is_in_junction(at.road))
        lane_keeping_.add(road, at.s, at.t, faces_with_s);
    else
        lane_keeping_.skip(road, at.s, at.t, faces_with_s);
    const std::optional<double> width = lane_keeping_.width();
    if (!width)
        return;
    const auto [slope, bend] = sidestep_of(road, at.s, lane_keeping_.lane_id());
    const double stretch = std::max(1 - line.curvature * at.t, 0.1); // m of lane for each m of s
    lane_ = {lane_keeping_.offset(), *width,
             line.heading + piece.placement.heading() + std::atan(slope / stretch) + (faces_with_s ? 0 : pi),
             (faces_with_s ? 1 : -1) * (line.curvature + bend / stretch) / stretch};
}

void Measures::look_out(const Frame& frame, bool by_road, Ground& ground, bool is_touching) {
    const double time = collision_course_.time_to_collision(frame, by_road, ground);
    ttc_of_others_ = is_touching ? 0 : time;
}

double Measures::headway() const {
    if (driver_.speed <= 0)
        return HUGE_VAL;
    if (obstacle_ahead_ && (!ahead_ || obstacle_ahead_->gap < ahead_->gap))
        return (obstacle_ahead_->gap + obstacle_ahead_->length) / driver_.speed;
    return ahead_ ? (ahead_->gap + ahead_->length) / driver_.speed : HUGE_VAL;
}

double Measures::time_to_collision() const {
    double least = ttc_of_others_;
    if (ahead_ && driver_.speed > ahead_->speed)
        least = std::min(least, std::max(0.0, ahead_->gap) / (driver_.speed - ahead_->speed));
    if (obstacle_ahead_ && driver_.speed != 0)
        least = std::min(least, obstacle_ahead_->gap / std::abs(driver_.speed));
    return least;
}

double Measures::value(Measure measure) const {
    switch (measure) {
    case Measure::time:
        return time_;
    case Measure::odometer:
        return driver_.odometer;
    case Measure::speed:
        return std::abs(driver_.speed);
    case Measure::lane_offset:
        return lane_keeping_.offset();
    case Measure::mean_speed:
        return time_ > 0 ? speeds_.mean() : std::abs(driver_.speed);
    case Measure::sdlp:
        return lane_keeping_.sdlp();
    case Measure::reversal_rate:
        return swings_.mean() * rate_ * 60;
    case Measure::lane_departures:
        return static_cast<double>(lane_keeping_.departures());
    case Measure::headway:
        return headway();
    case Measure::ttc:
        return time_to_collision();
    case Measure::obstacle_collisions:
        return obstacle_collisions_;
    case Measure::reaction_time:
        return reaction_time_;
    case Measure::accepted_gap:
        return accepted_gap_;
    case Measure::tlc:
        return lane_ ? time_to_line_crossing(before_, driver_, *lane_) : HUGE_VAL;
    case Measure::collisions:
        break;
    }
    return collisions_;
}

} // namespace roadloom
