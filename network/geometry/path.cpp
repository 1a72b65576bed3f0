#include "network/geometry/path.hpp"

#include "network/geometry/line_builder.hpp"
#include "network/geometry/random_stretch.hpp"
#include "network/geometry/spline.hpp"

namespace roadloom {
namespace {

struct Appender {
    LineBuilder& line;
    Key key;

    void operator()(const Straight& straight) const { line.straight(straight.length); }
    void operator()(const Arc& arc) const { line.arc(arc.length, arc.curvature); }
    void operator()(const Clothoid& clothoid) const {
        line.clothoid(clothoid.length, line.end().curvature, clothoid.to_curvature);
    }
    void operator()(const Bend& bend) const { line.bend(bend.angle, bend.radius, bend.transition); }
    void operator()(const RandomStretch& stretch) const { add_random_stretch(line, stretch, key); }
    void operator()(const Spline& spline) const {
        const Vec2 origin = line.end().position;
        const Placement frame({origin.x, origin.y, 0}, line.end().heading);
        std::vector<Vec2> points = spline.points;
        for (Vec2& point : points)
            point = frame.to_world(point);
        add_spline(line, points);
    }
};

struct Measurer {
    double operator()(const auto& element) const { return element.length; }
    double operator()(const Bend& bend) const {
        return std::max(std::abs(bend.angle) * bend.radius, bend.transition) + bend.transition;
    }
    double operator()(const Spline& spline) const {
        LineBuilder line;
        add_spline(line, spline.points);
        return line.length();
    }
};

} // namespace

ReferenceLine build_line(std::span<const PathElement> path, Key key) {
    LineBuilder line;
    double length = 0;
    for (std::size_t i = 0; i < path.size(); ++i) {
        std::visit(Appender{line, key.with(i)}, path[i]);
        length += length_of(path[i]);
        line.settle_length(length);
    }
    return std::move(line).finish();
}

double length_of(const PathElement& element) {
    return std::visit(Measurer{}, element);
}

} // namespace roadloom
