#include "service/session/session.hpp"

#include "base/assert.hpp"
#include "base/text.hpp"
#include "experiment/procedure.hpp"
#include "service/session/resuming.hpp"
#include "service/session/session_drive.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double choices_interval = 0.2; // s between two lists of the coming choices; less makes steps slower

/// Attributes, and a run to go on with, belong to one participant.
void take_participant(RunOptions& options, const DriveInputs& inputs, const RunOptions& before) {
    const std::uint64_t number = before.drive.layout.participant;
    options.drive.layout.participant = !inputs.participant_id.empty() ? participant_number(inputs.participant_id)
                                                                      : inputs.participant.value_or(number);
    options.participant.id = !inputs.participant_id.empty() || options.drive.layout.participant != number
                                 ? inputs.participant_id
                                 : before.participant.id;
    const bool is_another =
        options.participant.text(options.drive.layout.participant) != before.participant.text(number);
    options.participant.attributes = is_another ? inputs.attributes : before.participant.attributes;
    for (const auto& [name, value] : inputs.attributes)
        options.participant.attributes[name] = value;
    if (is_another && std::exchange(options.drive.resumption, nullptr))
        options.drive.layout.seed.reset();
}

} // namespace

Session::Session(const std::shared_ptr<const Network>& network, SessionOptions options, SessionListener* listener)
    : options_(std::move(options)), saved_{network} {
    if (listener != nullptr)
        listeners_.push_back(listener);
    std::vector<std::string> none;
    take(lay_out(network, options_.resumes ? resuming(options_.record, *network, options_.run) : options_.run, {},
                 none));
}

Session::~Session() = default;

std::shared_ptr<const PublishedState> Session::published() const {
    const std::lock_guard lock(published_mutex_);
    return published_;
}

std::optional<Recording> Session::recording() const {
    const std::lock_guard lock(notice_mutex_);
    return recording_;
}

std::string Session::recording_error() const {
    const std::lock_guard lock(notice_mutex_);
    return write_error_;
}

bool Session::is_all_recorded() const {
    const std::lock_guard lock(notice_mutex_);
    return write_error_.empty() && !had_write_error_;
}

void Session::start(const DriveInputs& inputs) {
    const std::scoped_lock lock(edit_mutex_, step_mutex_);
    if (phase_ != Phase::waiting)
        throw PhaseError(phase_ == Phase::ended ? "the drive has ended; ask for the next one first"
                                                : "the drive has started already");
    if (inputs.participant.value_or(info_->participant) != info_->participant ||
        inputs.seed.value_or(info_->seed) != info_->seed || !inputs.variables.empty() || !inputs.levels.empty() ||
        !inputs.attributes.empty() || inputs.resumes ||
        (!inputs.participant_id.empty() && inputs.participant_id != info_->participant_id))
        lay_out_again(inputs, drive_->early_edits);
    for (SessionListener* listener : listeners_)
        listener->starting(drive_->run);

    DriveInfo info = *info_;
    if (drive_->recorder) {
        if (std::error_code ignored; has_recorded_ && !std::filesystem::exists(options_.record, ignored))
            notice(fmt::format("warning: {} is no longer there, so this run begins a new study of that name",
                               options_.record.string()));
        info.recording = {options_.record, drive_->recorder->begin()};
        has_recorded_ = true;
        set_recording(*info.recording);
    }
    warn_of_participant();
    inbox_.forget_past_troubles();
    info_ = std::make_shared<const DriveInfo>(info);
    phase_ = Phase::running;
    log_.add({{"time", 0},
              {"event", "start"},
              {"participant", info.participant},
              {"participant_id", info.participant_id},
              {"run", info.recording ? Json(info.recording->run) : Json()}});
    publish(true);
    for (const Event& event : std::exchange(drive_->early_events, {}))
        report(event);
    for (SessionListener* listener : listeners_)
        listener->stepped(drive_->run.frame());
    if (drive_->run.ending())
        finish();
}

