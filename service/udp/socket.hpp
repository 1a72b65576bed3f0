#pragma once

#include <sys/socket.h>

#include <chrono>
#include <cstring>
#include <optional>
#include <span>
#include <string>

namespace roadloom::udp {

struct SocketAddress {
    sockaddr_storage address{};
    socklen_t size = sizeof(address);

    /// The address is in numbers.
    static SocketAddress at(const std::string& address, int port);

    friend bool operator==(const SocketAddress& a, const SocketAddress& b) {
        return a.size == b.size && std::memcmp(&a.address, &b.address, a.size) == 0;
    }
};

class Socket {
public:
    /// Port 0 takes a free one. Throws InputError.
    Socket(const std::string& address, int port, std::chrono::milliseconds patience);
    Socket(const Socket&) = delete;
    Socket& operator=(const Socket&) = delete;
    ~Socket();

    int port() const;

    /// The packet's whole size, also where it did not fit. Nothing after the patience has run out.
    std::optional<std::size_t> receive(std::span<std::byte> bytes, SocketAddress& sender) const;
    /// It never waits; a packet may be lost.
    void send(std::span<const std::byte> bytes, const SocketAddress& to) const;

private:
    int descriptor_;
};

template <typename Packet>
auto bytes_of(Packet& packet) {
    if constexpr (std::is_const_v<Packet>)
        return std::as_bytes(std::span(&packet, 1));
    else
        return std::as_writable_bytes(std::span(&packet, 1));
}

} // namespace roadloom::udp
