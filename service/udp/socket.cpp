#include "service/udp/socket.hpp"

#include "base/diagnostic.hpp"
#include "service/session/access.hpp"

#include <fmt/format.h>
#include <netdb.h>
#include <netinet/in.h>
#include <unistd.h>

namespace roadloom::udp {

SocketAddress SocketAddress::at(const std::string& address, int port) {
    const addrinfo hints{.ai_flags = AI_NUMERICHOST};
    addrinfo* found = nullptr;
    if (getaddrinfo(address.c_str(), std::to_string(port).c_str(), &hints, &found) != 0)
        throw InputError(with_port(address, port) + " is no address");
    SocketAddress endpoint{.size = found->ai_addrlen};
    std::memcpy(&endpoint.address, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    return endpoint;
}

Socket::Socket(const std::string& address, int port, std::chrono::milliseconds patience) {
    const SocketAddress own = SocketAddress::at(address, port);
    descriptor_ = socket(own.address.ss_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (descriptor_ < 0 || bind(descriptor_, reinterpret_cast<const sockaddr*>(&own.address), own.size) != 0) {
        const std::string cause = std::strerror(errno);
        close(descriptor_);
        throw InputError(fmt::format("cannot listen for UDP on {}: {}", with_port(address, port), cause));
    }
    const timeval time{patience.count() / 1000, patience.count() % 1000 * 1000};
    setsockopt(descriptor_, SOL_SOCKET, SO_RCVTIMEO, &time, sizeof(time));
}

Socket::~Socket() {
    close(descriptor_);
}

int Socket::port() const {
    SocketAddress own;
    getsockname(descriptor_, reinterpret_cast<sockaddr*>(&own.address), &own.size);
    return ntohs(reinterpret_cast<const sockaddr_in&>(own.address).sin_port); // IPv6 has it in the same place
}

std::optional<std::size_t> Socket::receive(std::span<std::byte> bytes, SocketAddress& sender) const {
    sender = {};
    const ssize_t size = recvfrom(descriptor_, bytes.data(), bytes.size(), MSG_TRUNC,
                                  reinterpret_cast<sockaddr*>(&sender.address), &sender.size);
    return size >= 0 ? std::optional(static_cast<std::size_t>(size)) : std::nullopt;
}

void Socket::send(std::span<const std::byte> bytes, const SocketAddress& to) const {
    sendto(descriptor_, bytes.data(), bytes.size(), MSG_DONTWAIT, reinterpret_cast<const sockaddr*>(&to.address),
           to.size);
}

} // namespace roadloom::udp
