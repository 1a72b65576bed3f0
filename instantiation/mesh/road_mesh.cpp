#include "instantiation/mesh/road_mesh.hpp"

#include "instantiation/mesh/road_subdivision.hpp"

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
constexpr double line_width = 0.15;
constexpr double dash_length = 4;
constexpr double dash_period = 12;
constexpr double post_spacing = 4;
constexpr double barrier_inset = 0.25; // from the outer line of its strip
constexpr double rail_bulge = 0.09;
constexpr Range rail_height{0.45, 0.75};
constexpr Range noise_barrier_height{0, 3.5};
constexpr Range bridge_side_height{-0.9, 0.35};
constexpr double kerb_height = 0.12;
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
    Strips(Mesh& mesh, const Piece& piece, const Road& road, Range s, double cell)
        : mesh_(mesh), is_course_(piece.course() != nullptr), road_(road), cell_(cell),
          stations_(subdivide_road(piece, road, s, cell, 3)) {}

    /// The run must lie within the section.
    void add_lanes(const LaneSection& section, Ground& ground) {
        Offsets centre;
        for (const Station& station : stations_)
            centre.push_back(road_.lane_offset.at(station.s).value);
        add_marking(section.centre_marking, centre);
        for (const Side side : {Side::left, Side::right}) {
            Offsets inner = centre;
            for (const Lane& lane : section.lanes[side]) {
                Offsets outer = inner;
                for (std::size_t i = 0; i < stations_.size(); ++i)
                    outer[i] += sign_of(side) * lane.width.at(stations_[i].s).value;
                add_strip(line(side == Side::left ? outer : inner), line(side == Side::left ? inner : outer),
                          paint_of(lane.type), is_course_ && lane.type == LaneType::driving);
                if (lane.type == LaneType::pavement && cell_ <= coarsest_with_posts) {
                    add_kerb(ground, inner, sign_of(side));
                    add_kerb(ground, outer, -sign_of(side));
                }
                add_marking(lane.marking, outer);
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
            for (const Range post : repeats(0.01, post_spacing / 2))
                add_revolved(mesh_, {point_on(foot, post.low), 0}, {{0, 0.05}, {1.05, 0.05}}, 4, steel);
        }
        add_strip(edge(Side::right, bridge_side_height.low), edge(Side::left, bridge_side_height.low), concrete);
    }

private:
    /// m of t at each station.
    using Offsets = std::vector<double>;

    Line line(const Offsets& offsets, double shift = 0, double height = 0) const {
        Line points;
        for (std::size_t i = 0; i < stations_.size(); ++i)
            points.push_back(raised(point_at(stations_[i], offsets[i] + shift), height));
        return points;
    }

    Line edge(Side side, double height = 0) const {
        Line points;
        for (const Station& station : stations_)
            points.push_back(raised(edge_at(station, side), height));
        return points;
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

    /// What lies in the run of a pattern that repeats from s = 0 on.
    std::vector<Range> repeats(double length, double period) const {
        const Range run{stations_.front().s, stations_.back().s};
        std::vector<Range> pattern;
        for (auto n = static_cast<std::int64_t>(run.low / period); static_cast<double>(n) * period < run.high; ++n)
            pattern.push_back({static_cast<double>(n) * period, static_cast<double>(n) * period + length});
        return parts_within(pattern, run);
    }

    void add_strip(const Line& left, const Line& right, Paint paint, bool is_worn = false) {
        std::vector<Rung> rungs;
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

    void add_marking(Marking marking, const Offsets& offsets) {
        if (marking == Marking::none || cell_ > coarsest_with_markings)
            return;
        if (marking == Marking::double_solid) {
            for (const double shift : {-line_width, line_width})
                add_strip(line(offsets, shift + line_width / 2), line(offsets, shift - line_width / 2), line_paint);
            return;
        }
        const Line left = line(offsets, line_width / 2);
        const Line right = line(offsets, -line_width / 2);
        if (marking == Marking::solid)
            add_strip(left, right, line_paint);
        else
            for (const Range dash : repeats(dash_length, dash_period))
                add_strip(part_of(left, dash), part_of(right, dash), line_paint);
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
        for (const Range post : repeats(0.01, post_spacing))
            add_revolved(mesh_, {point_on(foot, post.low), 0}, {{0, 0.06}, {height.high, 0.06}}, 4, steel);
    }

    Mesh& mesh_;
    bool is_course_;
    const Road& road_;
    double cell_;
    std::vector<Station> stations_;
};

void add_road(Mesh& mesh, Ground& ground, const Piece& piece, const Road& road, Range s, double cell) {
    for (std::size_t i = 0; i < road.sections.size(); ++i) {
        const double end = i + 1 < road.sections.size() ? road.sections[i + 1].start : road.length();
        if (const Range run = s.within({road.sections[i].start, end}); run.size() > 0)
            Strips(mesh, piece, road, run, cell).add_lanes(road.sections[i], ground);
    }
}

} // namespace

Mesh stretch_mesh(Ground& ground, const LaidPiece& course, std::size_t stretch, double cell) {
    const Piece& piece = *course.piece;
    const Range limits = stretch_range(piece.road, stretch);
    Mesh mesh{road_point(piece, 0, limits.middle(), 0).position};
    for (const Range standing : parts_within(course.standing, limits)) {
        for (const Range s : parts_within(course.grounded(), standing)) {
            add_road(mesh, ground, piece, piece.road, s, cell);
            Strips(mesh, piece, piece.road, s, cell).add_skirts();
        }
        for (const Range s : parts_within(course.bridges, standing)) {
            add_road(mesh, ground, piece, piece.road, s, cell);
            Strips(mesh, piece, piece.road, s, cell).add_bridge();
        }
    }
    return mesh;
}

Mesh area_mesh(Ground& ground, const Piece& area, double cell) {
    Mesh mesh{area.placement.origin()};
    for (const Road& road : area.roads())
        add_road(mesh, ground, area, road, {0, road.length()}, cell);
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
