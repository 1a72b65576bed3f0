#include "service/cli/stream_file.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "service/cli/csv_reader.hpp"
#include "service/instruments/lsl_samples.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::size_t largest_stream_file = 256; // MB
constexpr double sample_time_slack = 1e-9;       // s, for the rounding of a step's time

/// A column without a name is none: it holds the row numbers of R or pandas, or nothing.
std::vector<std::string> channel_columns(const CsvReader& reader) {
    std::vector<std::string> channels;
    for (const std::string& column : reader.columns()) {
        if (!column.empty() && std::ranges::count(reader.columns(), column) > 1)
            throw InputError(fmt::format("the column {} is given twice", in_quotes(column)), reader.source(column));
        if (!column.empty() && column != "time" && column != "text")
            channels.push_back(column);
    }
    return channels;
}

StreamSample sample_in_row(const CsvReader& reader, const std::vector<std::string>& channels) {
    StreamSample sample{"", reader.number("time", Dimension::time).value_or(NAN), {}, std::string(reader.text("text"))};
    for (const std::string& channel : channels) {
        const std::string word = lower_case(reader.text(channel));
        const bool is_missing = word.empty() || word == "nan" || word == "na";
        sample.values.push_back(is_missing ? NAN : *reader.number(channel, Dimension::number));
    }
    if (channels.empty())
        sample.values = numbers_in_marker(sample.text);
    return sample;
}

} // namespace

StreamFile read_stream_file(const std::string& stream, const std::string& file) {
    CsvReader reader(read_bytes(file, largest_stream_file), file, {"time"});
    StreamFile read{channel_columns(reader), {}};
    while (reader.next()) {
        reader.check_width();
        if (std::ranges::all_of(reader.columns(), [&](const auto& column) { return reader.text(column).empty(); }))
            continue;
        StreamSample sample = sample_in_row(reader, read.channels);
        if (std::isnan(sample.time))
            throw InputError("the row has no time", reader.source("time"));
        if (!read.samples.empty() && sample.time < read.samples.back().time)
            throw InputError(fmt::format("time: {} is before that of the row above", in_quotes(reader.text("time"))),
                             reader.source("time"));
        sample.stream = stream;
        read.samples.push_back(std::move(sample));
    }
    if (read.samples.empty())
        throw InputError("there are no samples below the header", {file});
    return read;
}

StreamFeed::StreamFeed(Session& session, std::vector<StreamSample> samples)
    : session_(session), samples_(std::move(samples)) {
    session_.add_listener(*this);
}

StreamFeed::~StreamFeed() {
    session_.remove_listener(*this);
}

void StreamFeed::laid_out(const Run& run) {
    fed_ = 0;
    step_time_ = 1 / run.drive().rate();
}

void StreamFeed::stepped(const Frame& frame) {
    std::vector<StreamSample> due;
    while (fed_ < samples_.size() && samples_[fed_].time <= frame.time + step_time_ + sample_time_slack)
        due.push_back(samples_[fed_++]);
    if (!due.empty())
        session_.add_samples(std::move(due)); // a listener may, as it does not wait for a step
}

} // namespace roadloom
