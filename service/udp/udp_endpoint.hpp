#pragma once

#include "service/udp/udp_responder.hpp"

namespace roadloom {

/// Answers a vehicle model's packets and presses at once, on a thread of its own.
class UdpEndpoint {
public:
    /// The access must be settled. Throws InputError.
    UdpEndpoint(Session& session, const Access& access, int port, UdpUse use = UdpUse::driving);

    int port() const { return socket_.port(); }
    const RemoteDriver& driver() const { return responder_.driver(); }
    /// Whether controls or a pose have been taken yet.
    bool has_input() const { return responder_.has_input(); }

private:
    void listen(const std::stop_token& stop);

    udp::Socket socket_;
    UdpResponder responder_;
    std::jthread thread_;
};

} // namespace roadloom
