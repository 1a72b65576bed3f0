#include "osg_viewer/input/button_watch.hpp"

#include <utility>

namespace roadloom {

ButtonWatch::ButtonWatch() {
    SDL_AddEventWatch(note, this);
    thread_ = std::jthread([](const std::stop_token& stop) {
        for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
            const JoystickLock lock;
            SDL_JoystickUpdate();
        }
    });
}

ButtonWatch::~ButtonWatch() {
    thread_ = {};
    SDL_DelEventWatch(note, this);
}

std::vector<ButtonWatch::Down> ButtonWatch::take() {
    const std::lock_guard lock(mutex_);
    return std::exchange(downs_, {});
}

int ButtonWatch::note(void* watch, SDL_Event* event) {
    if (event->type == SDL_JOYBUTTONDOWN) {
        auto& self = *static_cast<ButtonWatch*>(watch);
        const std::lock_guard lock(self.mutex_);
        self.downs_.push_back({event->jbutton.which, event->jbutton.button, std::chrono::steady_clock::now()});
    }
    return 0;
}

} // namespace roadloom
