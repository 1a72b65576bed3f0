// Puts entities into a frame: as named actors, and as the vehicles and figures that all else goes by.
#pragma once

#include "experiment/actors/story_run.hpp"

namespace roadloom::traffic {

/// The entities of one step, gathered before they move on.
class EntityViews {
public:
    void clear();
    /// `dt` s have passed since the last time.
    void add(StoryRun& run, double dt);
    /// A vehicle that has gone back to the traffic keeps its name and its look for as long as it stays near.
    void keep_look(ActorView view);

    const std::vector<Figure>& figures() const { return figures_; }
    bool has_moved_by_actions(std::uint32_t id) const {
        return std::ranges::count(vehicles_, id, &VehicleState::id) > 0;
    }
    /// The frame has the traffic's vehicles, proxies among them.
    void show(Frame& frame, const StepReport& report);
    /// Those that the next show() is to take out, each with the id that stands in its place; 0 for none.
    void hide(std::uint32_t proxy, std::uint32_t shown) { proxies_.emplace(proxy, shown); }

private:
    void show_released(Frame& frame, const StepReport& report);

    std::vector<ActorView> actors_;
    std::vector<VehicleState> vehicles_;
    std::vector<Figure> figures_;
    std::map<std::uint32_t, std::uint32_t> proxies_;
    std::vector<ActorView> released_;
};

} // namespace roadloom::traffic
