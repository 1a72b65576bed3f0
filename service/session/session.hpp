// One drive after another, with their recording, for all the endpoints at once.
#pragma once

#include "service/session/event_log.hpp"
#include "service/session/lab_inbox.hpp"
#include "service/session/published_state.hpp"

namespace roadloom {

struct SessionOptions {
    RunOptions run;
    std::string driver = "auto";  ///< for the record
    std::filesystem::path record; ///< the study database, if not empty
    bool is_live = false;         ///< as in RecorderOptions
    bool keeps_coming_choices = false;
    bool resumes = false; ///< the first drive, as in DriveInputs
};

/// All but `notice` are called with steps and edits held up. They may call only those functions of the session that
/// never wait for a step.
class SessionListener {
public:
    virtual ~SessionListener() = default;

    virtual void laid_out(const Run& /*run*/) {}
    /// Before a drive starts. An InputError keeps it waiting.
    virtual void starting(const Run& /*run*/) {}
    /// At a drive's start, with step 0, and after each step.
    virtual void stepped(const Frame& /*frame*/) {}
    virtual void happened(const Json& /*event*/) {}
    virtual void ended(const Run& /*run*/, const DriveInfo& /*drive*/) {}
    /// Words for the experimenter. They come from any thread, one at a time.
    virtual void notice(const std::string& /*text*/) {}
};

/// What differs from the inputs of the drive before.
struct DriveInputs {
    std::optional<std::uint64_t> participant;
    std::optional<std::uint64_t> seed;
    std::map<std::string, double> variables;
    std::map<std::string, std::string> levels{}; ///< of factors, as words
    std::string participant_id{};                ///< in place of the number
    std::map<std::string, std::string> attributes{};
    bool resumes = false; ///< it goes on with that participant's last run in the study
};

/// The request is valid, but not in the drive's present phase.
class PhaseError : public InputError {
public:
    using InputError::InputError;
};

/// Any thread may call it. A call that throws an InputError has changed nothing, unless a listener threw it or a
/// drive that is not live could not be recorded.
class Session {
public:
    /// The first drive is laid out, and waits. The listener, if any, must outlive the session.
    Session(const std::shared_ptr<const Network>& network, SessionOptions options, SessionListener* listener = nullptr);
    ~Session();

    /// It never waits for a step.
    std::shared_ptr<const PublishedState> published() const;
    const EventLog& log() const { return log_; }
    const SessionOptions& options() const { return options_; }
    /// Where the present drive is stored. Unlike the published state's, it follows a file that is moved.
    std::optional<Recording> recording() const;
    /// Why the present drive is not being written, or was not in the end. Empty while all is well.
    std::string recording_error() const;
    /// Whether every drive of the session so far has been written in full.
    bool is_all_recorded() const;

    void start(const DriveInputs& inputs = {});
    /// Returns false, and does nothing, unless the drive is running. `due` is when a drive in real time should have
    /// made this step, which its clock goes by.
    bool step(const DriverInput& given, std::optional<Clock::time_point> due = std::nullopt);
    /// Ends the drive, if it has started and not ended. Returns whether it did.
    bool stop();
    /// Lays out a new drive, which waits. After one that has ended, it is by default for the next participant.
    void next(DriveInputs inputs = {});

    /// `make` is given the present scenario, and may take its time: steps go on, and other edits wait.
    /// Before the start, a new scenario, force or value lays the drive out anew. After the end, a scenario holds for
    /// the next drive.
    EditOutcome edit(const std::function<Edit(const Network&)>& make);
    EditOutcome edit(const Edit& change);

    /// Applies a saved scenario. If this drive refuses it, the next drive gets it. Returns a message for the user.
    std::string take_saved(const std::shared_ptr<const Network>& network);
    /// Call it when the file is back to what this drive runs: the next drive then does not get the refused scenario.
    void withdraw_saved();

    void notice(const std::string& text);

    /// A further one, which is told of the drive that is laid out now. Remove it before it goes.
    void add_listener(SessionListener& listener);
    void remove_listener(SessionListener& listener);

    /// The drive's time at that moment, s. Where it does not keep time with the clock, that of the last step.
    double drive_time(Clock::time_point moment) const;
    /// It counts in the first step whose time is not before its own. Without a time, that is now. It never waits for a
    /// step. Throws InputError for an unknown button, and PhaseError for one without a time unless the drive is
    /// running.
    void press(Press press);
    /// They go into the next step, and are dropped unless the drive is under way. Neither waits for a step.
    void add_samples(std::vector<StreamSample> samples);
    void report_onset(OnsetReport report);
    /// Why a device fails the study, or nothing once it works again. It is a deviation of each trial that it lasts
    /// into. It never waits for a step.
    void set_trouble(const std::string& device, const std::string& trouble) { inbox_.set_trouble(device, trouble); }

private:
    struct SessionDrive;

    std::unique_ptr<SessionDrive> lay_out(const std::shared_ptr<const Network>& network, const RunOptions& options,
                                          const std::vector<Edit>& early_edits, std::vector<std::string>& warnings);
    void lay_out_again(const DriveInputs& inputs, const std::vector<Edit>& early_edits);
    void take(std::unique_ptr<SessionDrive> laid_out);
    EditOutcome edit_under_way(const Edit& change, EditPlan& plan);
    EditOutcome edit_waiting(const Edit& change);
    EditOutcome edit_ended(const Edit& change);
    void warn_of_participant();
    void report(const Event& event);
    void finish();
    void publish(bool has_stepped, std::optional<Clock::time_point> due = std::nullopt);
    void set_write_error(const std::string& trouble);
    void set_recording(const Recording& recording);

    const SessionOptions options_;
    std::vector<SessionListener*> listeners_; // changed under both the step's and the notices' mutex
    LabInbox inbox_;
    EventLog log_;

    mutable std::mutex notice_mutex_;
    std::optional<Recording> recording_;
    bool has_recorded_ = false;
    std::string write_error_;
    bool had_write_error_ = false; // at the end of an earlier drive

    mutable std::mutex published_mutex_;
    std::shared_ptr<const PublishedState> published_; // only replaced under both its own and the step's mutex

    std::mutex edit_mutex_;                           // taken before the step's
    std::vector<std::weak_ptr<const Network>> saved_; // the scenarios that came from the file
    std::mutex step_mutex_;
    std::shared_ptr<const Network> scenario_;
    std::shared_ptr<const Network> refused_; // the latest saved scenario, where this drive could not take it
    std::shared_ptr<const DriveInfo> info_;
    Phase phase_ = Phase::waiting;
    double choices_due_ = 0;              // s of the drive
    std::unique_ptr<SessionDrive> drive_; // last, as its recorder's thread gives notices
};

} // namespace roadloom
