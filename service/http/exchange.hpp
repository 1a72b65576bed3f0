// One request and its reply on a connection, with limits on their size and time.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

namespace roadloom::http {

inline constexpr std::size_t most_body_bytes = 16 << 20;

struct SocketEnd {
    std::string address;
    int port = 0;
};

SocketEnd own_end_of(int socket);

struct RequestHead {
    std::string method;
    std::string path; ///< decoded, like the query
    std::map<std::string, std::string> query;
    std::map<std::string, std::string> headers; ///< by their names in lower case
    std::string own_address;                    ///< to which the connection came
};

/// Bodies are plain bytes both ways: nothing is unpacked, parted or compressed.
class Exchange {
public:
    enum class Body { whole, too_long, broken };

    /// It closes the socket. No wait outlasts `is_closing`.
    Exchange(int socket, const std::atomic<bool>& is_closing);
    ~Exchange();

    /// Nothing where it is too long, too slow or no HTTP.
    std::optional<RequestHead> read_head();
    Body read_body(std::string& body);

    /// These return whether the client still listens. Without a body, chunks follow, of which an empty one is the last.
    bool send(int status, const std::map<std::string, std::string>& headers, std::optional<std::string_view> body);
    bool send_chunk(std::string_view bytes);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom::http
