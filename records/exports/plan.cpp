#include "records/exports/plan.hpp"

#include "instantiation/ground/paving.hpp"
#include "instantiation/mesh/road_subdivision.hpp"
#include "instantiation/roadside/crosswalks.hpp"
#include "instantiation/scenery/railway.hpp"
#include "records/exports/marked_road.hpp"

#include <fmt/format.h>
#include <pugixml.hpp>

#include <sstream>

namespace roadloom {
namespace {

constexpr double plan_cell = 8;       // m: edges stray by 2 cm at most
constexpr double longest_side = 1200; // pixels
constexpr double margin = 90;         // pixels

/// Takes the width of a thin line and the size of the letters, in m. A casing shows a road that is thinner than a
/// pixel.
constexpr std::string_view style = R"(
path {{ stroke-linejoin: round }}
.grass {{ fill: #b9d3a0 }} .pavement {{ fill: #c9c5bc }} .asphalt {{ fill: #55565a; stroke: #55565a; stroke-width: 0.05 }}
.casing {{ fill: none; stroke: #55565a; stroke-width: {0:.4g} }}
.bridge {{ fill: #fff; stroke: #222; stroke-width: 1 }} .paint {{ fill: none }}
.closed {{ fill: #d9a441 }} .obstacle {{ fill: #f03e3e }} .vehicle {{ fill: #74c0fc }}
.tunnel {{ fill: #f6f5ef; fill-opacity: 0.6; stroke: #222; stroke-width: 0.6; stroke-dasharray: 6 4 }}
.zebra {{ fill: none; stroke: #fff; stroke-width: 2.4; stroke-dasharray: 0.5 0.5 }}
.track {{ fill: none; stroke: #222; stroke-width: 1.5; stroke-dasharray: 6 1.5 }}
.way {{ fill: none; stroke: #e8590c; stroke-width: {0:.4g}; stroke-opacity: 0.85 }} .start {{ fill: #e8590c }}
.port {{ fill: #1864ab }} .overlap {{ fill: none; stroke: #c92a2a; stroke-width: {0:.4g} }}
.scale {{ fill: none; stroke: #222; stroke-width: {0:.4g} }}
text {{ font: {1:.4g}px sans-serif; text-anchor: middle }}
)";

Box bounds_of(const Excerpt& excerpt) {
    Box box;
    for (const LaidPiece& laid : excerpt.pieces)
        for (std::size_t road = 0; road < laid.piece->roads().size(); ++road)
            for (const Range s : laid.standing_on(road))
                for (const Station& station : stations(*laid.piece, road, s))
                    box = box.including(station.at(station.edges.low)).including(station.at(station.edges.high));
    return box;
}

class Plan {
public:
    /// Coordinates count from the box's north-west corner, as many viewers draw in single precision.
    Plan(const Box& box, const std::string& title)
        : pixel_(std::max({box.x.size(), box.y.size(), 50.0}) / longest_side), box_(box.widened(margin * pixel_)) {
        pugi::xml_node svg = document_.append_child("svg");
        svg.append_attribute("xmlns") = "http://www.w3.org/2000/svg";
        svg.append_attribute("width") = static_cast<int>(box_.x.size() / pixel_);
        svg.append_attribute("height") = static_cast<int>(box_.y.size() / pixel_);
        svg.append_attribute("viewBox") = fmt::format("0 0 {:.2f} {:.2f}", box_.x.size(), box_.y.size()).c_str();
        svg.append_child("title").text() = title.c_str();
        svg.append_child("desc").text() =
            fmt::format("The upper left corner is at x = {:.2f} m, y = {:.2f} m.", box_.x.low, box_.y.high).c_str();
        svg.append_child("style").text() = fmt::format(style, 1.5 * pixel_, 12 * pixel_).c_str();
        pugi::xml_node paper = svg.append_child("rect");
        paper.append_attribute("width") = "100%";
        paper.append_attribute("height") = "100%";
        paper.append_attribute("fill") = "#f6f5ef";
        const auto group = [&](const char* id) {
            pugi::xml_node made = svg.append_child("g");
            made.append_attribute("id") = id;
            return made;
        };
        casings_ = group("casings");
        levels_ = {Level{{}, group("verges"), group("pavements"), group("asphalt"), group("markings")},
                   Level{group("bridges"), group("bridge-verges"), group("bridge-pavements"), group("bridge-asphalt"),
                         group("bridge-markings")}};
        things_ = group("things");
        notes_ = group("notes");
    }

    void add_roads(const LaidPiece& laid) {
        const Piece& piece = *laid.piece;
        for (std::size_t index = 0; index < piece.roads().size(); ++index) {
            const Road road = marked_road(piece, index);
            for (std::size_t section = 0; section < road.sections.size(); ++section) {
                for (const Range s : parts_within(laid.grounded(index), road.section_range(section)))
                    add_run(piece, road, s, levels_[0]);
                for (const Range standing : parts_within(laid.standing_on(index), road.section_range(section)))
                    for (const Range s : parts_within(laid.bridges_on(index), standing))
                        add_run(piece, road, s, levels_[1]);
            }
        }
    }

    /// Tunnels, obstacles, zebras and tracks.
    void add_things(const World& world, const LaidPiece& laid) {
        const Piece& piece = *laid.piece;
        for (std::size_t road = 0; road < piece.roads().size(); ++road)
            for (const Range standing : laid.standing_on(road)) {
                const RoadFacts& facts = piece.model().facts[road];
                for (const Obstacle& obstacle : obstacles_within(facts.obstacles, standing))
                    add_obstacle(piece, road, obstacle);
                for (const Range s : parts_within(facts.tunnels, standing))
                    add_band(things_, "tunnel", subdivide_road(piece, piece.roads()[road], s, plan_cell, 100),
                             [&](double at) { return piece.roads()[road].edges(at).widened(1); });
            }
        for (std::size_t stretch = 0; stretch < piece.stretch_count(); ++stretch) {
            if (!laid.stands(piece.stretch(stretch)))
                continue;
            for (const Crosswalk& crosswalk : crosswalks_of(piece, stretch))
                if (crosswalk.is_marked)
                    add_path(things_, "zebra", {crosswalk.ends[0].plan(), crosswalk.ends[1].plan()});
            for (const LevelCrossing& crossing : crossings_on({&laid, stretch})) {
                const Track track = track_of(world, piece, crossing);
                add_path(things_, "track", {track.at(track.all.low), track.at(track.all.high)});
            }
        }
    }

    void add_names(const LaidPiece& laid) {
        const Piece& piece = *laid.piece;
        const RoadModel& model = piece.model();
        for (std::size_t port = 0; port < piece.ports.size(); ++port)
            if (!laid.joins[port] && model.is_rigid) {
                const PortPose& pose = piece.ports[port];
                add_circle("port", pose.position.plan(), 3);
                add_label(piece.node().ports[port].name, pose.position.plan(), direction(pose.heading), "#1864ab");
            }
        if (!model.is_rigid) {
            const RoadPoint middle = road_point(piece, 0, laid.standing.front().middle(), 0);
            add_label(piece.node().name, middle.position.plan(), left_of(direction(middle.heading)), "#222");
        } else if (!piece.network->is_bare_map) {
            add_label(piece.node().name, piece.centre, direction(piece.placement.heading() + pi / 4), "#222");
        }
        for (std::size_t road = 0; road < model.roads.size(); ++road)
            if (const double length = model.roads[road].length(); !model.facts[road].junction && length > 25 * pixel_) {
                const RoadPoint edge = road_point(piece, road, length / 2, model.roads[road].edges(length / 2).high);
                add_label(model.roads[road].id, edge.position.plan(), left_of(direction(edge.heading)), "#666");
            }
    }

    void add_way(const Excerpt& excerpt) {
        std::vector<Vec2> way;
        way.reserve(excerpt.viewpoints.size());
        for (const ExcerptView& viewpoint : excerpt.viewpoints)
            way.push_back(viewpoint.place);
        if (way.size() > 1)
            add_path(notes_, "way", way);
        const Placement car(at_height(way.front(), 0), excerpt.start_heading);
        add_path(notes_, "start",
                 {car.to_world(pixel_ * Vec2{9, 0}), car.to_world(pixel_ * Vec2{-5, 5}),
                  car.to_world(pixel_ * Vec2{-5, -5})});
    }

    void add_overlap(const SelfOverlap& overlap) {
        add_circle("overlap", overlap.place, 12);
        add_label("overlap", overlap.place + Vec2{0, 8 * pixel_}, {0, 1}, "#c92a2a");
    }

    void add_scale() {
        const double length = std::pow(10, std::floor(std::log10(160 * pixel_)));
        const Vec2 from = box_.low() + pixel_ * Vec2{15, 15};
        const Vec2 tick{0, 5 * pixel_};
        add_path(notes_, "scale", {from + tick, from, from + Vec2{length, 0}, from + Vec2{length, 0} + tick});
        add_label(length < 1000 ? fmt::format("{:g} m", length) : fmt::format("{:g} km", length / 1000),
                  from + Vec2{length, 0}, {1, 0}, "#222");
    }

    std::string text() const {
        std::ostringstream text;
        document_.save(text, "");
        return std::move(text).str();
    }

private:
    /// What lies on the ground, or on bridges.
    struct Level {
        pugi::xml_node decks;
        pugi::xml_node verges;
        pugi::xml_node pavements;
        pugi::xml_node asphalt;
        pugi::xml_node markings;
    };

    Vec2 on_paper(Vec2 point) const { return {point.x - box_.x.low, box_.y.high - point.y}; }

    pugi::xml_node add_path(pugi::xml_node group, const char* look, const std::vector<Vec2>& points) const {
        std::string data;
        for (const Vec2 point : points)
            data += fmt::format("{}{:.2f} {:.2f}", data.empty() ? 'M' : ' ', on_paper(point).x, on_paper(point).y);
        pugi::xml_node path = group.append_child("path");
        path.append_attribute("class") = look;
        path.append_attribute("d") = data.c_str();
        return path;
    }

    static void set(pugi::xml_node element, const char* name, double length) {
        element.append_attribute(name) = fmt::format("{:.2f}", length).c_str();
    }

    void add_circle(const char* look, Vec2 centre, double pixels) {
        pugi::xml_node circle = notes_.append_child("circle");
        circle.append_attribute("class") = look;
        set(circle, "cx", on_paper(centre).x);
        set(circle, "cy", on_paper(centre).y);
        set(circle, "r", pixels * pixel_);
    }

    /// Beside a place, towards a direction. One that would cover an earlier label moves further out, or is left out.
    void add_label(const std::string& words, Vec2 place, Vec2 towards, const char* colour) {
        const Vec2 half = pixel_ * Vec2{3.6 * static_cast<double>(words.size()), 7};
        for (const double gap : {8, 22, 36}) {
            const Vec2 middle = place + gap * pixel_ * towards + Vec2{towards.x * half.x, towards.y * half.y};
            const Box room = Box::at(middle - half).including(middle + half);
            if (std::ranges::any_of(labels_, [&](const Box& other) {
                    return other.x.within(room.x).size() > 0 && other.y.within(room.y).size() > 0;
                }))
                continue;
            labels_.push_back(room);
            pugi::xml_node label = notes_.append_child("text");
            set(label, "x", on_paper(middle).x);
            set(label, "y", on_paper(middle).y + 4 * pixel_);
            label.append_attribute("fill") = colour;
            label.text() = words.c_str();
            return;
        }
    }

    /// A line along a road, at the t that a function gives for each s.
    template <typename Offset>
    static std::vector<Vec2> line_along(std::span<const Station> cuts, Offset t_at) {
        std::vector<Vec2> points;
        points.reserve(cuts.size());
        for (const Station& cut : cuts)
            points.push_back(cut.at(cut.plan_share * t_at(cut.s)));
        return points;
    }

    template <typename Across>
    void add_band(pugi::xml_node group, const char* look, std::span<const Station> cuts, Across across) {
        std::vector<Vec2> outline = line_along(cuts, [&](double s) { return across(s).low; });
        const std::vector<Vec2> back = line_along(cuts, [&](double s) { return across(s).high; });
        outline.insert(outline.end(), back.rbegin(), back.rend());
        add_path(group, look, outline);
    }

    template <typename Offset>
    void add_paint(const Level& level, const Piece& piece, const Road& road, const RoadMark& mark, Offset t_at) {
        if (mark.s.size() <= 0)
            return;
        const std::vector<Station> cuts = subdivide_road(piece, road, mark.s, plan_cell, 100);
        for (const Stroke& stroke : mark.strokes) {
            pugi::xml_node line =
                add_path(level.markings, "paint", line_along(cuts, [&](double s) { return t_at(s) + stroke.t; }));
            line.append_attribute("stroke") =
                std::string(mark_colour_names.at(static_cast<std::size_t>(mark.colour))).c_str();
            set(line, "stroke-width", stroke.width);
            if (stroke.gap > 0)
                line.append_attribute("stroke-dasharray") = fmt::format("{:g} {:g}", stroke.dash, stroke.gap).c_str();
        }
    }

    /// At least a pixel long and wide.
    void add_obstacle(const Piece& piece, std::size_t road, const Obstacle& obstacle) {
        const RoadPoint middle = road_point(piece, road, obstacle.s, obstacle.t);
        const Placement place(middle.position, middle.heading + obstacle.heading);
        const Vec2 half{std::max(obstacle.length, pixel_) / 2, std::max(obstacle.width, pixel_) / 2};
        add_path(things_, obstacle.kind == ObstacleKind::vehicle ? "vehicle" : "obstacle",
                 {place.to_world(half), place.to_world(Vec2{-half.x, half.y}), place.to_world(-half),
                  place.to_world(Vec2{half.x, -half.y})});
    }

    /// `s` lies within one section.
    void add_run(const Piece& piece, const Road& road, Range s, const Level& level) {
        if (s.size() < 1e-3)
            return;
        s.high = just_within(s, s.high);
        const std::vector<Station> cuts = subdivide_road(piece, road, s, plan_cell, 100);
        const auto centre_at = [&](double at) { return road.lane_offset.at(at).value; };
        const auto paint = [&](const std::vector<RoadMark>& marks, const auto& t_at) {
            for (const RoadMark& mark : marks)
                add_paint(level, piece, road, {mark.s.within(s), {}, mark.colour, mark.strokes}, t_at);
        };
        add_path(casings_, "casing", line_along(cuts, [&](double at) { return road.edges(at).middle(); }));
        if (!level.decks.empty())
            add_band(level.decks, "bridge", cuts, [&](double at) { return road.edges(at).widened(1); });
        const LaneSection& section = road.section_at(s.low);
        paint(section.centre_marks, centre_at);
        for (const Side side : {Side::left, Side::right})
            for (const Lane& lane : section.lanes[side]) {
                const auto across = [&](double at) { return road.lane(at, lane.id)->t; };
                const Surface surface = surface_of(lane.type);
                add_band(surface == Surface::asphalt    ? level.asphalt
                         : surface == Surface::pavement ? level.pavements
                                                        : level.verges,
                         lane.given_type == "roadWorks" ? "closed" : std::string(name_of(surface)).c_str(), cuts,
                         across);
                paint(lane.marks, [&](double at) { return side == Side::left ? across(at).high : across(at).low; });
            }
    }

    double pixel_; // m
    Box box_;
    pugi::xml_document document_;
    pugi::xml_node casings_;
    std::array<Level, 2> levels_;
    pugi::xml_node things_;
    pugi::xml_node notes_;
    std::vector<Box> labels_;
};

} // namespace

std::string plan_text(const Excerpt& excerpt, std::span<const SelfOverlap> overlaps) {
    Plan plan(bounds_of(excerpt), excerpt.pieces.front().piece->network->name);
    plan.add_scale();
    plan.add_way(excerpt);
    for (const SelfOverlap& overlap : overlaps)
        plan.add_overlap(overlap);
    const World world = excerpt.world();
    for (const LaidPiece& laid : *world.pieces) {
        plan.add_roads(laid);
        plan.add_things(world, laid);
        plan.add_names(laid);
    }
    return plan.text();
}

} // namespace roadloom
