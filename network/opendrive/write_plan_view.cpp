#include "network/opendrive/write_parts.hpp"

namespace roadloom::opendrive {
namespace {

constexpr double shortest_geometry = 1e-4; // m; its neighbour takes the place of a shorter one

/// Whether a segment only carries on the straight, arc or clothoid before it.
bool carries_on(const Segment& first, const Segment& next) {
    if (next.shape != first.shape || first.shape == Segment::Shape::cubic)
        return false;
    const LinePoint end = first.at(first.s.high);
    return next.sharpness == first.sharpness && std::abs(next.start.curvature - end.curvature) < 1e-14 &&
           std::abs(next.start.heading - end.heading) < 1e-12 && distance(next.start.position, end.position) < 1e-8;
}

/// Over a range of s, from p = 0 to 1 in the frame of its start.
void add_cubic(pugi::xml_node geometry, const Segment& segment, Range s) {
    const auto parameter_at = [&](double at) {
        double p = 0;
        for (std::size_t power = segment.cubic->parameter.size(); power-- > 0;)
            p = p * (at - segment.s.low) + segment.cubic->parameter.at(power);
        return p;
    };
    const CubicCurve& curve = segment.cubic->curve;
    const double first = parameter_at(s.low);
    const double span = parameter_at(s.high) - first;
    const Placement frame({}, segment.at(s.low).heading);
    const Vec2 b = frame.to_local(span * curve.velocity(first));
    const Vec2 c = frame.to_local(span * span / 2 * curve.acceleration(first));
    const Vec2 d = frame.to_local(span * span * span * curve.d);
    add(geometry, "paramPoly3",
        {{"aU", 0.0},
         {"bU", b.x},
         {"cU", c.x},
         {"dU", d.x},
         {"aV", 0.0},
         {"bV", 0.0},
         {"cV", c.y},
         {"dV", d.y},
         {"pRange", "normalized"}});
}

void add_arc(pugi::xml_node geometry, double curvature, Range s) {
    if (std::abs(curvature) * s.size() * s.size() / 2 > 1e-6)
        add(geometry, "arc", {{"curvature", curvature}});
    else
        add(geometry, "line");
}

/// `first` and `last` are parts of one curve.
void add_geometry(pugi::xml_node view, const Segment& first, const Segment& last, Range s) {
    const LinePoint start = first.at(s.low);
    const pugi::xml_node geometry = add(view, "geometry",
                                        {{"s", s.low},
                                         {"x", start.position.x},
                                         {"y", start.position.y},
                                         {"hdg", wrap_angle(start.heading)},
                                         {"length", s.size()}});
    switch (first.shape) {
    case Segment::Shape::straight:
        add(geometry, "line");
        break;
    case Segment::Shape::arc:
        add_arc(geometry, start.curvature, s);
        break;
    case Segment::Shape::clothoid:
        // Other readers divide by a spiral's change of curvature, so one that strays by less than 1 µm is an arc.
        if (std::abs(last.end_curvature - first.start.curvature) * s.size() * s.size() / 12 > 1e-6)
            add(geometry, "spiral", {{"curvStart", first.start.curvature}, {"curvEnd", last.end_curvature}});
        else
            add_arc(geometry, (first.start.curvature + last.end_curvature) / 2, s);
        break;
    case Segment::Shape::cubic:
        add_cubic(geometry, first, s);
        break;
    }
}

} // namespace

void write_plan_view(pugi::xml_node road, const ReferenceLine& line) {
    std::vector<const Segment*> kept;
    for (const Segment& segment : line.segments())
        if (segment.s.size() >= shortest_geometry)
            kept.push_back(&segment);
    if (kept.empty())
        kept.push_back(&line.segments().front());
    const pugi::xml_node view = add(road, "planView");
    for (std::size_t first = 0, next = 1; first < kept.size(); first = next++) {
        while (next < kept.size() && carries_on(*kept[next - 1], *kept[next]))
            ++next;
        add_geometry(view, *kept[first], *kept[next - 1],
                     {first == 0 ? 0 : kept[first]->s.low, next < kept.size() ? kept[next]->s.low : line.length()});
    }
}

} // namespace roadloom::opendrive
