// It is compiled by itself, as X11's header defines many common words.
#include "osg_viewer/input/key_events.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <SDL_syswm.h>

namespace roadloom {
namespace {

constexpr std::uint32_t oldest_key_stamp = 60'000; // ms; an older one is from another computer's clock

/// What a US keyboard has there, among the keys whose meaning depends on the layout.
SDL_Keycode us_key_at(SDL_Scancode place) {
    if (place >= SDL_SCANCODE_A && place <= SDL_SCANCODE_Z)
        return SDLK_a + (place - SDL_SCANCODE_A);
    return place == SDL_SCANCODE_COMMA ? SDLK_COMMA : place == SDL_SCANCODE_PERIOD ? SDLK_PERIOD : SDLK_UNKNOWN;
}

} // namespace

std::string name_of_key(SDL_Scancode place) {
    for (const int one : {SDL_SCANCODE_1, SDL_SCANCODE_KP_1}) // each row runs from 1 to 9, and then has 0
        if (const int index = static_cast<int>(place) - one; index >= 0 && index < 10)
            return std::to_string((index + 1) % 10);
    SDL_Keycode key = SDL_GetKeyFromScancode(place);
    if (key > SDLK_DELETE && (key & SDLK_SCANCODE_MASK) == 0)
        key = us_key_at(place);
    if (key >= SDLK_a && key <= SDLK_z)
        return {static_cast<char>(key)};
    using Named = std::pair<SDL_Keycode, const char*>;
    constexpr std::array<Named, 8> names{{{SDLK_SPACE, "space"},
                                          {SDLK_RETURN, "enter"},
                                          {SDLK_KP_ENTER, "enter"},
                                          {SDLK_PAGEUP, "page_up"},
                                          {SDLK_PAGEDOWN, "page_down"},
                                          {SDLK_COMMA, "comma"},
                                          {SDLK_PERIOD, "period"},
                                          {SDLK_BACKSPACE, "backspace"}}};
    const auto* found = std::ranges::find(names, key, &Named::first);
    return found != names.end() ? found->second : "";
}

KeyClock::KeyClock() {
    SDL_StopTextInput(); // an input method would delay keys, or swallow them
    SDL_EventState(SDL_SYSWMEVENT, SDL_ENABLE);
}

// X11's own event comes just before the one that SDL makes of it.
void KeyClock::note([[maybe_unused]] const SDL_Event& event) {
#ifdef SDL_VIDEO_DRIVER_X11
    if (event.type != SDL_SYSWMEVENT || event.syswm.msg->subsystem != SDL_SYSWM_X11)
        return;
    const XEvent& own = event.syswm.msg->msg.x11.event;
    stamp_ = own.type == KeyPress ? std::optional(static_cast<std::uint32_t>(own.xkey.time)) : std::nullopt;
#endif
}

// Both clocks are Linux's monotonic one. X11 keeps the lowest 32 bits of its whole milliseconds.
KeyClock::Moment KeyClock::take() {
    using std::chrono::milliseconds;
    const Moment now = std::chrono::steady_clock::now();
    const auto whole = std::chrono::floor<milliseconds>(now);
    const std::optional<std::uint32_t> stamp = std::exchange(stamp_, std::nullopt);
    const std::uint32_t age = static_cast<std::uint32_t>(whole.time_since_epoch().count()) - stamp.value_or(0);
    if (!stamp || age > oldest_key_stamp)
        return now;
    return std::min<Moment>(whole - milliseconds(age) + std::chrono::microseconds(500), now);
}

} // namespace roadloom
