// Presses from a file, a button box and UDP, and markers to a trigger box.
#pragma once

#include "service/session/access.hpp"
#include "service/session/attachment.hpp"
#include "service/session/session.hpp"

namespace roadloom {

class Flags;

struct BoxArguments {
    std::string presses; ///< a file
    std::optional<int> press_port;
    Access access; ///< of that port
    std::string button_box;
    std::optional<int> button_baud;
    std::string trigger_box;
    std::optional<int> trigger_baud;
    double trigger_pulse = 0.01; ///< s
};

void add_box_flags(Flags flags, BoxArguments& arguments);

/// Throws InputError.
Attachment attach_boxes(Session& session, const BoxArguments& arguments);

} // namespace roadloom