/// A batch of automatic drives may use one number again and again, unless it is a design's.
void Session::warn_of_participant() {
    const Run& run = drive_->run;
    const Participant& participant = run.options().participant;
    const bool has_design = run.drive().network().design.is_given;
    const std::string& id = info_->participant_id;
    const auto earlier = drive_->recorder ? drive_->recorder->earlier_run() : std::nullopt;
    if (earlier && !run.options().drive.resumption && (options_.is_live || has_design || !participant.id.empty()))
        notice(fmt::format("warning: participant {} already has run {} in this study{}", id, *earlier,
                           run.drive().checkpoint()
                               ? "; this one starts anew, and --resume would go on with one that was broken off"
                               : ""));
    if (has_design && !earlier && drive_->recorder && drive_->recorder->earlier_id())
        notice(fmt::format("warning: this study already has {}, whose number, and so whose order, {} shares",
                           in_quotes(*drive_->recorder->earlier_id()), in_quotes(id)));
    if (has_design && !has_number(id))
        notice(fmt::format("warning: the id {} has no digits, so its group and order are a matter of chance",
                           in_quotes(id)));
}

bool Session::step(const DriverInput& given, std::optional<Clock::time_point> due) {
    const std::lock_guard lock(step_mutex_);
    if (phase_ != Phase::running)
        return false;
    Run& run = drive_->run;
    ROADLOOM_ASSERT(!run.is_paused());
    DriverInput input = given;
    if (!input.lab.empty())
        inbox_.add(std::move(input.lab));
    input.lab =
        inbox_.take(static_cast<double>(run.frame().step + 1) / run.drive().rate() + time_slack, published_->trial);
    try {
        run.step(input);
    } catch (const InputError&) {
        inbox_.add(std::move(input.lab));
        throw;
    }
    if (drive_->recorder)
        drive_->recorder->add_step(run, input);
    publish(true, due);
    for (const Event& event : run.events())
        report(event);
    for (SessionListener* listener : listeners_)
        listener->stepped(run.frame());
    if (run.ending())
        finish();
    return true;
}

bool Session::stop() {
    const std::lock_guard lock(step_mutex_);
    if (!is_under_way(phase_))
        return false;
    finish();
    return true;
}

void Session::next(DriveInputs inputs) {
    const std::scoped_lock lock(edit_mutex_, step_mutex_);
    if (is_under_way(phase_))
        throw PhaseError("the drive is still going on; stop it first");
    if (phase_ == Phase::ended && !inputs.participant && inputs.participant_id.empty() && !inputs.resumes) {
        inputs.participant = info_->participant + 1;
        inputs.participant_id = next_participant(drive_->run.options().participant.id);
    }
    lay_out_again(inputs, {});
}

void Session::notice(const std::string& text) {
    log_.add({{"event", "notice"}, {"text", text}});
    const std::lock_guard lock(notice_mutex_);
    for (SessionListener* listener : listeners_)
        listener->notice(text);
}

std::unique_ptr<Session::SessionDrive> Session::lay_out(const std::shared_ptr<const Network>& network,
                                                        const RunOptions& options, const std::vector<Edit>& early_edits,
                                                        std::vector<std::string>& warnings) {
    auto laid_out = std::make_unique<SessionDrive>(network, options);
    if (!options_.record.empty())
        laid_out->recorder.emplace(laid_out->run,
                                   RecorderOptions{options_.record, options_.driver, options_.is_live,
                                                   [this](const std::string& trouble) { set_write_error(trouble); },
                                                   [this](const Recording& recording, const std::string& words) {
                                                       set_recording(recording);
                                                       notice(words);
                                                   }});
    for (const Edit& edit : early_edits) {
        try {
            laid_out->edit_early(edit);
        } catch (const InputError& error) {
            warnings.push_back("an earlier edit no longer fits, and is dropped: " +
                               error.diagnostics().front().message);
        }
    }
    return laid_out;
}

void Session::lay_out_again(const DriveInputs& inputs, const std::vector<Edit>& early_edits) {
    // A seed or a value that was given for one participant does not hold for the next.
    RunOptions options = fitted_to(*scenario_, phase_ == Phase::ended ? options_.run : drive_->run.options());
    take_participant(options, inputs, drive_->run.options());
    if (inputs.seed)
        options.drive.layout.seed = inputs.seed;
    for (const auto& [name, value] : inputs.variables) {
        options.drive.variables[name] = value;
        options.drive.levels.erase(name);
    }
    for (const auto& [name, word] : inputs.levels)
        options.drive.levels[name] = word;
    if (inputs.resumes)
        options = resuming(options_.record, *scenario_, std::move(options));
    std::vector<std::string> warnings;
    take(lay_out(scenario_, options, early_edits, warnings));
    for (const std::string& warning : warnings)
        notice("warning: " + warning);
}

