// What channels get of a frame, and replays keep, besides its roads and crowds. A new member or list takes a line here.
#pragma once

#include "instantiation/actor_fields.hpp"
#include "instantiation/frame.hpp"

namespace roadloom {

/// Channels get these in each frame, and a replay keeps them ten times a second.
inline Fields scene_fields(Frame& frame) {
    return (Fields{{"step", frame.step}} + fields_of(frame.weather) + Fields{{"message", frame.message}}).stored();
}

/// Likewise. Each kind of record needs a `fields_of` whose stored fields are numbers, truth values, keywords or texts.
/// Where the first is named "id", the list must be sorted by it.
void for_each_frame_list(const auto& act) {
    act("vehicles", &Frame::vehicles);
    act("signs", &Frame::signs);
    act("set_lights", &Frame::set_lights);
    act("actors", &Frame::actors);
}

/// Only channels need these, as a replay has them from the run and its samples.
inline Fields driver_fields(Frame& frame) {
    static constexpr std::array<std::string_view, 2> sides{"left", "right"};
    return Fields{{"time", frame.time, "s"},
                  {"visibility", frame.visibility, "m"},
                  {"drive_on", frame.drive_on, Keywords{sides}}} +
           fields_of(frame.driver).prefixed("driver_") + fields_of(frame.controls).prefixed("controls_") +
           fields_of(frame.driver_road).prefixed("road_");
}

} // namespace roadloom
