#include "service/channels/channel_endpoint.hpp"

#include "base/text.hpp"
#include "osg_viewer/input/keyboard.hpp"
#include "records/packing/checked_numbers.hpp"
#include "records/packing/frame_packing.hpp"
#include "service/channels/lab_relay.hpp"
#include "service/channels/messages.hpp"

#include <fmt/format.h>

#include <set>

namespace roadloom {
namespace {

constexpr double shortest_round = 1.0 / 250; // s; it caps the frame rate
constexpr double idle_round = 0.05;          // s, while the drive stands; less only burns the channels' processors
constexpr double ping_interval = 0.05;       // s; a channel that has died holds up the others for this long
constexpr double patience_factor = 3;        // of a channel's usual time; less leaves it behind at each slow frame
constexpr Range patience_limits{0.05, 5};    // s
constexpr double key_lifetime = 2;           // s; with less, a held key is let go during a slow frame
constexpr Range age_limits{0, 3600};         // s, of a press or a showing
constexpr std::size_t most_channels = 64;

struct Channel {
    enum class State { showing, waiting_for_frame, drawing, waiting_for_swap };

    std::string name;
    State state = State::showing;
    bool is_in_step = false;
    bool has_drawn = false;
    bool is_gone = false;
    Clock::time_point since;    // it began to draw or to show
    Clock::time_point heard_at; // its controls
    Clock::time_point sent_at;
    double usual_time = 0.3; // s that it lately took to draw or to show
    std::uint64_t drive = 0;
    FramePacker packer;
    std::weak_ptr<const Network> keyed; // the revision whose keys it has
    std::optional<Controls> controls;

    bool is_busy() const { return state == State::showing || state == State::drawing; }
    bool is_overdue(Clock::time_point now) const {
        return is_busy() && seconds_between(since, now) > patience_limits.clamp(patience_factor * usual_time);
    }
};

using State = Channel::State;

} // namespace

class ChannelEndpoint::Hub {
public:
    RemoteDriver keyboard{key_lifetime};
    int port = 0;

    Hub(Session& session, const Access& access, int wanted_port, const Rig& rig)
        : session_(session), access_(access), rig_(channels::packed_rig(rig)) {
        socket_.set(zmq::sockopt::router_mandatory, true); // so that sending tells who has gone
        socket_.set(zmq::sockopt::maxmsgsize, std::int64_t{1024});
        socket_.set(zmq::sockopt::heartbeat_ivl, 1000);
        socket_.set(zmq::sockopt::heartbeat_timeout, 10'000);
        socket_.set(zmq::sockopt::linger, 1000);
        socket_.set(zmq::sockopt::ipv6, access.address.find(':') != std::string::npos);
        try {
            socket_.bind("tcp://" + with_port(access.address, wanted_port));
        } catch (const zmq::error_t& error) {
            throw InputError(fmt::format("cannot listen for channels on {}: {}", with_port(access.address, wanted_port),
                                         error.what()));
        }
        const std::string endpoint = socket_.get(zmq::sockopt::last_endpoint);
        port = std::stoi(endpoint.substr(endpoint.rfind(':') + 1));
    }

    void serve(const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            try {
                socket_.set(zmq::sockopt::rcvtimeo, channels_.empty() ? 50 : 2);
                receive();
                advance(Clock::now());
            } catch (const zmq::error_t& error) {
                if (error.num() != EINTR)
                    return session_.notice(fmt::format("error: the channels get no more frames: {}", error.what()));
            }
        }
        const std::shared_ptr<const PublishedState> last = session_.published();
        for (auto& [id, channel] : channels_)
            send(id, channel, frame_message("bye", channel, *last, *last->frame));
    }

private:
    bool send(const std::string& id, const Json& message) {
        try {
            return socket_.send(zmq::buffer(id), zmq::send_flags::sndmore | zmq::send_flags::dontwait) &&
                   socket_.send(channels::encoded(message), zmq::send_flags::dontwait);
        } catch (const zmq::error_t&) {
            return false;
        }
    }

    void send(const std::string& id, Channel& channel, const Json& message) {
        channel.sent_at = Clock::now();
        channel.is_gone = !send(id, message) || channel.is_gone;
    }

    void receive() {
        zmq::message_t id;
        zmq::message_t body;
        if (!socket_.recv(id))
            return;
        while (socket_.get(zmq::sockopt::rcvmore) && socket_.recv(body)) {
        }
        try {
            return take(id.to_string(), channels::decoded(body));
        } catch (const Json::exception&) {
        } catch (const std::runtime_error&) {
        } catch (const std::out_of_range&) {
        }
        send(id.to_string(), {{"is", "refused"}, {"reason", "the message is faulty"}});
    }

    void take(const std::string& id, const Json& message) {
        const Json& kind = message.at("is");
        if (kind == "hello")
            return greet(id, message);
        const auto known = channels_.find(id);
        if (known == channels_.end())
            return;
        if (kind == "press" || kind == "shown")
            return relay(message);
        Channel& channel = known->second;
        const bool has_drawn = kind == "drawn" && channel.state == State::drawing;
        if (!has_drawn && !(kind == "ready" && channel.state == State::showing))
            return;
        const Clock::time_point now = Clock::now();
        if (channel.has_drawn) // the first picture takes long, and says nothing of the next
            channel.usual_time = std::max(seconds_between(channel.since, now), 0.9 * channel.usual_time);
        channel.state = has_drawn ? State::waiting_for_swap : State::waiting_for_frame;
        if (has_drawn && !channel.is_in_step)
            end_drawing(id, channel, "drop", now);
        if (!has_drawn && channel.has_drawn)
            channel.is_in_step = true;
        channel.has_drawn = channel.has_drawn || has_drawn;
        if (message.contains("controls")) {
            channel.controls = unpacked_controls(message["controls"]);
            channel.heard_at = now;
            pass_on_keys(now);
        }
    }

