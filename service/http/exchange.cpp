#include "service/http/exchange.hpp"

#include "base/text.hpp"

#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/status.hpp>
#include <boost/beast/http/string_body.hpp>
#include <fmt/format.h>
#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <charconv>

namespace roadloom::http {
namespace {

namespace beast = boost::beast;
using Time = std::chrono::steady_clock;

constexpr std::size_t most_head_bytes = 64 << 10;
constexpr std::chrono::seconds head_time(10);
constexpr std::chrono::seconds body_time(60);
constexpr std::chrono::seconds longest_unread(10); // of a reply
constexpr std::chrono::seconds closing_time(2);

std::string text_from(beast::string_view text) {
    return {text.data(), text.size()};
}

std::string percent_decoded(std::string_view text, bool plus_is_space) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::string_view digits = text.substr(at + 1, 2);
        unsigned char byte = 0;
        if (text[at] == '%' &&
            std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr - digits.data() == 2) {
            plain += static_cast<char>(byte);
            at += 2;
        } else {
            plain += plus_is_space && text[at] == '+' ? ' ' : text[at];
        }
    }
    return plain;
}

/// Cuts off all up to the first separator, and returns it.
std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    return part;
}

void read_target(std::string_view target, RequestHead& head) {
    head.path = percent_decoded(take_until(target, '?'), false);
    while (!target.empty()) {
        std::string_view value = take_until(target, '&');
        const std::string name = percent_decoded(take_until(value, '='), true);
        head.query.try_emplace(name, percent_decoded(value, true));
    }
}

} // namespace

SocketEnd own_end_of(int socket) {
    sockaddr_storage address{};
    socklen_t size = sizeof(address);
    auto* general = reinterpret_cast<sockaddr*>(&address);
    std::array<char, NI_MAXHOST> host{};
    std::array<char, NI_MAXSERV> service{'0'};
    if (getsockname(socket, general, &size) == 0)
        getnameinfo(general, size, host.data(), host.size(), service.data(), service.size(),
                    NI_NUMERICHOST | NI_NUMERICSERV);
    return {host.data(), std::stoi(service.data())};
}

struct Exchange::State {
    int socket;
    const std::atomic<bool>& is_closing;
    beast::http::request_parser<beast::http::string_body> parser;
    std::string unparsed;
    bool wants_head_only = false;

    bool await(short event, Time::time_point deadline) const {
        constexpr int slice = 100; // ms
        for (pollfd watched{socket, event, 0}; Time::now() < deadline;) {
            if (poll(&watched, 1, is_closing ? 0 : slice) > 0)
                return true;
            if (is_closing)
                break;
        }
        return false;
    }

    /// Returns how many bytes came; 0 where no more will.
    std::size_t receive(Time::time_point deadline) {
        std::array<char, 16 << 10> bytes{};
        const ssize_t count = await(POLLIN, deadline) ? recv(socket, bytes.data(), bytes.size(), MSG_DONTWAIT) : 0;
        const auto size = static_cast<std::size_t>(std::max<ssize_t>(count, 0));
        unparsed.append(bytes.data(), size);
        return size;
    }

    beast::error_code parse() {
        beast::error_code fault;
        try {
            unparsed.erase(0, parser.put(boost::asio::buffer(unparsed), fault));
        } catch (const std::length_error&) { // of a single field
            fault = beast::http::error::header_limit;
        }
        return fault;
    }

    bool parse_until(const std::function<bool()>& is_enough, std::size_t most_bytes, Time::duration time) {
        const Time::time_point deadline = Time::now() + time;
        for (std::size_t received = 0; !is_enough();) {
            beast::error_code fault = beast::http::error::need_more;
            if (!unparsed.empty()) {
                fault = parse();
            }
            if (!fault)
                continue;
            // What the parser cannot take in yet is a head, or the line before a chunk.
            if (fault != beast::http::error::need_more || received >= most_bytes || unparsed.size() >= most_head_bytes)
                return false;
            const std::size_t count = receive(deadline);
            if (count == 0)
                return false;
            received += count;
        }
        return true;
    }

    bool write(std::string_view bytes) const {
        while (!bytes.empty()) {
            if (!await(POLLOUT, Time::now() + longest_unread))
                return false;
            const ssize_t sent = ::send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
            if (sent < 0 && errno != EAGAIN && errno != EINTR)
                return false;
            bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(sent, 0)));
        }
        return true;
    }
};

Exchange::Exchange(int socket, const std::atomic<bool>& is_closing) : state_(new State{socket, is_closing}) {
    state_->parser.header_limit(most_head_bytes);
    state_->parser.body_limit(UINT64_MAX); // read_body sees to that, once the request has been let in
}

/// Closing with unread bytes would reset the connection, and the client might never see why it was refused.
Exchange::~Exchange() {
    shutdown(state_->socket, SHUT_WR);
    for (const Time::time_point deadline = Time::now() + closing_time; state_->receive(deadline) > 0;)
        state_->unparsed.clear();
    close(state_->socket);
}

std::optional<RequestHead> Exchange::read_head() {
    auto& parser = state_->parser;
    if (!state_->parse_until([&] { return parser.is_header_done(); }, most_head_bytes, head_time))
        return std::nullopt;
    RequestHead head{.method = text_from(parser.get().method_string()),
                     .own_address = own_end_of(state_->socket).address};
    read_target(text_from(parser.get().target()), head);
    for (const auto& field : parser.get()) {
        std::string& all = head.headers[lower_case(text_from(field.name_string()))];
        all += (all.empty() ? "" : ", ") + text_from(field.value());
    }
    state_->wants_head_only = head.method == "HEAD";
    return head;
}

Exchange::Body Exchange::read_body(std::string& body) {
    auto& parser = state_->parser;
    if (parser.content_length().value_or(0) > most_body_bytes)
        return Body::too_long;
    if (beast::iequals(parser.get()[beast::http::field::expect], "100-continue"))
        state_->write("HTTP/1.1 100 Continue\r\n\r\n");
    std::string& read = parser.get().body();
    parser.eager(true);
    if (!state_->parse_until([&] { return parser.is_done() || read.size() > most_body_bytes; }, 2 * most_body_bytes,
                             body_time))
        return Body::broken;
    body = std::move(read);
    return body.size() > most_body_bytes ? Body::too_long : Body::whole;
}

bool Exchange::send(int status, const std::map<std::string, std::string>& headers,
                    std::optional<std::string_view> body) {
    // A browser opens connections ahead, and would take a refusal of one for the reply to its next request.
    if (!state_->parser.got_some())
        return false;
    std::string text = fmt::format("HTTP/1.1 {} {}\r\nConnection: close\r\n", status,
                                   text_from(beast::http::obsolete_reason(static_cast<beast::http::status>(status))));
    for (const auto& [name, value] : headers)
        text += fmt::format("{}: {}\r\n", name, value);
    text += body ? fmt::format("Content-Length: {}\r\n\r\n", body->size()) : "Transfer-Encoding: chunked\r\n\r\n";
    if (body && !state_->wants_head_only)
        text += *body;
    return state_->write(text) && !state_->wants_head_only;
}

bool Exchange::send_chunk(std::string_view bytes) {
    return state_->write(fmt::format("{:x}\r\n{}\r\n", bytes.size(), bytes));
}

} // namespace roadloom::http
