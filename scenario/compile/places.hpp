// Where nodes lie to each other, as far as the scenario says so before a drive.
#pragma once

#include "scenario/model/network.hpp"

#include <optional>
#include <vector>

namespace roadloom {

/// A node's place is given from another's if connections and ties lead there through nodes whose form is certain: no
/// random stretch, no formula in a path, and no `path: auto` that is still to be found.
class Places {
public:
    /// One way to a port.
    struct Way {
        Placement place;              ///< of that port, in the frame of the first. Each looks out of its node.
        double length = 0;            ///< m, as the crow flies from port to port
        std::vector<PortRef> entries; ///< of the nodes on the way, in its order
        bool rejoins = false;         ///< its first node merges it with the road that the way goes on along
        bool is_drivable = true;      ///< in one of its two directions
    };

    explicit Places(const Network& network) : network_(network), frames_(network.nodes.size()) {}

    /// From a course's END round to its BEGIN, without passing it. The shortest few, shortest first.
    std::vector<Way> ways_round(std::size_t course);
    /// By port, in the node's own frame. Empty where its form is not certain.
    const std::vector<Placement>& ports_of(std::size_t node);
    /// Where that way asks the course to end, in its own frame.
    static Placement end_for(const Way& way) { return way.place.reversed().to_local(Placement()); }
    /// After its path has changed.
    void forget(std::size_t node) { frames_[node].reset(); }

private:
    struct Step;

    void add_steps_from(std::size_t index, std::vector<Step>& steps);
    Way way_to(std::size_t index, const std::vector<Step>& steps) const;

    const Network& network_;
    std::vector<std::optional<std::vector<Placement>>> frames_;
    std::size_t work_ = 0; // steps, of all searches so far
};

} // namespace roadloom
