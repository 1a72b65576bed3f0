#include "records/analysis/step_pool.hpp"

namespace roadloom {
namespace {

constexpr double least_following_speed = 1; // m/s; a crawl before a stop has a headway of hours

std::optional<double> median_of(std::vector<double> values) {
    if (values.empty())
        return std::nullopt;
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

} // namespace

void StepPool::add(const TraceStep& step, double odometer_before) {
    if (step.is_held)
        return;
    distance += step.odometer - odometer_before;
    reversals += step.has_reversal ? 1 : 0;
    departures += step.departures;
    speed.add(step.speed);
    has_lane = has_lane || step.lane;
    if (step.speed >= least_following_speed && std::isfinite(step.headway)) {
        headway.add(step.headway);
        headways.push_back(step.headway);
    }
    ttc.add(step.ttc);
    if (step.keeps_lane) {
        offset.add(step.lane->offset);
        tlc.add(step.tlc);
    }
}

Fields StepPool::measures(double rate) const {
    const double seconds = speed.count() / rate;
    const auto if_driven = [&](double value) { return null_unless(seconds > 0, value); };
    return {computed("duration", if_driven(seconds), "s", "Duration"),
            computed("distance", if_driven(distance), "m", "Distance"),
            computed("mean_speed", speed.mean(), "m/s", "Mean speed"),
            computed("sd_speed", speed.deviation(), "m/s", "SD of speed"),
            computed("sdlp", offset.deviation(), "m", "SDLP"),
            computed("reversal_rate", if_driven(60 * reversals / seconds), "1/min", "Steering reversals"),
            computed("mean_headway", headway.mean(), "s", "Mean headway"),
            computed("median_headway", median_of(headways), "s", "Median headway"),
            computed("min_headway", headway.least(), "s", "Least headway"),
            computed("min_ttc", ttc.least(), "s", "Least time to collision"),
            computed("min_tlc", tlc.least(), "s", "Least time to line crossing"),
            computed("lane_departures", null_unless(has_lane, departures), "", "Lane departures"),
            computed("collisions", if_driven(collisions), "", "Collisions"),
            computed("obstacle_collisions", if_driven(obstacle_collisions), "", "Collisions with things on the road"),
            computed("reaction_time", reaction.mean(), "s", "Mean reaction time"),
            computed("reactions", reaction.count(), "", "Reactions"),
            computed("missed_reactions", misses, "", "Missed reactions"),
            computed("missed_events", missed_events, "", "Events not played")};
}

} // namespace roadloom
