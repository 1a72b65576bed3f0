#pragma once

#include "service/session/attachment.hpp"
#include "service/session/session.hpp"

namespace roadloom {

class Flags;

struct SoundArguments {};

void add_sound_flags(Flags flags, SoundArguments& arguments);

Attachment attach_sound(Session& session, const SoundArguments& arguments, bool has_person);

} // namespace roadloom
