// Sound from a card, as the flags ask for it.
#pragma once

#include "service/session/attachment.hpp"
#include "service/session/session.hpp"

namespace roadloom {

class Flags;

struct SoundArguments {
    bool is_on = true;
    std::string card; ///< a part of its name; empty for the usual one
};

void add_sound_flags(Flags flags, SoundArguments& arguments);

/// The card's whole name, or an empty one for the usual card. Throws an InputError that lists those there are.
std::string card_named_by(const SoundArguments& arguments);

/// Only a live session opens a card. Throws InputError where a sound cannot be made, or where a person would drive a
/// study without its sounds.
Attachment attach_sound(Session& session, const SoundArguments& arguments, bool has_person);

} // namespace roadloom
