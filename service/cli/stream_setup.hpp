// Lab Streaming Layer in and out, and streams from files, as flags ask for them.
#pragma once

#include "service/session/attachment.hpp"
#include "service/session/session.hpp"

namespace roadloom {

class Flags;

struct StreamArguments {
    std::map<std::string, std::string> files; ///< by the stream that each stands in for
    bool has_outlets = false;
    std::string outlet_name = "Roadloom";
};

void add_stream_flags(Flags flags, StreamArguments& arguments);

Attachment attach_streams(Session& session, const StreamArguments& arguments, bool has_person);

} // namespace roadloom
