// A drive from start to end: who drives it, when it ends, and what it came to.
#pragma once

#include "experiment/drive.hpp"
#include "experiment/drivers/auto_driver.hpp"
#include "experiment/participant.hpp"
#include "experiment/step_times.hpp"

namespace roadloom {

enum class Ending { stop, distance, duration, dead_end, interrupted };

std::string_view name_of(Ending ending);

inline constexpr Range distance_limits{0, 1e10}; ///< m
inline constexpr Range time_limits{0, 1e9};      ///< s

struct RunOptions {
    DriveOptions drive;
    std::vector<std::string> turns; ///< of the automatic driver
    std::optional<double> distance; ///< m after which it ends
    std::optional<double> duration; ///< s after which it ends
    bool is_simulated = false;      ///< the automatic driver takes the style of the participant with this number
    Participant participant{};
    /// A person is there to turn pages. Else the automatic driver turns them, and leaves questions open.
    bool is_attended = false;
};

class AutomationUser;
class AutoResponder;

class Run {
public:
    explicit Run(const std::shared_ptr<const Network>& network, const RunOptions& options = {});
    ~Run();

    /// Throws InputError, and changes nothing, for an input that cannot be.
    void step(const DriverInput& input = {});
    /// Likewise.
    EditOutcome edit(const Edit& edit);
    /// With a plan from the drive.
    EditOutcome edit(const Edit& edit, EditPlan& plan);

    /// Nothing while it goes on.
    std::optional<Ending> ending() const;

    /// Whether an edit has asked for no more steps until the next says otherwise.
    bool is_paused() const { return is_paused_; }

    const RunOptions& options() const { return options_; }
    const Drive& drive() const { return drive_; }
    const Frame& frame() const { return drive_.frame(); }
    /// Of the last step or edit, or before those of the start.
    const std::vector<Event>& events() const { return events_; }
    /// The names of the nodes entered so far.
    const std::vector<std::string>& route() const { return route_; }
    /// Of the automatic driver's given turns.
    std::size_t turns_left() const { return driver_.turns_left(); }
    std::size_t conflicts() const { return conflicts_; }
    /// The wall-clock time of each step, with the automatic driver's.
    const StepTimes& step_times() const { return step_times_; }

private:
    void step_automated(const DriverInput& input);
    LabInput with_own_presses(LabInput lab);
    void note_events();

    RunOptions options_;
    Drive drive_;
    AutoDriver driver_;
    std::unique_ptr<AutoResponder> responder_;
    std::unique_ptr<AutomationUser> automation_user_;
    bool is_automatic_ = true; // the automatic driver made the last step
    std::vector<Event> events_;
    std::vector<std::string> route_;
    std::size_t conflicts_ = 0;
    bool is_paused_ = false;
    StepTimes step_times_;
};

} // namespace roadloom
