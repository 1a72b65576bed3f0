#include "experiment/drivers/auto_driver.hpp"

#include "experiment/car/car.hpp"
#include "instantiation/lanes/detours.hpp"

namespace roadloom {
namespace {

constexpr double replan_after = 50;    // m
constexpr double plan_margin = 250;    // m beyond the braking distance
constexpr double aim_time = 0.55;      // s ahead of the rear axle
constexpr double shortest_aim = 3;     // m
constexpr Range acceleration{-7, 1.8}; // m/s^2
constexpr double speed_time = 0.5;     // s in which a wrong speed is made good
constexpr double longest_wait = 120;   // s in a queue to a dead end
constexpr double notice_braking = 3;   // m/s^2 with which it can still wait for a gap, after a sign has changed
constexpr double changing_time = 5;    // s of a change of lane that it chooses
constexpr double settling_time = 3;    // s in a lane before it chooses another
constexpr double choosing_time = 0.5;  // s from one look at the other lanes to the next
constexpr double tightest_turn = 0.25; // 1/m

/// The curvature of the arc from the rear axle through a point.
double pursuit_curvature(const DriverState& car, Vec2 target) {
    const Vec2 forward = direction(car.heading);
    const Vec2 offset = target - (car.position.plan() - car::wheelbase / 2 * forward);
    const double sideways = cross(forward, offset);
    // The arc to a point far to the side, or behind, is a long way round.
    if (dot(forward, offset) < std::abs(sideways) / 2)
        return std::copysign(tightest_turn, sideways);
    return 2 * sideways / std::max(dot(offset, offset), 1.0);
}

} // namespace

Controls AutoDriver::controls(const Frame& frame, double allowed, std::optional<LaneCentring> centring) {
    const DriverState& car = frame.driver;
    const Vec2 position = car.position.plan();
    const bool kept_lane = keeps_lane();
    centring_ = centring;
    if (line_.empty() || frame.signs != signs_ || kept_lane != keeps_lane()) {
        signs_ = frame.signs;
        heeds_from_ = car.odometer + car.speed * car.speed / (2 * notice_braking);
        planned_on_.reset();
    }
    if (line_.empty() || frame.world.find(line_[passed_].lane.piece) == nullptr) {
        line_.clear();
        shift_ = 0;
        speed_share_ = 1;
        chooses_at_ = frame.time + settling_time;
        const Piece& piece = *frame.world.find(frame.driver_road.piece)->piece;
        const auto choose = [&](const LaidPiece& area, std::size_t entry, std::span<const std::size_t> exits) {
            return navigator_.exit_at(choices_++, frame.world, area, entry, exits);
        };
        if (const auto lane = nearest_lane(piece, frame.driver_road, {position, car.heading}))
            plan(frame, with_exit(*frame.world.find(piece.id), *lane, choose));
    } else if (!line_[passed_].keeps_plan && (frame.world.pieces != planned_on_ ||
                                              line_[passed_].along > std::min(replan_after, line_.back().along / 2))) {
        choices_ += line_[passed_].choices;
        plan(frame, LanePosition(line_[passed_].lane));
    }
    if (line_.empty()) {
        at_dead_end_ = car.speed == 0;
        return {.brake = 1};
    }

    if (centring_ && centring_->wish && frame.time >= chooses_at_)
        choose_lane(frame);
    if (frame.time >= obeys_at_)
        take_asked_lane(frame);
    const double along = along_ = progress(position);
    moved_at_ = car.speed > 0.1 ? frame.time : moved_at_.value_or(frame.time);
    at_dead_end_ = line_ends_ && frame.time - *moved_at_ > longest_wait;
    navigator_.reach(choices_ + line_[passed_].choices);
    const double aim = std::max(shortest_aim, aim_time * car.speed) - car::wheelbase / 2;
    const double curvature = curvature_ = pursuit_curvature(car, aim_point(frame, along + aim));
    if (frame.time < frozen_until_)
        return {controls_for(car, 0, curvature).steering_wheel, frame.controls.throttle, frame.controls.brake};
    if (is_at_barrier()) {
        at_dead_end_ = car.speed == 0;
        return {controls_for(car, 0, curvature).steering_wheel, 0, car.speed > 3 ? 1 : 0.4};
    }

    if (allowed <= 0 && car.speed < 0.05)
        return {controls_for(car, 0, curvature).steering_wheel, 0, 0.4};
    return controls_for(car, std::min(acceleration.clamp(road_acceleration(car, style_.speed)), allowed), curvature);
}

double AutoDriver::road_acceleration(const DriverState& car, double share) const {
    if (line_.empty() || is_at_barrier())
        return acceleration.low;
    const double preview = std::max(1.0, speed_time * car.speed); // m
    const double turning_speed = std::sqrt(1.5 * comfortable_lateral / std::max(std::abs(curvature_), 1e-9));
    const double speed_now = std::min(share * waypoint_at(line_, along_).speed, turning_speed);
    const double speed_ahead = share * waypoint_at(line_, along_ + preview).speed;
    return std::min((speed_now - car.speed) / speed_time,
                    (speed_ahead * speed_ahead - car.speed * std::abs(car.speed)) / (2 * preview));
}

/// A slow car, as in a junction, sways less.
Vec2 AutoDriver::aim_point(const Frame& frame, double along) const {
    const Vec2 left = left_of(direction(frame.driver.heading));
    Vec2 middle = waypoint_at(line_, along).position;
    if (shift_ != 0)
        middle = middle + shift_at(frame.time) * left;
    if (centring_)
        return middle + centring_->offset * left;
    if (style_.sway == 0)
        return middle;
    const double offset =
        style_.aim_offset(frame.time) * std::clamp(std::min(frame.driver.speed / 12, frame.time / 3), 0.0, 1.0);
    return middle + offset * left;
}

double AutoDriver::shift_at(double time) const {
    return shift_ * (1 - smoothstep(std::min((time - shifted_at_) / shift_time_, 1.0)));
}

/// It takes no lane that it would soon have to leave again.
void AutoDriver::choose_lane(const Frame& frame) {
    chooses_at_ = frame.time + choosing_time;
    progress(frame.driver.position.plan());
    const Waypoint here = line_[passed_];
    const LaneWish& wish = *centring_->wish;
    const auto runs_for = [this](double way) {
        const std::size_t change = line_[passed_].next_change;
        return change < line_.size() ? line_[change].along > way : !line_ends_;
    };
    const LaneChoice choice = runs_for(HUGE_VAL) ? choice_of_lane(frame, here.lane, here.speed, wish) : LaneChoice();
    speed_share_ = choice.speed_share;
    if (!choice.lane)
        return;
    choices_ += here.choices;
    plan(frame, *choice.lane);
    if (line_.empty() || !runs_for(wish.must_return_for.value_or(HUGE_VAL) * frame.driver.speed))
        return plan(frame, here.lane);
    shift_ = cross(direction(frame.driver.heading), here.position - line_.front().position);
    shifted_at_ = frame.time;
    shift_time_ = changing_time;
    chooses_at_ = frame.time + changing_time + settling_time;
}

void AutoDriver::ask_lane(int lane, const Frame& frame, bool has_task) {
    asked_lane_ = lane;
    obeys_at_ = frame.time + style_.sign_reaction_at(frame.step, has_task).value_or(HUGE_VAL);
}

/// Briskly, and without a look at the traffic. Automation that steers reads no such sign.
void AutoDriver::take_asked_lane(const Frame& frame) {
    constexpr double brisk_lateral = 4.5; // m/s^2 at the ends of its S-curve, which the pursuit rounds off
    obeys_at_ = HUGE_VAL;
    progress(frame.driver.position.plan());
    const Waypoint here = line_[passed_];
    LanePosition asked = here.lane;
    asked.lane = asked_lane_;
    const Piece& piece = *frame.world.find(asked.piece)->piece;
    if (centring_ || asked.lane == here.lane.lane || piece.model().is_rigid || !piece.road.lane(asked.s, asked.lane))
        return;
    choices_ += here.choices;
    plan(frame, asked);
    if (line_.empty())
        return plan(frame, here.lane);
    shift_ = shift_at(frame.time) + cross(direction(frame.driver.heading), here.position - line_.front().position);
    shifted_at_ = frame.time;
    shift_time_ = std::sqrt(6 * std::abs(shift_) / brisk_lateral);
}

void AutoDriver::hear(const std::string& message, const Frame& frame) {
    if (const std::optional<std::string> turn = style_.turn_heeded(message, frame.step)) {
        navigator_.advise(choices_ + (line_.empty() ? 0 : line_[passed_].choices), *turn);
        planned_on_.reset();
    }
}

void AutoDriver::let_go() {
    line_.clear();
    obeys_at_ = HUGE_VAL;
    moved_at_.reset();
    at_dead_end_ = false;
}

DriverIntent AutoDriver::intent() const {
    DriverIntent intent{[this](double ahead) -> std::optional<Vec2> {
        if (line_.empty() || along_ + ahead > line_.back().along)
            return std::nullopt;
        return waypoint_at(line_, along_ + ahead).position;
    }};
    if (const std::size_t next = line_.empty() ? 0 : line_[passed_].next_change; next < line_.size()) {
        intent.sideways = line_[next].sideways;
        intent.change_in = line_[next].change_begins - along_;
    }
    return intent;
}

void AutoDriver::plan(const Frame& frame, const LanePosition& from) {
    const auto chooser = [&](std::size_t made) -> ExitChooser {
        return [&, number = choices_ + made](const LaidPiece& area, std::size_t entry,
                                             std::span<const std::size_t> exits) mutable {
            return navigator_.exit_at(number++, frame.world, area, entry, exits);
        };
    };
    const double speed = frame.driver.speed;
    const double reach = plan_margin + speed * speed / (2 * comfortable_braking);
    const LanesAhead ahead = keeps_lane() ? lanes_ahead(frame.world, from, reach, chooser(0))
                                          : open_lanes_ahead(frame.world, from, reach, chooser,
                                                             {frame.signs, heeds_from_ - frame.driver.odometer});
    line_ = driving_line(ahead, frame.signs);
    line_ends_ = ahead.dead_end;
    planned_on_ = frame.world.pieces;
    passed_ = 0;
}

/// How far along the line a position is, m.
double AutoDriver::progress(Vec2 position) {
    for (; passed_ + 1 < line_.size(); ++passed_) {
        const Waypoint& from = line_[passed_];
        const Waypoint& to = line_[passed_ + 1];
        const double length = to.along - from.along;
        const double along = dot(position - from.position, to.position - from.position) / length;
        if (along < length || passed_ + 2 == line_.size())
            return from.along + std::max(along, 0.0);
    }
    return 0;
}

} // namespace roadloom
