#include "experiment/tasks/glances.hpp"

namespace roadloom {
namespace {

constexpr double longest_blink = 0.3;        // s without a direction, across which a glance goes on
constexpr double longest_gaze_delay = 0.2;   // s by which samples may be held up, as when they come in chunks
constexpr double longest_gaze_period = 0.11; // s; with more between two samples, some are missing
constexpr double gaze_time_slack = 1e-9;     // s, for the rounding of times

/// A unit vector in the car's axes. Nothing where the tracker has lost the eyes.
std::optional<Vec3> gaze_direction(const Gaze& gaze, const std::vector<double>& values) {
    if (std::max(gaze.x, gaze.y) >= values.size())
        return std::nullopt;
    const double x = values[gaze.x];
    const double y = values[gaze.y];
    const double to_radians = gaze.unit == Gaze::Unit::degrees ? pi / 180 : 1;
    const Vec3 ray = gaze.unit == Gaze::Unit::screen
                         ? Vec3{1, (1 - 2 * x) * std::tan(gaze.width / 2), (1 - 2 * y) * std::tan(gaze.height / 2)}
                         : at_height(std::cos(to_radians * y) * direction(-to_radians * x), std::sin(to_radians * y));
    const double length = norm(ray);
    return std::isfinite(length) ? std::optional((1 / length) * ray) : std::nullopt;
}

bool has_glance_like(const std::vector<Glance>& glances, const Glance& glance) {
    return std::ranges::any_of(glances,
                               [&](const Glance& each) { return each.id == glance.id && each.on == glance.on; });
}

} // namespace

void Glances::add(const Gaze& gaze, const StreamSample& sample, const Frame& frame, std::vector<Glance>& ended) {
    const double time = std::max(sample.time, sampled_at_); // a correction of the clock may set it back a little
    if (const double interval = time - sampled_at_; interval > 0 && interval <= longest_gaze_period)
        period_ = interval;
    sampled_at_ = time;
    heard_at_ = frame.time;
    known_until_ = std::min(known_until_, time);
    if (time - known_until_ > longest_blink + gaze_time_slack)
        end_all_but({}, gaze, ended);

    const std::optional<Vec3> direction = gaze_direction(gaze, sample.values);
    if (!direction)
        return;
    const std::vector<Glance> present = glances_along(gaze, *direction, frame);
    end_all_but(present, gaze, ended);
    for (const Glance& glance : present)
        if (!has_glance_like(open_, glance))
            open_.push_back(glance);
    known_until_ = time + period_;
}

void Glances::wait(const Gaze& gaze, double time, std::vector<Glance>& ended) {
    if (time - heard_at_ > longest_blink + longest_gaze_delay)
        end_all_but({}, gaze, ended);
}

double Glances::time_on(const std::string& area) const {
    for (const Glance& glance : open_)
        if (glance.id == 0 && glance.on == area)
            return known_until_ - glance.began;
    return 0;
}

std::vector<Glance> Glances::glances_along(const Gaze& gaze, Vec3 direction, const Frame& frame) {
    std::vector<Glance> glances;
    const double left = heading_of(direction.plan());
    const double up = std::atan2(direction.z, norm(direction.plan()));
    for (const GazeArea& area : gaze.areas)
        if (area.left.contains(left) && area.up.contains(up))
            glances.push_back({area.name, 0, sampled_at_});
    if (std::exchange(targets_step_, frame.step) != frame.step)
        targets_ = gaze_targets(frame);
    if (const GazeTarget* target = looked_at(targets_, direction, gaze.tolerance))
        glances.push_back({std::string(target->kind), target->id, sampled_at_});
    return glances;
}

void Glances::end_all_but(const std::vector<Glance>& going_on, const Gaze& gaze, std::vector<Glance>& ended) {
    const auto is_over = [&](const Glance& glance) { return !has_glance_like(going_on, glance); };
    for (const Glance& glance : open_)
        if (const double duration = known_until_ - glance.began;
            is_over(glance) && duration + gaze_time_slack >= gaze.shortest)
            ended.push_back({glance.on, glance.id, glance.began, duration});
    std::erase_if(open_, is_over);
}

} // namespace roadloom
