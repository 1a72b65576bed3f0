#pragma once

#include "base/key.hpp"

#include <optional>
#include <string>

namespace roadloom {

/// How a simulated participant differs from the automatic driver, whose values these are.
struct DriverStyle {
    double speed = 1;        ///< times the automatic driver's
    double sway = 0;         ///< m: the standard deviation of where they aim, at the start
    double fatigue = 0;      ///< the share by which that grows in an hour
    double reaction = 0;     ///< s for which a staged event leaves their feet where they are
    double obedience = 0;    ///< the chance that they take a turn that a message names
    double critical_gap = 6; ///< s: the shortest that they take in a staged stream
    Key key;

    static DriverStyle of_participant(std::uint64_t seed, std::uint64_t participant);

    /// m to the left of the lane's middle at which they aim.
    double aim_offset(double time) const;
    /// Of the event that begins in this step, s.
    double reaction_at(std::uint64_t step) const;
    /// s after which they follow a lane sign that lights up in this step. Nothing where they overlook it.
    std::optional<double> sign_reaction_at(std::uint64_t step, bool has_task) const;
    /// "left", "right" or "straight", where the message names one of them and they heed it.
    std::optional<std::string> turn_heeded(const std::string& message, std::uint64_t step) const;
};

} // namespace roadloom
