#include "records/analysis/encroachment.hpp"

#include "records/analysis/event_reading.hpp"

namespace roadloom {
namespace {

constexpr double least_crossing_sine = 0.5; // at less than 30 degrees, a vehicle is followed or met

struct Footprint {
    double time = 0; // s
    Outline outline;
};

template <typename Body>
Outline outline_of_body(const Body& body) {
    return {body.position.plan(), direction(body.heading), body.build().length / 2, body.build().width / 2};
}

/// Nothing while it is out of view.
std::optional<Outline> outline_of_actor(const Frame& frame, const StoredEvent& stage) {
    if (const std::optional<std::int64_t> id = integer_in(stage, "vehicle")) {
        const VehicleState* vehicle = frame.find_vehicle(static_cast<std::uint32_t>(*id));
        return vehicle != nullptr ? std::optional(outline_of_body(*vehicle)) : std::nullopt;
    }
    std::vector<Figure> figures;
    frame.crowds[CrowdLayer::crossers].add_figures(frame.time, figures);
    const auto figure =
        std::ranges::find(figures, static_cast<std::uint32_t>(integer_in(stage, "figure").value_or(0)), &Figure::id);
    return figure != figures.end() ? std::optional(outline_of_body(*figure)) : std::nullopt;
}

/// Drops those that lie clear of the box around the others, which leaves few pairs to try.
void keep_near(std::vector<Footprint>& track, std::span<const Footprint> others) {
    for (const Vec2 axis : {Vec2{1, 0}, Vec2{0, 1}}) {
        const auto reach_of = [&](const Footprint& print) {
            const double middle = dot(print.outline.centre, axis);
            return Range{middle, middle}.widened(print.outline.extent(axis));
        };
        Range all{HUGE_VAL, -HUGE_VAL};
        for (const Footprint& other : others)
            all = all.including(reach_of(other).low).including(reach_of(other).high);
        std::erase_if(track, [&](const Footprint& print) { return reach_of(print).within(all).size() < 0; });
    }
}

} // namespace

std::optional<double> post_encroachment_time(Playback& playback, const StoredEvent& stage, std::uint64_t last) {
    const std::string action = text_in(stage, "action");
    if (action != "cross" && action != "step_out" && action != "act")
        return std::nullopt;
    const bool may_drive_along = action == "act" && integer_in(stage, "vehicle");
    const auto crosses = [&](const Outline& one, const Outline& other) {
        return (!may_drive_along || std::abs(cross(one.axis, other.axis)) >= least_crossing_sine) &&
               overlap(one, other);
    };
    std::vector<Footprint> driver;
    std::vector<Footprint> actor;
    for (std::uint64_t step = stage.step; step <= last; ++step) {
        const Frame frame = playback.frame(step);
        driver.push_back({frame.time, outline_of(frame.driver)});
        if (const std::optional<Outline> outline = outline_of_actor(frame, stage))
            actor.push_back({frame.time, *outline});
    }
    keep_near(driver, actor);
    keep_near(actor, driver);
    double least = HUGE_VAL;
    for (const Footprint& one : driver)
        for (const Footprint& other : actor)
            if (const double between = std::abs(one.time - other.time);
                between < least && crosses(one.outline, other.outline))
                least = between;
    return null_unless(std::isfinite(least), least);
}

} // namespace roadloom
