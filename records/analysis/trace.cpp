#include "records/analysis/trace.hpp"

#include "base/assert.hpp"
#include "records/store/study.hpp"
#include "scenario/model/actor_roles.hpp"

namespace roadloom {
namespace {

std::map<std::string, std::string> nodes_of_actors(const Network& network) {
    std::multimap<std::string, std::string> all;
    for (const Node& node : network.nodes)
        for (const std::string& actor : staged_actor_names(node))
            all.emplace(actor, node.name);
    std::map<std::string, std::string> single;
    std::ranges::copy_if(all, std::inserter(single, single.end()),
                         [&](const auto& each) { return all.count(each.first) == 1; });
    return single;
}

} // namespace

Trace trace_of(Database& study, Playback& playback) {
    const RunRecord& run = playback.run();
    Trace trace{.run = run, .actors_nodes = nodes_of_actors(playback.network()), .events = events_of(study, run.id)};
    const double rate = run.options.drive.rate;
    const auto count = study.value<double>("SELECT count(*) FROM samples WHERE run = ?", run.id);
    Measures measures(rate, (*count + 1) / rate, 0);
    std::vector<double> angles;
    bool is_automatic = true;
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
                               .heading = sample.driver.heading,
                               .odometer = sample.driver.odometer,
                               .speed = measures.value(Measure::speed),
                               .controls = sample.controls,
                               .is_held = sample.is_held,
                               .lane = measures.lane(),
                               .departures = static_cast<int>(measures.value(Measure::lane_departures) - departures),
                               .headway = measures.value(Measure::headway),
                               .ttc = sample.ttc.value_or(measures.value(Measure::ttc)),
                               .tlc = measures.value(Measure::tlc),
                               .road = sample.road,
                               .ahead = frame.ahead});
        angles.push_back(sample.driver.steering_wheel);
        is_automatic = is_automatic && sample.input == 0;
    }
    trace.driver = !is_automatic || run.steps == 0 || run.options.drive.is_scripted ? run.driver
                   : run.options.is_simulated                                       ? "simulated"
                                                                                    : "auto";
    // A run of version 1 knows only the vehicle ahead, and when something was hit.
    for (const auto& [step, event] : trace.events)
        if (step < trace.steps.size() && event.value("event", "") == "collision")
            trace.steps[step].ttc = 0;
    // Only now is it known which steps were part of a lane change.
    const std::vector<bool> reversals = Reversals::of_record(angles, rate);
    ROADLOOM_ASSERT(reversals.size() == trace.steps.size());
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
