// What the compilers of work zones and of things on the road share.
#pragma once

#include "scenario/compile/steps.hpp"

namespace roadloom {

/// The roads of a node, while things are put on them.
class ObstacleSite {
public:
    ObstacleSite(Node& of, RoadModel& its_model, Compilation& compilation);

    /// The road that an entry at `source` names, or a course's own. Nothing after an error.
    std::optional<std::size_t> road_named(const std::optional<Name>& name, const Source& source) const;
    /// A course's has the first values of its formulas.
    const Road& road(std::size_t index) const { return course_road_ ? *course_road_ : model.roads[index]; }
    /// "the course" or "road '7'"
    std::string noun(std::size_t index) const;
    /// An error about `key` where s lies past the road's end.
    bool holds(std::size_t index, const Given<double>& s, std::string_view key) const;
    /// An error that lists the lanes there are, where the road has no such lane at that s.
    std::optional<LaneSlice> lane(std::size_t index, const Given<int>& id, double s) const;
    /// A clause for a message.
    std::string driving_lanes(std::size_t index, double s) const;
    /// Counts that many more obstacles. An error where the scenario would have too many.
    bool has_room_for(double count, const Source& source);

    Node& node;
    RoadModel& model;
    Compilation& state;

private:
    std::optional<Road> course_road_;
    double count_ = 0; // in all nodes
};

/// Whether it is for the road itself, and not for the land beside it.
bool is_on_road(const RoadObjectDescription& object, Compilation& state);
void place_on_road(const RoadObjectDescription& object, ObstacleSite& site);
void compile_work_zones(const std::vector<WorkZoneDescription>& descriptions, ObstacleSite& site);

} // namespace roadloom
