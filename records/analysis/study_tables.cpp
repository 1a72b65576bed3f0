#include "records/analysis/study_tables.hpp"

#include "base/text.hpp"
#include "records/analysis/actor_table.hpp"
#include "records/analysis/event_lines.hpp"
#include "records/analysis/gap_measures.hpp"
#include "records/analysis/stream_table.hpp"
#include "records/analysis/trial_lines.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

std::vector<RunRecord> runs_for_table(const StudyTrials& study, const TableOptions& options) {
    std::vector<RunRecord> runs = options.runs.empty() ? study.runs() : std::vector<RunRecord>();
    for (const RunId id : std::set(options.runs.begin(), options.runs.end()))
        runs.push_back(find_run(study.study(), id));
    return runs;
}

void add_trial_lines(TableUnion& table, StudyTrials& study, std::span<const RunRecord> runs, bool has_practice) {
    EntropyBaselines baselines(study);
    for (const RunRecord& record : runs) {
        const RunTrials& run = study.of(record);
        if (run.trials.empty())
            continue;
        Playback playback(study.study(), record);
        for (TrialLine& each :
             trial_lines_of(study.study(), run, trace_of(study.study(), playback), playback, baselines))
            if (has_practice || !each.trial->is_practice())
                table.add(std::move(each.line));
    }
}

/// Any but those of the streams and the actors.
StudyTable united_table(StudyTrials& study, TableName name, const TableOptions& options) {
    const std::vector<RunRecord> runs = runs_for_table(study, options);
    TableUnion table;
    if (name == TableName::trials) {
        table.declare(blank_trial_line());
        add_trial_lines(table, study, runs, options.has_practice);
    } else if (name == TableName::responses) {
        table.declare(blank_response_line());
        for (const RunRecord& run : runs)
            add_response_lines(table, study.of(run));
    } else if (name == TableName::answers) {
        table.declare(blank_answer_line());
        for (const RunRecord& run : runs)
            add_answer_lines(table, study, study.of(run));
    } else if (name == TableName::gaps) {
        table.declare(blank_gap_line());
        for (const RunRecord& run : runs) {
            Playback playback(study.study(), run);
            add_gap_lines(table, study.of(run), trace_of(study.study(), playback), playback);
        }
    } else {
        table.declare(blank_glance_line());
        for (const RunRecord& run : runs)
            add_glance_lines(table, study.of(run));
    }
    return std::move(table).table();
}

} // namespace

TableName table_named(std::string_view name) {
    const auto found = std::ranges::find(table_names, name);
    if (found == table_names.end())
        throw InputError(
            fmt::format("there is no table {}; there are {}", in_quotes(name), fmt::join(table_names, ", ")));
    return static_cast<TableName>(found - table_names.begin());
}

StudyTable table_of(Database& study, TableName name, const TableOptions& options) {
    StudyTable table;
    read_table(
        study, name, options, [&](const std::vector<TableColumn>& columns) { table.columns = columns; },
        [&](TableRow row) { table.rows.push_back(std::move(row)); });
    return table;
}

void read_table(Database& study, TableName name, const TableOptions& options,
                const std::function<void(const std::vector<TableColumn>&)>& begin,
                const std::function<void(TableRow)>& take) {
    StudyTrials trials(study);
    if (name == TableName::streams)
        return read_stream_table(trials, runs_for_table(trials, options), options.stream, begin, take);
    if (name == TableName::actors)
        return read_actor_table(trials, runs_for_table(trials, options), begin, take);
    StudyTable table = united_table(trials, name, options);
    begin(table.columns);
    for (TableRow& row : table.rows)
        take(std::move(row));
}

StudyTable codebook_of(std::span<const TableColumn> columns) {
    TableUnion codebook;
    const auto line_of = [](const TableColumn& column) {
        TableLine line;
        line.add({"column", "", "Its name"}, column.name);
        line.add({"type", "", "Its type", "", levels_from(column_type_names)},
                 std::string(column_type_names.at(static_cast<std::size_t>(column.type))));
        line.add({"unit", "", "Its unit"}, column.unit);
        line.add({"meaning", "", "What it holds"}, column.meaning);
        line.add({"levels", "", "The values that it may have", "parted by ' | '"},
                 fmt::format("{}", fmt::join(column.levels, " | ")));
        return line;
    };
    codebook.declare(line_of({}));
    for (const TableColumn& column : columns)
        codebook.add(line_of(column));
    return std::move(codebook).table();
}

} // namespace roadloom
