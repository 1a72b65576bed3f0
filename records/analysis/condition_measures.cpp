#include "records/analysis/condition_measures.hpp"

#include "records/analysis/event_reading.hpp"
#include "records/analysis/step_pool.hpp"
#include "records/formats/csv.hpp"

#include <set>

namespace roadloom {
namespace {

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
            const double took = number_in(event, "reaction_time").value_or(NAN);
            const auto began = std::ranges::min_element(awaited[actor], {}, [&](const StoredEvent* stage) {
                const double waited = time_in(event) - time_in(*stage);
                return std::abs(waited - (std::isnan(took) ? number_in(*stage, "react_within").value_or(0) : took));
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
    std::vector<StepPool> pools(names.size() + 1);
    for (std::size_t step = 1; step < trace.steps.size(); ++step)
        pools[group_of(step)].add(trace.steps[step], trace.steps[step - 1].odometer);
    for (const auto& [step, event] : trace.events) {
        if (event.value("event", "") != "collision")
            continue;
        StepPool& pool = pools[group_of(std::min<std::size_t>(step, trace.steps.size() - 1))];
        ++(event.contains("obstacle") ? pool.obstacle_collisions : pool.collisions);
    }
    for (const ActorOutcome& outcome : outcomes) {
        StepPool& pool = pools[group_of_outcome ? group_of_outcome(outcome) : group_of(outcome.step)];
        if (outcome.reaction_time)
            pool.reaction.add(*outcome.reaction_time);
        else
            ++(outcome.was_played ? pool.misses : pool.missed_events);
    }
    const DriveOptions& drive = trace.run.options.drive;
    for (std::size_t group = 0; group < names.size(); ++group)
        if (!pools[group].is_empty())
            all.push_back({trace.run.id, drive.layout.participant, trace.driver, by, names[group],
                           pools[group].measures(drive.rate), trace.run.participant(), trace.run.excluded.has_value()});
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
                            {"driver", each.driver},
                            {"excluded", each.is_excluded ? 1 : 0}});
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
    std::string text = "run,participant,by,condition,measure,value,unit,driver,excluded\n";
    for (const Json& row : json_of(conditions)) {
        for (const Json& cell : row)
            text += (cell.is_string() ? csv_text(cell.get<std::string>()) : to_text(cell)) + ',';
        text.back() = '\n';
    }
    return text;
}

} // namespace roadloom
