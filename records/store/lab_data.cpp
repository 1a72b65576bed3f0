#include "records/store/lab_data.hpp"
#include "base/text.hpp"
#include "records/packing/checkpoint_packing.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

constexpr std::string_view no_presses = "SELECT 1 WHERE ? < 0"; // two texts, as a statement is under way only once
constexpr std::string_view no_stream_samples = "SELECT 2 WHERE ? < 0";

/// 0 where none was.
TrialSlot trial_under_way(Database& study, RunId run) {
    const auto last = study.value<std::string>(
        "SELECT data FROM events WHERE run = ? AND kind IN ('trial', 'trial_end') ORDER BY id DESC LIMIT 1", run);
    const Json event = Json::parse(last.value_or("{}"));
    return event.value("event", "") != "trial"
               ? 0
               : event.at("trial").get<int>() * (event.at("kind") == "practice" ? -1 : 1);
}

} // namespace

void store_lab_input(Database& study, RunId run, std::uint64_t step, const LabInput& input) {
    for (const Press& press : input.presses)
        study.run("INSERT INTO presses (run, step, time, button, value, stimulus) VALUES (?, ?, ?, ?, ?, ?)", run, step,
                  press.time, press.button, press.value, press.stimulus);
    for (const StreamSample& sample : input.samples)
        study.run("INSERT INTO stream_samples (run, step, stream, time, data, text) VALUES (?, ?, ?, ?, ?, ?)", run,
                  step, sample.stream, sample.time, to_text(sample.values),
                  null_unless(!sample.text.empty(), std::string_view(sample.text)));
}

LabInputReader::LabInputReader(Database& study, RunId run)
    : study_(study),
      presses_(study.query(has_table(study, "presses")
                               ? "SELECT step, time, button, value, stimulus FROM presses WHERE run = ? ORDER BY id"
                               : no_presses,
                           run)),
      samples_(study.query(
          has_table(study, "stream_samples")
              ? "SELECT step, stream, time, data, coalesce(text, '') FROM stream_samples WHERE run = ? ORDER BY id"
              : no_stream_samples,
          run)) {
    read_press();
    read_sample();
}

void LabInputReader::read_press() {
    auto& [step, press] = press_.emplace();
    if (!presses_.next(step, press.time, press.button, press.value, press.stimulus))
        press_.reset();
}

void LabInputReader::read_sample() {
    auto& [step, sample] = sample_.emplace();
    std::string data;
    if (!samples_.next(step, sample.stream, sample.time, data, sample.text))
        return sample_.reset();
    for (const Json& value : reading(study_, [&] { return Json::parse(data); }))
        sample.values.push_back(unpacked_number(value));
}

LabInput LabInputReader::at(std::uint64_t step) {
    LabInput input;
    for (; press_ && press_->first <= step; read_press())
        input.presses.push_back(std::move(press_->second));
    for (; sample_ && sample_->first <= step; read_sample())
        input.samples.push_back(std::move(sample_->second));
    return input;
}

Resumption resumption_for(Database& study, const RunRecord& run) {
    const auto refuse = [&](std::string_view why) {
        throw StoreError(
            fmt::format("run {} of participant {} cannot be resumed, as {}", run.id, in_quotes(run.participant()), why),
            {study.file().string()});
    };
    if (run.ended == name_of(Ending::stop))
        refuse("it went to its end");
    const auto data = has_table(study, "checkpoints")
                          ? study.value<std::string>("SELECT data FROM checkpoints WHERE run = ?", run.id)
                          : std::nullopt;
    if (!data)
        refuse("its scenario has no node with 'trial: true'");
    return reading(study, [&] {
        return Resumption{unpacked_checkpoint(Json::parse(*data)), run.id, trial_under_way(study, run.id), !run.ended};
    });
}

std::optional<RunRecord> last_run_of(Database& study, const std::string& participant) {
    std::vector<RunRecord> runs = list_runs(study);
    std::erase_if(runs, [&](const RunRecord& run) { return run.participant() != participant; });
    return runs.empty() ? std::nullopt : std::optional(runs.back());
}

} // namespace roadloom
