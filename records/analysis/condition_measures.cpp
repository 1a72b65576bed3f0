#include "records/analysis/condition_measures.hpp"

#include "experiment/measures/statistics.hpp"
#include "records/formats/csv.hpp"

#include <set>

namespace roadloom {
namespace {

constexpr double least_following_speed = 1; // m/s; a crawl before a stop has a headway of hours

std::optional<double> median_of(std::vector<double> values) {
    if (values.empty())
        return std::nullopt;
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// The steps and events of one condition.
struct Pool {
    double distance = 0;
    double reversals = 0;
    double departures = 0;
    double collisions = 0;
    double misses = 0;
    double missed_events = 0;
    bool has_lane = false;
    std::vector<double> headways;
    Statistics speed, offset, headway, ttc, tlc, reaction;

    void add(const TraceStep& step, double odometer_before) {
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

    bool is_empty() const { return speed.count() + reaction.count() + misses + missed_events == 0; }

    Fields measures(double rate) const {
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
                computed("reaction_time", reaction.mean(), "s", "Mean reaction time"),
                computed("reactions", reaction.count(), "", "Reactions"),
                computed("missed_reactions", misses, "", "Missed reactions"),
                computed("missed_events", missed_events, "", "Events not played")};
    }
};

/// The last step on the node, up to a second before the given one. The given step where there is none.
std::size_t last_step_on(const Trace& trace, const std::string& node, std::size_t step) {
    step = std::min(step, trace.steps.size() - 1);
    const auto second = static_cast<std::size_t>(trace.run.options.drive.rate);
    for (std::size_t back = 0; back <= std::min(step, second); ++back)
        if (trace.nodes[trace.steps[step - back].node] == node)
            return step - back;
    return step;
}

/// What came of an actor's event.
struct ActorOutcome {
    std::string node;     ///< the actor's
    std::size_t step = 0; ///< at which it began, or was due
    bool was_played = false;
    std::optional<double> reaction_time; ///< s
};

double event_number(const Json& event, const char* key, double otherwise) {
    return event.contains(key) && event[key].is_number() ? event[key].get<double>() : otherwise;
}

/// The actor's node. Where that cannot be told, it is the driver's.
std::string node_of(const Trace& trace, const StoredEvent& event) {
    if (const Json node = event.fields.value("node", Json()); node.is_string())
        return node;
    const auto own = trace.actors_nodes.find(event.fields.value("actor", ""));
    return own != trace.actors_nodes.end()
               ? own->second
               : trace.nodes[trace.steps[std::min<std::size_t>(event.step, trace.steps.size() - 1)].node];
}

/// An actor's next event may begin while the reaction to its last is awaited, so the two are paired by their times.
std::vector<ActorOutcome> outcomes_of(const Trace& trace) {
    std::vector<ActorOutcome> outcomes;
    std::map<std::string, std::vector<const StoredEvent*>> awaited;
    for (const StoredEvent& event : trace.events) {
        const std::string kind = event.fields.value("event", "");
        const std::string actor = event.fields.value("actor", "");
        if (kind == "stage_missed") { // it is known as the driver leaves its piece
            const std::string node = node_of(trace, event);
            outcomes.push_back({node, last_step_on(trace, node, event.step)});
        } else if (kind == "stage") {
            awaited[actor].push_back(&event);
        } else if (kind == "reaction" && !awaited[actor].empty()) {
            const double took = event_number(event.fields, "reaction_time", NAN);
            const auto began = std::ranges::min_element(awaited[actor], {}, [&](const StoredEvent* stage) {
                const double waited = event_number(event.fields, "time", 0) - event_number(stage->fields, "time", 0);
                return std::abs(waited - (std::isnan(took) ? event_number(stage->fields, "react_within", 0) : took));
            });
            outcomes.push_back({node_of(trace, **began), std::min<std::size_t>((*began)->step, trace.steps.size() - 1),
                                true, std::isnan(took) ? std::nullopt : std::optional(took)});
            awaited[actor].erase(began);
        }
    }
    return outcomes;
}

/// Splits a run into conditions. Its functions return an index into `names`, or names.size() for no condition.
struct Grouping {
    const char* by;
    std::vector<std::string> names;
    std::function<std::size_t(std::size_t)> of_step;
    std::function<std::size_t(const ActorOutcome&)> of_outcome; ///< without it, its step counts
};

void add_conditions_of(std::vector<ConditionMeasures>& all, const Trace& trace, std::span<const ActorOutcome> outcomes,
                       const Grouping& grouping) {
    const auto& [by, names, group_of, group_of_outcome] = grouping;
    std::vector<Pool> pools(names.size() + 1);
    for (std::size_t step = 1; step < trace.steps.size(); ++step)
        pools[group_of(step)].add(trace.steps[step], trace.steps[step - 1].odometer);
    for (const auto& [step, event] : trace.events)
        if (event.value("event", "") == "collision")
            ++pools[group_of(std::min<std::size_t>(step, trace.steps.size() - 1))].collisions;
    for (const ActorOutcome& outcome : outcomes) {
        Pool& pool = pools[group_of_outcome ? group_of_outcome(outcome) : group_of(outcome.step)];
        if (outcome.reaction_time)
            pool.reaction.add(*outcome.reaction_time);
        else
            ++(outcome.was_played ? pool.misses : pool.missed_events);
    }
    const DriveOptions& drive = trace.run.options.drive;
    for (std::size_t group = 0; group < names.size(); ++group)
        if (!pools[group].is_empty())
            all.push_back({trace.run.id, drive.layout.participant, trace.driver, by, names[group],
                           pools[group].measures(drive.rate)});
}

/// An actor's node is a condition also where the driver never got there.
Grouping by_node(const Trace& trace, std::span<const ActorOutcome> outcomes) {
    std::vector<std::string> names = trace.nodes;
    for (const ActorOutcome& outcome : outcomes)
        if (std::ranges::count(names, outcome.node) == 0)
            names.push_back(outcome.node);
    return {"node", names, [&trace](std::size_t step) { return trace.steps[step].node; },
            [names](const ActorOutcome& outcome) {
                return static_cast<std::size_t>(std::ranges::find(names, outcome.node) - names.begin());
            }};
}

} // namespace

std::vector<ConditionMeasures> measures_of(const Trace& trace) {
    std::vector<ConditionMeasures> all;
    if (trace.steps.empty())
        return all;
    const std::vector<ActorOutcome> outcomes = outcomes_of(trace);
    add_conditions_of(all, trace, outcomes, {"run", {"all"}, [](std::size_t) { return 0; }});
    if (!all.empty())
        all.front().variables = trace.variables;
    add_conditions_of(all, trace, outcomes, by_node(trace, outcomes));

    // The marks of one step share their stretch.
    std::vector<std::string> marks;
    std::map<std::size_t, std::set<std::string>> starts;
    for (const auto& [step, event] : trace.events)
        if (event.value("event", "") == "mark") {
            const std::string& name = *starts[step].insert(event.value("name", "")).first;
            if (std::ranges::count(marks, name) == 0)
                marks.push_back(name);
        }
    for (const std::string& mark : marks) {
        std::vector<std::size_t> groups(trace.steps.size(), 1);
        for (auto start = starts.begin(); start != starts.end(); ++start)
            if (const auto next = std::next(start); start->second.contains(mark))
                for (std::size_t step = start->first;
                     step < std::min(next != starts.end() ? next->first : SIZE_MAX, groups.size()); ++step)
                    groups[step] = 0;
        add_conditions_of(all, trace, outcomes, {"mark", {mark}, [&](std::size_t step) { return groups[step]; }});
    }
    return all;
}

Json json_of(std::span<const ConditionMeasures> conditions) {
    Json rows = Json::array();
    for (const ConditionMeasures& each : conditions) {
        const auto add = [&](std::string_view measure, double value, std::string_view unit) {
            rows.push_back({{"run", each.run},
                            {"participant", each.participant},
                            {"by", each.by},
                            {"condition", each.condition},
                            {"measure", measure},
                            {"value", rounded(value)},
                            {"unit", unit},
                            {"driver", each.driver}});
        };
        for (std::size_t index = 0; index < each.measures.size(); ++index)
            if (const std::optional<double> value = each.value(index))
                add(each.measures[index].name, *value, each.measures[index].unit);
        for (const auto& [name, value] : each.variables)
            add("var_" + name, value, "");
    }
    return rows;
}

std::string measures_csv(std::span<const ConditionMeasures> conditions) {
    std::string text = "run,participant,by,condition,measure,value,unit,driver\n";
    for (const Json& row : json_of(conditions)) {
        for (const Json& cell : row)
            text += (cell.is_string() ? csv_text(cell.get<std::string>()) : to_text(cell)) + ',';
        text.back() = '\n';
    }
    return text;
}

} // namespace roadloom
