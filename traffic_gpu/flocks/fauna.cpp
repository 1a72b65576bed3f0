#include "traffic_gpu/flocks/fauna.hpp"

#include "traffic_gpu/flocks/natures.hpp"

#include <bit>
#include <set>
#include <utility>

namespace roadloom {
namespace {

constexpr double origin_leeway = 1000; // m from the driver
constexpr std::size_t most_bands = std::numeric_limits<std::uint16_t>::max();
constexpr std::uint32_t ids_of_a_layer = id_base(CrowdLayer::crossers) - 1;
constexpr std::uint32_t followers_of_a_leader = 15;

/// m from a flock's floor to its ceiling.
double flight_depth(const HomeRange& home_range) {
    return (home_range.is_low ? 6 : 20) + 3 * std::cbrt(home_range.count);
}

/// Where the leaders make for. It winds round the home range, a flock's as fast as its birds fly, and a herd's in
/// minutes.
Vec3 goal_of(const PlacedRange& placed, double time) {
    const HomeRange& home_range = placed.home_range;
    const double radius = 0.45 * home_range.disc.radius;
    const double speed = (flies(home_range.kind) ? 0.9 : 0.1) * nature_of(home_range.kind).cruise;
    const double turns =
        (home_range.key.bits() % 2 == 0 ? 1 : -1) * time * speed / radius + home_range.key.between(0, 1000);
    const Vec2 offset = 0.8 * direction(turns) + 0.35 * direction(-0.38 * turns);
    return at_height(home_range.disc.centre + radius * offset,
                     placed.floor + flight_depth(home_range) * (0.5 + 0.2 * std::sin(0.61 * turns)));
}

/// A bird in its flock on the wing.
Vec3 place_in_flock(const PlacedRange& placed, Vec3 goal, Key key) {
    const double size = 0.6 * nature_of(placed.home_range.kind).space * std::cbrt(placed.home_range.count);
    const Vec2 offset = size * std::sqrt(key.with("out").unit()) * direction(key.with("round").between(-pi, pi));
    return goal + at_height(offset, flight_depth(placed.home_range) * key.with("up").between(-0.25, 0.25));
}

/// Nothing where no room is found.
std::optional<Vec3> place_in_herd(const PlacedRange& placed, std::span<const Figure> others, Key key) {
    const double length = build_of(placed.home_range.kind).length;
    for (int draw = 0; draw < 30; ++draw) {
        const Key its = key.with(draw);
        const Vec2 at = placed.home_range.disc.centre + (0.5 + 0.015 * draw) * placed.home_range.disc.radius *
                                                            std::sqrt(its.unit()) *
                                                            direction(its.with("round").between(-pi, pi));
        if (std::ranges::all_of(placed.obstacles,
                                [&](const StandingObject& one) { return one.outline.distance_to(at) > length; }) &&
            std::ranges::all_of(others,
                                [&](const Figure& one) { return distance(one.position.plan(), at) > 1.5 * length; }))
            return at_height(at, placed.heights.at(at));
    }
    return std::nullopt;
}

std::uint64_t bits_of(float high, float low) {
    return std::uint64_t{std::bit_cast<std::uint32_t>(high)} << 32 | std::bit_cast<std::uint32_t>(low);
}

} // namespace

Fauna::Fauna(CrowdLayer layer, std::unique_ptr<traffic::Flocks> flocks) : layer_(layer), flocks_(std::move(flocks)) {
    for (std::size_t kind = 0; kind < figure_names.size(); ++kind) {
        habitat_.species.push_back(nature_of(static_cast<FigureKind>(kind)));
        if (flies(static_cast<FigureKind>(kind)) != (layer == CrowdLayer::birds))
            habitat_.species.back().sight = 1; // the longest sets the size of the hash's cubes
    }
}

traffic::Float3 Fauna::local(Vec3 point) const {
    const Vec3 offset = point - origin_;
    return {static_cast<float>(offset.x), static_cast<float>(offset.y),
            layer_ == CrowdLayer::birds ? static_cast<float>(offset.z) : 0};
}

void Fauna::populate(const std::vector<std::shared_ptr<const PlacedRange>>& placed_ranges, const Frame& frame,
                     double time, bool is_start) {
    std::set<std::shared_ptr<const PlacedRange>> empty(placed_ranges.begin(), placed_ranges.end());
    std::vector<Band> kept;
    std::vector<std::size_t> new_home;
    for (Band& band : bands_) {
        const bool stays = empty.erase(band.placed) > 0;
        new_home.push_back(stays ? kept.size() : most_bands);
        if (stays)
            kept.push_back(std::move(band));
    }
    bool has_changed = kept.size() != bands_.size();
    bands_ = std::move(kept);
    if (has_changed) {
        std::erase_if(boids_, [&](const traffic::Boid& boid) { return new_home[boid.home] == most_bands; });
        for (traffic::Boid& boid : boids_)
            boid.home = static_cast<std::uint16_t>(new_home[boid.home]);
    }

    if (const Vec3 eye = frame.driver.position; norm(eye - origin_) > origin_leeway) {
        const Vec3 origin{std::round(eye.x), std::round(eye.y), std::round(eye.z)};
        for (traffic::Boid& boid : boids_)
            boid.position = boid.position - local(origin);
        origin_ = origin;
        has_changed = true;
    }

    for (const std::shared_ptr<const PlacedRange>& placed : placed_ranges) {
        if (!empty.contains(placed) || bands_.size() == most_bands ||
            (!is_start && frame.sight().depth(placed->home_range.disc) < home_range_gap::unseen))
            continue;
        add_band(placed, time);
        has_changed = true;
    }
    if (has_changed) {
        describe_homes(time);
        flocks_->set_boids(boids_);
    }
}

void Fauna::add_band(const std::shared_ptr<const PlacedRange>& placed, double time) {
    const HomeRange& home_range = placed->home_range;
    if (ids_used_ + home_range.count > ids_of_a_layer)
        ids_used_ = 0;
    Band band{placed, id_base(layer_) + ids_used_ + 1};
    const traffic::Species nature = nature_of(home_range.kind);
    const Vec3 goal = goal_of(*placed, time);
    const double course = heading_of((goal_of(*placed, time + tick) - goal).plan());
    const bool is_flock = flies(home_range.kind);
    for (std::uint32_t i = 0; i < home_range.count; ++i) {
        const Key key = home_range.key.with("animal").with(i);
        const std::optional<Vec3> at =
            is_flock ? place_in_flock(*placed, goal, key) : place_in_herd(*placed, band.figures, key);
        if (!at)
            continue;
        const Vec2 velocity = (is_flock ? nature.cruise : nature.least_speed) *
                              direction(course + (is_flock ? 0.1 : 1.5) * key.between(-1, 1));
        const std::uint32_t id = id_base(layer_) + ++ids_used_;
        boids_.push_back({local(*at),
                          {static_cast<float>(velocity.x), static_cast<float>(velocity.y), 0},
                          id,
                          static_cast<std::uint16_t>(bands_.size()),
                          band.figures.size() % (followers_of_a_leader + 1) == 0});
        band.figures.push_back({id, home_range.kind, *at});
    }
    bands_.push_back(std::move(band));
}

void Fauna::describe_homes(double time) {
    const auto plat_of = [this](const Outline& outline) -> traffic::RoundedBox {
        return {local(at_height(outline.centre, 0)),
                {static_cast<float>(outline.axis.x), static_cast<float>(outline.axis.y), 0},
                static_cast<float>(outline.half_length),
                static_cast<float>(outline.half_width),
                static_cast<float>(outline.radius)};
    };
    habitat_.homes.clear();
    habitat_.obstacles.clear();
    for (const Band& band : bands_) {
        const PlacedRange& placed = *band.placed;
        habitat_.homes.push_back({.species = static_cast<traffic::Index>(placed.home_range.kind),
                                  .range = plat_of(placed.home_range.disc),
                                  .floor = local({0, 0, placed.floor}).z,
                                  .ceiling = local({0, 0, placed.floor + flight_depth(placed.home_range)}).z,
                                  .goal = local(goal_of(placed, time)),
                                  .first_obstacle = static_cast<traffic::Index>(habitat_.obstacles.size()),
                                  .obstacles = static_cast<traffic::Index>(placed.obstacles.size())});
        for (const StandingObject& object : placed.obstacles)
            habitat_.obstacles.push_back({plat_of(object.outline)});
    }
    flocks_->set_habitat(habitat_);
}

void Fauna::move(double time, double dt, traffic::Index part, traffic::Index parts) {
    if (part == 0)
        describe_homes(time);
    flocks_->step_in_part(time, static_cast<float>(dt), part, parts);
    if (part + 1 == parts)
        flocks_->read(boids_);
}

std::shared_ptr<const CrowdTick> Fauna::figures(double time) {
    checksum_ = 0;
    for (const traffic::Boid& boid : boids_) {
        const auto [at, velocity] = std::pair(boid.position, boid.velocity);
        Band& band = bands_[boid.home];
        Figure& figure = band.figures[boid.id - band.first_id];
        const Vec3 before = std::exchange(figure.position, origin_ + Vec3{at.x, at.y, at.z});
        figure.heading = std::atan2(velocity.y, velocity.x);
        figure.speed = norm(velocity);
        if (layer_ == CrowdLayer::herds) { // one that an obstacle stops keeps its velocity
            figure.position.z = band.placed->heights.at(figure.position.plan());
            const double way = distance(before.plan(), figure.position.plan());
            figure.speed = std::min(figure.speed, static_cast<float>(way / tick));
            figure.travel += static_cast<float>(way);
        }
        checksum_ += Key(bits_of(at.x, at.y) + Key(bits_of(at.z, figure.heading) + boid.id).bits()).bits();
    }

    std::vector<const Band*> by_id;
    by_id.reserve(bands_.size());
    for (const Band& band : bands_)
        by_id.push_back(&band);
    std::ranges::sort(by_id, {}, &Band::first_id);
    CrowdTick shown{time};
    shown.figures.reserve(boids_.size());
    for (const Band* band : by_id)
        shown.figures.insert(shown.figures.end(), band->figures.begin(), band->figures.end());
    return std::make_shared<const CrowdTick>(std::move(shown));
}

} // namespace roadloom
