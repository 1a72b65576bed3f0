#include "service/http/bounded_server.hpp"

#include <poll.h>

namespace roadloom::http {
namespace {

using Time = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr std::size_t most_head_bytes = 64 << 10;

void name_end(int socket, bool is_own, std::string& ip, int& port) {
    sockaddr_storage address{};
    socklen_t size = sizeof(address);
    auto* general = reinterpret_cast<sockaddr*>(&address);
    std::array<char, NI_MAXHOST> host{};
    std::array<char, NI_MAXSERV> service{'0'};
    if ((is_own ? getsockname : getpeername)(socket, general, &size) == 0)
        getnameinfo(general, size, host.data(), host.size(), service.data(), service.size(),
                    NI_NUMERICHOST | NI_NUMERICSERV);
    ip = host.data();
    port = std::stoi(service.data());
}

class NamedStream : public httplib::Stream {
public:
    // NOLINTNEXTLINE(modernize-use-override): versions before 0.11 lack it
    void get_local_ip_and_port(std::string& ip, int& port) const { name_end(socket(), true, ip, port); }
};

class BoundedStream : public NamedStream {
public:
    BoundedStream(socket_t socket, const std::atomic<bool>& is_closing) : socket_(socket), is_closing_(is_closing) {}

    void allow(std::size_t bytes, Time::duration time) {
        bytes_left_ = bytes;
        deadline_ = Time::now() + time;
    }

    bool is_readable() const override { return !unread_.empty() || await(POLLIN, deadline_); }
    bool is_writable() const override { return await(POLLOUT, Time::now() + 10s); }

    ssize_t read(char* bytes, std::size_t size) override {
        if (bytes_left_ == 0 || !is_readable())
            return -1;
        if (unread_.empty()) {
            const ssize_t count = recv(socket_, buffer_.data(), buffer_.size(), MSG_DONTWAIT);
            if (count <= 0)
                return count;
            unread_ = {buffer_.data(), static_cast<std::size_t>(count)};
        }
        const std::size_t count = unread_.copy(bytes, std::min(size, bytes_left_));
        unread_.remove_prefix(count);
        bytes_left_ -= count;
        return static_cast<ssize_t>(count);
    }

    ssize_t write(const char* bytes, std::size_t size) override {
        return is_writable() ? send(socket_, bytes, size, MSG_NOSIGNAL | MSG_DONTWAIT) : -1;
    }

    void get_remote_ip_and_port(std::string& ip, int& port) const override { name_end(socket_, false, ip, port); }
    socket_t socket() const override { return socket_; }

    /// Closing with unread bytes would reset the connection, and the client might never see why it was refused.
    void close() {
        shutdown(socket_, SHUT_WR);
        const Time::time_point deadline = Time::now() + 2s;
        while (await(POLLIN, deadline) && recv(socket_, buffer_.data(), buffer_.size(), MSG_DONTWAIT) > 0) {
        }
        ::close(socket_);
    }

private:
    bool await(short event, Time::time_point deadline) const {
        constexpr int slice = 100; // ms
        for (pollfd watched{socket_, event, 0}; Time::now() < deadline;) {
            if (poll(&watched, 1, is_closing_ ? 0 : slice) > 0)
                return true;
            if (is_closing_)
                break;
        }
        return false;
    }

    socket_t socket_;
    const std::atomic<bool>& is_closing_;
    std::array<char, 16 << 10> buffer_{};
    std::string_view unread_;
    std::size_t bytes_left_ = 0;
    Time::time_point deadline_;
};

} // namespace

void BoundedServer::close_down() {
    is_closing_ = true;
    stop();
}

bool BoundedServer::process_and_close_socket(socket_t socket) {
    BoundedStream stream(socket, is_closing_);
    stream.allow(most_head_bytes, 10s);
    std::string own_address;
    int own_port = 0;
    stream.get_local_ip_and_port(own_address, own_port);
    const std::function<void(httplib::Request&)> after_head = [&](httplib::Request& request) {
        stream.allow(2 * most_body_bytes, 60s);
        // Bodies are plain bytes both ways: nothing is unpacked, parted or compressed.
        for (const char* name : {"Accept-Encoding", "Content-Encoding", "Content-Type", "Range", own_address_header})
            request.headers.erase(name);
        request.ranges.clear();
        request.set_header(own_address_header, own_address);
    };
    bool is_closed = false;
    const bool is_served = [&](auto* server) {
        if constexpr (requires { server->process_request(stream, true, is_closed, after_head); })
            return server->process_request(stream, true, is_closed, after_head);
        else // from version 0.17 on
            return server->process_request(stream, "", 0, own_address, own_port, true, is_closed, after_head);
    }(this);
    stream.close();
    return is_served;
}

} // namespace roadloom::http
