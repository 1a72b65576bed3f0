#include "network/geometry/fitted_path.hpp"
#include "network/geometry/line_builder.hpp"

#include <cmath>

namespace roadloom {

namespace {

constexpr double most_fitted_turning = 5.24; // rad; a loop ramp has 4.71, and more is a detour
constexpr int radii_tried = 8;               // steps from twice the least radius down to it
constexpr int angles_tried = 200;            // for the first bend; too few miss two ways that lie close together
constexpr double exact = 1e-7;               // m, and rad
constexpr double shortest_step = 1e-5;       // m; a join takes up what is left out

/// The bends of one radius.
class Bends {
public:
    Bends(double radius, const DesignRules& rules)
        // The guidelines ask for a clothoid parameter of at least R / 3.
        : radius_(radius),
          transition_(std::min(radius, std::max(rules.least_clothoid * rules.least_clothoid / radius, radius / 9))) {}

    /// A slight one keeps the clothoids' parameter, and so does not reach the radius.
    Bend by(double angle) const {
        if (std::abs(angle) * radius_ >= transition_)
            return {angle, radius_, transition_};
        const double transition = std::sqrt(std::abs(angle) * transition_ * radius_);
        return {angle, transition / std::abs(angle), transition};
    }

    /// Where it ends.
    Vec2 chord(double angle) const {
        if (std::abs(angle) < exact)
            return {};
        const Bend bend = by(angle);
        LineBuilder line;
        line.bend(bend.angle, bend.radius, bend.transition);
        return line.end().position;
    }

private:
    double radius_;
    double transition_;
};

Vec2 turned(Vec2 vector, double angle) {
    return Placement({}, angle).turn(vector);
}

bool crosses_itself(std::span<const PathElement> path) {
    constexpr std::size_t chords = 200;
    const ReferenceLine line = build_line(path, Key());
    std::vector<Vec2> points;
    points.reserve(chords + 1);
    for (std::size_t index = 0; index <= chords; ++index)
        points.push_back(line.at(line.length() * static_cast<double>(index) / chords).position);
    const auto parts = [&](std::size_t chord, std::size_t other) {
        const Vec2 along = points[chord + 1] - points[chord];
        return cross(along, points[other] - points[chord]) * cross(along, points[other + 1] - points[chord]) < -exact;
    };
    for (std::size_t first = 0; first < chords; ++first)
        for (std::size_t second = first + 2; second < chords; ++second)
            if (parts(first, second) && parts(second, first))
                return true;
    return false;
}

class PathSearch {
public:
    PathSearch(Pose goal, double least_length) : goal_(goal), least_length_(least_length) {}

    /// `tightness` is what that radius costs, in rad of turning.
    void try_bends(const Bends& bends, double tightness) {
        for (const double lap : {0.0, -2 * pi, 2 * pi})
            if (const double turn = wrap_angle(goal_.heading) + lap; std::abs(turn) <= most_fitted_turning) {
                try_one_bend(bends, turn, tightness);
                try_two_bends(bends, turn, tightness);
            }
    }

    std::optional<std::vector<PathElement>> best() && { return std::move(best_); }

private:
    /// Straight, bend, straight.
    void try_one_bend(const Bends& bends, double turn, double tightness) {
        const Vec2 rest = goal_.position - bends.chord(turn);
        if (std::abs(std::sin(turn)) > exact) {
            const double after = rest.y / std::sin(turn);
            consider(bends, {rest.x - after * std::cos(turn), after, 0}, {turn, 0}, tightness);
        } else if (std::abs(rest.y) < shortest_step) {
            const bool is_before = std::cos(turn) > 0 || rest.x > 0;
            consider(bends, {is_before ? rest.x : 0, is_before ? 0 : -rest.x, 0}, {turn, 0}, tightness);
        }
    }

    /// Bend, straight, bend. The first angle is right where what is left lies straight ahead.
    void try_two_bends(const Bends& bends, double turn, double tightness) {
        const auto rest = [&](double first) {
            return turned(goal_.position - bends.chord(first), -first) - bends.chord(turn - first);
        };
        const Range angles{(turn - most_fitted_turning) / 2, (turn + most_fitted_turning) / 2};
        const auto angle = [&](int index) { return angles.low + angles.size() * index / angles_tried; };
        for (int index = 0; index < angles_tried; ++index) {
            Range root{angle(index), angle(index + 1)};
            const bool starts_left = rest(root.low).y > 0;
            if (starts_left == (rest(root.high).y > 0))
                continue;
            while (root.size() > 1e-13)
                ((rest(root.middle()).y > 0) == starts_left ? root.low : root.high) = root.middle();
            consider(bends, {0, rest(root.low).x, 0}, {root.low, turn - root.low}, tightness);
        }
    }

    /// The straights lie before, between and after the bends.
    void consider(const Bends& bends, std::array<double, 3> straights, std::array<double, 2> angles, double tightness) {
        std::vector<PathElement> path;
        for (std::size_t index = 0; index < straights.size(); ++index) {
            if (straights.at(index) < -shortest_step)
                return;
            if (straights.at(index) > shortest_step)
                path.emplace_back(Straight{straights.at(index)});
            if (index < angles.size() && std::abs(angles.at(index)) >= exact)
                path.emplace_back(bends.by(angles.at(index)));
        }
        double length = 0;
        for (const PathElement& element : path)
            length += length_of(element);
        constexpr double per_metre = 1e-6; // among equals, the shorter
        const double cost = std::abs(angles[0]) + std::abs(angles[1]) + tightness + per_metre * length;
        if (length >= least_length_ && cost < least_cost_ &&
            (std::abs(angles[0] + angles[1]) <= pi || !crosses_itself(path))) {
            least_cost_ = cost;
            best_ = std::move(path);
        }
    }

    Pose goal_;
    double least_length_;
    double least_cost_ = HUGE_VAL;
    std::optional<std::vector<PathElement>> best_;
};

} // namespace

std::optional<std::vector<PathElement>> fitted_path(Pose goal, const DesignRules& rules, double least_length) {
    PathSearch search(goal, least_length);
    for (int step = 0; step <= radii_tried; ++step) {
        const double tightness = static_cast<double>(step) / radii_tried;
        search.try_bends(Bends(rules.least_radius * (2 - tightness), rules), tightness / 2);
    }
    return std::move(search).best();
}

} // namespace roadloom
