#include "service/session/session.hpp"

#include "base/assert.hpp"
#include "service/session/attempt.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double choices_interval = 0.2; // s between two lists of the coming choices; less makes steps slower

} // namespace

Session::Session(const std::shared_ptr<const Network>& network, SessionOptions options, SessionListener* listener)
    : options_(std::move(options)), listener_(listener != nullptr ? *listener : silence_), saved_{network} {
    std::vector<std::string> none;
    take(lay_out(network, options_.run, {}, none));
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

std::string Session::recording_trouble() const {
    const std::lock_guard lock(notice_mutex_);
    return trouble_;
}

bool Session::is_all_recorded() const {
    const std::lock_guard lock(notice_mutex_);
    return trouble_.empty() && !had_trouble_;
}

void Session::start(const DriveInputs& inputs) {
    const std::scoped_lock lock(edit_mutex_, step_mutex_);
    if (phase_ != Phase::waiting)
        throw PhaseError(phase_ == Phase::ended ? "the drive has ended; ask for the next one first"
                                                : "the drive has started already");
    if (inputs.participant.value_or(facts_->participant) != facts_->participant ||
        inputs.seed.value_or(facts_->seed) != facts_->seed || !inputs.variables.empty())
        lay_out_again(inputs, attempt_->early_edits);

    DriveFacts facts = *facts_;
    if (attempt_->recorder) {
        if (std::error_code ignored; has_recorded_ && !std::filesystem::exists(options_.record, ignored))
            notice(fmt::format("warning: {} is no longer there, so this run begins a new study of that name",
                               options_.record.string()));
        facts.recording = {options_.record, attempt_->recorder->begin()};
        has_recorded_ = true;
        set_recording(*facts.recording);
    }
    if (const auto earlier = attempt_->recorder ? attempt_->recorder->earlier_run() : std::nullopt;
        earlier && options_.is_live)
        notice(fmt::format("warning: participant {} already has run {} in this study", facts.participant, *earlier));
    facts_ = std::make_shared<const DriveFacts>(facts);
    phase_ = Phase::running;
    log_.add({{"time", 0},
              {"event", "start"},
              {"participant", facts.participant},
              {"run", facts.recording ? Json(facts.recording->run) : Json()}});
    publish(true);
    for (const Event& event : std::exchange(attempt_->early_events, {}))
        report(event);
    listener_.stepped(attempt_->run.frame());
    if (attempt_->run.ending())
        finish();
}

bool Session::step(const DriverInput& input) {
    const std::lock_guard lock(step_mutex_);
    if (phase_ != Phase::running)
        return false;
    Run& run = attempt_->run;
    ROADLOOM_ASSERT(!run.ending() && !run.is_paused());
    run.step(input);
    if (attempt_->recorder)
        attempt_->recorder->add_step(run, input);
    publish(true);
    for (const Event& event : run.events())
        report(event);
    listener_.stepped(run.frame());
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
    if (phase_ == Phase::ended && !inputs.participant)
        inputs.participant = facts_->participant + 1;
    lay_out_again(inputs, {});
}

void Session::notice(const std::string& text) {
    log_.add({{"event", "notice"}, {"text", text}});
    const std::lock_guard lock(notice_mutex_);
    listener_.notice(text);
}

std::unique_ptr<Session::Attempt> Session::lay_out(const std::shared_ptr<const Network>& network,
                                                   const RunOptions& options, const std::vector<Edit>& early_edits,
                                                   std::vector<std::string>& warnings) {
    auto attempt = std::make_unique<Attempt>(network, options);
    if (!options_.record.empty())
        attempt->recorder.emplace(attempt->run,
                                  RecorderOptions{options_.record, options_.driver, options_.is_live,
                                                  [this](const std::string& trouble) { set_trouble(trouble); },
                                                  [this](const Recording& recording, const std::string& words) {
                                                      set_recording(recording);
                                                      notice(words);
                                                  }});
    for (const Edit& edit : early_edits) {
        try {
            attempt->edit_early(edit);
        } catch (const InputError& error) {
            warnings.push_back("an earlier edit no longer fits, and is dropped: " +
                               error.diagnostics().front().message);
        }
    }
    return attempt;
}

void Session::lay_out_again(const DriveInputs& inputs, const std::vector<Edit>& early_edits) {
    // A seed or a value that was given for one participant does not hold for the next.
    RunOptions options = fitted_to(*scenario_, phase_ == Phase::ended ? options_.run : attempt_->run.options());
    options.drive.layout.participant = inputs.participant.value_or(facts_->participant);
    if (inputs.seed)
        options.drive.layout.seed = inputs.seed;
    for (const auto& [name, value] : inputs.variables)
        options.drive.variables[name] = value;
    std::vector<std::string> warnings;
    take(lay_out(scenario_, options, early_edits, warnings));
    for (const std::string& warning : warnings)
        notice("warning: " + warning);
}

void Session::take(std::unique_ptr<Attempt> attempt) {
    ROADLOOM_ASSERT(!is_under_way(phase_) && attempt->run.frame().step == 0);
    attempt_ = std::move(attempt);
    const Run& run = attempt_->run;
    const LayoutOptions& layout = run.options().drive.layout;
    scenario_ = run.drive().shared_network();
    facts_ = std::make_shared<const DriveFacts>(DriveFacts{facts_ ? facts_->number + 1 : 1, layout.participant,
                                                           layout.seed.value_or(scenario_->seed), run.drive().rate()});
    phase_ = Phase::waiting;
    {
        const std::lock_guard lock(notice_mutex_);
        had_trouble_ |= !std::exchange(trouble_, {}).empty();
        recording_.reset();
    }
    publish(false);
    listener_.laid_out(run);
}

void Session::report(const Event& event) {
    const Json fields = json_of(event);
    log_.add(fields);
    listener_.happened(fields);
}

void Session::finish() {
    ROADLOOM_ASSERT(is_under_way(phase_));
    const Run& run = attempt_->run;
    phase_ = Phase::ended;
    if (refused_)
        scenario_ = std::exchange(refused_, nullptr);
    try {
        if (attempt_->recorder) {
            DriveFacts facts = *facts_;
            facts.recording = attempt_->recorder->finish(run);
            facts_ = std::make_shared<const DriveFacts>(facts);
            set_recording(*facts.recording);
            if (facts.recording->is_rescued)
                set_trouble(
                    fmt::format("error: {} could not take the end of run {}. The whole study, with that run, is "
                                "in {}; move it to a safe place.",
                                options_.record.string(), facts.recording->run, facts.recording->file.string()));
        }
    } catch (const StoreError& error) {
        if (!options_.is_live) {
            publish(false);
            throw;
        }
        set_trouble(fmt::format("{}. The run is stored only as far as it could be written.", error.what()));
    }
    log_.add({{"time", rounded(run.frame().time)},
              {"event", "end"},
              {"ended", name_of(run.ending().value_or(Ending::interrupted))}});
    publish(false);
    listener_.ended(run, *facts_);
}

void Session::publish(bool has_stepped) {
    const Run& run = attempt_->run;
    const Drive& drive = run.drive();
    auto frame = std::make_shared<Frame>(run.frame());
    if (phase_ == Phase::waiting)
        frame->driver.speed = 0;
    const bool has_moved = has_stepped && frame->step > 0;
    ROADLOOM_ASSERT(!has_moved || published_->frame->step + 1 == frame->step); // no step goes unpublished
    ROADLOOM_ASSERT(drive.variables().size() == drive.network().variables.size());
    auto next = std::make_shared<PublishedState>(PublishedState{
        .drive = facts_,
        .phase = phase_,
        .ending = phase_ == Phase::ended ? std::optional(run.ending().value_or(Ending::interrupted)) : std::nullopt,
        .frame = frame,
        .earlier = has_moved ? published_->frame : frame,
        .stepped_at = Clock::now(),
        .network = drive.shared_network(),
        .scenario = scenario_,
        .variables = drive.variables(),
        .lane_offset = drive.measure(Measure::lane_offset),
        .hash = drive.hash(),
        .outlook = published_ ? published_->outlook : nullptr});
    if (!has_stepped && phase_ == Phase::running && published_->phase == phase_) { // an edit leaves the motion as it is
        next->earlier = published_->earlier;
        next->stepped_at = published_->stepped_at;
    }
    if (options_.keeps_coming_choices && (!has_stepped || frame->time >= choices_due_)) {
        next->outlook =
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

void Session::set_trouble(const std::string& trouble) {
    {
        const std::lock_guard lock(notice_mutex_);
        trouble_ = trouble;
    }
    notice(trouble.empty() ? fmt::format("{} can be written again, and nothing is lost.", options_.record.string())
                           : trouble);
}

} // namespace roadloom
