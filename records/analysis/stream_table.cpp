#include "records/analysis/stream_table.hpp"

#include "base/text.hpp"
#include "records/analysis/row_context.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

/// For each channel of each stream of a run, its column.
using ChannelColumns = std::map<std::string, std::vector<std::size_t>>;

/// What all samples of a run and a trial share.
TableLine stream_context(const RunTrials* run, const RecordedTrial* trial) {
    TableLine line;
    add_run_columns(line, run);
    add_trial_columns(line, trial);
    add_excluded_column(line, run);
    return line;
}

/// `read_run_streams` fills these in the same order.
TableLine blank_stream_line() {
    TableLine line = stream_context(nullptr, nullptr);
    line.add({"stream", "", "The scenario's name for the stream"}, std::string());
    line.add({"time_s", "s", "The sample's own time", "in the run's time"}, NAN);
    line.add({"step", "", "The step that it reached"}, 0);
    line.add({"text", "", "The sample of a stream of markers"}, std::string());
    return line;
}

ColumnHeading channel_heading(const Network& network, const std::string& stream, std::size_t index) {
    std::string name = std::to_string(index + 1);
    if (const auto found = std::ranges::find(network.protocol.streams, stream, &Stream::name);
        found != network.protocol.streams.end())
        if (const auto named = std::ranges::find(found->channels, index, &StreamChannel::index);
            named != found->channels.end())
            name = named->name;
    return {stream + '_' + name, "", fmt::format("Stream {}, channel {}", stream, name), "as its source sent it"};
}

/// Gives the places that `declare` does.
ChannelColumns declare_channels(TableUnion& table, StudyTrials& study, const RunRecord& run, const std::string& only,
                                std::vector<std::string>& all_streams) {
    ChannelColumns places;
    Rows rows = study.study().query(
        "SELECT stream, max(json_array_length(data)) FROM stream_samples WHERE run = ? GROUP BY stream", run.id);
    std::string stream;
    for (std::size_t channels = 0; rows.next(stream, channels);) {
        if (std::ranges::count(all_streams, stream) == 0)
            all_streams.push_back(stream);
        if (!only.empty() && stream != only)
            continue;
        const std::shared_ptr<const Network> network = study.revisions().network(run.revision);
        TableLine line{.role = ColumnRole::channel};
        for (std::size_t index = 0; index < channels; ++index)
            line.add(channel_heading(*network, stream, index), NAN);
        places[stream] = table.declare(line);
    }
    return places;
}

/// Values are not rounded, as their units are the source's.
void put_values(TableRow& row, const std::string& data, std::span<const std::size_t> columns) {
    const Json values = data.empty() ? Json::array() : Json::parse(data);
    for (std::size_t index = 0; index < std::min(values.size(), columns.size()); ++index)
        if (values.at(index).is_number())
            row[columns[index]] = values[index].get<double>();
}

void read_run_streams(Database& study, const RunTrials& run, const ChannelColumns& channels, std::size_t width,
                      const std::function<void(TableRow)>& take) {
    std::map<const RecordedTrial*, TableRow> contexts;
    Rows rows = study.query("SELECT stream, time, step, text, data FROM stream_samples WHERE run = ? "
                            "ORDER BY stream, time, step",
                            run.run.id);
    std::string stream, text, data;
    double time = 0;
    for (std::int64_t step = 0; rows.next(stream, time, step, text, data);) {
        const auto columns = channels.find(stream);
        if (columns == channels.end())
            continue;
        const RecordedTrial* trial = run.trial_at(time);
        if (!contexts.contains(trial))
            for (const TableEntry& entry : stream_context(&run, trial).entries)
                contexts[trial].push_back(entry.cell);
        TableRow row = contexts[trial];
        row.insert(row.end(), {stream, real_cell(time), step, text.empty() ? TableCell() : TableCell(text)});
        row.resize(width);
        reading(study, [&] { put_values(row, data, columns->second); });
        take(std::move(row));
    }
}

} // namespace

void read_stream_table(StudyTrials& study, std::span<const RunRecord> runs, const std::string& only,
                       const std::function<void(const std::vector<TableColumn>&)>& begin,
                       const std::function<void(TableRow)>& take) {
    TableUnion table;
    table.declare(blank_stream_line());
    std::map<RunId, ChannelColumns> channels;
    std::vector<std::string> streams;
    if (has_table(study.study(), "stream_samples")) // release 1 has none
        for (const RunRecord& run : runs)
            channels[run.id] = declare_channels(table, study, run, only, streams);
    if (!only.empty() && std::ranges::count(streams, only) == 0)
        throw InputError("no stream " + in_quotes(only) + " was recorded" + spelling_hint(only, streams),
                         {study.study().file().string()});
    const std::vector<std::size_t> order = table.order();
    begin(std::move(table).table().columns);
    for (const RunRecord& run : runs) {
        for (auto& [stream, places] : channels[run.id])
            for (std::size_t& place : places)
                place = static_cast<std::size_t>(std::ranges::find(order, place) - order.begin());
        if (!channels[run.id].empty())
            read_run_streams(study.study(), study.of(run), channels[run.id], order.size(), take);
    }
}

} // namespace roadloom
