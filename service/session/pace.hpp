#pragma once

#include "service/session/session.hpp"

namespace roadloom {

/// The input for the step after the published one.
using InputSource = std::function<DriverInput(const PublishedState&, Clock::time_point now)>;

/// Steps a session in time with the wall clock, whenever it is running, for as long as `goes_on` says.
/// Late steps are made up for; of a stall, all but half a second is dropped.
void keep_pace(Session& session, const InputSource& source, const std::function<bool(const PublishedState&)>& goes_on);

} // namespace roadloom
