#pragma once

#include "service/http/route.hpp"
#include "service/session/access.hpp"

#include <memory>

namespace roadloom {

/// Serves routes over HTTP, on threads of its own.
class HttpEndpoint {
public:
    /// Takes the port, or a free one for 0. The access must be settled. Throws InputError.
    HttpEndpoint(Access access, int port);
    /// Streams get a moment to send what they have.
    ~HttpEndpoint();

    int port() const;

    /// Until the first call, requests wait. A later one replaces the routes.
    void open(http::Routes routes);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
