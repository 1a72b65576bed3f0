#include "network/courses/course.hpp"

#include "network/courses/lane_sections.hpp"
#include "network/roads/banking.hpp"

#include <algorithm>
#include <iterator>

namespace roadloom {
namespace {

constexpr double longest_blend = 50; ///< m

/// A profile over a course's length, whose ends can be reshaped.
class EndBlender {
public:
    EndBlender(const Profile& profile, double length) : cubics_(profile.cubics()), length_(length) {
        std::erase_if(cubics_, [&](const Cubic& cubic) { return cubic.start >= length; });
        if (cubics_.empty())
            cubics_.emplace_back();
    }

    /// Gives an end this slope and keeps its value, by adding a cubic that vanishes at the blend's inner end.
    void set_slope(std::size_t port, double slope) {
        const ProfileSample change{0, slope - at_end(port).slope};
        if (std::abs(change.slope) < negligible)
            return;
        const Cubic added = blend(port, change, {});
        for (Cubic& cubic : cubics_near(port)) {
            const Cubic part = added.from(cubic.start);
            cubic = {cubic.start, cubic.a + part.a, cubic.b + part.b, cubic.c + part.c, cubic.d + part.d};
        }
    }

    /// Gives an end this value, by one cubic in place of what was there.
    void set_value(std::size_t port, double value) {
        if (std::abs(value - at_end(port).value) < negligible)
            return;
        const double inner = inner_end(port);
        const Cubic replacement = blend(port, {value, 0}, holding(inner)->at(inner));
        for (Cubic& cubic : cubics_near(port))
            cubic = replacement.from(cubic.start);
    }

    Profile finish() && { return Profile(std::move(cubics_)); }

private:
    static constexpr double negligible = 1e-12;

    std::vector<Cubic>::iterator holding(double s) {
        return std::prev(std::ranges::upper_bound(cubics_.begin() + 1, cubics_.end(), s, {}, &Cubic::start));
    }

    ProfileSample at_end(std::size_t port) {
        const double s = port == begin_port ? 0 : length_;
        return holding(s)->at(s);
    }

    double inner_end(std::size_t port) const {
        const double reach = std::min(longest_blend, length_ / 2);
        return port == begin_port ? reach : length_ - reach;
    }

    Cubic blend(std::size_t port, ProfileSample outer, ProfileSample inner) const {
        return port == begin_port ? hermite({0, inner_end(port)}, outer, inner)
                                  : hermite({inner_end(port), length_}, inner, outer);
    }

    /// The cubics between an end and the inner end of its blend, after a split there.
    std::span<Cubic> cubics_near(std::size_t port) {
        const double inner = inner_end(port);
        auto split = holding(inner);
        if (split->start < inner)
            split = cubics_.insert(split + 1, split->from(inner));
        return port == begin_port ? std::span(cubics_.begin(), split) : std::span(split, cubics_.end());
    }

    std::vector<Cubic> cubics_;
    double length_;
};

Profile described_elevation(std::vector<ProfilePoint> points) {
    if (points.empty() || points.front().s > 0)
        points.insert(points.begin(), ProfilePoint{});
    const double base = monotone_profile(points).at(0).value;
    for (ProfilePoint& point : points)
        point.value -= base;
    return monotone_profile(points);
}

Profile described_superelevation(const Course& course, const ReferenceLine& line) {
    if (course.banking == Banking::automatic)
        return automatic_banking(line, course.banking_rules);
    return course.banking == Banking::given ? superelevation_through(course.bank) : Profile();
}

} // namespace

std::shared_ptr<const ReferenceLine> course_line(const Course& course, Key key) {
    return course.line ? course.line : std::make_shared<const ReferenceLine>(build_line(course.path, key));
}

Road course_road(const Course& course, std::shared_ptr<const ReferenceLine> line,
                 const std::array<std::optional<EndSlopes>, 2>& ends) {
    Profile heights = described_elevation(course.elevation);
    if (course.eased_rise != 0)
        heights = weighted_sum(heights, Profile({hermite({0, line->length()}, {}, {1, 0})}), course.eased_rise);
    EndBlender elevation(heights, line->length());
    EndBlender superelevation(described_superelevation(course, *line), line->length());
    for (const std::size_t port : {begin_port, end_port}) {
        elevation.set_slope(port, ends[port].value_or(EndSlopes{}).gradient);
        if (ends[port])
            superelevation.set_value(port, std::atan(ends[port]->cross_slope));
    }
    Road road{.line = std::move(line),
              .elevation = std::move(elevation).finish(),
              .superelevation = std::move(superelevation).finish(),
              .sections = {lane_section(course.cross_section)},
              .speed_limit = course.speed_limit,
              .drive_on = course.drive_on};
    if (course.lanes.changes_anything())
        lay_lanes(road, course.lanes);
    return road;
}

double limit_at_port(const Course& course, std::size_t port, Side side) {
    const double inside = std::min(1e-3, course.length / 2);
    return course.lanes.limit_at(side, port == begin_port ? inside : course.length - inside, course.length)
        .value_or(course.speed_limit);
}

} // namespace roadloom
