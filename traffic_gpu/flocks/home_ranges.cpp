#include "traffic_gpu/flocks/home_ranges.hpp"

#include "landscape/proposals.hpp"

namespace roadloom {
namespace {

constexpr double furthest_flock = 300; // m from the road
constexpr double furthest_herd = 250;  // m
constexpr double pasture_to_road = 6;  // m, at least
constexpr int pasture_draws = 80;      // half of them in the stretch, the others up to `pasture_search` m beyond it
constexpr double pasture_search = 150; // m
constexpr std::size_t pasture_choices = 4;

/// One side of a stretch's road.
struct Roadside {
    const Piece& piece;
    std::size_t road;
    Side side;

    Roadside(const Piece& of, std::size_t its_road, Key key)
        : piece(of), road(its_road), side(key.with("side").unit() < 0.5 ? Side::left : Side::right) {}

    const LandUse& use() const { return piece.lands[road].use[side]; }
    double width(double s) const { return piece.lands[road].relief[side].section(s).width; }
    Surface surface(double s, double d) const { return use().cover(s, std::max(d, 0.0)).surface; }
    Outline disc(LandPoint place, double radius) const {
        return Outline::disc(piece.placement.to_world(pose_beside(piece.roads()[road], side, place).position), radius);
    }

    /// How many of eight points on a circle have that surface.
    int around(LandPoint place, double radius, Surface wanted) const {
        int found = 0;
        for (int i = 0; i < 8; ++i) {
            const Vec2 offset = radius * direction(i * pi / 4);
            found += surface(place.s + offset.x, place.d + offset.y) == wanted ? 1 : 0;
        }
        return found;
    }

    /// Whether the belt at `d` has houses on most of its parcels.
    bool is_built_up(double d) const {
        const LandType* type = use().type();
        if (type == nullptr)
            return false;
        const auto belt =
            std::find_if(type->belts.begin(), type->belts.end() - 1, [&](const Belt& each) { return d < each.d.high; });
        double share = 0;
        double before = 0;
        for (const Share& each : belt->uses) {
            share += has_house(type->uses[each.index]) ? each.up_to - before : 0;
            before = each.up_to;
        }
        return share > 0.5;
    }

    bool has_house(const ParcelUse& parcel) const {
        return std::ranges::any_of(parcel.plantings, [&](const Planting& planting) {
            return std::ranges::any_of(
                planting.kinds, [&](Share kind) { return use().type()->kinds[kind.index].shape == Shape::house; });
        });
    }

