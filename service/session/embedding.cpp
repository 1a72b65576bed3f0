#include "service/session/embedding.hpp"

#include "base/text.hpp"
#include "records/packing/presentation_packing.hpp"
#include "service/session/presentation_json.hpp"
#include "service/session/requests.hpp"

namespace roadloom::embedding {
namespace {

void check_stream(const Session& session, const std::string& stream) {
    const std::shared_ptr<const PublishedState> published = session.published();
    std::vector<std::string> names;
    std::ranges::transform(published->network->protocol.streams, std::back_inserter(names), &Stream::name);
    if (std::ranges::find(names, stream) == names.end())
        throw InputError("the scenario has no stream " + in_quotes(stream) + spelling_hint(stream, names));
}

double sample_time(double time) {
    return std::isfinite(time) ? time : throw InputError("a sample's time must be a finite number");
}

} // namespace

void take_inputs(const Json& request, RunOptions& options) {
    DriveInputs inputs = drive_inputs_from(request);
    LayoutOptions& layout = options.drive.layout;
    layout.participant = inputs.participant_id.empty() ? inputs.participant.value_or(layout.participant)
                                                       : participant_number(inputs.participant_id);
    if (inputs.seed)
        layout.seed = inputs.seed;
    options.participant = {std::move(inputs.participant_id), std::move(inputs.attributes)};
    options.drive.variables = std::move(inputs.variables);
    options.drive.levels = std::move(inputs.levels);
}

void press(Session& session, Press press) {
    const std::shared_ptr<const PublishedState> published = session.published();
    if (std::isnan(press.time) && published->phase == Phase::running)
        press.time = published->frame->time;
    session.press(std::move(press));
}

void add_samples(Session& session, const std::string& stream, std::span<const double> times,
                 std::span<const double> values) {
    check_stream(session, stream);
    if (times.empty())
        return;
    const std::size_t channels = values.size() / times.size();
    if (channels == 0)
        throw InputError("a sample needs at least one channel");
    std::vector<StreamSample> samples;
    for (std::size_t index = 0; index < times.size(); ++index) {
        const std::span row = values.subspan(index * channels, channels);
        samples.push_back({stream, sample_time(times[index]), {row.begin(), row.end()}});
    }
    session.add_samples(std::move(samples));
}

void add_text_sample(Session& session, const std::string& stream, double time, const std::string& text) {
    check_stream(session, stream);
    session.add_samples({{stream, sample_time(time), {}, text}});
}

void report_onset(Session& session, OnsetReport report) {
    const std::vector<std::string> devices{"sound", "screen", "second"};
    if (std::ranges::find(devices, report.device) == devices.end())
        throw InputError("unknown device " + in_quotes(report.device) + spelling_hint(report.device, devices));
    if (report.stimulus == 0 || !std::isfinite(report.latency))
        throw InputError("an onset needs its stimulus's id, and a finite latency");
    session.report_onset(std::move(report));
}

Json presentation_of(const Frame& frame) {
    Json all{{"time", rounded(frame.time)}};
    all.update(json_of(*frame.presentation, [](const MediaFile& file) { return file.path.string(); }));
    return all;
}

std::shared_ptr<const std::string> media_file(const PublishedState& published, const std::string& path) {
    const FileSet presented =
        files_of(*published.frame->presentation); // an edit may have dropped one from the scenario
    for (const FileSet* files : {&presented, &published.network->source.files})
        if (const auto found = files->find(path); found != files->end())
            return found->second;
    throw InputError("the scenario has no file " + in_quotes(path));
}

} // namespace roadloom::embedding
