#pragma once

#include "osg_viewer/view/rig.hpp"
#include "service/session/access.hpp"
#include "service/session/remote_driver.hpp"
#include "service/session/session.hpp"

namespace roadloom {

/// Feeds the visual channels, on a thread of its own. In each round all get the same frame, and show it once all have
/// drawn it. One that has just joined, or is late, draws by itself and shows nothing until it has caught up.
class ChannelEndpoint {
public:
    /// Port 0 takes a free one. The access must be settled. Throws InputError.
    ChannelEndpoint(Session& session, const Access& access, int port, const Rig& rig);
    /// The channels get the last frame, and are told to end.
    ~ChannelEndpoint();

    int port() const;
    /// The keys of all the channels' windows.
    const RemoteDriver& keyboard() const;

private:
    class Hub;
    std::unique_ptr<Hub> hub_;
    std::jthread thread_;
};

} // namespace roadloom
