#include "service/http/bounded_server.hpp"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <system_error>

namespace roadloom::http {
namespace {

void set_option(int socket, int level, int name, int value) {
    setsockopt(socket, level, name, &value, sizeof(value));
}

} // namespace

BoundedServer::BoundedServer(const std::string& address, int port) {
    const addrinfo wanted{.ai_flags = AI_PASSIVE | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (getaddrinfo(address.c_str(), std::to_string(port).c_str(), &wanted, &found) != 0)
        throw std::system_error(EADDRNOTAVAIL, std::generic_category());
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
    socket_ = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    set_option(socket_, SOL_SOCKET, SO_REUSEADDR, 1);
    if (found->ai_family == AF_INET6)
        set_option(socket_, IPPROTO_IPV6, IPV6_V6ONLY, 0);
    if (socket_ < 0 || bind(socket_, found->ai_addr, found->ai_addrlen) != 0 || listen(socket_, SOMAXCONN) != 0) {
        const int fault = socket_ < 0 ? EAFNOSUPPORT : errno;
        close(socket_);
        throw std::system_error(fault, std::generic_category());
    }
}

BoundedServer::~BoundedServer() {
    is_closing_ = true;
    shutdown(socket_, SHUT_RDWR); // which wakes those that wait for a connection
    for (std::thread& thread : threads_)
        thread.join();
    close(socket_);
}

int BoundedServer::port() const {
    return own_end_of(socket_).port;
}

void BoundedServer::start(std::size_t threads, const std::function<void(Exchange&)>& answer) {
    while (threads_.size() < threads)
        threads_.emplace_back([this, answer] { serve(answer); });
}

void BoundedServer::serve(const std::function<void(Exchange&)>& answer) {
    constexpr std::chrono::milliseconds pause_after_fault(10); // such as running out of descriptors
    while (!is_closing_) {
        const int connection = accept4(socket_, nullptr, nullptr, SOCK_CLOEXEC);
        if (connection < 0) {
            std::this_thread::sleep_for(pause_after_fault);
            continue;
        }
        set_option(connection, IPPROTO_TCP, TCP_NODELAY, 1);
        Exchange exchange(connection, is_closing_);
        answer(exchange);
    }
}

} // namespace roadloom::http
