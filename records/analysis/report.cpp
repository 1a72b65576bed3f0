#include "records/analysis/report.hpp"

#include "base/assert.hpp"
#include "base/text.hpp"
#include "experiment/measures/statistics.hpp"
#include "records/analysis/factor_report.hpp"
#include "records/analysis/irregularities.hpp"

#include <fmt/format.h>

#include <sstream>

namespace roadloom {
namespace {

constexpr const char* report_style = R"(
body { font: 14px/1.45 system-ui, sans-serif; color: #1f2933; max-width: 1180px; margin: 24px auto; padding: 0 16px }
h2 { margin-top: 32px; border-bottom: 1px solid #d5dae0 } figure { margin: 4px 0 } figcaption, .note { color: #5a6672; font-size: 13px }
svg { max-width: 100% } svg text { font-size: 11px; fill: #5a6672 } path { fill: none; stroke-linejoin: round }
.beside { display: flex; flex-wrap: wrap; gap: 0 20px } .wide { overflow-x: auto }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 4px; border-bottom: 1px solid #e4e8ec; text-align: right } th { vertical-align: bottom; font-size: 11px } th:first-child { text-align: left }
.words th, .words td { text-align: left; padding-right: 14px } .cells th, .cells td { text-align: right; padding-left: 14px } details { margin: 12px 0 }
.key { margin-right: 14px; border-left: 14px solid; padding-left: 5px; white-space: nowrap } .key span { color: #1f2933 }
)";

std::string heading_of(const Field& measure) {
    return measure.unit.empty() ? std::string(measure.meaning) : fmt::format("{} ({})", measure.meaning, measure.unit);
}

std::string shown(std::optional<double> value) {
    if (!value)
        return "";
    const double number = std::round(*value * 1e4) / 1e4 + 0.0;
    return std::abs(number) >= 100 ? fmt::format("{:.0f}", number) : fmt::format("{:.3g}", number);
}

Range range_of(std::span<const Vec2> points, double Vec2::*axis, Range least = {HUGE_VAL, -HUGE_VAL}) {
    for (const Vec2 point : points)
        if (std::isfinite(point.*axis))
            least = least.including(point.*axis);
    return least;
}

/// The measures that some row has, but for counts of reactions and events in a study without any.
std::vector<std::size_t> measures_in(std::span<const ConditionMeasures> rows) {
    ROADLOOM_ASSERT(!rows.empty());
    std::vector<std::size_t> present;
    for (std::size_t index = 0; index < rows.front().measures.size(); ++index)
        if (std::ranges::any_of(rows, [&](const ConditionMeasures& row) {
                const std::string_view name = row.measures[index].name;
                return row.value(index) &&
                       (*row.value(index) != 0 || (name != "reactions" && !name.starts_with("missed_")));
            }))
            present.push_back(index);
    return present;
}

struct Column {
    std::string heading;
    std::function<std::optional<double>(const ConditionMeasures&)> value;
};

void add_table(pugi::xml_node parent, std::span<const ConditionMeasures> rows, std::span<const Column> columns) {
    pugi::xml_node table = add_element(add_element(parent, "div", {{"class", "wide"}}), "table");
    pugi::xml_node head = add_element(table, "tr");
    for (const char* title : {"Condition", "Participant", "Run", "Driver"})
        add_element(head, "th", {}, title);
    for (const Column& column : columns)
        add_element(head, "th", {}, column.heading);
    for (const ConditionMeasures& row : rows) {
        pugi::xml_node line = add_element(table, "tr");
        add_element(line, "th", {}, row.condition);
        add_element(line, "td", {}, row.participant_text);
        add_element(line, "td", {}, std::to_string(row.run));
        add_element(line, "td", {}, row.driver);
        for (const Column& column : columns)
            add_element(line, "td", {}, shown(column.value(row)));
    }
}

void add_measures(pugi::xml_node parent, std::span<const ConditionMeasures> rows) {
    std::vector<Column> columns;
    for (const std::size_t index : measures_in(rows))
        columns.push_back({heading_of(rows.front().measures[index]),
                           [index](const ConditionMeasures& row) { return row.value(index); }});
    add_table(parent, rows, columns);
}

void add_variables(pugi::xml_node parent, std::span<const ConditionMeasures> rows) {
    std::vector<Column> columns;
    for (const ConditionMeasures& each : rows)
        for (const auto& variable : each.variables)
            if (std::ranges::count(columns, variable.first, &Column::heading) == 0)
                columns.push_back({variable.first, [name = variable.first](const ConditionMeasures& row) {
                                       return row.variables.contains(name) ? std::optional(row.variables.at(name))
                                                                           : std::nullopt;
                                   }});
    if (columns.empty())
        return;
    add_element(parent, "h2", {}, "Variables at the end");
    add_table(parent, rows, columns);
}

/// A line for each condition, a dot for each run, and a bar at their mean.
void add_dot_plot(pugi::xml_node parent, std::span<const ConditionMeasures> rows,
                  const std::vector<std::string>& conditions, std::size_t measure) {
    Range values{0, 0};
    for (const ConditionMeasures& row : rows)
        values = values.including(row.value(measure).value_or(0));
    const auto count = static_cast<double>(conditions.size());
    Chart chart(parent, heading_of(rows.front().measures[measure]), {370, 28 + 22 * count},
                {0, values.high > 0 ? 1.05 * values.high : 1}, {0.5 - count, 0.5}, 110);
    chart.add_x_ticks();
    for (std::size_t index = 0; index < conditions.size(); ++index) {
        const double y = -static_cast<double>(index);
        chart.add_label({0, y}, {-8, 4}, conditions[index], "end");
        Statistics all;
        for (const ConditionMeasures& row : rows)
            if (row.condition == conditions[index] && row.value(measure)) {
                all.add(*row.value(measure));
                chart.add_dot({*row.value(measure), y}, colour_of(0),
                              fmt::format("Participant {}: {}", row.participant_text, shown(row.value(measure))));
            }
        if (const auto mean = all.mean())
            chart.add_line(std::array{Vec2{*mean, y - 0.4}, Vec2{*mean, y + 0.4}}, "#b5482f", 2);
    }
}

/// Runs are pooled only with those of the same title.
constexpr std::array<std::string_view, 3> driver_titles{"", ": simulated participants", ": the automatic driver"};

std::string_view driver_title(const std::string& driver) {
    return driver_titles.at(driver == "auto" ? 2 : driver == "simulated" ? 1 : 0);
}

void add_conditions(pugi::xml_node body, const std::vector<ConditionMeasures>& all, std::string_view by,
                    const std::string& title) {
    std::vector<ConditionMeasures> rows;
    std::vector<std::string> conditions;
    for (const ConditionMeasures& row : all) {
        if (row.by != by || row.is_excluded)
            continue;
        rows.push_back(row);
        if (std::ranges::count(conditions, row.condition) == 0)
            conditions.push_back(row.condition);
    }
    if (rows.empty())
        return;
    std::ranges::stable_sort(
        rows, {}, [&](const ConditionMeasures& row) { return std::ranges::find(conditions, row.condition); });
    add_element(body, "h2", {}, title);
    if (by == "run") {
        add_measures(body, rows);
        return add_variables(body, rows);
    }
    add_element(body, "p", {{"class", "note"}}, "A dot is one run, and a bar their mean.");
    pugi::xml_node plots = add_element(body, "div", {{"class", "beside"}});
    for (const std::size_t measure : measures_in(rows))
        add_dot_plot(plots, rows, conditions, measure);
    pugi::xml_node details = add_element(body, "details", {{"open", "open"}});
    add_element(details, "summary", {}, "The numbers");
    add_measures(details, rows);
}

/// Calls `take` with each run of steps on one node, and the first of the next.
void for_each_visit(const Trace& trace, const std::function<void(std::span<const TraceStep>)>& take) {
    for (auto first = trace.steps.begin(); first != trace.steps.end();) {
        const auto next =
            std::find_if(first, trace.steps.end(), [&](const TraceStep& step) { return step.node != first->node; });
        take({first, next == trace.steps.end() ? next : next + 1});
        first = next;
    }
}

void add_route(pugi::xml_node parent, const Trace& trace, const std::vector<std::string>& colours) {
    std::vector<Vec2> places;
    std::ranges::transform(trace.steps, std::back_inserter(places),
                           [](const TraceStep& step) { return step.place / 1000; });
    const Range x = range_of(places, &Vec2::x);
    const Range y = range_of(places, &Vec2::y);
    const double half = 0.55 * std::max({x.size(), y.size(), 0.1});
    Chart chart(parent, "Route (km), north up", {400, 370}, Range{x.middle(), x.middle()}.widened(half),
                Range{y.middle(), y.middle()}.widened(half));
    chart.add_x_ticks();
    chart.add_y_ticks();
    for_each_visit(trace, [&](std::span<const TraceStep> steps) {
        std::vector<Vec2> line;
        for (const TraceStep& step : steps)
            if (line.empty() || &step == &steps.back() || distance(line.back(), step.place / 1000) > half / 150)
                line.push_back(step.place / 1000);
        chart.add_line(line, colours[steps.front().node], 3);
    });
    chart.add_dot(places.front(), "#1f2933", "Start");
    chart.add_label(places.front(), {0, -8}, "start", "middle");
}

void add_plot(pugi::xml_node parent, const Trace& trace, const std::vector<std::string>& colours, const char* title,
              Range least, const std::function<double(const TraceStep&)>& value) {
    std::vector<Vec2> points;
    std::ranges::transform(trace.steps, std::back_inserter(points), [&](const TraceStep& step) {
        return Vec2{step.odometer / 1000, value(step)};
    });
    if (range_of(points, &Vec2::y).size() < 0)
        return;
    const Range y = range_of(points, &Vec2::y, least);
    Chart chart(parent, fmt::format("{} over distance (km)", title), {740, 110}, range_of(points, &Vec2::x), y);
    for_each_visit(trace, [&](std::span<const TraceStep> steps) {
        chart.add_band({steps.front().odometer / 1000, steps.back().odometer / 1000}, colours[steps.front().node],
                       trace.nodes[steps.front().node]);
    });
    chart.add_x_ticks();
    chart.add_y_ticks();
    chart.add_curve(points);
    for (const auto& [step, event] : trace.events)
        if (const std::string kind = event.value("event", "");
            step < points.size() && (kind == "mark" || kind == "stage" || kind == "collision"))
            chart.add_dot({points[step].x, y.high}, kind == "mark" ? "#1f2933" : "#b5482f",
                          kind + ' ' + event.value("name", event.value("actor", "")));
}

/// `nodes` are those of all runs so far, so that each keeps its colour.
void add_run(pugi::xml_node parent, const Trace& trace, std::vector<std::string>& nodes) {
    const RunRecord& run = trace.run;
    add_element(parent, "h2", {}, fmt::format("Run {}: participant {}", run.id, run.participant()));
    add_element(parent, "p", {{"class", "note"}},
                fmt::format("{}, revision {}. Started {}; driver: {}; ended: {}. Dots above a plot are marks, and in "
                            "red staged events and collisions.",
                            run.scenario, run.revision, run.started, trace.driver, run.ended.value_or("unfinished")));
    if (run.excluded)
        add_element(parent, "p", {}, "Excluded: " + *run.excluded);
    if (trace.steps.empty() || run.excluded)
        return;
    std::vector<std::string> colours;
    pugi::xml_node keys = add_element(parent, "p");
    for (const std::string& node : trace.nodes) {
        if (std::ranges::count(nodes, node) == 0)
            nodes.push_back(node);
        colours.push_back(colour_of(static_cast<std::size_t>(std::ranges::find(nodes, node) - nodes.begin())));
        add_key(keys, colours.back(), node);
    }
    pugi::xml_node both = add_element(parent, "div", {{"class", "beside"}});
    add_route(both, trace, colours);
    const pugi::xml_node plots = add_element(both, "div");
    add_plot(plots, trace, colours, "Speed (km/h)", {0, 50}, [](const TraceStep& step) { return 3.6 * step.speed; });
    add_plot(plots, trace, colours, "Lane position (m, left is up)", {-0.5, 0.5},
             [](const TraceStep& step) { return step.lane ? step.lane->offset : NAN; });
    add_plot(plots, trace, colours, "Steering wheel (degrees)", {-10, 10},
             [](const TraceStep& step) { return step.controls.steering_wheel * 180 / pi; });
    add_plot(plots, trace, colours, "Headway (s, up to 10)", {0, 3},
             [](const TraceStep& step) { return step.headway <= 10 ? step.headway : NAN; });
}

/// By the driver's title and the scenario's name, as only such runs are pooled.
using FactorReports = std::map<std::pair<std::string_view, std::string>, FactorReport>;

void add_factor_reports(pugi::xml_node parent, const FactorReports& reports) {
    const bool has_one_scenario = std::ranges::all_of(
        reports, [&](const auto& each) { return each.first.second == reports.begin()->first.second; });
    for (const auto& [whose, report] : reports)
        report.write(parent, fmt::format("{}{}", has_one_scenario ? "" : " in " + whose.second, whose.first));
}

/// Adds each run to `body`, and what goes by trial to `summary`.
std::vector<ConditionMeasures> add_runs_and_trials(pugi::xml_node body, pugi::xml_node summary, Database& study,
                                                   std::span<const RunRecord> runs) {
    std::vector<ConditionMeasures> conditions;
    std::vector<std::string> nodes;
    StudyTrials trials(study);
    EntropyBaselines baselines(trials);
    FactorReports by_factor;
    Irregularities irregularities;
    for (const RunRecord& record : runs) {
        Playback playback(study, record);
        const Trace trace = trace_of(study, playback);
        std::ranges::move(measures_of(trace), std::back_inserter(conditions));
        add_run(body, trace, nodes);
        const RunTrials& run = trials.of(record);
        irregularities.add(run);
        if (!record.excluded && !(run.trials.empty() && run.askings.empty()))
            by_factor[{driver_title(trace.driver), record.scenario}].add(
                trials, run, trial_lines_of(study, run, trace, playback, baselines));
    }
    irregularities.write(summary);
    add_factor_reports(summary, by_factor);
    return conditions;
}

std::string as_data_address(std::string_view csv) {
    std::string address = "data:text/csv;charset=utf-8,";
    for (const char letter : csv)
        address += letter > ' ' && letter < 127 && letter != '%' && letter != '#'
                       ? std::string(1, letter)
                       : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    return address;
}

} // namespace

Report report_of(Database& study, std::span<const RunRecord> runs) {
    pugi::xml_document page;
    const std::string title = "Report of " + study.file().filename().string();
    const pugi::xml_node html = add_element(page, "html", {{"lang", "en"}});
    const pugi::xml_node head = add_element(html, "head");
    add_element(head, "meta", {{"charset", "utf-8"}});
    add_element(head, "title", {}, title);
    add_element(head, "style", {}, report_style);
    const pugi::xml_node body = add_element(html, "body");
    add_element(body, "h1", {}, title);
    const pugi::xml_node summary = add_element(body, "div");
    const pugi::xml_node link = add_element(summary, "p");

    Report report{add_runs_and_trials(body, summary, study, runs)};
    add_element(link, "a", {{"download", "measures.csv"}, {"href", as_data_address(measures_csv(report.conditions))}},
                "All measures as tidy CSV");
    add_conditions(summary, report.conditions, "run", "Whole runs");
    for (const std::string_view whose : driver_titles) {
        std::vector<ConditionMeasures> theirs;
        std::ranges::copy_if(report.conditions, std::back_inserter(theirs),
                             [&](const ConditionMeasures& row) { return driver_title(row.driver) == whose; });
        add_conditions(summary, theirs, "node", fmt::format("By node{}", whose));
        add_conditions(summary, theirs, "mark", fmt::format("By marked stretch{}", whose));
    }

    std::ostringstream text;
    page.save(text, "", pugi::format_raw | pugi::format_no_declaration | pugi::format_no_empty_element_tags);
    report.html = "<!doctype html>\n" + replaced(text.view(), "</meta>", "") + '\n';
    return report;
}

} // namespace roadloom
