// Hands a session what a window or a wheel has timed by the clock.
#pragma once

#include "osg_viewer/viewer.hpp"
#include "service/session/session.hpp"

namespace roadloom {

/// It is dropped unless the drive was running by then, or where an edit has just taken its button away.
void relay_press(Session& session, TimedPress timed);

void relay_showing(Session& session, const FirstShowing& showing);

} // namespace roadloom
