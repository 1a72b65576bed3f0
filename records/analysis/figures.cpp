#include "records/analysis/figures.hpp"

#include "experiment/measures/statistics.hpp"
#include "records/csv.hpp"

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

    decltype(Figures::values) values(double rate) const {
        const double seconds = speed.count() / rate;
        const auto left_lane = has_lane ? std::optional(departures) : std::nullopt;
        return {seconds,
                distance,
                speed.mean(),
                speed.deviation(),
                offset.deviation(),
                60 * reversals / seconds,
                headway.mean(),
                median_of(headways),
                headway.least(),
                ttc.least(),
                tlc.least(),
                left_lane,
                collisions,
                reaction.mean(),
                reaction.count(),
                misses,
                missed_events};
    }
};

/// That step, or one shortly before it on that node.
std::size_t last_step_on(const Trace& trace, const std::string& node, std::size_t step) {
    step = std::min(step, trace.steps.size() - 1);
    const auto second = static_cast<std::size_t>(trace.run.options.drive.rate);
    for (std::size_t back = 0; back <= std::min(step, second); ++back)
        if (trace.nodes[trace.steps[step - back].node] == node)
            return step - back;
    return step;
}

/// `group_of` gives each step's place among the names, or one past them.
void add_figures(std::vector<Figures>& all, const Trace& trace, const char* by, const std::vector<std::string>& names,
                 const std::function<std::size_t(std::size_t)>& group_of) {
    std::vector<Pool> pools(names.size() + 1);
    for (std::size_t step = 1; step < trace.steps.size(); ++step)
        pools[group_of(step)].add(trace.steps[step], trace.steps[step - 1].odometer);
    // A reaction belongs where its event began.
    std::map<std::string, std::size_t> staged_in;
    for (const auto& [step, event] : trace.events) {
        const std::size_t group = group_of(std::min<std::size_t>(step, trace.steps.size() - 1));
        const std::string kind = event.value("event", "");
        if (kind == "collision")
            ++pools[group].collisions;
        if (kind == "stage_missed") // it is known as the driver leaves its piece
            ++pools[group_of(last_step_on(trace, event.value("node", ""), step))].missed_events;
        if (kind == "stage")
            staged_in[event.value("actor", "")] = group;
        if (kind != "reaction")
            continue;
        Pool& pool = pools[staged_in[event.value("actor", "")]];
        const Json time = event.value("reaction_time", Json());
        time.is_number() ? pool.reaction.add(time) : static_cast<void>(++pool.misses);
    }
    const DriveOptions& drive = trace.run.options.drive;
    for (std::size_t group = 0; group < names.size(); ++group)
        if (pools[group].speed.count() > 0)
            all.push_back({trace.run.id, drive.layout.participant, by, names[group], pools[group].values(drive.rate)});
}

} // namespace

std::vector<Figures> figures_of(const Trace& trace) {
    std::vector<Figures> all;
    if (trace.steps.empty())
        return all;
    add_figures(all, trace, "run", {"all"}, [](std::size_t) { return 0; });
    if (!all.empty())
        all.front().variables = trace.variables;
    add_figures(all, trace, "node", trace.nodes, [&](std::size_t step) { return trace.steps[step].node; });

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
        add_figures(all, trace, "mark", {mark}, [&](std::size_t step) { return groups[step]; });
    }
    return all;
}

Json json_of(std::span<const Figures> figures) {
    Json rows = Json::array();
    for (const Figures& each : figures) {
        const auto add = [&](std::string_view measure, double value, std::string_view unit) {
            rows.push_back({{"run", each.run},
                            {"participant", each.participant},
                            {"by", each.by},
                            {"condition", each.condition},
                            {"measure", measure},
                            {"value", rounded(value)},
                            {"unit", unit}});
        };
        for (std::size_t index = 0; index < each.values.size(); ++index)
            if (each.values[index])
                add(measure_names[index].name, *each.values[index], measure_names[index].unit);
        for (const auto& [name, value] : each.variables)
            add("var_" + name, value, "");
    }
    return rows;
}

std::string figures_csv(std::span<const Figures> figures) {
    std::string text = "run,participant,by,condition,measure,value,unit\n";
    for (const Json& row : json_of(figures)) {
        for (const Json& cell : row)
            text += (cell.is_string() ? csv_text(cell.get<std::string>()) : to_text(cell)) + ',';
        text.back() = '\n';
    }
    return text;
}

} // namespace roadloom
