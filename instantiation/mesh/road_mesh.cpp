#include "instantiation/mesh/road_mesh.hpp"

#include "instantiation/mesh/road_subdivision.hpp"
#include "network/roads/lane_paint.hpp"

#include <algorithm>

namespace roadloom {
namespace {

constexpr Paint asphalt{{96, 96, 98}, Layer::asphalt, Finish::asphalt};
constexpr Paint paving{{160, 156, 148}, Layer::pavement, Finish::paving};
constexpr Paint verge{Cover{}.colour, Layer::verge, Finish::grass};
constexpr Paint line_paint{{232, 232, 226}, Layer::marking};
constexpr Paint steel{{186, 190, 194}};
constexpr Paint concrete{{172, 170, 162}, Layer::base, Finish::concrete};
constexpr Paint timber{{138, 112, 82}, Layer::base, Finish::planks};
constexpr Paint warning_red{{205, 35, 35}, Layer::base, Finish::reflector};
constexpr Paint warning_white{{245, 245, 245}, Layer::base, Finish::reflector};

// All in m.
constexpr double post_spacing = 4;
constexpr double barrier_inset = 0.25; // from the outer line of its strip
constexpr double rail_bulge = 0.09;
constexpr Range rail_height{0.45, 0.75};
constexpr Range noise_barrier_height{0, 3.5};
constexpr Range bridge_side_height{-0.9, 0.35};
constexpr double kerb_height = 0.12;
constexpr double hatch_stripe = 0.6;
constexpr double hatch_period = 2.5;
constexpr double lane_nudge = 1e-6;           // into a lane, so that it has its own height at its lines
constexpr double widest_shaped = 1;           // of a strip on a surface that is curved across
constexpr double coarsest_with_markings = 26; // of `cell`; beyond it they are far thinner than a pixel
constexpr double coarsest_with_posts = 13;

/// A line along the road, with one point for each station.
using Line = std::vector<Vec3>;

Paint paint_of(LaneType type) {
    if (type == LaneType::verge || type == LaneType::median)
        return verge;
    return type == LaneType::pavement ? paving : asphalt;
}

Vec3 raised(Vec3 point, double height) {
    return point + Vec3{0, 0, height};
}

/// Makes the quadstrips over one run of stations.
class Strips {
public:
    /// The run must lie within one lane section.
    Strips(Mesh& mesh, const Piece& piece, std::size_t road, Range s, double cell)
        : mesh_(mesh), country_(*piece.network->country), road_(piece.roads()[road]), cell_(cell),
          shows_wear_(!piece.is_in_junction(road)),
          stations_(subdivide_road(
              piece, road_, piece.area() || road_.has_constant_lanes() ? s : Range{s.low, just_within(s, s.high)}, cell,
              3)) {}

    void add_lanes(Ground& ground) {
        const std::size_t index = road_.section_index(stations_.front().s);
        const LaneSection& section = road_.sections[index];
        Offsets centre;
        for (const Station& station : stations_)
            centre.push_back(road_.lane_offset.at(station.s).value);
        add_marks(painted_marks(country_, road_, index, 0), centre);
        add_step(centre);
        for (const Side side : {Side::left, Side::right}) {
            Offsets inner = centre;
            for (const Lane& lane : section.lanes[side]) {
                Offsets outer = inner;
                for (std::size_t i = 0; i < stations_.size(); ++i)
                    outer[i] += sign_of(side) * std::max(0.0, lane.width.at(stations_[i].s).value);
                if (outer != inner) {
                    add_lane(lane, side == Side::left ? outer : inner, side == Side::left ? inner : outer);
                    add_step(outer);
                }
                if (lane.type == LaneType::hatched && cell_ <= coarsest_with_posts) {
                    add_hatching(line(side == Side::left ? outer : inner), line(side == Side::left ? inner : outer));
                }
                if (lane.type == LaneType::pavement && cell_ <= coarsest_with_posts && !road_.has_raised_lanes) {
                    add_kerb(ground, inner, sign_of(side));
                    add_kerb(ground, outer, -sign_of(side));
                }
                add_marks(painted_marks(country_, road_, index, lane.id), outer);
                add_barrier(lane.barrier, outer, -sign_of(side) * barrier_inset);
                inner = std::move(outer);
            }
        }
    }

