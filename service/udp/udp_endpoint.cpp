#include "service/udp/udp_endpoint.hpp"

namespace roadloom {

UdpEndpoint::UdpEndpoint(Session& session, const Access& access, int port, UdpUse use)
    : socket_(access.address, port, std::chrono::milliseconds(100)), responder_(session, access, use),
      thread_([this](const std::stop_token& stop) { listen(stop); }) {}

void UdpEndpoint::listen(const std::stop_token& stop) {
    std::array<std::byte, sizeof(udp::Request) + 1> packet{}; // the spare byte shows one that is too long
    while (!stop.stop_requested()) {
        udp::SocketAddress sender;
        const std::size_t size = std::min(socket_.receive(packet, sender).value_or(0), packet.size());
        if (const auto answer = responder_.answer({packet.data(), size}, sender); !answer.empty())
            socket_.send(answer, sender);
    }
}

} // namespace roadloom
