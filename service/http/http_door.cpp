#include "service/http/http_door.hpp"

#include "network/basics/text.hpp"
#include "service/http/bounded_server.hpp"
#include "service/http/guard.hpp"
#include "service/session/requests.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <future>

namespace roadloom {
namespace {

using http::Refusal;

constexpr std::size_t thread_count = 48;
constexpr int most_streams = 32; // so that threads are left for other requests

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

http::Request request_of(const httplib::Request& given) {
    http::Request request{.query = {given.params.begin(), given.params.end()}};
    for (const auto& [name, value] : given.headers) {
        std::string& all = request.headers[lower_case(name)];
        all += (all.empty() ? "" : ", ") + value;
    }
    return request;
}

std::string body_of(const httplib::Request& request, const httplib::ContentReader& reader) {
    std::string body;
    if (!request.has_header("Content-Length") && !request.has_header("Transfer-Encoding"))
        return body;
    bool is_too_long =
        std::strtoull(request.get_header_value("Content-Length").c_str(), nullptr, 10) > http::most_body_bytes;
    if (!is_too_long && reader([&](const char* bytes, std::size_t size) {
            is_too_long = body.append(bytes, size).size() > http::most_body_bytes;
            return !is_too_long;
        }))
        return body;
    throw is_too_long ? Refusal(413, fmt::format("a request may have up to {} MB", http::most_body_bytes >> 20))
                      : Refusal(400, "the request's body broke off");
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

struct HttpDoor::State {
    Access access;
    mutable std::mutex routes_mutex;
    http::Routes routes;
    int port = 0;
    std::atomic<int> streams = 0;
    std::atomic<bool> is_closing = false;
    http::BoundedServer server;
    std::future<bool> listening;

    http::Route route_for(const httplib::Request& given, http::Request& request) const {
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

    void answer(const httplib::Request& given, httplib::Response& response, const httplib::ContentReader* reader) {
        http::Reply reply = reply_or_error([&] {
            http::Request request = request_of(given);
            http::check_origin(request, access, given.get_header_value(http::own_address_header));
            const http::Route route = route_for(given, request);
            if (route.needs_token)
                http::check_token(request, access);
            if (reader != nullptr)
                request.body = body_of(given, *reader);
            http::Reply result = route.handler(request);
            if (result.stream && ++streams > most_streams) {
                --streams;
                throw Refusal(503, fmt::format("{} streams are open already", most_streams));
            }
            return result;
        });
        response.status = reply.status;
        for (const auto& [name, value] : reply.headers)
            response.set_header(name.c_str(), value);
        if (reply.status == 401)
            response.set_header("WWW-Authenticate", "Bearer");
        if (reply.stream)
            send_stream(reply, response);
        else
            response.set_content(reply.body, reply.type.c_str());
    }

    /// One that fails breaks off without its last chunk, so the client knows that it is not whole.
    void send_stream(const http::Reply& reply, httplib::Response& response) {
        const auto provide = [this, stream = reply.stream](std::size_t /*offset*/, httplib::DataSink& sink) {
            bool is_whole = true;
            try {
                stream([&](std::string_view bytes) {
                    is_whole = (bytes.empty() || sink.write(bytes.data(), bytes.size())) && !is_closing;
                    return is_whole;
                });
            } catch (const std::exception&) {
                is_whole = false;
            }
            if (is_whole)
                sink.done();
            return is_whole;
        };
        response.set_chunked_content_provider(reply.type.c_str(), provide, [this](bool /*is_done*/) { --streams; });
    }
};

HttpDoor::HttpDoor(Access access, int port) : state_(std::make_unique<State>()) {
    State& state = *state_;
    state.access = std::move(access);
    // The library's default would let two services share a port.
    state.server.set_socket_options([](socket_t socket) {
        const int yes = 1;
        setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes));
    });
    state.server.set_tcp_nodelay(true);
    const char* address = state.access.address.c_str();
    state.port = port == 0                                  ? state.server.bind_to_any_port(address)
                 : state.server.bind_to_port(address, port) ? port
                                                            : -1;
    if (state.port < 0)
        throw InputError(
            fmt::format("cannot listen on {}: {}", with_port(address, port),
                        errno == EADDRINUSE ? "the port is taken; --port names another" : std::strerror(errno)));
    state.server.allow_waiting_connections();
}

HttpDoor::~HttpDoor() {
    State& state = *state_;
    if (!state.listening.valid())
        open({}); // the library closes its socket only by stopping
    state.is_closing = true;
    for (int waits = 0; state.streams > 0 && waits < 50; ++waits)
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    state.server.close_down();
    state.listening.wait();
}

int HttpDoor::port() const {
    return state_->port;
}

void HttpDoor::open(http::Routes routes) {
    State& state = *state_;
    {
        const std::lock_guard lock(state.routes_mutex);
        state.routes = std::move(routes);
    }
    if (state.listening.valid())
        return;
    httplib::Server& server = state.server;
    server.new_task_queue = [] { return new httplib::ThreadPool(thread_count); };
    server.set_default_headers({{"Cache-Control", "no-store"}, {"X-Content-Type-Options", "nosniff"}});
    server.set_pre_routing_handler([&state](const httplib::Request& request, httplib::Response& response) {
        if (request.method == "POST" || request.method == "PUT")
            return httplib::Server::HandlerResponse::Unhandled;
        state.answer(request, response, nullptr);
        return httplib::Server::HandlerResponse::Handled;
    });
    const auto with_body = [&state](const httplib::Request& request, httplib::Response& response,
                                    const httplib::ContentReader& reader) { state.answer(request, response, &reader); };
    server.Post(R"([\s\S]*)", with_body);
    server.Put(R"([\s\S]*)", with_body);
    state.listening = std::async(std::launch::async, [&server] { return server.listen_after_bind(); });
    while (!server.is_running() &&
           state.listening.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
    }
}

} // namespace roadloom
