// An entity of a storyboard in one frame.
#pragma once

#include "base/file_set.hpp"
#include "base/vector.hpp"
#include "scenario/model/entity_kind.hpp"

#include <memory>
#include <optional>
#include <string>

namespace roadloom {

/// While it is in view, the frame also has it as a vehicle or a figure with this id. This adds its name and its look.
struct ActorView {
    std::string name;
    EntityKind kind = EntityKind::saloon;
    std::uint32_t id = 0; ///< 0 for the driver's car
    Vec3 position;        ///< m: on the ground, under the middle of its box
    double heading = 0;   ///< rad
    double speed = 0;     ///< m/s, negative in reverse
    BoxSize size;
    std::optional<std::uint32_t> colour; ///< 0xRRGGBB
    std::shared_ptr<const Model> model;
    Fittings fittings = 0; ///< those that are on
    double door = 0;       ///< how far the door that `fittings` names last has opened: 1 on the left, -1 on the right

    bool has_on(Fitting fitting) const { return (fittings & bit_of(fitting)) != 0; }
};

} // namespace roadloom
