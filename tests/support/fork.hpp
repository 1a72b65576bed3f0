#pragma once

#include <string>

namespace roadloom {

/// An endless drive with a choice after every `lead`: `calm`, unless `level` is above 1.
inline const std::string fork_scenario = R"(roadloom: 1
name: Fork
visibility: 200
start: {node: lead, s: 20, speed: 20 m/s}
defaults: {speed_limit: 80 km/h, landscape: {type: bare, width: 60, altitude: [1, 3]}}
courses:
  lead: {path: [{straight: 700}], elevation: [[0, 0], [700, 14]]} # the same for all
  calm: {path: [{left: 20 deg, radius: 900}, {right: 20 deg, radius: 900}]}
  winding: {path: [{random: 800, design_speed: 80 km/h}]}
connections:
  lead.END:
    - {to: winding.BEGIN, when: level > 1}
    - {to: calm.BEGIN}
  calm.END: lead.BEGIN
  winding.END: lead.BEGIN
variables: {level: 0, rounds: 0}
rules:
  - {enter: lead, set: {rounds: rounds + 1}}
)";

/// A village street with people on its pavements, and fields with birds beyond.
inline const std::string crowded_scenario = R"(roadloom: 1
visibility: 300
start: {node: street, s: 300, speed: 10 m/s}
courses:
  street: {path: [{straight: 900}], cross_section: street, landscape: {left: inhabited, right: farmed}}
crowds: {pedestrians: 60, birds: 300, herds: 10}
)";

} // namespace roadloom
