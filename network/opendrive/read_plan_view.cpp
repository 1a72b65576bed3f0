#include "base/text.hpp"
#include "network/geometry/cubic_curve.hpp"
#include "network/geometry/line_builder.hpp"
#include "network/maps/spans.hpp"
#include "network/opendrive/read_parts.hpp"

#include <fmt/core.h>

namespace roadloom::opendrive {
namespace {

constexpr Range curvatures{-1e6, 1e6}; // 1/m
constexpr double most_turn_of_a_curve = 200 * pi;
constexpr double widest_unreported_gap = 0.05; // m

struct Geometry {
    Element element;
    double s = 0;
    double length = 0;
    Pose start;
};

void check_turn(const Element& curve, double length, double curvature) {
    if (length * std::abs(curvature) > most_turn_of_a_curve)
        curve.fail(fmt::format("<{}> winds more than {:g} times", curve.name(), most_turn_of_a_curve / (2 * pi)));
}

/// A curve in (u, v) from p = 0 to `end`, as one in the map's frame from p = 0 to 1.
CubicCurve in_map_frame(const CubicCurve& local, double end, Pose start) {
    const Placement frame(at_height(start.position, 0), start.heading);
    return {frame.to_world(local.a), end * frame.turn(local.b), end * end * frame.turn(local.c),
            end * end * end * frame.turn(local.d)};
}

/// `length` is the room that it has, which may differ from its declared length.
void add_cubic(LineBuilder& line, const Geometry& geometry, const Element& curve, double length) {
    const auto number = [&](const char* name) { return curve.number(name, {-1e30, 1e30}); };
    CubicCurve local;
    double end = 1;
    if (curve.name() == "poly3") {
        local = {{0, number("a")}, {1, number("b")}, {0, number("c")}, {0, number("d")}};
        end = parameter_after(local, length);
    } else {
        local = {{number("aU"), number("aV")},
                 {number("bU"), number("bV")},
                 {number("cU"), number("cV")},
                 {number("dU"), number("dV")}};
        const std::string range = lower_case(curve.text("pRange"));
        if (!range.empty() && range != "arclength" && range != "normalized")
            curve.fail(fmt::format("'pRange' is {}, and must be arcLength or normalized", in_quotes(range)));
        end = range == "arclength" ? geometry.length : 1;
    }
    const CubicCurve placed = in_map_frame(local, end, geometry.start);
    if (const double size = norm(placed.b) + norm(placed.c) + norm(placed.d) + norm(local.a);
        !(size < 1000 * (length + 1)))
        curve.fail(fmt::format("<{}> is far longer than the {:g} m that it declares", curve.name(), length));
    if (const double true_length = line.cubic_over(placed, length); std::abs(true_length - length) > length_tolerance)
        curve.warn("curve length", fmt::format("<{}> is {:.3f} m long, but declares {:.3f} m; s is spread evenly on it",
                                               curve.name(), true_length, length));
}

void add_curve(LineBuilder& line, const Geometry& geometry, double length) {
    const Element& element = geometry.element;
    const std::size_t earlier = line.segments().size();
    line.restart(geometry.start);
    if (element.child("line")) {
        line.straight(length);
    } else if (const Element arc = element.child("arc")) {
        const double curvature = arc.number("curvature", curvatures);
        check_turn(arc, length, curvature);
        line.arc(length, curvature);
    } else if (const Element spiral = element.child("spiral")) {
        const double first = spiral.number("curvStart", curvatures);
        const double last = std::lerp(first, spiral.number("curvEnd", curvatures), length / geometry.length);
        check_turn(spiral, length, std::max(std::abs(first), std::abs(last)) / 2);
        line.clothoid(length, first, last);
    } else if (const Element cubic = element.child(element.child("poly3") ? "poly3" : "paramPoly3")) {
        add_cubic(line, geometry, cubic, length);
    } else {
        element.fail("<geometry> holds none of <line>, <arc>, <spiral>, <poly3> and <paramPoly3>");
    }
    for (const Segment& segment : std::span(line.segments()).subspan(earlier))
        element.count_parts(static_cast<std::size_t>(span_count(segment)));
}

std::vector<Geometry> read_geometries(const Element& road, const Placement& offset) {
    std::vector<Geometry> all;
    for (const Element& each : road.child("planView").children("geometry"))
        all.push_back({each,
                       each.number("s", most::length),
                       each.number("length", most::length),
                       {offset.to_world(Vec2{each.number("x", most::coordinate), each.number("y", most::coordinate)}),
                        wrap_angle(each.number("hdg", most::offset) + offset.heading())}});
    if (all.empty())
        road.fail("it has no <geometry> in a <planView>");
    std::ranges::stable_sort(all, {}, &Geometry::s);
    return all;
}

} // namespace

ReferenceLine read_plan_view(const Element& road, const Placement& offset) {
    std::vector<Geometry> geometries = read_geometries(road, offset);
    LineBuilder line(geometries.front().start);
    std::erase_if(geometries, [](const Geometry& each) { return each.length < 1e-9; });
    const double declared = road.number("length", most::length);
    for (std::size_t i = 0; i < geometries.size(); ++i) {
        const Geometry& geometry = geometries[i];
        const bool is_last = i + 1 == geometries.size();
        // The given s rules while it differs by rounding, so that rounding does not add up along a road.
        const double room = (is_last ? declared : geometries[i + 1].s) - line.length();
        const bool agrees = std::abs(room - geometry.length) <= length_tolerance;
        if (!agrees && is_last)
            road.warn("road length",
                      fmt::format("its curves are {:.3f} m long, but it declares {:.3f} m; the curves hold",
                                  line.length() + geometry.length, declared));
        else if (!agrees)
            geometries[i + 1].element.warn(
                "geometry s", fmt::format("<geometry> declares s = {:.3f}, but the curves before it are {:.3f} m long",
                                          geometries[i + 1].s, line.length() + geometry.length));
        if (const double gap = distance(line.end().position, geometry.start.position);
            i > 0 && gap > widest_unreported_gap)
            geometry.element.warn("gap", fmt::format("<geometry> starts {:.2f} m from the end of the one before", gap));
        if (const double length = agrees ? room : geometry.length; length > 0)
            add_curve(line, geometry, length);
    }
    if (line.length() > most::length.high)
        road.fail(fmt::format("it is longer than {:g} km", most::length.high / 1000));
    if (geometries.empty() && declared > length_tolerance)
        road.warn("road length", fmt::format("its curves have no length, but it declares {:.3f} m", declared));
    if (std::abs(line.length() - declared) < 1e-6)
        line.settle_length(declared);
    return std::move(line).finish();
}

} // namespace roadloom::opendrive
