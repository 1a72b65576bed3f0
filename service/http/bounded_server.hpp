// Takes connections, on a fixed number of threads.
#pragma once

#include "service/http/exchange.hpp"

#include <thread>
#include <vector>

namespace roadloom::http {

/// A connection serves one request, so an idle one holds no thread.
class BoundedServer {
public:
    /// Takes the port, or a free one for 0. Throws std::system_error.
    BoundedServer(const std::string& address, int port);
    BoundedServer(const BoundedServer&) = delete;
    BoundedServer& operator=(const BoundedServer&) = delete;
    /// Also ends the waits for slow clients.
    ~BoundedServer();

    int port() const;

    /// Until then, requests wait. Only the first call counts.
    void start(std::size_t threads, const std::function<void(Exchange&)>& answer);

private:
    void serve(const std::function<void(Exchange&)>& answer);

    int socket_ = -1;
    std::atomic<bool> is_closing_ = false;
    std::vector<std::thread> threads_;
};

} // namespace roadloom::http
