#pragma once

#include <httplib.h>

#include <atomic>

namespace roadloom::http {

inline constexpr std::size_t most_body_bytes = 16 << 20;

/// cpp-httplib with limits on a request's size and time, which it does not have for headers and chunks.
/// A connection serves one request, so an idle one holds no thread.
class BoundedServer : public httplib::Server {
public:
    /// After binding. The library lets only five wait, and a browser opens more at once.
    void allow_waiting_connections() { ::listen(svr_sock_, SOMAXCONN); }
    /// Like stop(), and also ends the waits for slow clients.
    void close_down();

private:
    bool process_and_close_socket(socket_t socket) override;

    std::atomic<bool> is_closing_ = false;
};

/// The header that holds the address to which a connection came.
inline constexpr const char* own_address_header = "Roadloom-Own-Address";

} // namespace roadloom::http
