#pragma once

#include "service/session/attachment.hpp"
#include "service/session/session.hpp"

namespace roadloom {

class Flags;

struct BoxArguments {};

void add_box_flags(Flags flags, BoxArguments& arguments);

Attachment attach_boxes(Session& session, const BoxArguments& arguments);

} // namespace roadloom
