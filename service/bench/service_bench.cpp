#include "service/bench/service_bench.hpp"

#include "base/scratch_folder.hpp"
#include "base/thread_time.hpp"
#include "service/channels/channel_endpoint.hpp"
#include "service/channels/channel_link.hpp"
#include "service/http/api.hpp"
#include "service/http/http_endpoint.hpp"
#include "service/session/pace.hpp"
#include "service/udp/udp_endpoint.hpp"

#include <unistd.h>

#include <list>

namespace roadloom {
namespace {

using namespace std::chrono_literals;

const std::string loopback = "127.0.0.1";

void echo(const udp::Socket& socket, const std::stop_token& stop) {
    const udp::Answer answer;
    udp::Request request;
    for (udp::SocketAddress sender; !stop.stop_requested();)
        if (socket.receive(udp::bytes_of(request), sender))
            socket.send(udp::bytes_of(answer), sender);
}

/// Keeps to the lane at the speed that it has.
void follow_lane(udp::Request& pose, const udp::Answer& road, double seconds) {
    pose.yaw_rate = pose.speed * (road.curvature - 0.01 * road.lane_offset - 0.2 * road.heading_error);
    pose.heading += pose.yaw_rate * seconds;
    pose.x += pose.speed * seconds * std::cos(pose.heading);
    pose.y += pose.speed * seconds * std::sin(pose.heading);
    ++pose.sequence;
}

/// Short turns, and who goes first alternates, so that both meet the same machine.
AddedCost compare(Session& without, Session& with, std::size_t steps) {
    constexpr std::size_t turn = 200; // steps
    std::array<double, 2> ms{};
    std::size_t done = 0;
    for (; done < steps && with.published()->phase == Phase::running; done += turn)
        for (const std::size_t index : {done / turn % 2, 1 - done / turn % 2}) {
            const double start = thread_time_ms();
            for (std::size_t step = 0; step < turn; ++step)
                (index == 0 ? without : with).step({});
            ms[index] += thread_time_ms() - start;
        }
    const auto count = static_cast<double>(with.published()->frame->step);
    return {1000 * ms[0] / count, 1000 * ms[1] / count};
}

/// Asks for the events, and reads none.
class DeafClient {
public:
    explicit DeafClient(int port) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
        const int least = 1;
        setsockopt(socket_, SOL_SOCKET, SO_RCVBUF, &least, sizeof(least));
        const udp::SocketAddress service = udp::SocketAddress::at(loopback, port);
        constexpr std::string_view request = "GET /api/v1/events?after=0 HTTP/1.1\r\nHost: localhost\r\n\r\n";
        if (connect(socket_, reinterpret_cast<const sockaddr*>(&service.address), service.size) != 0 ||
            send(socket_, request.data(), request.size(), MSG_NOSIGNAL) < 0)
            throw std::runtime_error("the benchmark's own service does not answer");
    }
    DeafClient(const DeafClient&) = delete;
    DeafClient& operator=(const DeafClient&) = delete;
    ~DeafClient() { close(socket_); }

private:
    int socket_;
};

SessionOptions on_one_thread() {
    return {.run = {.drive = {.traffic = {.threads = 1}}}, .is_live = true};
}

} // namespace

RoundTrips measure_round_trips(const std::shared_ptr<const Network>& network, double seconds) {
    const ScratchFolder folder;
    SessionOptions options;
    options.driver = "udp";
    options.record = folder / "study.db";
    options.is_live = options.keeps_coming_choices = true;
    Session session(network, options);
    const UdpEndpoint endpoint(session, {}, 0);
    const udp::Socket mirror(loopback, 0, 100ms);
    const udp::Socket model(loopback, 0, 100ms);
    const std::jthread echoing([&](const std::stop_token& stop) { echo(mirror, stop); });
    session.start();
    const DriverState start = session.published()->frame->driver;
    const std::jthread steps([&](const std::stop_token& stop) {
        keep_pace(
            session,
            [&](const PublishedState& published, Clock::time_point now) {
                return endpoint.driver().input(published, now);
            },
            [&](const PublishedState&) { return !stop.stop_requested(); });
    });

    RoundTrips trips;
    udp::Request pose{
        .mode = udp::Mode::pose, .x = start.position.x, .y = start.position.y, .heading = start.heading, .speed = 20};
    Clock::time_point due = Clock::now();
    const auto exchange = [&](const udp::SocketAddress& to, StepTimes& times) {
        std::this_thread::sleep_until(due += 500us);
        udp::Answer answer;
        udp::SocketAddress sender;
        const Clock::time_point sent = Clock::now();
        model.send(udp::bytes_of(std::as_const(pose)), to);
        trips.lost += model.receive(udp::bytes_of(answer), sender) ? 0 : 1;
        times.add(Clock::now() - sent);
        return answer;
    };
    const udp::SocketAddress to_endpoint = udp::SocketAddress::at(loopback, endpoint.port());
    const udp::SocketAddress to_mirror = udp::SocketAddress::at(loopback, mirror.port());
    for (int packet = 0; packet < 1000 * seconds; ++packet) {
        follow_lane(pose, exchange(to_endpoint, trips.roadloom), 0.001);
        exchange(to_mirror, trips.echo);
    }
    return trips;
}

AddedCost measure_recording(const std::shared_ptr<const Network>& network, std::size_t steps) {
    const ScratchFolder folder;
    SessionOptions options = on_one_thread();
    Session plain(network, options);
    options.record = folder / "study.db";
    Session recorded(network, options);
    plain.start();
    recorded.start();
    return compare(plain, recorded, steps);
}

AddedCost measure_stalled_clients(const std::shared_ptr<const Network>& network, std::size_t steps) {
    SessionOptions options = on_one_thread();
    options.keeps_coming_choices = true;
    Session alone(network, options);
    Session served(network, options);
    const ChannelEndpoint channels(served, {}, 0, {});
    HttpEndpoint endpoint({}, 0);
    endpoint.open(http::drive_routes(served, {.channel_port = channels.port()}));
    alone.start();
    served.start();
    for (int filler = 0; filler < 100; ++filler) // more than a connection's buffers hold
        served.notice(std::string(100'000, '.'));
    std::list<DeafClient> clients;
    while (clients.size() < 8)
        clients.emplace_back(endpoint.port());
    ChannelLink channel({loopback, endpoint.port()}, "stalled");
    while (!channel.next()) {
    }
    return compare(alone, served, steps);
}

double measure_study_size(const std::shared_ptr<const Network>& network, double seconds) {
    const ScratchFolder folder;
    SessionOptions options;
    options.run.duration = seconds;
    options.record = folder / "study.db";
    Session session(network, options);
    for (session.start(); session.step({});) {
    }
    return static_cast<double>(std::filesystem::file_size(folder / "study.db")) / 1e6;
}

} // namespace roadloom
