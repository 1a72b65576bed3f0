#pragma once

#include "service/session/remote_driver.hpp"
#include "service/udp/press_responder.hpp"

#include <atomic>

namespace roadloom {

/// With `presses_only`, someone else drives, so controls and poses are refused.
enum class UdpUse { driving, presses_only };

/// Turns packets into answers, and keeps a vehicle model's latest input for the steps.
class UdpResponder {
public:
    UdpResponder(Session& session, const Access& access, UdpUse use = UdpUse::driving)
        : session_(session), access_(access), use_(use), presses_(session, access) {}

    /// For one thread. The bytes hold until the next call, and are empty where the packet gets no answer.
    std::span<const std::byte> answer(std::span<const std::byte> packet, const udp::SocketAddress& sender);

    const RemoteDriver& driver() const { return driver_; }
    bool has_input() const { return has_input_; }

private:
    std::span<const std::byte> answer_model(std::span<const std::byte> packet, const udp::SocketAddress& sender);
    udp::Status take(const udp::Request& request, const udp::SocketAddress& sender, const PublishedState& published);

    const Session& session_;
    Access access_;
    UdpUse use_;
    PressResponder presses_;
    PublishedGround ground_;
    udp::Answer answer_;
    RemoteDriver driver_;
    std::atomic<bool> has_input_ = false;
    udp::SocketAddress owner_; // the model that drives
    std::uint32_t sequence_ = 0;
    Clock::time_point taken_at_;
};

} // namespace roadloom
