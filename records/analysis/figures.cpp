#include "records/analysis/figures.hpp"

#include "experiment/measures/statistics.hpp"
#include "records/csv.hpp"

#include <set>

namespace roadloom {
namespace {

/// The steps and events of one condition.
struct Pool {
    double distance = 0;
    double reversals = 0;
    double departures = 0;
    double collisions = 0;
    double misses = 0;
    Statistics speed, offset, headway, ttc, tlc, reaction;

    void add(const TraceStep& step, double odometer_before) {
        distance += step.odometer - odometer_before;
        reversals += step.has_reversal ? 1 : 0;
        departures += step.departures;
        speed.add(step.speed);
        headway.add(step.headway);
        ttc.add(step.ttc);
        if (step.keeps_lane) {
            offset.add(step.lane->offset);
            tlc.add(step.tlc);
        }
    }

    decltype(Figures::values) values(double rate) const {
        const double seconds = speed.count() / rate;
        return {seconds,           distance,           speed.mean(),
                speed.deviation(), offset.deviation(), 60 * reversals / seconds,
                headway.mean(),    headway.least(),    ttc.least(),
                tlc.least(),       departures,         collisions,
                reaction.mean(),   reaction.count(),   misses};
    }
};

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
    for (const auto& [run, participant, by, condition, values] : figures)
        for (std::size_t index = 0; index < values.size(); ++index)
            if (values[index])
                rows.push_back({{"run", run},
                                {"participant", participant},
                                {"by", by},
                                {"condition", condition},
                                {"measure", measure_names[index].name},
                                {"value", rounded(*values[index])},
                                {"unit", measure_names[index].unit}});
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
