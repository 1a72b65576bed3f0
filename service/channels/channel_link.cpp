#include "service/channels/channel_link.hpp"

#include "base/text.hpp"
#include "records/packing/checked_numbers.hpp"
#include "records/packing/frame_packing.hpp"
#include "service/channels/messages.hpp"
#include "service/session/access.hpp"
#include "service/session/published_state.hpp"

#include <fmt/format.h>
#include <httplib.h>

#include <regex>

namespace roadloom {
namespace {

constexpr double longest_quiet = 3; // s; the service sends something twice a second

int channel_port_of(const ServiceAddress& address) {
    const std::string place = with_port(address.host, address.port);
    httplib::Client client(address.host, address.port);
    client.set_connection_timeout(1);
    client.set_read_timeout(2);
    if (!address.token.empty())
        client.set_bearer_token_auth(address.token.c_str());
    const httplib::Result result = client.Get("/api/v1/service");
    if (!result)
        throw LinkLost("no service answers at " + place);
    const Json facts = Json::parse(result->body, nullptr, false);
    if (result->status == 401)
        throw InputError(
            fmt::format("{} {}", place,
                        address.token.empty() ? "needs a token; give it with --token" : "does not take this token"));
    if (facts.contains("error") && facts["error"].is_string())
        throw InputError(fmt::format("{} refuses: {}", place, facts["error"].get<std::string>()));
    if (!facts.contains("channel_port") || !facts["channel_port"].is_number_unsigned())
        throw InputError(place + " serves no Roadloom drive");
    return facts["channel_port"];
}

} // namespace

ServiceAddress ServiceAddress::from(std::string_view text) {
    static const std::regex form(
        R"((?:(?:http|tcp)://)?(?:\[([0-9a-fA-F:.]+)\]|([\w.-]+))(?::(\d{1,5}))?/?(?:[?#]token=([\w.~-]+))?)");
    const std::string address(trimmed(text).substr(0, 400));
    std::smatch parts;
    if (!std::regex_match(address, parts, form) || (parts[3].matched && std::stoi(parts[3]) > UINT16_MAX))
        throw InputError(in_quotes(text) + " is no address such as 192.168.0.10:7700");
    return {parts[1].matched ? parts[1] : parts[2], parts[3].matched ? std::stoi(parts[3]) : usual_port, parts[4]};
}

struct ChannelLink::State {
    zmq::context_t context;
    zmq::socket_t socket{context, zmq::socket_type::dealer};
    Rig rig;
    std::vector<Button> buttons;
    FrameUnpacker unpacker;
    std::uint64_t drive = 0;
    bool has_asked = false;
    std::optional<Json> farewell;
    double quiet = 0; // s spent waiting since the last message

    void send(const Json& message) { socket.send(channels::encoded(message), zmq::send_flags::dontwait); }

    /// The next message. Null for a keep-alive, and where none comes in time.
    Json receive() {
        constexpr double slice = 0.1; // s
        zmq::message_t bytes;
        try {
            socket.set(zmq::sockopt::rcvtimeo, static_cast<int>(1000 * slice));
            quiet = socket.recv(bytes) ? 0 : quiet + slice;
        } catch (const zmq::error_t&) { // a signal has come
        }
        if (quiet > longest_quiet)
            throw LinkLost("the service has fallen silent");
        Json message = bytes.empty() ? Json() : channels::decoded(bytes);
        if (!message.is_null() && message.at("is") == "refused")
            throw InputError("the service refuses: " + message.at("reason").get<std::string>());
        return !message.is_null() && message["is"] == "wait" ? Json() : std::move(message);
    }
};

ChannelLink::ChannelLink(const ServiceAddress& address, const std::string& name) : state_(std::make_unique<State>()) {
    State& state = *state_;
    state.socket.set(zmq::sockopt::linger, 0);
    state.socket.set(zmq::sockopt::ipv6, address.host.find(':') != std::string::npos);
    state.socket.connect("tcp://" + with_port(address.host, channel_port_of(address)));
    state.send(
        {{"is", "hello"}, {"token", address.token}, {"name", name.substr(0, 100)}, {"version", ROADLOOM_VERSION}});
    Json welcome;
    while (welcome.is_null())
        welcome = state.receive();
    state.rig = channels::unpacked_rig(welcome.at("rig"));
}

ChannelLink::~ChannelLink() = default;

const Rig& ChannelLink::rig() const {
    return state_->rig;
}

const std::vector<Button>& ChannelLink::buttons() const {
    return state_->buttons;
}

std::optional<ChannelLink::Delivery> ChannelLink::next(const std::optional<Controls>& keys) {
    State& state = *state_;
    if (!std::exchange(state.has_asked, true))
        state.send(keys ? Json{{"is", "ready"}, {"controls", packed(*keys)}} : Json{{"is", "ready"}});
    const Json message = state.farewell ? *state.farewell : state.receive();
    if (!message.contains("frame"))
        return std::nullopt;
    state.has_asked = false;
    if (const std::uint64_t drive = checked_whole(message.at("drive")); std::exchange(state.drive, drive) != drive)
        state.unpacker = {};
    if (message.contains("keys")) {
        state.buttons.clear();
        for (const auto& [key, name] : message["keys"].items())
            state.buttons.push_back({.name = name, .key = key});
    }
    return Delivery{state.unpacker.unpack(message["frame"]), checked_whole(message.at("round")), state.drive,
                    message["is"] == "bye"};
}

bool ChannelLink::may_show() {
    State& state = *state_;
    state.send({{"is", "drawn"}});
    Json message;
    while (message.is_null())
        message = state.receive();
    if (message["is"] == "bye")
        state.farewell = message;
    return message["is"] == "swap";
}

void ChannelLink::tell(std::span<const TimedPress> presses, std::span<const FirstShowing> showings) {
    const auto send = [&](Json message, Clock::time_point moment) {
        message.update({{"drive", state_->drive}, {"age", seconds_between(moment, Clock::now())}});
        state_->send(message);
    };
    for (const auto& [press, moment] : presses) {
        Json message{{"is", "press"}, {"button", press.button}};
        if (press.value)
            message["value"] = *press.value;
        send(std::move(message), moment);
    }
    for (const auto& [stimulus, onset, moment] : showings)
        send({{"is", "shown"}, {"stimulus", stimulus}, {"onset", onset}}, moment);
}

} // namespace roadloom
