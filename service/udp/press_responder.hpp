#pragma once

#include "service/session/access.hpp"
#include "service/session/session.hpp"
#include "service/udp/packets.hpp"
#include "service/udp/socket.hpp"

#include <deque>
#include <set>

namespace roadloom {

/// Turns packets into presses. A sender may repeat one until it is answered, and it counts once.
class PressResponder {
public:
    PressResponder(Session& session, Access access) : session_(session), access_(std::move(access)) {}

    /// For one thread. The packet has the letters of a press, and at least a header's size.
    udp::Header answer(std::span<const std::byte> packet, const udp::SocketAddress& sender);

private:
    struct Taken {
        udp::SocketAddress sender;
        std::uint32_t sequence = 0;
        Clock::time_point at;
    };

    udp::Status take(const udp::PressRequest& request, const udp::SocketAddress& sender);
    void tell_once(const std::string& trouble);

    Session& session_;
    Access access_;
    std::deque<Taken> taken_; // the latest, oldest first
    std::set<std::string> told_;
};

} // namespace roadloom
