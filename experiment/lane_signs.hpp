// Lights the signs of a Lane Change Test as the driver nears them.
#pragma once

#include "base/key.hpp"
#include "experiment/events/gantry_set.hpp"
#include "instantiation/frame.hpp"

namespace roadloom {

/// `count` lanes from 0 to `lanes` - 1, after `first`. Every change from one lane to another comes once, in an order
/// that is drawn, before any comes again.
std::vector<std::size_t> balanced_lanes(std::size_t lanes, std::size_t first, std::size_t count, Key key);

class LaneSigns {
public:
    /// Once in each step, when the frame has its world. `key` is the participant's. Adds to the frame's signs.
    std::optional<LaneAsked> step(Frame& frame, Key key);

private:
    void begin_track(const Piece& piece, Frame& frame);

    PieceId piece_ = 0;
    std::vector<std::size_t> signs_; // of that piece, among its gantries
    std::size_t next_ = 0;           // among those
    std::vector<std::size_t> order_; // the driver's lane, and then one for each sign; from the innermost
    std::uint64_t tracks_ = 0;       // on which a sign has lit up
};

} // namespace roadloom
