#include "service/http/http_endpoint.hpp"

#include "base/text.hpp"
#include "service/http/bounded_server.hpp"
#include "service/http/guard.hpp"
#include "service/session/requests.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mutex>
#include <system_error>

namespace roadloom {
namespace {

using http::Refusal;

constexpr std::size_t thread_count = 48; // each stream takes one, so it must lie well above most_streams
constexpr int most_streams = 32;         // so that threads are left for other requests

std::optional<std::vector<std::string>> parts_of(std::string_view path, std::string_view pattern) {
    std::vector<std::string> parts;
    for (std::size_t open = pattern.find('{'); open != std::string_view::npos; open = pattern.find('{')) {
        if (!path.starts_with(pattern.substr(0, open)))
            return std::nullopt;
        path.remove_prefix(open);
        pattern.remove_prefix(pattern.find('}') + 1);
        path.remove_prefix(parts.emplace_back(path.substr(0, path.find('/'))).size());
    }
    return path == pattern ? std::optional(parts) : std::nullopt;
}

std::string body_of(http::Exchange& exchange) {
    std::string body;
    const http::Exchange::Body found = exchange.read_body(body);
    if (found == http::Exchange::Body::too_long)
        throw Refusal(413, fmt::format("a request may have up to {} MB", http::most_body_bytes >> 20));
    if (found == http::Exchange::Body::broken)
        throw Refusal(400, "the request's body broke off");
    return body;
}

http::Reply reply_or_error(const std::function<http::Reply()>& work) {
    try {
        return work();
    } catch (const Refusal& refusal) {
        return {Json{{"error", refusal.what()}}, refusal.status()};
    } catch (const PhaseError& error) {
        return {json_of(error), 409};
    } catch (const StoreError& error) {
        return {Json{{"error", error.what()}}, 500};
    } catch (const InputError& error) {
        return {json_of(error), 400};
    } catch (const std::exception& error) {
        return {Json{{"error", error.what()}}, 500};
    }
}

} // namespace

struct HttpEndpoint::State {
    Access access;
    mutable std::mutex routes_mutex;
    http::Routes routes;
    std::atomic<int> streams = 0;
    std::atomic<bool> is_closing = false;
    std::optional<http::BoundedServer> server; // last, as its threads use the rest

    http::Route route_for(const http::RequestHead& given, http::Request& request) const {
        const std::lock_guard lock(routes_mutex);
        std::vector<std::string> methods;
        for (const http::Route& route : routes) {
            const auto parts = parts_of(given.path, route.path);
            if (parts && route.method == (given.method == "HEAD" ? "GET" : given.method)) {
                request.parts = *parts;
                return route;
            }
            if (parts)
                methods.push_back(route.method);
        }
        http::check_token(request, access);
        if (methods.empty())
            throw Refusal(404, "there is nothing at " + in_quotes(given.path) + "; /api/v1/openapi.json lists all");
        throw Refusal(405, fmt::format("{} takes {}", in_quotes(given.path), fmt::join(methods, " or ")));
    }

    http::Reply reply_to(http::Exchange& exchange) {
        const std::optional<http::RequestHead> head = exchange.read_head();
        if (!head)
            throw Refusal(400, "the request's head is too long, broke off, or is no HTTP");
        http::Request request{.query = head->query, .headers = head->headers};
        http::check_origin(request, access, head->own_address);
        const http::Route route = route_for(*head, request);
        if (route.needs_token)
            http::check_token(request, access);
        if (head->method == "POST" || head->method == "PUT")
            request.body = body_of(exchange);
        http::Reply reply = route.handler(request);
        if (reply.stream && ++streams > most_streams) {
            --streams;
            throw Refusal(503, fmt::format("{} streams are open already", most_streams));
        }
        return reply;
    }

    void answer(http::Exchange& exchange) {
        http::Reply reply = reply_or_error([&] { return reply_to(exchange); });
        reply.headers.insert(
            {{"Content-Type", reply.type}, {"Cache-Control", "no-store"}, {"X-Content-Type-Options", "nosniff"}});
        if (reply.status == 401)
            reply.headers["WWW-Authenticate"] = "Bearer";
        if (!reply.stream) {
            exchange.send(reply.status, reply.headers, reply.body);
            return;
        }
        if (exchange.send(reply.status, reply.headers, std::nullopt))
            send_stream(reply, exchange);
        --streams;
    }

    /// One that fails breaks off without its last chunk, so the client knows that it is not whole.
    void send_stream(const http::Reply& reply, http::Exchange& exchange) const {
        bool is_whole = true;
        try {
            reply.stream([&](std::string_view bytes) {
                is_whole = (bytes.empty() || exchange.send_chunk(bytes)) && !is_closing;
                return is_whole;
            });
        } catch (const std::exception&) {
            is_whole = false;
        }
        if (is_whole)
            exchange.send_chunk({});
    }
};

HttpEndpoint::HttpEndpoint(Access access, int port) : state_(std::make_unique<State>()) {
    State& state = *state_;
    state.access = std::move(access);
    try {
        state.server.emplace(state.access.address, port);
    } catch (const std::system_error& fault) {
        throw InputError(fmt::format("cannot listen on {}: {}", with_port(state.access.address, port),
                                     fault.code() == std::errc::address_in_use
                                         ? "the port is taken; --port names another"
                                         : fault.code().message()));
    }
}

HttpEndpoint::~HttpEndpoint() {
    State& state = *state_;
    state.is_closing = true;
    for (int waits = 0; state.streams > 0 && waits < 50; ++waits)
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
}

int HttpEndpoint::port() const {
    return state_->server->port();
}

void HttpEndpoint::open(http::Routes routes) {
    State& state = *state_;
    {
        const std::lock_guard lock(state.routes_mutex);
        state.routes = std::move(routes);
    }
    state.server->start(thread_count, [&state](http::Exchange& exchange) { state.answer(exchange); });
}

} // namespace roadloom
