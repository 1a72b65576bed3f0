#pragma once

#include "tests/promises/violations.hpp"

namespace roadloom::promises {

/// Checks the first four promises on every frame of a drive.
class Watcher {
public:
    /// Objects are costly to work out, so they are left out unless asked for.
    Watcher(const Frame& first, bool with_objects);

    void look(const Frame& frame);
    const std::vector<std::string>& violations() const { return found_.list(); }

private:
    void compare_worlds(const World& world, View view, Key key);
    void look_around(View view, Key key);

    Ground ground_;
    std::optional<Scenery> scenery_;
    Vec2 looked_from_;
    Violations found_;
};

} // namespace roadloom::promises
