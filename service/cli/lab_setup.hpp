// The lab's instruments, as the flags of `drive` and `serve` ask for them.
#pragma once

#include "service/cli/box_setup.hpp"
#include "service/cli/sound_setup.hpp"
#include "service/cli/stream_setup.hpp"

namespace roadloom {

struct LabArguments {
    SoundArguments sound;
    BoxArguments boxes;
    StreamArguments streams;
};

/// Make it before the session's first drive starts, and end it before the session. Throws InputError where an
/// instrument that is needed cannot be had.
class LabSetup {
public:
    /// `has_person`: someone is at the wheel.
    LabSetup(Session& session, const LabArguments& arguments, bool has_person);

private:
    Attachment sound_;
    Attachment boxes_;
    Attachment streams_;
};

} // namespace roadloom