    /// Closes the gap between the road's edges and the terrain, which lies a little lower. It is lit as level ground.
    void add_skirts() {
        const double depth = 0.3 + cell_ / 12;
        const std::size_t first = mesh_.vertices.size();
        add_strip(edge(Side::left, -depth), edge(Side::left), {verge.colour, Layer::base, verge.finish});
        add_strip(edge(Side::right), edge(Side::right, -depth), {verge.colour, Layer::base, verge.finish});
        for (Vertex& vertex : std::span(mesh_.vertices).subspan(first))
            vertex.normal = {0, 0, 1};
    }

    void add_bridge() {
        for (const Side side : {Side::left, Side::right}) {
            const Line foot = edge(side);
            add_wall(foot, bridge_side_height, concrete);
            add_wall(foot, {1, 1.1}, steel);
            if (cell_ > coarsest_with_posts)
                continue;
            add_wall(foot, {0.66, 0.71}, steel);
            for (const Range post : repeats(0.01, post_spacing / 2, run()))
                add_revolved(mesh_, {point_on(foot, post.low), 0}, {{0, 0.05}, {1.05, 0.05}}, 4, steel);
        }
        add_strip(edge(Side::right, bridge_side_height.low), edge(Side::left, bridge_side_height.low), concrete);
    }

private:
    /// m of t at each station.
    using Offsets = std::vector<double>;

    Line line(const Offsets& offsets, double shift = 0, double height = 0) const {
        Line points;
        points.reserve(stations_.size());
        for (std::size_t i = 0; i < stations_.size(); ++i)
            points.push_back(raised(surface_at(road_, stations_[i], offsets[i] + shift), height));
        return points;
    }

    Line edge(Side side, double height = 0) const {
        Offsets offsets;
        for (const Station& station : stations_)
            offsets.push_back((side == Side::left ? station.edges.high : station.edges.low) / station.plan_share);
        return line(offsets, 0, height);
    }

    /// On the quads, not on the true curve, so that paint lies flat on them.
    Vec3 point_on(const Line& points, double s) const {
        const auto after = std::ranges::upper_bound(stations_.begin() + 1, stations_.end() - 1, s, {}, &Station::s);
        const auto i = static_cast<std::size_t>(after - stations_.begin());
        return lerp(points[i - 1], points[i], (s - after[-1].s) / (after->s - after[-1].s));
    }

    Line part_of(const Line& points, Range s) const {
        Line part{point_on(points, s.low)};
        for (std::size_t i = 0; i < stations_.size(); ++i)
            if (stations_[i].s > s.low && stations_[i].s < s.high)
                part.push_back(points[i]);
        part.push_back(point_on(points, s.high));
        return part;
    }

    Range run() const { return {stations_.front().s, stations_.back().s}; }

    /// What lies within `limits` of a pattern that repeats from `start` on.
    static std::vector<Range> repeats(double length, double period, Range limits, double start = 0) {
        std::vector<Range> pattern;
        for (auto n = static_cast<std::int64_t>(std::max(0.0, limits.low - start) / period);; ++n) {
            const double from = start + static_cast<double>(n) * period;
            if (from >= limits.high)
                return parts_within(pattern, limits);
            pattern.push_back({from, from + length});
        }
    }

    void add_strip(const Line& left, const Line& right, Paint paint, bool is_worn = false) {
        std::vector<Rung> rungs;
        rungs.reserve(left.size());
        for (std::size_t i = 0; i < left.size(); ++i)
            rungs.push_back({left[i], right[i]});
        add_quadstrip(mesh_, rungs, paint, is_worn);
    }

    /// A vertical quadstrip with two fronts.
    void add_wall(const Line& foot, Range height, Paint paint) {
        Line bottom;
        Line top;
        for (const Vec3 point : foot) {
            bottom.push_back(raised(point, height.low));
            top.push_back(raised(point, height.high));
        }
        add_strip(bottom, top, paint);
        add_strip(top, bottom, paint);
    }

