#include "service/cli/box_setup.hpp"
#include "service/cli/flags.hpp"

namespace roadloom {

void add_box_flags(Flags, BoxArguments&) {}

Attachment attach_boxes(Session&, const BoxArguments&) {
    return {};
}

} // namespace roadloom