    void relay(const Json& message) {
        const Clock::time_point moment = Clock::now() - clock_time(age_limits.clamp(checked_real(message.at("age"))));
        const std::uint64_t drive = checked_whole(message.at("drive"));
        if (drive != session_.published()->drive->number)
            return;
        if (message["is"] == "press") {
            Press press{.button = message.at("button")};
            if (message.contains("value"))
                press.value = checked_real(message["value"]);
            return relay_press(session_, {std::move(press), moment});
        }
        const auto stimulus = checked_whole<StimulusId>(message.at("stimulus"));
        if (std::exchange(showing_drive_, drive) != drive)
            shown_.clear();
        if (shown_.insert(stimulus).second) // several channels may have the main screen
            relay_showing(session_, {stimulus, checked_real(message.at("onset")), moment});
    }

    void greet(const std::string& id, const Json& hello) {
        const std::string refusal = !access_.admits(hello.at("token").get<std::string>()) ? "the token is wrong"
                                    : hello.at("version") != ROADLOOM_VERSION
                                        ? "the service is roadloom " ROADLOOM_VERSION ", and a channel must be the same"
                                    : channels_.size() >= most_channels ? "there are too many channels"
                                                                        : "";
        if (!refusal.empty()) {
            send(id, {{"is", "refused"}, {"reason", refusal}});
            return;
        }
        Channel& channel = channels_[id] = {.name = in_quotes(hello.at("name").get<std::string>())};
        send(id, channel, {{"is", "welcome"}, {"rig", rig_}});
        session_.notice(fmt::format("The channel {} has joined.", channel.name));
    }

    void pass_on_keys(Clock::time_point now) {
        Controls all;
        for (const auto& [id, channel] : channels_)
            if (channel.controls && seconds_between(channel.heard_at, now) < key_lifetime) {
                all = together(all, *channel.controls);
                all.reverse = all.reverse || channel.controls->reverse;
            }
        if (std::isfinite(all.steering_wheel + all.throttle + all.brake))
            keyboard.set_controls(all, now);
    }

    void end_drawing(const std::string& id, Channel& channel, const char* kind, Clock::time_point now) {
        send(id, channel, {{"is", kind}});
        channel.state = State::showing;
        channel.since = now;
    }

    bool any_in_step(State state) const {
        return std::ranges::any_of(
            channels_, [&](const auto& each) { return each.second.is_in_step && each.second.state == state; });
    }

    void advance(Clock::time_point now) {
        for (auto& [id, channel] : channels_) {
            if (seconds_between(channel.sent_at, now) > (channel.is_in_step ? ping_interval : 10 * ping_interval))
                send(id, channel, {{"is", "wait"}});
            if (channel.is_gone)
                session_.notice(fmt::format("The channel {} has left.", channel.name));
            if (channel.is_overdue(now))
                channel.is_in_step = false;
        }
        std::erase_if(channels_, [](const auto& each) { return each.second.is_gone; });
        if (any_in_step(State::drawing))
            return;
        for (auto& [id, channel] : channels_)
            if (channel.state == State::waiting_for_swap)
                end_drawing(id, channel, "swap", now);
        if (!any_in_step(State::showing))
            start_round(now);
    }

    void start_round(Clock::time_point now) {
        const std::shared_ptr<const PublishedState> published = session_.published();
        if (seconds_between(round_at_, now) < (published->phase == Phase::running ? shortest_round : idle_round))
            return;
        std::optional<Frame> frame;
        for (auto& [id, channel] : channels_) {
            if (channel.state != State::waiting_for_frame)
                continue;
            if (!frame) {
                frame = published->frame_at(now);
                round_at_ = now;
                ++round_;
            }
            send(id, channel, frame_message("frame", channel, *published, *frame));
            channel.state = State::drawing;
            channel.since = now;
        }
    }

    Json frame_message(const char* kind, Channel& channel, const PublishedState& published, const Frame& frame) const {
        if (std::exchange(channel.drive, published.drive->number) != published.drive->number)
            channel.packer = {};
        Json message{{"is", kind}, {"round", round_}, {"drive", channel.drive}};
        message["frame"] = channel.packer.pack(frame);
        if (std::exchange(channel.keyed, published.network).lock() != published.network) {
            Json& keys = message["keys"] = Json::object();
            for (const Button& button : published.network->protocol.buttons)
                if (!button.key.empty())
                    keys[button.key] = button.name;
        }
        return message;
    }

    Session& session_;
    Access access_;
    Json rig_;
    zmq::context_t context_;
    zmq::socket_t socket_{context_, zmq::socket_type::router};
    std::map<std::string, Channel> channels_; // by ZeroMQ's id
    std::uint64_t round_ = 0;
    Clock::time_point round_at_;
    std::uint64_t showing_drive_ = 0;
    std::set<StimulusId> shown_; // in that drive
};

ChannelEndpoint::ChannelEndpoint(Session& session, const Access& access, int port, const Rig& rig)
    : hub_(std::make_unique<Hub>(session, access, port, rig)),
      thread_([this](const std::stop_token& stop) { hub_->serve(stop); }) {}

ChannelEndpoint::~ChannelEndpoint() = default;

int ChannelEndpoint::port() const {
    return hub_->port;
}

const RemoteDriver& ChannelEndpoint::keyboard() const {
    return hub_->keyboard;
}

} // namespace roadloom
