// A road user or a thing that a storyboard moves or watches.
#pragma once

#include "base/diagnostic.hpp"
#include "base/file_set.hpp"
#include "base/vector.hpp"
#include "scenario/model/entity_kind.hpp"

#include <memory>
#include <optional>
#include <string>

namespace roadloom {

/// Into Storyboard::entities.
using EntityIndex = std::size_t;

/// Who moves an entity.
enum class Controller : std::uint8_t {
    actions, ///< the storyboard
    traffic, ///< the traffic, along its lanes; actions may set its speed
    driver,  ///< whoever drives the participant's car; actions leave it alone
};

struct Entity {
    std::string name;
    EntityKind kind = EntityKind::saloon;
    BoxSize size;
    /// m, ahead and to the left, from the point that places and paths refer to, to the middle of its box.
    Vec2 centre;
    /// m behind that point of the axle that trails it as it moves sideways. With 0 it faces the way that it moves.
    double trail = 0;
    std::optional<std::uint32_t> colour; ///< 0xRRGGBB
    std::shared_ptr<const Model> model;
    double top_speed = HUGE_VAL;         ///< m/s
    double most_acceleration = HUGE_VAL; ///< m/s^2
    double most_deceleration = HUGE_VAL; ///< m/s^2
    Source source;
};

} // namespace roadloom