void Session::take(std::unique_ptr<SessionDrive> laid_out) {
    ROADLOOM_ASSERT(!is_under_way(phase_) && laid_out->run.frame().step == 0);
    drive_ = std::move(laid_out);
    const Run& run = drive_->run;
    const LayoutOptions& layout = run.options().drive.layout;
    scenario_ = run.drive().shared_network();
    info_ = std::make_shared<const DriveInfo>(
        DriveInfo{info_ ? info_->number + 1 : 1, layout.participant, layout.seed.value_or(scenario_->seed),
                  run.drive().rate(), std::nullopt, run.options().participant.text(layout.participant)});
    phase_ = Phase::waiting;
    inbox_.clear();
    {
        const std::lock_guard lock(notice_mutex_);
        had_write_error_ |= !std::exchange(write_error_, {}).empty();
        recording_.reset();
    }
    publish(false);
    for (SessionListener* listener : listeners_)
        listener->laid_out(run);
}

void Session::report(const Event& event) {
    const Json fields = json_of(event);
    log_.add(fields);
    for (SessionListener* listener : listeners_)
        listener->happened(fields);
}

void Session::finish() {
    ROADLOOM_ASSERT(is_under_way(phase_));
    const Run& run = drive_->run;
    phase_ = Phase::ended;
    if (refused_)
        scenario_ = std::exchange(refused_, nullptr);
    try {
        if (drive_->recorder) {
            DriveInfo info = *info_;
            info.recording = drive_->recorder->finish(run);
            info_ = std::make_shared<const DriveInfo>(info);
            set_recording(*info.recording);
            if (info.recording->is_rescued)
                set_write_error(
                    fmt::format("error: {} could not take the end of run {}. The whole study, with that run, is "
                                "in {}; move it to a safe place.",
                                options_.record.string(), info.recording->run, info.recording->file.string()));
        }
    } catch (const StoreError& error) {
        if (!options_.is_live) {
            publish(false);
            throw;
        }
        set_write_error(fmt::format("{}. The run is stored only as far as it could be written.", error.what()));
    }
    log_.add({{"time", rounded(run.frame().time)},
              {"event", "end"},
              {"ended", name_of(run.ending().value_or(Ending::interrupted))}});
    publish(false);
    for (SessionListener* listener : listeners_)
        listener->ended(run, *info_);
}

void Session::publish(bool has_stepped, std::optional<Clock::time_point> due) {
    const Run& run = drive_->run;
    const Drive& drive = run.drive();
    const TrialProgress& trials = drive.procedure().trials().progress();
    auto frame = std::make_shared<Frame>(run.frame());
    if (phase_ == Phase::waiting)
        frame->driver.speed = 0;
    const bool has_moved = has_stepped && frame->step > 0;
    ROADLOOM_ASSERT(!has_moved || published_->frame->step < frame->step);
    ROADLOOM_ASSERT(drive.variables().size() == drive.network().variables.size());
    auto next = std::make_shared<PublishedState>(PublishedState{
        .drive = info_,
        .phase = phase_,
        .ending = phase_ == Phase::ended ? std::optional(run.ending().value_or(Ending::interrupted)) : std::nullopt,
        .frame = frame,
        .earlier = has_moved ? published_->frame : frame,
        .stepped_at = due.value_or(Clock::now()),
        .network = drive.shared_network(),
        .scenario = scenario_,
        .variables = drive.variables(),
        .lane_offset = drive.measure(Measure::lane_offset),
        .hash = drive.hash(),
        .trial = trials.is_running ? trials.latest : 0,
        .road_ahead = published_ ? published_->road_ahead : nullptr});
    if (!has_stepped && phase_ == Phase::running && published_->phase == phase_) { // an edit leaves the motion as it is
        next->earlier = published_->earlier;
        next->stepped_at = published_->stepped_at;
    }
    if (options_.keeps_coming_choices && (!has_stepped || frame->time >= choices_due_)) {
        next->road_ahead =
            std::make_shared<const RoadAhead>(RoadAhead{drive.layout().coming_choices(), drive.layout().forces()});
        choices_due_ = frame->time + choices_interval;
    }
    std::shared_ptr<const PublishedState> replaced = std::move(next);
    const std::lock_guard lock(published_mutex_);
    published_.swap(replaced);
}

void Session::set_recording(const Recording& recording) {
    const std::lock_guard lock(notice_mutex_);
    recording_ = recording;
}

void Session::set_write_error(const std::string& trouble) {
    {
        const std::lock_guard lock(notice_mutex_);
        write_error_ = trouble;
    }
    notice(trouble.empty() ? fmt::format("{} can be written again, and nothing is lost.", options_.record.string())
                           : trouble);
}

} // namespace roadloom
