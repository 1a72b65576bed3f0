// One drive, advanced in fixed steps.
#pragma once

#include "experiment/actors/heeding.hpp"
#include "experiment/car/car.hpp"
#include "experiment/checkpoint.hpp"
#include "experiment/edits/edit_plan.hpp"
#include "experiment/gantry_control.hpp"
#include "experiment/lane_signs.hpp"
#include "experiment/rules/clamp_watch.hpp"
#include "experiment/rules/rule_book.hpp"
#include "experiment/world/world_state.hpp"
#include "instantiation/lanes/tracker.hpp"
#include "traffic_gpu/contacts.hpp"
#include "traffic_gpu/traffic_options.hpp"
#include "traffic_gpu/vehicles/driver_intent.hpp"
#include "traffic_gpu/wildlife.hpp"

#include <map>

namespace roadloom {

/// The step rates that a drive may have, Hz.
inline constexpr Range rate_limits{10, 2000};

struct DriveOptions {
    LayoutOptions layout;
    double rate = 60;                        ///< steps per s
    std::map<std::string, double> variables; ///< first values, in place of the scenario's
    TrafficOptions traffic;
    std::map<std::string, std::string> levels{}; ///< likewise, for factors whose levels are words
    std::shared_ptr<const Resumption> resumption{};
    bool is_scripted = false; ///< an OpenSCENARIO file's own actions move the car
};

class Automation;
class RoadUsers;
class Procedure;
class SignalDirector;

/// The same network, options, inputs and edits give the same frames, bit for bit.
class Drive {
public:
    /// Throws InputError for a variable that the network does not have.
    explicit Drive(std::shared_ptr<const Network> network, const DriveOptions& options = {});
    Drive(const Drive&) = delete;
    Drive& operator=(const Drive&) = delete;
    ~Drive();

    /// `intent` is the automatic driver's. Throws InputError, and changes nothing, for an input that cannot be.
    void step(const Controls& controls, const DriverIntent* intent = nullptr, const LabInput& lab = {});
    /// The driver's `controls` are recorded and may override the automation; `automated` move the car.
    void step(const Controls& controls, const Controls& automated, const DriverIntent* intent, const LabInput& lab);
    void step(const CarPose& pose, const Controls& controls, const LabInput& lab = {});
    /// Only with DriveOptions::is_scripted.
    void step_as_scripted(const LabInput& lab = {});
    /// It holds from the next step on. Throws InputError, and changes nothing, where any part of it cannot.
    EditOutcome edit(const Edit& edit);
    /// The same in two parts, of which only the second holds up steps. A plan that is no longer current is made anew.
    /// The result is the same however long ago it was made.
    EditPlan plan(const Edit& edit, WayCheck check = WayCheck::wanted) const { return plan_edit(edit, layout_, check); }
    bool is_current(const EditPlan& plan) const { return !plan.draft || layout_.is_current(*plan.draft); }
    EditOutcome edit(const Edit& edit, EditPlan& planned);

    /// The present revision.
    const Network& network() const { return *network_; }
    const std::shared_ptr<const Network>& shared_network() const { return network_; }
    const LiveLayout& layout() const { return layout_; }
    double rate() const { return rate_; }
    const Frame& frame() const { return frame_; }
    /// All 0 where there are no vehicles or people.
    TrafficCounts traffic_counts() const;
    /// m/s^2: the most that the rules of the road and other road users allow the automatic driver now.
    double allowed_acceleration(Heeding heeding = {}) const;
    const Automation& automation() const { return *automation_; }
    double measure(Measure which) const { return measures_.value(which); }
    /// Whether the driver is on the frame's road, or at its side.
    bool is_by_road() const { return frame_.step == 0 || tracker_.is_by_road(); }
    /// In the network's order.
    const std::vector<double>& variables() const { return rules_.variables(); }
    /// Whether a rule or the design has ended the drive.
    bool has_stopped() const;
    /// The trials, pages and tasks.
    const Procedure& procedure() const { return *procedure_; }
    /// The latest state from which a session could go on. Null where the scenario has no trials.
    const std::shared_ptr<const Checkpoint>& checkpoint() const;
    /// Of every step's state so far.
    std::uint64_t hash() const { return hash_.bits(); }

    /// What has happened since the last call.
    std::vector<Event> take_events();

private:
    LiveLayout start_layout(LayoutOptions options);
    void start_as_storyboard_says();
    void find_car();
    void start_traffic();
    void change_roads(const Edit& edit, EditPlan& plan);
    void note_rule_events();
    /// Makes it take effect, and records it.
    void note(Happening happening);
    void record(Happening happening);
    void await_answer(const Staged& staged);
    void take_world();
    void show_lights();
    void take_fog(const Piece& piece, double over);

    // The parts of a step, in their order.
    void step_world(const DriverIntent* intent, const LabInput& lab);
    void advance_clock();
    void move_road_users(const DriverIntent* intent, const LabInput& lab);
    void track_driver();
    void follow_actors();
    void obey_stories();
    void watch_lights();
    void take_lab_input(const LabInput& lab);
    void fire_rules();
    void advance_layout();
    void switch_lights_and_signs();
    void move_wildlife();
    void publish_state();
    void add_to_hash();

    std::shared_ptr<const Network> network_;
    double rate_;
    TrafficOptions traffic_options_;
    bool is_scripted_;
    Key key_;
    std::uint64_t participant_;
    bool watches_measures_;          // some connection's condition reads one
    bool choices_are_stale_ = false; // something that conditions read has changed in this step
    Frame frame_;
    double message_until_ = 0; // s
    std::vector<Event> events_;
    Key hash_;
    WorldState state_;
    std::vector<std::pair<std::string, ReactionDetector>> awaited_; // with the actor's name
    Following following_;
    std::unique_ptr<RoadUsers> road_users_; // null where there are no vehicles, people, signals or stop signs
    Contacts contacts_;
    ClampWatch clamps_;
    std::unique_ptr<Wildlife> wildlife_;
    GantryControl gantries_;
    LaneSigns lane_signs_;
    Measures measures_;
    RuleBook rules_;
    std::unique_ptr<Procedure> procedure_;
    std::unique_ptr<SignalDirector> lights_;
    std::unique_ptr<Automation> automation_;
    LiveLayout layout_;
    Ground ground_;
    Tracker tracker_;
    Car car_;
};

} // namespace roadloom
