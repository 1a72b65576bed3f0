#include "records/analysis/trace.hpp"

#include "records/store/study.hpp"

namespace roadloom {

Trace trace_of(Database& study, Playback& playback) {
    const RunRecord& run = playback.run();
    Trace trace{.run = run, .events = events_of(study, run.id)};
    const double rate = run.options.drive.rate;
    const auto count = study.value<double>("SELECT count(*) FROM samples WHERE run = ?", run.id);
    Measures measures(rate, (*count + 1) / rate, 0);
    std::vector<double> angles;
    SampleReader samples(study, run.id);
    for (Sample sample; samples.next(sample);) {
        if (sample.step != trace.steps.size())
            fail_as_damaged(study, "a step is missing");
        const Frame frame = playback.bare_frame(sample);
        const double departures = measures.value(Measure::lane_departures);
        measures.add(frame, sample.is_by_road);
        const std::string& name = frame.world.find(sample.road.piece)->piece->node().name;
        const auto node = static_cast<std::size_t>(std::ranges::find(trace.nodes, name) - trace.nodes.begin());
        if (node == trace.nodes.size())
            trace.nodes.push_back(name);
        trace.steps.push_back({.node = node,
                               .place = sample.driver.position.plan(),
                               .odometer = sample.driver.odometer,
                               .speed = measures.value(Measure::speed),
                               .steering_wheel = sample.driver.steering_wheel,
                               .lane = measures.lane(),
                               .departures = static_cast<int>(measures.value(Measure::lane_departures) - departures),
                               .headway = measures.value(Measure::headway),
                               .ttc = measures.value(Measure::ttc),
                               .tlc = measures.value(Measure::tlc)});
        angles.push_back(sample.driver.steering_wheel);
    }
    // Only now is it known which steps were part of a lane change.
    const std::vector<bool> reversals = Reversals::of_record(angles, rate);
    for (std::size_t step = 0; step < trace.steps.size(); ++step) {
        trace.steps[step].has_reversal = reversals[step];
        trace.steps[step].keeps_lane = measures.lane_keeping().offsets().samples().at(step).has_value();
    }
    // With max(), SQLite takes the other columns from that row.
    Rows last = study.query("SELECT name, value, max(step) FROM variables WHERE run = ? GROUP BY name", run.id);
    std::string name;
    for (std::optional<double> value; last.next(name, value);)
        if (value && std::isfinite(*value))
            trace.variables[name] = *value;
    return trace;
}

} // namespace roadloom
