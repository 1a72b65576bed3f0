// Lane position, its standard deviation, and lane departures. docs/driving.md defines them.
#pragma once

#include "experiment/measures/running_window.hpp"
#include "network/roads/road.hpp"

#include <deque>

namespace roadloom {

class LaneKeeping {
public:
    explicit LaneKeeping(std::size_t window_steps) : offsets_(window_steps) {}

    /// A step with the car's middle at s and t of a road.
    void add(const Road& road, double s, double t, bool faces_with_s);
    /// One that does not count: in a junction, or far from the road. The offset is then from the nearest lane.
    void skip(const Road& road, double s, double t, bool faces_with_s);

    /// m to the driver's left of the middle of their lane: the one that the car was last wholly in.
    double offset() const { return offset_; }
    /// m, of that lane. Nothing at a step that does not count.
    std::optional<double> width() const { return has_lane_ ? std::optional(width_) : std::nullopt; }
    int lane_id() const { return lane_id_; }
    /// Those that count for the SDLP.
    const RunningWindow& offsets() const { return offsets_; }
    double sdlp() const { return offsets_.standard_deviation(); }
    std::size_t departures() const { return departures_; }

private:
    /// A driving lane as the driver sees it.
    struct Seen {
        double offset = 0; ///< m of the car's middle to its left
        double width = 0;  ///< m
        bool is_own_way = false;
        int id = 0;

        bool holds_car() const;
    };

    void look_at(const Road& road, double s, double t, bool faces_with_s);
    void leave_lane(const Seen& own);
    void count_held_samples();

    RunningWindow offsets_;
    std::vector<Seen> lanes_;
    double offset_ = 0;
    double width_ = 0;
    int lane_id_ = 0;
    bool has_lane_ = false;
    bool inside_ = false;
    bool may_be_lane_change_ = false; // the wheels are over the line to another driving lane
    bool is_uncounted_ = false;       // that lane runs the driver's way
    std::deque<double> held_;         // the offsets since then
    std::size_t departures_ = 0;
};

} // namespace roadloom
