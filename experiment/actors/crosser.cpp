#include "experiment/actors/crosser.hpp"

#include "base/assert.hpp"
#include "instantiation/lanes/forks.hpp"
#include "instantiation/lanes/lanes_ahead.hpp"

namespace roadloom::traffic {
namespace {

constexpr double kerb_clearance = 0.5;  // m from the driving lanes to a body that stands by them
constexpr double widest_island = 6;     // m between two roads of a junction that are crossed as one
constexpr double least_alignment = 0.9; // the cosine up to which a way counts as straight on
constexpr double body_margin = 0.4;     // m

double usual_speed(FigureKind kind) {
    return kind == FigureKind::deer ? 5 : kind == FigureKind::sheep ? 2 : 1.4;
}

double half_body(FigureKind kind) {
    return std::max(build_of(kind).length, build_of(kind).width) / 2;
}

/// The t of the driving lanes' outer lines. Empty where there are none.
Range carriageway(const Road& road, double s) {
    Range span{HUGE_VAL, -HUGE_VAL};
    for (const Side side : {Side::left, Side::right})
        for (const Lane& lane : road.section_at(s).lanes[side])
            if (const auto slice = lane.type == LaneType::driving ? road.lane(s, lane.id) : std::nullopt)
                span = span.including(slice->t.low).including(slice->t.high);
    return span;
}

/// The middle of the outermost driving lane on a side, or else on the other.
double outer_lane(const Road& road, double s, Side side) {
    const Range all = carriageway(road, s);
    const std::optional<LaneSlice> slice = road.lane_at(s, side == Side::left ? all.high - 0.1 : all.low + 0.1);
    return slice ? slice->t.middle() : 0;
}

} // namespace

Crosser::Crosser(std::shared_ptr<const Piece> piece, const Actor& actor, const ActorSettings& settings,
                 std::uint32_t id, Ground& ground)
    : piece_(std::move(piece)), figure_{id, actor.figure} {
    const Road& road = piece_->roads()[actor.road];
    const double s = std::clamp(settings.at, 0.0, road.length());
    cuts_ = {{piece_->id, actor.road, s}};
    middle_ = road_point(*piece_, actor.road, s, 0);
    lanes_ = carriageway(road, s);
    if (lanes_.size() <= 0) // a formula or a rule may find such a place on a map
        lanes_ = road.edges(s);
    add_roads_beside();
    const Side side = actor.side.value_or(road.drive_on);
    const double edge = side == Side::left ? lanes_.high : lanes_.low;
    const double run =
        (settings.speed > 0 ? settings.speed : usual_speed(actor.figure)) * (settings.gap - settings.early);
    const double least = kerb_clearance + half_body(actor.figure);
    const double most = settings.speed > 0 ? 30 : is_person(actor.figure) ? 2 : 10;
    const double off = std::clamp(run - std::abs(edge - outer_lane(road, s, road.drive_on)), least, most);
    t_ = edge + sign_of(side) * off;
    goal_ = (side == Side::left ? lanes_.low : lanes_.high) - sign_of(side) * off;
    figure_.heading = static_cast<float>(wrap_angle(middle_.heading - sign_of(side) * pi / 2));
    stand(ground);
}

/// In a junction, each lane is a road of its own.
void Crosser::add_roads_beside() {
    const std::size_t own = cuts_.front().road;
    std::multimap<double, std::pair<RoadPosition, Range>> nearest_first;
    for (std::size_t index = 0; index < piece_->roads().size(); ++index) {
        if (index == own || piece_->element_of(index) != piece_->element_of(own))
            continue;
        const Road& road = piece_->roads()[index];
        const double s = road.line->closest(piece_->placement.to_local(middle())).s;
        const Range t = carriageway(road, s);
        const RoadPoint foot = road_point(*piece_, index, s, 0);
        const Vec2 along = direction(middle_.heading);
        if (t.size() > 0 && std::abs(dot(along, direction(foot.heading))) > least_alignment &&
            std::abs(dot(along, (foot.position - middle_.position).plan())) < 1) {
            const double first = t_of(road_point(*piece_, index, s, t.low).position);
            const Range across = Range{first, first}.including(t_of(road_point(*piece_, index, s, t.high).position));
            nearest_first.emplace(std::abs(across.middle()), std::pair(RoadPosition{piece_->id, index, s}, across));
        }
    }
    for (const auto& [apart, found] : nearest_first)
        if (lanes_.widened(widest_island).within(found.second).size() > 0) {
            cuts_.push_back(found.first);
            lanes_ = lanes_.including(found.second.low).including(found.second.high);
        }
}

std::optional<Arrival> Crosser::arrival(const Frame& frame, double reach) const {
    const RoadPosition& on = frame.driver_road;
    const auto cut = std::ranges::find(cuts_, on.road, &RoadPosition::road);
    if (on.piece != piece_->id || cut == cuts_.end())
        return distance(middle(), frame.driver.position.plan()) < reach + lanes_.size() + car::length
                   ? arrival_by_lanes(frame, reach)
                   : std::nullopt;
    // The car has moved by a step since it was found on the road.
    const RoadPoint found = road_point(*piece_, on.road, on.s, on.t);
    const Vec2 along = direction(found.heading);
    const double here = on.s + dot(along, (frame.driver.position - found.position).plan());
    const double to_go = dot(direction(frame.driver.heading), along) > 0 ? cut->s - here : here - cut->s;
    const double t = cut == cuts_.begin() ? on.t : t_of(road_point(*piece_, on.road, cut->s, on.t).position);
    return to_go > 0 ? std::optional(Arrival{to_go - car::length / 2, t}) : std::nullopt;
}

std::optional<Arrival> Crosser::arrival_by_lanes(const Frame& frame, double reach) const {
    const Pose pose{frame.driver.position.plan(), frame.driver.heading};
    const LaidPiece* laid = frame.world.find(frame.driver_road.piece);
    const std::optional<LanePosition> lane =
        laid != nullptr ? nearest_lane(*laid->piece, frame.driver_road, pose) : std::nullopt;
    if (!lane)
        return std::nullopt;

    const LanesAhead ahead = lanes_ahead(frame.world, *lane, reach + car::length, straightest_exit);
    const RoadPoint first = ahead.legs.front().point(ahead.legs.front().from.s);
    if (dot(direction(first.heading), direction(pose.heading)) < 0)
        return std::nullopt;
    double so_far = dot(direction(first.heading), first.position.plan() - pose.position) - car::length / 2;
    for (const LaneLeg& leg : ahead.legs) {
        for (const RoadPosition& cut : cuts_)
            if (cut.piece == leg.from.piece && cut.road == leg.from.road &&
                Range{leg.from.s, leg.from.s}.including(leg.to_s).contains(cut.s))
                return Arrival{so_far + std::abs(cut.s - leg.from.s), t_of(leg.point(cut.s).position)};
        so_far += leg.length();
        // Where no way goes straight on, nobody knows which the driver will take until they are on it.
        if (&leg != ahead.legs.data() && leg.piece->is_in_junction(leg.from.road) &&
            std::cos(leg.point(leg.to_s).heading - leg.point(leg.from.s).heading) < least_alignment)
            break;
    }
    return std::nullopt;
}

void Crosser::stand(Ground& ground) {
    const Vec2 place = place_at(t_);
    figure_.position = at_height(place, ground.at(at_height(place, middle_.position.z)).z);
}

void Crosser::set_off(const ActorSettings& settings, double t, double seconds) {
    ROADLOOM_ASSERT(!is_under_way() && seconds >= 0);
    const double needed = std::abs(t - t_) / std::max(seconds - settings.early, 0.1);
    speed_ = settings.speed > 0 ? settings.speed : speeds_of(figure_.kind).clamp(needed);
}

Patch Crosser::strip() const {
    return {{place_at(lanes_.middle()), left_of(direction(middle_.heading)), lanes_.size() / 2 + 1, 0.4 + body_margin},
            middle_.position.z};
}

bool Crosser::is_on_road() const {
    const double beyond = goal_ > lanes_.middle() ? t_ - lanes_.high : lanes_.low - t_;
    return is_under_way() && beyond < half_body(figure_.kind);
}

bool Crosser::shies_from(const VehicleState& vehicle) const {
    const Patch box = patch_of(vehicle);
    const Vec2 offset = box.outline.centre - figure_.position.plan();
    const Vec2 onward = std::copysign(1.0, goal_ - t_) * left_of(direction(middle_.heading));
    const double to_path = dot(onward, offset) - box.outline.extent(onward) - half_body(figure_.kind);
    const double to_front = -dot(box.outline.axis, offset) - box.outline.half_length - 0.4 - body_margin;
    const double needed = vehicle.speed * (deciding_time + vehicle.speed / (2 * (sudden_braking - 1)));
    return box.is_level_with(figure_.position.z) && to_path > 0 && to_path < body_margin + 0.1 * speed_ &&
           to_front < needed && to_front > -2 * (box.outline.half_length + 0.4 + body_margin);
}

void Crosser::move(double dt, std::span<const VehicleState> vehicles, Ground& ground) {
    const double way = goal_ > t_ ? 1 : -1;
    const bool shies = is_under_way() &&
                       std::ranges::any_of(vehicles, [&](const VehicleState& vehicle) { return shies_from(vehicle); });
    const double travel = shies ? 0 : std::min(speed_ * dt, std::abs(goal_ - t_));
    const double turn = wrap_angle(middle_.heading + way * pi / 2 - figure_.heading);
    figure_.heading = static_cast<float>(wrap_angle(figure_.heading + std::clamp(turn, -2 * dt, 2 * dt)));
    figure_.speed = static_cast<float>(travel / dt);
    figure_.travel += static_cast<float>(travel);
    t_ += way * travel;
    // Until it is in view, the ground beside the road may still change.
    stand(ground);
    if (is_under_way() && std::abs(goal_ - t_) < 1e-9) {
        speed_ = 0;
        goal_ = lanes_.low + lanes_.high - goal_; // for a driver who comes by again
    }
}

void Crosser::hold(const LaneNetwork& network, LaneGuidance& guidance) {
    if (!is_on_road())
        return;
    if (!crossed_ || !crossed_->is_current(network))
        crossed_.emplace(network, strip());
    crossed_->hold(Hold::Kind::sudden, guidance);
}

} // namespace roadloom::traffic
