// One drive, advanced in fixed steps.
#pragma once

#include "experiment/car/car.hpp"
#include "experiment/edits/edit_plan.hpp"
#include "experiment/rules/clamp_watch.hpp"
#include "experiment/rules/rule_book.hpp"
#include "experiment/rules/weather_timeline.hpp"
#include "instantiation/lanes/tracker.hpp"
#include "traffic_gpu/contacts.hpp"
#include "traffic_gpu/traffic.hpp"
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
};

/// The same network, options, inputs and edits give the same frames, bit for bit.
class Drive {
public:
    /// Throws InputError for a variable that the network does not have.
    explicit Drive(std::shared_ptr<const Network> network, const DriveOptions& options = {});
    Drive(const Drive&) = delete;
    Drive& operator=(const Drive&) = delete;

    /// `intent` is the automatic driver's. Throws InputError, and changes nothing, for an input that cannot be.
    void step(const Controls& controls, const DriverIntent* intent = nullptr);
    void step(const CarPose& pose, const Controls& controls);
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
    /// Null where there are no vehicles, people, signals or stop signs.
    const Traffic* traffic() const { return traffic_.get(); }
    double measure(Measure which) const { return measures_.value(which); }
    /// Whether the driver is on the frame's road, or at its side.
    bool is_by_road() const { return frame_.step == 0 || tracker_.is_by_road(); }
    /// In the network's order.
    const std::vector<double>& variables() const { return rules_.variables(); }
    /// Whether a rule has ended the drive.
    bool has_stopped() const { return rules_.has_stopped(); }
    /// Of every step's state so far.
    std::uint64_t hash() const { return hash_.bits(); }

    /// What has happened since the last call.
    std::vector<Event> take_events();

private:
    LiveLayout start_layout(const LayoutOptions& options);
    void start_traffic();
    void follow_move(const DriverIntent* intent);
    void change_roads(const Edit& edit, EditPlan& plan);
    void note(Happening happening);
    bool follow_car();
    bool collect_rule_events();
    void take_world();
    void move_traffic(const DriverIntent* intent);
    void follow_stage();
    void take_fog(const Piece& piece, double over);
    void finish_step();

    std::shared_ptr<const Network> network_;
    double rate_;
    TrafficOptions traffic_options_;
    Key key_;
    bool watches_measures_; // some connection's condition reads one
    Frame frame_;
    double message_until_ = 0; // s
    std::vector<Event> events_;
    Key hash_;
    WeatherTimeline weather_;
    std::optional<double> fog_outside_;                             // 1/m, while a node's own fog holds
    std::vector<std::pair<std::string, ReactionDetector>> awaited_; // with the actor's name
    Following following_;
    std::unique_ptr<Traffic> traffic_;
    Contacts contacts_;
    ClampWatch clamps_;
    std::unique_ptr<Wildlife> wildlife_;
    Measures measures_;
    RuleBook rules_;
    LiveLayout layout_;
    Ground ground_;
    Tracker tracker_;
    Car car_;
};

} // namespace roadloom
