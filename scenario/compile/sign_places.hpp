// Where a scenario puts signs and gantries.
#pragma once

#include "scenario/compile/steps.hpp"

namespace roadloom {

/// The road of a node with that index. That of a course has its first length.
Road road_for_signs(const Node& node, std::size_t index);

struct SignPlace {
    std::size_t road = 0;
    SignSite site; ///< without its signs
};

/// Nothing after an error. `width` is that of the widest sign, m.
std::optional<SignPlace> place_of_sign(const SignPlaceDescription& description, const Node& node, bool is_across,
                                       double width, Compilation& state);

/// An error unless what spans the lanes there has the room, and lanes to span.
void check_room_overhead(const SignPlace& place, const Road& road, const Node& node, const Source& source,
                         Compilation& state);

/// Null, with an error about `key`, where the country has no such sign.
std::shared_ptr<const SignDesign> sign_of_country(const Name& name, std::string_view key, Compilation& state);

void compile_gantries(const SignsDescription& description, const Node& node, RoadModel& model, Compilation& state);

/// Adds them to the model's gantries.
void compile_lane_signs(const LaneSignsDescription& description, const Node& node, RoadModel& model,
                        Compilation& state);

} // namespace roadloom
