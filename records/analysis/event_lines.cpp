#include "records/analysis/event_lines.hpp"

#include "records/analysis/row_context.hpp"

namespace roadloom {
namespace {

const StoredEvent no_stored_event;

/// s after a stimulus's time, by device.
using DeviceLatencies = std::map<std::string, double>;

/// The context of what happened at a time.
TableLine line_at_time(const RunTrials* run, const RecordedTrial* trial, std::optional<double> time,
                       const char* title) {
    TableLine line = line_in_context(run, trial);
    line.add({"driven_again", "", "Whether its trial was broken off, and driven again in a later run", "", {"0", "1"}},
             trial != nullptr && trial->is_driven_again);
    line.add({"time_s", "s", title, "in the run's time"}, time);
    const bool has_event = time && trial != nullptr && trial->event != nullptr;
    line.add({"from_event_s", "s", "The same after its trial's event", "negative before it"},
             has_event ? *time - time_in(*trial->event) : NAN);
    return line;
}

void add_stimulus_columns(TableLine& line, const StoredEvent& stimulus, const DeviceLatencies& latencies) {
    line.add({"stimulus", "", "The stimulus's number in its run"}, integer_in(stimulus, "stimulus"));
    line.add({"task_name", "", "Its task", "or the name that a rule gives it"}, text_in(stimulus, "task"));
    line.add({"stimulus_kind", "", "What it was", "", levels_from(stimulus_kind_names)}, text_in(stimulus, "kind"));
    line.add({"content", "", "Its tone, file, text or digit"}, text_in(stimulus, "content"));
    line.add({"target", "", "Whether it asked for a response", "empty where none was judged", {"0", "1"}},
             truth_in(stimulus, "target"));
    for (const auto& [device, words] : {std::pair("sound", "the sound device"), std::pair("screen", "the screen"),
                                        std::pair("second", "the second display")})
        line.add({std::string(device) + "_latency_s", "s", std::string("Latency of ") + words,
                  "as it reported; the response time includes it"},
                 latencies.contains(device) ? latencies.at(device) : NAN);
}

void add_response_columns(TableLine& line, const StoredEvent& response) {
    const std::string outcome = text_in(response, "outcome");
    line.add({"outcome", "", "How the response was judged", "", levels_from(outcome_names)}, outcome);
    line.add({"correct", "", "Whether that is a hit or a correct rejection", "empty for cut_off", {"0", "1"}},
             null_unless(!outcome.empty() && outcome != "cut_off", outcome == "hit" || outcome == "correct_rejection"));
    line.add({"response_time_s", "s", "Response time", "from the stimulus's time to the press"},
             number_in(response, "response_time"));
    line.add({"button", "", "The button that was pressed"}, text_in(response, "button"));
    line.add({"value", "", "The value of the press"}, number_in(response, "value"));
    line.add(
        {"open_time_s", "s", "Open time", "the part of the response time in which an occlusion's shutter was open"},
        number_in(response, "open_time"));
}

TableLine response_line(const RunTrials* run, const StoredEvent& stimulus, const DeviceLatencies& latencies) {
    TableLine line = line_at_time(run, run != nullptr ? run->trial_of(stimulus) : nullptr, number_in(stimulus, "time"),
                                  "When the stimulus began");
    add_stimulus_columns(line, stimulus, latencies);
    const StoredEvent* response = run != nullptr ? run->response_to(stimulus) : nullptr;
    add_response_columns(line, response != nullptr ? *response : no_stored_event);
    return line;
}

std::string question_for(const Network& network, const StoredEvent& answer) {
    for (const Scale& scale : network.protocol.scales)
        for (const ScaleItem& item : scale.items)
            if (scale.name == text_in(answer, "scale") && item.name == text_in(answer, "item"))
                return item.text;
    return "";
}

TableLine answer_line(const RunTrials* run, const RecordedTrial* trial, std::size_t asking, const StoredEvent& answer) {
    TableLine line = line_in_context(run, trial);
    line.add({"time_s", "s", "When it was answered", "in the run's time"}, number_in(answer, "time"));
    line.add({"occasion",
              "",
              "When the scale was asked",
              "in or after the row's trial",
              {"start", "after_trial", "after_practice", "after_block", "between_blocks", "end", "rule"}},
             text_in(answer, "occasion"));
    line.add({"asking", "", "The number of this asking of a scale in its run", "from 1"}, asking);
    line.add({"scale", "", "The scale"}, text_in(answer, "scale"));
    line.add({"item", "", "The item"}, text_in(answer, "item"));
    line.add({"question", "", "Its text"}, run != nullptr ? question_for(*run->network, answer) : "");
    line.add({"value", "", "The answer", "as it was chosen, also of a reversed item; empty where the time ran out"},
             number_in(answer, "value"));
    line.add({"response_time_s", "s", "Response time", "from the question to its answer"},
             number_in(answer, "response_time"));
    return line;
}

TableLine glance_line(const RunTrials* run, const StoredEvent& glance) {
    const std::optional<double> began = number_in(glance, "began");
    TableLine line =
        line_at_time(run, run != nullptr && began ? run->trial_at(*began) : nullptr, began, "When the glance began");
    line.add({"on", "", "What it was on", "an area's name, vehicle, person or an animal's kind"},
             text_in(glance, "on"));
    line.add({"id", "", "That road user's id"}, integer_in(glance, "id"));
    line.add({"duration_s", "s", "How long it lasted"}, number_in(glance, "duration"));
    return line;
}

} // namespace

TableLine blank_response_line() {
    return response_line(nullptr, no_stored_event, {});
}

void add_response_lines(TableUnion& table, const RunTrials& run) {
    std::map<std::optional<std::int64_t>, DeviceLatencies> latencies; // by stimulus; a device's first report counts
    for (const StoredEvent& event : run.events)
        if (is_a(event, "onset"))
            latencies[integer_in(event, "stimulus")].emplace(text_in(event, "device"),
                                                             number_in(event, "latency").value_or(NAN));
    for (const StoredEvent& event : run.events)
        if (is_a(event, "stimulus"))
            table.add(response_line(&run, event, latencies[integer_in(event, "stimulus")]));
}

TableLine blank_answer_line() {
    return answer_line(nullptr, nullptr, 0, no_stored_event);
}

void add_answer_lines(TableUnion& table, const StudyTrials& study, const RunTrials& run) {
    for (std::size_t index = 0; index < run.askings.size(); ++index) {
        const ScaleAsking& asking = run.askings[index];
        for (const StoredEvent* answer : asking.answers) {
            TableLine line = answer_line(&run, study.trial(asking.trial), index + 1, *answer);
            for (const StoredEvent* score : asking.scores)
                add_score_column(line, asking.scale, text_in(*score, "score"), number_in(*score, "value"),
                                 "the same in each row of one asking");
            table.add(std::move(line));
        }
    }
}

TableLine blank_glance_line() {
    return glance_line(nullptr, no_stored_event);
}

void add_glance_lines(TableUnion& table, const RunTrials& run) {
    for (const StoredEvent& event : run.events)
        if (is_a(event, "glance"))
            table.add(glance_line(&run, event));
}

} // namespace roadloom
