// What holds for a stream's samples, whether they come from the network or from a file.
#pragma once

#include "scenario/model/protocol.hpp"

namespace roadloom {

/// How many channels it must have, for rules and gaze to find theirs.
std::size_t channels_needed(const Protocol& protocol, const Stream& stream);

/// A marker such as "12" is a number too, so that rules can read it. Tabs part its channels. Empty unless all are.
std::vector<double> numbers_in_marker(std::string_view text);

} // namespace roadloom
