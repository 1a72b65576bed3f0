#include "experiment/drivers/driving_line.hpp"

#include "network/roads/blockages.hpp"

namespace roadloom {
namespace {

constexpr Range spacing{0.25, 2};        // m
constexpr double turn_between = 0.04;    // rad from one waypoint to the next
constexpr double shortest_gap = 0.01;    // m between waypoints
constexpr double tightest_bend = 0.5;    // 1/m: the car cuts across a map's tighter ones
constexpr double free_speed = 130 / 3.6; // m/s, where there is no limit
constexpr Range lane_change{20, 80};     // m for each lane
constexpr double undecided_start = 4;    // m at the start of a change in which it may still be planned anew

class LineMaker {
public:
    explicit LineMaker(SignFaces signs) : signs_(signs) {}

    void add(const LaneLeg& leg) {
        if (previous_ != nullptr)
            change_lane(leg);
        bumps_ = Blockages(leg.road(), leg.piece->model(), leg.from.road)
                     .bumps(leg.from.lane, Range{leg.from.s, leg.from.s}.including(leg.to_s));
        choices_ += leg.follows_choice ? 1 : 0;
        for (double along = 0; along < leg.length();) {
            const double curvature = add_point(leg, leg.s_at(along));
            // Waypoints lie on a grid of s, so they stay where they are when the line is planned again.
            const double step = std::exp2(std::floor(std::log2(spacing.clamp(turn_between / curvature))));
            const double s = leg.s_at(along) * (leg.to_s > leg.from.s ? 1 : -1);
            along += (std::floor(s / step + 1e-6) + 1) * step - s;
        }
        previous_ = &leg;
    }

    std::vector<Waypoint> finish(bool dead_end) {
        add_point(*previous_, previous_->to_s);
        for (std::size_t index = 1; index < line_.size(); ++index)
            line_[index].along = line_[index - 1].along + distance(line_[index - 1].position, line_[index].position);
        const double stop = line_.back().along - stopping_gap;
        for (std::size_t index = line_.size(); index-- > 0;) {
            Waypoint& point = line_[index];
            point.change_begins += point.along;
            point.next_change = point.sideways != 0        ? index
                                : index + 1 < line_.size() ? line_[index + 1].next_change
                                                           : line_.size();
            if (dead_end)
                point.speed = std::min(point.speed, braking_speed(0, stop - point.along));
            if (index + 1 < line_.size())
                point.speed =
                    std::min(point.speed, braking_speed(line_[index + 1].speed, line_[index + 1].along - point.along));
        }
        return std::move(line_);
    }

private:
    static double braking_speed(double end_speed, double room) {
        return std::sqrt(end_speed * end_speed + 2 * comfortable_braking * std::max(0.0, room));
    }

    /// Returns the size of the curvature there.
    double add_point(const LaneLeg& leg, double s) {
        const RoadPoint point = leg.point(s);
        const double curvature =
            std::isfinite(point.curvature) ? std::clamp(std::abs(point.curvature), 1e-9, tightest_bend) : tightest_bend;
        double limit =
            limit_in_force(*leg.piece, leg.from.road, *leg.road().section_at(s).find(leg.from.lane), s, signs_);
        for (const Bump& bump : bumps_)
            limit = bump.s.contains(s) ? std::min(limit, bump.speed) : limit;
        LanePosition lane = leg.from;
        lane.s = s;
        if (!line_.empty() && distance(line_.back().position, point.position.plan()) < shortest_gap) {
            line_.pop_back();
            lefts_.pop_back();
        }
        line_.push_back(
            {point.position.plan(), 0,
             std::min(std::isfinite(limit) ? limit : free_speed, std::sqrt(comfortable_lateral / curvature)), lane,
             choices_});
        lefts_.push_back(left_of(direction(point.heading)));
        return curvature;
    }

    /// Bends the line so far over to where the next leg starts.
    void change_lane(const LaneLeg& next) {
        const RoadPoint end = previous_->point(previous_->to_s);
        const double step =
            cross(direction(end.heading), next.point(next.from.s).position.plan() - end.position.plan());
        if (std::abs(step) < 0.1)
            return;
        const double lanes = std::max(1.0, std::abs(step) / 3.5);
        const Road& road = previous_->road();
        const double room =
            std::abs(previous_->to_s - road.s_of(road.runs_with_s(previous_->from.lane) ? begin_port : end_port));
        const double length = next.change_length > 0
                                  ? next.change_length
                                  : std::clamp(room, lane_change.low, lane_change.high * std::sqrt(lanes));
        Vec2 after = end.position.plan();
        double back = 0;
        for (std::size_t index = line_.size(); index-- > 0 && back < length;) {
            back += distance(line_[index].position, after);
            after = line_[index].position;
            line_[index].position = after + step * smoothstep(1 - back / length) * lefts_[index];
            line_[index].sideways += step * (1 - smoothstep(1 - back / length));
            line_[index].change_begins = back - length; // finish() adds where this waypoint is
            line_[index].keeps_plan |= next.change_length > 0 && back < length - undecided_start;
            // The smoothstep's greatest curvature is 6 step / length^2.
            line_[index].speed =
                std::min(line_[index].speed, length * std::sqrt(comfortable_lateral / (6 * std::abs(step))));
        }
    }

    SignFaces signs_;
    std::vector<Bump> bumps_; // on the last leg
    std::vector<Waypoint> line_;
    std::vector<Vec2> lefts_;
    const LaneLeg* previous_ = nullptr;
    std::size_t choices_ = 0;
};

} // namespace

std::vector<Waypoint> driving_line(const LanesAhead& ahead, SignFaces signs) {
    if (ahead.legs.empty())
        return {};
    LineMaker maker(signs);
    for (const LaneLeg& leg : ahead.legs)
        maker.add(leg);
    return maker.finish(ahead.dead_end);
}

Waypoint waypoint_at(std::span<const Waypoint> line, double along) {
    if (line.size() == 1)
        return line.front();
    const auto next = std::ranges::upper_bound(line.begin() + 1, line.end() - 1, along, {}, &Waypoint::along);
    Waypoint point = *(next - 1);
    const double share = (along - point.along) / (next->along - point.along);
    point.position = point.position + share * (next->position - point.position);
    point.speed =
        std::sqrt(std::lerp(point.speed * point.speed, next->speed * next->speed, std::clamp(share, 0.0, 1.0)));
    point.along = along;
    return point;
}

} // namespace roadloom