    void add_lane(const Lane& lane, const Offsets& left, const Offsets& right) {
        const double nudge = road_.has_raised_lanes ? lane_nudge : 0;
        const double widest = lane.width.bounds(run()).high;
        const int parts = road_.shape.empty() ? 1 : 1 + static_cast<int>(widest / std::max(widest_shaped, cell_ / 8));
        Line from = line(left, -nudge);
        for (int part = 1; part <= parts; ++part) {
            Offsets offsets = right;
            for (std::size_t i = 0; part < parts && i < offsets.size(); ++i)
                offsets[i] = std::lerp(left[i], right[i], 1.0 * part / parts);
            Line to = line(offsets, nudge);
            add_strip(from, to, paint_of(lane.type), shows_wear_ && parts == 1 && lane.type == LaneType::driving);
            from = std::move(to);
        }
    }

    /// Stripes that lead the traffic on either side away from the strip.
    void add_hatching(const Line& left, const Line& right) {
        for (const Range stripe : repeats(hatch_stripe, hatch_period, run())) {
            const double width = norm(point_on(left, stripe.low) - point_on(right, stripe.low));
            const double slant = road_.drive_on == Side::right ? -width : width;
            const auto across = [&](double s) {
                return Line{point_on(right, s - slant / 2), point_on(left, s + slant / 2)};
            };
            if (width > hatch_stripe / 2)
                add_strip(across(stripe.low), across(stripe.high), line_paint);
        }
    }

    /// The upright face between two lanes of different heights.
    void add_step(const Offsets& offsets) {
        if (!road_.has_raised_lanes)
            return;
        const Line left = line(offsets, lane_nudge);
        const Line right = line(offsets, -lane_nudge);
        if (!std::ranges::equal(left, right, [](Vec3 a, Vec3 b) { return std::abs(a.z - b.z) < 0.005; }))
            add_strip(left, right, concrete);
    }

    void add_stroke(const Stroke& stroke, Range s, const Offsets& offsets, Paint paint) {
        if (s.size() <= 0 || cell_ > coarsest_with_markings)
            return;
        const Line left = line(offsets, stroke.t + stroke.width / 2);
        const Line right = line(offsets, stroke.t - stroke.width / 2);
        const std::vector<Range> dashes = stroke.gap > 0
                                              ? repeats(stroke.dash, stroke.dash + stroke.gap, s, stroke.start)
                                              : parts_within(std::array{Range{stroke.start, s.high}}, s);
        for (const Range dash : dashes)
            add_strip(part_of(left, dash), part_of(right, dash), paint);
    }

    void add_marks(const std::vector<RoadMark>& marks, const Offsets& offsets) {
        for (const RoadMark& mark : marks)
            for (const Stroke& stroke : mark.strokes)
                add_stroke(stroke, mark.s.within(run()), offsets, mark_paint(mark.colour));
    }

    /// Only where asphalt meets the pavement, as an area's roads overlap. The pavement lies towards `inward` in t.
    void add_kerb(Ground& ground, const Offsets& offsets, double inward) {
        const std::array profile{line(offsets), line(offsets, 0.03 * inward, kerb_height),
                                 line(offsets, 0.18 * inward, kerb_height), line(offsets, 0.5 * inward)};
        const Line roadway = line(offsets, -0.15 * inward);
        for (std::size_t i = 1; i < stations_.size(); ++i) {
            const auto surface = [&](const Line& at) { return ground.at(lerp(at[i - 1], at[i], 0.5)).cover.surface; };
            if (surface(roadway) != Surface::asphalt || surface(profile[2]) != Surface::pavement)
                continue;
            for (std::size_t face = 1; face < profile.size(); ++face) {
                const Line& left = profile[inward > 0 ? face : face - 1];
                const Line& right = profile[inward > 0 ? face - 1 : face];
                add_strip({left[i - 1], left[i]}, {right[i - 1], right[i]},
                          face < 3
                              ? Paint{scaled(concrete.colour, face == 1 ? 0.82 : 1.08), paving.layer, concrete.finish}
                              : paving);
            }
        }
    }

    /// A beam with a ridge on each side, whose upper half catches the light.
    void add_rail(const Offsets& offsets, double shift) {
        const std::array ridges{
            line(offsets, shift, rail_height.high), line(offsets, shift - rail_bulge, rail_height.middle()),
            line(offsets, shift, rail_height.low), line(offsets, shift + rail_bulge, rail_height.middle())};
        for (std::size_t i = 0; i < ridges.size(); ++i)
            add_strip(ridges[i], ridges[(i + 1) % ridges.size()], steel);
    }

