#include "service/cli/stream_setup.hpp"
#include "service/cli/flags.hpp"

namespace roadloom {

void add_stream_flags(Flags, StreamArguments&) {}

Attachment attach_streams(Session&, const StreamArguments&, bool) {
    return {};
}

} // namespace roadloom
