// A change to the roads during a drive, and what came of it.
#pragma once

#include "instantiation/pieces/piece.hpp"

#include <map>

namespace roadloom {

struct LayoutEdit {
    std::shared_ptr<const Network> network; ///< the next revision, or null
    /// By port, the alternative to take next; nothing lifts a force. They are ports of the next revision.
    std::map<PortRef, std::optional<PortRef>> forces;
};

/// A choice that is laid and not yet driven through.
struct ComingChoice {
    PieceId piece = 0; ///< whose port it is
    std::string port;  ///< "node.PORT"
    std::string to;
    std::string reason;
    std::vector<std::string> alternatives;
    double distance = 0; ///< m along the road from the driver to the port
    /// m that the driver must still come nearer before it is final, as the crow flies. Nothing once it is.
    std::optional<double> final_in;
    bool is_forced = false;
};

} // namespace roadloom
