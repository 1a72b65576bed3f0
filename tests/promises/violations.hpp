// The design's promises, checked through the public queries alone. Each check adds to a list of violations.
#pragma once

#include "instantiation/frame.hpp"
#include "instantiation/ground/ground.hpp"
#include "instantiation/scenery/scenery.hpp"

#include <fmt/format.h>

namespace roadloom::promises {

class Violations {
public:
    void add(std::string_view kind, Vec2 place, std::string_view detail = {}) {
        list_.push_back(fmt::format("{} at ({:.3f}, {:.3f}) {}", kind, place.x, place.y, detail));
    }
    const std::vector<std::string>& list() const { return list_; }

private:
    std::vector<std::string> list_;
};

struct View {
    Vec2 eye;
    double radius = 0; ///< m

    bool contains(Vec2 point) const { return distance(point, eye) <= radius; }
    /// Uniform over the disc.
    Vec2 any_point(Key key) const {
        return eye + radius * std::sqrt(key.with("radius").unit()) * direction(key.between(-pi, pi));
    }
};

/// Calls `visit(s)` at each multiple of `spacing` m where one of a course's ranges has its reference line in view.
template <typename Visit>
void along_course(const Piece& piece, const std::vector<Range>& ranges, View view, double spacing, Visit visit) {
    if (!piece.course())
        return;
    for (const std::size_t stretch : stretches_near(piece, view.eye, view.radius)) {
        for (const Range range : ranges) {
            const Range part = range.within(stretch_range(piece.road, stretch));
            for (auto index = static_cast<std::int64_t>(std::ceil(part.low / spacing));; ++index) {
                const double s = static_cast<double>(index) * spacing;
                if (s >= part.high)
                    break;
                if (view.contains(road_point(piece, 0, s, 0).position.plan()))
                    visit(s);
            }
        }
    }
}

// 1. Nothing in view changes.
void check_same_roads(const World& before, const World& after, View view, Violations& found);
void check_same_ground(Ground& before, Ground& after, View view, Key key, Violations& found);
void check_same_objects(const std::vector<SceneryObject>& before, const std::vector<SceneryObject>& after,
                        Violations& found);

// 2. Joins are smooth.
void check_joins(const World& world, View view, Violations& found);

// 3. The ground is always there.
/// Looks for holes, steps and wrong normals along a line.
void check_ground_along(Ground& ground, Vec2 from, Vec2 to, Violations& found);
/// Looks for land that rises by more than it runs, over 100 m.
void check_no_cliffs(Ground& ground, View view, Violations& found);
/// At the edges of all roads, and across the land at their ends.
void check_ground_by_roads(Ground& ground, View view, Key key, Violations& found);

// 4. Roads in view do not collide.
void check_no_collisions(const World& world, View view, Violations& found);

} // namespace roadloom::promises
