#pragma once

#include "service/session/access.hpp"
#include "service/session/remote_driver.hpp"
#include "service/session/session.hpp"
#include "service/udp/packets.hpp"
#include "service/udp/socket.hpp"

#include <atomic>

namespace roadloom {

/// Answers a vehicle model's packets at once, on a thread of its own, and keeps its latest input for the steps.
class UdpDoor {
public:
    /// The access must be settled. Throws InputError.
    UdpDoor(const Session& session, Access access, int port);

    int port() const { return socket_.port(); }
    const RemoteDriver& driver() const { return driver_; }
    /// Whether controls or a pose have been taken yet.
    bool has_input() const { return has_input_; }

private:
    void listen(const std::stop_token& stop);
    udp::Status take(const udp::Request& request, const udp::Endpoint& sender, const Moment& moment);

    const Session& session_;
    Access access_;
    udp::Socket socket_;
    RemoteDriver driver_;
    std::atomic<bool> has_input_ = false;
    udp::Endpoint owner_; // the model that drives
    std::uint32_t sequence_ = 0;
    Clock::time_point taken_at_;
    std::jthread thread_;
};

} // namespace roadloom
