#pragma once

#include "service/session/attachment.hpp"
#include "service/session/session.hpp"

namespace roadloom {

class Flags;

struct StreamArguments {};

void add_stream_flags(Flags flags, StreamArguments& arguments);

Attachment attach_streams(Session& session, const StreamArguments& arguments, bool has_person);

} // namespace roadloom
