#include "traffic_gpu/flocks/surroundings.hpp"

#include "instantiation/scenery/signature.hpp"
#include "landscape/proposals.hpp"

namespace roadloom {
namespace {

constexpr double over_everything = 3; // m, for the crests between the heights that were read

constexpr traffic::Effort height_effort = 1500;
constexpr double height_effort_per_metre = 400;    // of spacing, for the cells of the ground's index
constexpr traffic::Effort gathering_effort = 1000; // for a stretch
constexpr traffic::Effort object_effort = 1500;

/// The greatest `measure` of a land's kinds of object.
template <typename Measure>
double most_of_kinds(const LandUse& use, const Measure& measure) {
    double most = 0;
    if (use.type() != nullptr)
        for (const ObjectKind& kind : use.type()->kinds)
            most = std::max(most, measure(kind));
    return most;
}

struct LandWindow {
    Range s{HUGE_VAL, -HUGE_VAL};
    Range d{HUGE_VAL, -HUGE_VAL};
};

/// Holds all of a stretch's land on one side that lies in a disc. Empty where there is none.
LandWindow window_on(const Road& road, Range s, Side side, Vec2 centre, double radius) {
    constexpr double step = 5; // m
    LandWindow window;
    double ahead_before = 0;
    for (int i = 0; i <= static_cast<int>(std::ceil(s.size() / step)); ++i) {
        const double here = s.clamp(s.low + i * step);
        const Pose edge = pose_beside(road, side, {here, 0});
        const Vec2 tangent = direction(edge.heading);
        const double ahead = dot(tangent, centre - edge.position);
        const double d = sign_of(side) * cross(tangent, centre - edge.position);
        if (i > 0 && std::min(ahead, ahead_before) < radius && std::max(ahead, ahead_before) > -radius)
            window = {window.s.including(here - step).including(here),
                      window.d.including(d - radius - step).including(d + radius + step)};
        ahead_before = ahead;
    }
    return {window.s.within(s), window.d};
}

void add_planted(const LaidStretch& stretch, const HomeRange& home_range, std::vector<StandingObject>& found) {
    const Piece& piece = stretch.piece();
    const Land& land = piece.lands[stretch.road()];
    const Road& road = piece.roads()[stretch.road()];
    for (const Side side : {Side::left, Side::right}) {
        const double radius = home_range.disc.radius + most_of_kinds(land.use[side], widest_footprint);
        // An object stands only where no road is nearer than its own, so not further out than the home range's road is.
        const double deepest = home_range.place.d + radius + 1;
        if (!land.exists || !passes_within(stretch, home_range.disc.centre, deepest + radius))
            continue;
        const auto [s, d] =
            window_on(road, stretch.s(), side, piece.placement.to_local(home_range.disc.centre), radius);
        if (s.size() <= 0 || d.high < 0 || d.low > deepest)
            continue;
        for (const Proposal& each : candidate_objects(road, side, land.relief[side], land.use[side], s, d)) {
            const Pose pose{piece.placement.to_world(each.pose.position),
                            each.pose.heading + piece.placement.heading()};
            found.push_back({Outline::of(each.look, pose), each.look.height});
        }
    }
}

traffic::Job gather_objects(std::span<const LaidStretch> stretches, const HomeRange& home_range, bool with_planted,
                            std::vector<StandingObject>& found) {
    for (const LaidStretch& stretch : stretches) {
        if (stretch.piece().lands.empty())
            continue;
        const std::size_t before = found.size();
        add_built(stretch, home_range.disc, found);
        if (with_planted)
            add_planted(stretch, home_range, found);
        co_yield gathering_effort + traffic::effort_of(found.size() - before, object_effort);
    }
    std::erase_if(found, [&](const StandingObject& each) { return !overlap(home_range.disc, each.outline); });
}

/// The highest point of a stretch's bridges over a home range, m.
double highest_deck(const LaidStretch& stretch, const HomeRange& home_range) {
    constexpr double step = 20; // m
    double highest = -HUGE_VAL;
    for (const Range bridge : stretch.laid->bridges_on(stretch.road())) {
        const Range s = bridge.within(stretch.s());
        for (int i = 0; s.size() > 0 && i * step < s.size() + step; ++i) {
            const Vec3 deck = road_point(stretch.piece(), stretch.road(), s.clamp(s.low + i * step), 0).position;
            if (home_range.disc.distance_to(deck.plan()) < 2 * step)
                highest = std::max(highest, deck.z);
        }
    }
    return highest;
}

} // namespace

traffic::Job HeightPatch::read(Ground& ground, Outline disc, double spacing) {
    HeightPatch next;
    next.corner_ = disc.centre - Vec2{disc.radius, disc.radius};
    next.side_ = static_cast<std::size_t>(std::ceil(2 * disc.radius / spacing)) + 1;
    next.spacing_ = 2 * disc.radius / static_cast<double>(next.side_ - 1);
    for (std::size_t row = 0; row < next.side_; ++row)
        for (std::size_t column = 0; column < next.side_; ++column) {
            const Vec2 place{static_cast<double>(column), static_cast<double>(row)};
            next.heights_.push_back(ground.at(next.corner_ + next.spacing_ * place).z);
            co_yield height_effort + static_cast<traffic::Effort>(height_effort_per_metre * spacing);
        }
    *this = std::move(next);
}

double HeightPatch::at(Vec2 point) const {
    const Vec2 place = (point - corner_) / spacing_;
    const Range cells{0, static_cast<double>(side_ - 2)};
    const Vec2 cell{cells.clamp(std::floor(place.x)), cells.clamp(std::floor(place.y))};
    const double* const low = &heights_[static_cast<std::size_t>(cell.y) * side_ + static_cast<std::size_t>(cell.x)];
    const double* const high = low + side_;
    const Vec2 u = place - cell;
    return std::lerp(std::lerp(low[0], low[1], u.x), std::lerp(high[0], high[1], u.x), u.y);
}

bool HeightPatch::is_gentle() const {
    constexpr double steepest = 0.6;
    constexpr double most_bend = 0.25; // m by which the rise changes from one cell to the next
    for (std::size_t line = 0; line < side_; ++line) {
        for (const auto& [first, stride] : {std::pair{line * side_, std::size_t{1}}, {line, side_}}) {
            const auto rise = [at = &heights_[first], by = stride](std::size_t i) {
                return at[(i + 1) * by] - at[i * by];
            };
            for (std::size_t i = 0; i + 1 < side_; ++i)
                if (std::abs(rise(i)) > steepest * spacing_ || (i > 0 && std::abs(rise(i) - rise(i - 1)) > most_bend))
                    return false;
        }
    }
    return true;
}

traffic::Job find_objects(const World& world, const HomeRange& home_range, std::vector<StandingObject>& found) {
    const std::vector<LaidStretch> stretches = stretches_reaching(world, home_range.disc);
    co_yield gather_objects(stretches, home_range, true, found);
}

traffic::Job find_flight_floor(Ground& ground, const HomeRange& home_range, double& floor) {
    const std::vector<LaidStretch> stretches = stretches_reaching(ground.world(), home_range.disc);
    double tallest = 2; // m, of crops and cattle
    double deck = -HUGE_VAL;
    std::vector<StandingObject> objects;
    co_yield gather_objects(stretches, home_range, home_range.is_low, objects);
    for (const StandingObject& object : objects)
        tallest = std::max(tallest, object.height);
    for (const LaidStretch& stretch : stretches) {
        const Piece& piece = stretch.piece();
        if (passes_within(stretch, home_range.disc.centre, home_range.disc.radius))
            tallest = std::max(tallest, over_traffic - over_everything);
        if (piece.lands.empty())
            continue;
        deck = std::max(deck, highest_deck(stretch, home_range));
        for (const Side side : {Side::left, Side::right})
            if (!home_range.is_low)
                tallest = std::max(tallest, most_of_kinds(piece.lands[stretch.road()].use[side],
                                                          [](const ObjectKind& kind) { return kind.height.high; }));
    }
    HeightPatch heights;
    co_yield heights.read(ground, home_range.disc, 30);
    floor = std::max(heights.highest() + tallest, deck + over_traffic) + over_everything;
}

bool is_clear_of_roads(Ground& ground, const HomeRange& home_range) {
    const std::optional<NearestRoad> nearest = ground.nearest_road(home_range.disc.centre);
    return nearest && nearest->distance > home_range.place.d - 1;
}

Key roads_around(const World& world, const HomeRange& home_range) {
    return signature_of_roads(world, stretches_reaching(world, home_range.disc));
}

} // namespace roadloom
