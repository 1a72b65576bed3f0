#pragma once

#include "service/session/access.hpp"
#include "service/session/remote_driver.hpp"
#include "service/session/session.hpp"
#include "service/udp/packets.hpp"
#include "service/udp/socket.hpp"

#include <atomic>

namespace roadloom {

/// Turns a vehicle model's packets into answers, and keeps its latest input for the steps.
class UdpResponder {
public:
    UdpResponder(const Session& session, Access access) : session_(session), access_(std::move(access)) {}

    /// For one thread. The bytes hold until the next call, and are empty where the packet gets no answer.
    std::span<const std::byte> answer(std::span<const std::byte> packet, const udp::SocketAddress& sender);

    const RemoteDriver& driver() const { return driver_; }
    bool has_input() const { return has_input_; }

private:
    udp::Status take(const udp::Request& request, const udp::SocketAddress& sender, const PublishedState& published);

    const Session& session_;
    Access access_;
    PublishedGround ground_;
    udp::Answer answer_;
    RemoteDriver driver_;
    std::atomic<bool> has_input_ = false;
    udp::SocketAddress owner_; // the model that drives
    std::uint32_t sequence_ = 0;
    Clock::time_point taken_at_;
};

} // namespace roadloom