    void add_barrier(Barrier barrier, const Offsets& offsets, double shift) {
        if (barrier == Barrier::none)
            return;
        const Line foot = line(offsets, shift);
        const bool is_rail = barrier == Barrier::guardrail;
        const bool is_near = cell_ <= coarsest_with_posts;
        const Range height = is_rail ? rail_height : noise_barrier_height;
        if (is_rail && is_near)
            add_rail(offsets, shift);
        else
            add_wall(foot, height, is_rail ? steel : timber);
        if (!is_near)
            return;
        for (const Range post : repeats(0.01, post_spacing, run()))
            add_revolved(mesh_, {point_on(foot, post.low), 0}, {{0, 0.06}, {height.high, 0.06}}, 4, steel);
    }

    Mesh& mesh_;
    const Country& country_;
    const Road& road_;
    double cell_;
    bool shows_wear_;
    std::vector<Station> stations_;
};

/// The parts of some ranges that lie within a stretch, cut where a lane section starts.
std::vector<Range> runs_of(const Road& road, std::span<const Range> ranges, Range stretch) {
    std::vector<Range> runs;
    for (const Range s : parts_within(ranges, stretch))
        for (std::size_t i = road.section_index(s.low); i <= road.section_index(s.high); ++i)
            if (const Range run = s.within(road.section_range(i)); run.size() > 1e-6)
                runs.push_back(run);
    return runs;
}

} // namespace

Paint mark_paint(MarkColour colour) {
    constexpr std::array<Colour, mark_colour_names.size()> colours{{line_paint.colour,
                                                                    {226, 184, 48},
                                                                    {48, 92, 180},
                                                                    {52, 140, 76},
                                                                    {190, 48, 44},
                                                                    {230, 128, 36},
                                                                    {130, 72, 170},
                                                                    {28, 28, 28}}};
    return {colours.at(static_cast<std::size_t>(colour)), Layer::marking};
}

Mesh stretch_mesh(Ground& ground, const LaidPiece& laid, std::size_t stretch, double cell) {
    const Piece& piece = *laid.piece;
    const auto [road, limits] = piece.stretch(stretch);
    Mesh mesh{road_point(piece, road, limits.middle(), 0).position};
    for (const Range standing : parts_within(laid.standing_on(road), limits)) {
        for (const Range s : runs_of(piece.roads()[road], laid.grounded(road), standing)) {
            Strips strips(mesh, piece, road, s, cell);
            strips.add_lanes(ground);
            strips.add_skirts();
        }
        for (const Range s : runs_of(piece.roads()[road], laid.bridges_on(road), standing)) {
            Strips strips(mesh, piece, road, s, cell);
            strips.add_lanes(ground);
            strips.add_bridge();
        }
    }
    return mesh;
}

Mesh area_mesh(Ground& ground, const Piece& area, double cell) {
    Mesh mesh{area.placement.origin()};
    for (std::size_t road = 0; road < area.roads().size(); ++road) {
        const Range all{0, area.roads()[road].length()};
        for (const Range s : runs_of(area.roads()[road], {&all, 1}, all))
            Strips(mesh, area, road, s, cell).add_lanes(ground);
    }
    return mesh;
}

Mesh road_end_mesh(const RoadEnd& end) {
    Mesh mesh{end.pose.position};
    const Placement placement(end.pose.position, end.pose.heading);
    const int stripes = 2 * static_cast<int>(std::clamp(end.across.size(), 1.0, 100.0)) + 1;
    const auto across = [&](int stripe) { return end.across.low + end.across.size() * stripe / stripes; };
    for (int i = 0; i < stripes; ++i) {
        for (const double z : {0.35, 0.95})
            add_box(mesh, placement, {-0.45, across(i), z}, {-0.1, across(i + 1), z + 0.35},
                    i % 2 == 0 ? warning_red : warning_white);
        if (i % 4 == 0 || i == stripes - 1)
            add_box(mesh, placement, {-0.1, across(i) + 0.15, -1}, {0, across(i) + 0.25, 1.3}, steel);
    }
    return mesh;
}

} // namespace roadloom
