#include "records/exports/excerpt.hpp"

#include "base/ranges.hpp"

#include <utility>

namespace roadloom {
namespace {

constexpr double viewpoint_spacing = 20; // m

bool is_mutual(const std::map<PieceId, LaidPiece>& others, const LaidPiece& laid, std::size_t port) {
    const std::optional<PiecePort> join = laid.joins[port];
    const auto other = join ? others.find(join->piece) : others.end();
    return other != others.end() && laid.reaches(port) && other->second.reaches(join->port) &&
           other->second.joins[join->port] == PiecePort{laid.piece->id, port};
}

} // namespace

Excerpt excerpt_of(const Frame& frame) {
    return {*frame.world.pieces, {{frame.driver.position.plan(), frame.world}}, frame.driver.heading, frame.visibility};
}

RouteExcerpt::RouteExcerpt(const Frame& start) : excerpt_(excerpt_of(start)), current_(start.driver_road.piece) {
    note(start.world, current_);
}

void RouteExcerpt::enter(const Frame& frame, PieceId piece) {
    note(frame.world, std::exchange(current_, piece));
    note(frame.world, current_);
}

void RouteExcerpt::pass(const Frame& frame) {
    if (const Vec2 place = frame.driver.position.plan();
        distance(place, excerpt_.viewpoints.back().place) >= viewpoint_spacing)
        excerpt_.viewpoints.push_back({place, frame.world});
}

Excerpt RouteExcerpt::ending_at(const Frame& last) && {
    if (const Vec2 place = last.driver.position.plan(); place != excerpt_.viewpoints.back().place)
        excerpt_.viewpoints.push_back({place, last.world});
    note(last.world, current_);
    std::map<PieceId, LaidPiece> all = driven_;
    for (auto& [id, laid] : passed_)
        if (!driven_.contains(id) && shorten(laid))
            all.emplace(id, std::move(laid));
    excerpt_.pieces.clear();
    for (const auto& [id, laid] : all) {
        excerpt_.pieces.push_back(laid);
        for (std::size_t port = 0; port < laid.joins.size(); ++port)
            if (!is_mutual(all, laid, port))
                excerpt_.pieces.back().joins[port].reset();
    }
    return std::move(excerpt_);
}

/// Called as the driver enters a piece and again as they leave it, since its far end may change in between.
void RouteExcerpt::note(const World& world, PieceId id) {
    const LaidPiece* laid = world.find(id);
    if (laid == nullptr)
        return;
    LaidPiece& kept = driven_.try_emplace(id, *laid).first->second;
    for (const Range part : laid->standing)
        kept.standing = with(kept.standing, part);
    for (const Range part : laid->bridges)
        kept.bridges = with(kept.bridges, part);
    for (std::size_t port = 0; port < kept.joins.size(); ++port) {
        const std::optional<PiecePort> join = laid->joins[port];
        if (!join || (kept.joins[port] && driven_.contains(kept.joins[port]->piece)))
            continue;
        kept.joins[port] = join;
        if (const LaidPiece* next = world.find(join->piece);
            laid->piece->model().is_rigid && !next->piece->model().is_rigid)
            passed_.insert_or_assign(join->piece, *next);
    }
}

/// Keeps what lies near the route. False where nothing does.
bool RouteExcerpt::shorten(LaidPiece& course) const {
    std::vector<Range> kept;
    for (const std::size_t port : {begin_port, end_port})
        if (const double s = course.piece->port_s(port); is_mutual(driven_, course, port))
            kept = with(kept, nearest_range(course.standing, s).within(Range{s, s}.widened(side_road_length)));
    course.standing = kept;
    return !kept.empty();
}

Excerpt excerpt_along(Run& run, const std::function<bool()>& goes_on) {
    RouteExcerpt route(run.frame());
    while (!run.ending() && goes_on()) {
        run.step();
        for (const Event& event : run.events())
            if (const auto* entered = std::get_if<Entered>(&event.what))
                route.enter(run.frame(), entered->piece);
        route.pass(run.frame());
    }
    return std::move(route).ending_at(run.frame());
}

} // namespace roadloom