    /// Whether a place lies on, or near, a parcel with a house.
    bool is_yard(LandPoint place) const {
        return std::ranges::any_of(use().parcels({place.s, place.s}, place.d), [&](const Parcel& parcel) {
            const double wobble = use().type()->wobble;
            return parcel.s.widened(wobble).contains(place.s) && parcel.d.widened(wobble).contains(place.d) &&
                   has_house(*parcel.use);
        });
    }
};

std::uint32_t head_count(FigureKind kind, Key key, double scale = 1) {
    constexpr std::array<Range, figure_names.size()> counts{
        {{1, 1}, {3, 7}, {6, 14}, {10, 24}, {8, 30}, {60, 160}, {10, 35}, {1, 1}}};
    const double count = scale * key.with("count").within(counts.at(static_cast<std::size_t>(kind)));
    return static_cast<std::uint32_t>(std::max(2L, std::lround(count)));
}

HomeRange flock_at(const Roadside& roadside, Range s, Key key, double scale, double view_range) {
    const double along = key.with("s").within(s);
    const double deepest = std::min({furthest_flock, roadside.width(along), view_range / 2});
    const LandPoint place{along, deepest * std::pow(key.with("d").unit(), 1.5)};
    const bool is_wood = roadside.around(place, 25, Surface::forest) > 2;
    const double draw = key.with("kind").unit();
    const FigureKind kind = draw < 0.35              ? FigureKind::starling
                            : draw < 0.6 && !is_wood ? FigureKind::gull
                                                     : FigureKind::crow;
    const std::uint32_t count = head_count(kind, key, scale);
    const bool is_low = !is_wood && place.d < 120 && count < 200;
    const double radius = (is_low ? 32 : 45) + 4 * std::cbrt(count);
    return {key, kind, count, place, roadside.disc(place, radius), is_low};
}

/// On open grass: cattle or sheep, or deer where a wood is near.
std::optional<HomeRange> pasture_at(const Roadside& roadside, Range s, Key key, double deepest) {
    const double radius = key.with("radius").between(16, 24);
    const double along = key.with("s").within(s);
    const Range d{radius + pasture_to_road, std::min(deepest, roadside.width(along) - radius)};
    const LandPoint place{along, key.with("d").within(d)};
    if (d.size() < 0 || roadside.surface(place.s, place.d) != Surface::grass ||
        roadside.around(place, radius, Surface::grass) < 8 || roadside.is_yard(place))
        return std::nullopt;
    const FigureKind kind = roadside.around(place, radius + 45, Surface::forest) > 1 ? FigureKind::deer
                            : key.with("kind").unit() < 0.55                         ? FigureKind::cow
                                                                                     : FigureKind::sheep;
    return HomeRange{key, kind, head_count(kind, key), place, roadside.disc(place, radius)};
}

/// Deer among the first trees of a wood, where they can be seen from the road.
std::optional<HomeRange> covert_at(const Roadside& roadside, Range s, Key key) {
    constexpr double radius = 14; // m
    const LandPoint place{key.with("s").within(s), radius + pasture_to_road + key.with("d").between(0, 20)};
    if (place.d + radius > roadside.width(place.s) || roadside.surface(place.s, place.d) != Surface::forest)
        return std::nullopt;
    return HomeRange{key, FigureKind::deer, head_count(FigureKind::deer, key), place, roadside.disc(place, radius)};
}

/// The search begins near the road, and widens.
RangeChoices pastures(const Piece& piece, const Stretch& stretch, Key herd) {
    const Range wider = stretch.s.widened(pasture_search).within({0, piece.roads()[stretch.road].length()});
    RangeChoices choices;
    for (int draw = 0; draw < pasture_draws && choices.size() < pasture_choices; ++draw) {
        const Key key = herd.with(draw);
        const Roadside roadside(piece, stretch.road, key);
        const bool is_late = 2 * draw >= pasture_draws;
        auto found = pasture_at(roadside, is_late ? wider : stretch.s, key, std::min(50.0 + 3 * draw, furthest_herd));
        if (!found && 4 * draw >= pasture_draws)
            found = covert_at(roadside, stretch.s, key);
        if (found)
            choices.push_back(*found);
    }
    return choices;
}

} // namespace

std::vector<RangeChoices> flock_home_ranges(const Piece& piece, std::size_t stretch, double road_in_view,
                                            double view_range) {
    const auto [road, s] = piece.stretch(stretch);
    const double per_metre = piece.crowds().birds / road_in_view;
    // More birds make both more flocks and larger ones.
    const double scale = std::clamp(std::sqrt(2 * per_metre), 0.3, 8.0);
    std::vector<RangeChoices> flocks;
    std::uint64_t number = 0;
    for (double left = per_metre * s.size(); left > 0;) {
        const Key key = piece.key.with("birds").with(stretch).with(number++);
        const Roadside roadside(piece, road, key);
        const HomeRange flock = flock_at(roadside, s, key, scale, view_range);
        if (key.with("last").unit() * flock.count < left && !roadside.is_built_up(flock.place.d))
            flocks.push_back({flock});
        left -= flock.count;
    }
    return flocks;
}

std::vector<RangeChoices> herd_home_ranges(const Piece& piece, std::size_t stretch) {
    const Stretch where = piece.stretch(stretch);
    const Key key = piece.key.with("herds").with(stretch);
    const auto count = static_cast<std::size_t>(piece.crowds().herds * where.s.size() / 1000 + key.unit());
    std::vector<RangeChoices> herds;
    for (std::size_t i = 0; i < count; ++i)
        if (RangeChoices choices = pastures(piece, where, key.with(i)); !choices.empty())
            herds.push_back(std::move(choices));
    return herds;
}

} // namespace roadloom
