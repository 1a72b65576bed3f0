// The names and moments of SDL's key events.
#pragma once

#include <SDL.h>

#include <chrono>
#include <optional>
#include <string>

namespace roadloom {

/// As in Button::key, or empty. It goes by the keyboard's layout, and by its place on a US keyboard where the layout
/// has another script there.
std::string name_of_key(SDL_Scancode place);

/// SDL stamps an event when it is fetched, which is once a picture. The X server stamps it when it happens.
class KeyClock {
public:
    using Moment = std::chrono::steady_clock::time_point;

    /// SDL's video must be running.
    KeyClock();

    /// Give it all events, in order.
    void note(const SDL_Event& event);
    /// Of the key that has just gone down. Without a stamp from this computer's clock, it is now.
    Moment take();

private:
    std::optional<std::uint32_t> stamp_; // ms
};

} // namespace roadloom
