#include "service/cli/sound_setup.hpp"
#include "service/cli/flags.hpp"

namespace roadloom {

void add_sound_flags(Flags, SoundArguments&) {}

Attachment attach_sound(Session&, const SoundArguments&, bool) {
    return {};
}

} // namespace roadloom
