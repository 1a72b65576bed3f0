#include "traffic_gpu/actors/crosser.hpp"

#include "instantiation/lanes/lanes_ahead.hpp"

namespace roadloom::traffic {
namespace {

constexpr double kerb_clearance = 0.5;    // m from the driving lanes to a body that stands by them
constexpr double furthest_arrival = 1500; // m; the longest gap at the highest speed
constexpr double body_margin = 0.4;       // m

double usual_speed(FigureKind kind) {
    return kind == FigureKind::deer ? 5 : kind == FigureKind::sheep ? 2 : 1.4;
}

double half_body(FigureKind kind) {
    return std::max(build_of(kind).length, build_of(kind).width) / 2;
}

/// The middle of the outermost driving lane on a side, or else on the other.
double outer_lane(const Road& road, double s, Side side) {
    const Range all = carriageway(road, s);
    const std::optional<LaneSlice> slice = road.lane_at(s, side == Side::left ? all.high - 0.1 : all.low + 0.1);
    return slice ? slice->t.middle() : 0;
}

/// The port by which a driver leaves a course, or an area if they can go straight on.
std::optional<std::size_t> straight_exit(const Piece& piece, std::size_t entry) {
    if (piece.course() != nullptr)
        return 1 - entry;
    if (piece.area() == nullptr)
        return std::nullopt;
    const Vec2 inward_way = -1 * direction(piece.ports[entry].heading);
    std::optional<std::size_t> best;
    double least = HUGE_VAL; // m to the side
    for (const std::size_t exit : exits_from(*piece.area(), entry)) {
        const PortPose& port = piece.ports[exit];
        const double aside = std::abs(cross(inward_way, (port.position - piece.ports[entry].position).plan()));
        if (dot(inward_way, direction(port.heading)) > 0.9 && aside < least) {
            best = exit;
            least = aside;
        }
    }
    return best;
}

struct WayIn {
    std::size_t port = 0;
    double distance = 0; ///< m
};

/// How one who comes to `next` after `distance` m, and goes straight on, enters the goal.
std::optional<WayIn> way_into(const World& world, PieceId goal, std::optional<PiecePort> next, double distance) {
    while (next && distance < furthest_arrival) {
        if (next->piece == goal)
            return WayIn{next->port, distance};
        const LaidPiece& laid = *world.find(next->piece);
        const Piece& piece = *laid.piece;
        const std::optional<std::size_t> exit = straight_exit(piece, next->port);
        if (!exit)
            break;
        distance += piece.course() != nullptr ? piece.road.length()
                                              : norm(piece.ports[*exit].position - piece.ports[next->port].position);
        next = laid.joins[*exit];
    }
    return std::nullopt;
}

} // namespace

Range carriageway(const Road& road, double s) {
    Range span{HUGE_VAL, -HUGE_VAL};
    for (const Side side : {Side::left, Side::right})
        for (const Lane& lane : road.section_at(s).lanes[side])
            if (const auto slice = lane.type == LaneType::driving ? road.lane(s, lane.id) : std::nullopt)
                span = span.including(slice->t.low).including(slice->t.high);
    return span;
}

std::optional<Arrival> arrival_at(const Frame& frame, const Piece& piece, double s) {
    const RoadPosition& on = frame.driver_road;
    const LaidPiece* own = frame.world.find(on.piece);
    if (own == nullptr)
        return std::nullopt;
    const auto through = [&](std::size_t port, double to_port) -> std::optional<Arrival> {
        const std::optional<WayIn> way = way_into(frame.world, piece.id, own->joins[port], to_port);
        if (!way)
            return std::nullopt;
        const Side side = way->port == begin_port ? frame.drive_on : opposite(frame.drive_on);
        return Arrival{way->distance + std::abs(s - piece.port_s(way->port)) - car::length / 2,
                       outer_lane(piece.road, s, side)};
    };
    const Vec2 forward = direction(frame.driver.heading);
    if (own->piece->course() != nullptr) {
        // The car has moved by a step since it was found on the road.
        const auto found = road_point(*own->piece, 0, on.s, on.t);
        const Vec2 along = direction(found.heading);
        const double here = on.s + dot(along, (frame.driver.position - found.position).plan());
        const std::size_t port = dot(forward, along) > 0 ? end_port : begin_port;
        if (on.piece != piece.id)
            return through(port, std::abs(own->piece->port_s(port) - here));
        const double to_go = port == end_port ? s - here : here - s;
        return to_go > 0 ? std::optional(Arrival{to_go - car::length / 2, on.t}) : std::nullopt;
    }
    std::optional<Arrival> nearest;
    for (std::size_t port = 0; port < own->joins.size(); ++port) {
        const PortPose& exit = own->piece->ports[port];
        const auto arrival = dot(forward, direction(exit.heading)) > 0.5
                                 ? through(port, norm((exit.position - frame.driver.position).plan()))
                                 : std::nullopt;
        if (arrival && (!nearest || arrival->distance < nearest->distance))
            nearest = arrival;
    }
    return nearest;
}

Crosser::Crosser(std::shared_ptr<const Piece> piece, const Actor& actor, const ActorSettings& settings,
                 std::uint32_t id, Ground& ground)
    : piece_(std::move(piece)), s_(piece_->extent().clamp(settings.at)), middle_(road_point(*piece_, 0, s_, 0)),
      lanes_(carriageway(piece_->road, s_)), figure_{id, actor.figure} {
    const Side side = actor.side.value_or(piece_->road.drive_on);
    const double edge = side == Side::left ? lanes_.high : lanes_.low;
    const double run =
        (settings.speed > 0 ? settings.speed : usual_speed(actor.figure)) * (settings.gap - settings.early);
    const double least = kerb_clearance + half_body(actor.figure);
    const double most = settings.speed > 0 ? 30 : actor.figure == FigureKind::person ? 2 : 10;
    const double off =
        std::clamp(run - std::abs(edge - outer_lane(piece_->road, s_, piece_->road.drive_on)), least, most);
    t_ = edge + sign_of(side) * off;
    goal_ = (side == Side::left ? lanes_.low : lanes_.high) - sign_of(side) * off;
    figure_.heading = static_cast<float>(wrap_angle(middle_.heading - sign_of(side) * pi / 2));
    stand(ground);
}

void Crosser::stand(Ground& ground) {
    const Vec2 place = place_at(t_);
    figure_.position = at_height(place, ground.at(at_height(place, middle_.position.z)).z);
}

void Crosser::set_off(const ActorSettings& settings, double t, double seconds) {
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
