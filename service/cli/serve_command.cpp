#include "osg_viewer/input/device_driver.hpp"
#include "osg_viewer/input/keyboard.hpp"
#include "service/channels/channel_endpoint.hpp"
#include "service/channels/lab_relay.hpp"
#include "service/cli/drive_report.hpp"
#include "service/cli/drive_setup.hpp"
#include "service/cli/interruption.hpp"
#include "service/console/routes.hpp"
#include "service/http/http_endpoint.hpp"
#include "service/http/machine_addresses.hpp"
#include "service/session/pace.hpp"
#include "service/session/scenario_watch.hpp"
#include "service/udp/udp_endpoint.hpp"

#include <fmt/format.h>

#include <fstream>
#include <ostream>

namespace roadloom {
namespace {

/// A wheel and pedals at this computer.
class WheelDriver {
public:
    explicit WheelDriver(const DriveArguments& arguments) : devices_(calibration_for(arguments)) {}

    DriverInput input(Session& session, const PublishedState& published) {
        const bool is_new_drive = std::exchange(drive_, published.drive->number) != published.drive->number;
        if (is_new_drive)
            gear_ = {};
        const double speed = published.frame->driver.speed;
        devices_.follow(*published.frame);
        const DeviceInput held = devices_.update(speed, published.network->protocol.buttons);
        if (!is_new_drive) // else they are from the wait before it
            for (const TimedPress& press : held.presses)
                relay_press(session, press);
        if (!held.news.empty())
            session.notice(held.news);
        return {
            together(gear_.update({.gear = held.controls.reverse}, speed, 1 / published.drive->rate), held.controls)};
    }

private:
    DeviceDriver devices_;
    KeyboardDriver gear_;
    std::uint64_t drive_ = 0; // the one that the gear is for
};

/// Opens an endpoint at the port that is wanted or, if that is taken and `may_differ`, at a free one.
template <typename Open>
void open_at(int port, bool may_differ, const Open& open) {
    try {
        open(port <= UINT16_MAX ? port : 0);
    } catch (const InputError&) {
        if (!may_differ)
            throw;
        open(0);
    }
}

/// The endpoints that only a drive needs.
struct DriveEndpoints {
    LabSetup lab;
    std::optional<UdpEndpoint> udp;
    std::optional<ChannelEndpoint> channels;

    DriveEndpoints(Session& session, const DriveArguments& arguments, int http_port, const Rig& rig)
        : lab(session, arguments.lab, is_human_driver(arguments.driver)) {
        const bool is_any_port = arguments.port == 0;
        if (arguments.driver == DriverKind::udp)
            open_at(http_port, is_any_port, [&](int port) { udp.emplace(session, arguments.access, port); });
        // Channels ask for their port, so any will do; the next one up suits a firewall.
        open_at(is_any_port ? 0 : http_port + 1, true,
                [&](int port) { channels.emplace(session, arguments.access, port, rig); });
    }
};

/// The console, and the drives from when there is a scenario without errors.
class Service {
public:
    /// `first` is null where the scenario has errors.
    Service(const ServeArguments& arguments, const Network* first, const Console& console)
        : arguments_(arguments), drive_(arguments.drive), console_(console),
          view_(settled_view(drive_.view, console.err)),
          options_(first != nullptr ? session_options(drive_, *first, true) : session_options(drive_, {}, true)),
          file_(drive_.scenario, options_.record, first), report_(drive_.outputs, view_, true, drive_.json, console),
          http_(std::in_place, drive_.access, drive_.port) {
        options_.is_live = options_.run.is_attended = options_.keeps_coming_choices = true;
        if (drive_.driver == DriverKind::wheel)
            wheel_.emplace(drive_);
    }

    /// Throws InputError, and changes nothing, where it cannot be laid out.
    void take_first(const std::shared_ptr<const Network>& network) {
        auto session = std::make_unique<Session>(network, options_, &report_);
        endpoints_.emplace(*session, drive_, http_->port(), view_.rig);
        session_ = std::move(session);
        has_session_ = true;
    }

    int run() {
        report_.open();
        announce();
        if (session_ && arguments_.starts)
            session_->start();
        open_routes();
        while (!has_session_ && !interruption_.is_asked_for())
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
        if (has_session_)
            keep_driving();
        http_.reset();
        endpoints_.reset();
        if (!session_)
            return exit_status::done;
        session_->stop(); // a request may have started another
        report_.finish(*session_->published()->frame);
        return has_failed_ ? exit_status::bad_input : status_after(*session_);
    }

private:
    void open_routes() {
        http::Routes routes =
            console_routes(file_, {[this](const auto& network) { return take_saved(network); },
                                   [this] { return has_session_ && session_->published()->phase == Phase::running; },
                                   [this] { return has_session_ ? session_->recording() : std::nullopt; }});
        if (session_)
            std::ranges::move(http::drive_routes(*session_, {std::filesystem::absolute(drive_.scenario).parent_path(),
                                                             udp_port(), endpoints_->channels->port()}),
                              std::back_inserter(routes));
        http_->open(std::move(routes));
    }

    std::string take_saved(const std::shared_ptr<const Network>& network) {
        const std::lock_guard lock(saving_);
        if (session_) {
            std::string outcome = session_->take_saved(network);
            session_->notice(outcome);
            return outcome;
        }
        try {
            take_first(network);
        } catch (const InputError& error) {
            return error.what();
        }
        open_routes();
        return "It is ready to be driven.";
    }

    void keep_driving() {
        std::optional<ScenarioWatch> watch;
        if (drive_.watches)
            watch.emplace(*session_, drive_.scenario);
        const auto input = [&](const PublishedState& published, Clock::time_point now) {
            if (!is_human_driver(drive_.driver))
                return DriverInput{};
            return wheel_ ? wheel_->input(*session_, published)
                          : (endpoints_->udp ? endpoints_->udp->driver() : endpoints_->channels->keyboard())
                                .input(published, now);
        };
        const auto goes_on = [&](const PublishedState& published) {
            return !interruption_.is_asked_for() && !(arguments_.is_once && published.phase == Phase::ended);
        };
        while (goes_on(*session_->published())) {
            try {
                keep_pace(*session_, input, goes_on);
            } catch (const InputError& error) { // such as a turn that is not there: it ends the drive alone
                session_->notice(error.what());
                has_failed_ = true;
                session_->stop();
            }
        }
        session_->stop(); // while the endpoints can still tell of it
    }

    std::optional<int> udp_port() const {
        return endpoints_ && endpoints_->udp ? std::optional(endpoints_->udp->port()) : std::nullopt;
    }

    void announce() const {
        const Access& access = drive_.access;
        const bool is_everywhere = access.address == "0.0.0.0" || access.address == "::";
        const std::string url =
            fmt::format("http://{}/", with_port(is_everywhere ? "127.0.0.1" : access.address, http_->port()));
        const std::string record = std::filesystem::absolute(options_.record);
        std::ostream& out = console_.out;
        if (drive_.json) {
            out << to_text({{"url", url},
                            {"port", http_->port()},
                            {"udp_port", or_null(udp_port())},
                            {"channel_port", endpoints_ ? Json(endpoints_->channels->port()) : Json()},
                            {"token", null_if_empty(access.token)},
                            {"record", record},
                            {"second_display_url", url + "second"}})
                << '\n';
        } else {
            out << fmt::format("console    {}{}{}\n", url, access.token.empty() ? "" : "#token=" + access.token,
                               is_everywhere ? "  (also at this machine's other addresses)" : "");
            announce_second_display(is_everywhere);
            if (!access.token.empty())
                out << fmt::format("token      {}\n", access.token);
            if (udp_port())
                out << fmt::format("UDP        port {}\n", *udp_port());
            out << fmt::format("recording  to {}\nCtrl+C ends the service.\n", record);
        }
        out.flush();
    }

    /// With the addresses that another device can reach.
    void announce_second_display(bool is_everywhere) const {
        const Access& access = drive_.access;
        std::vector<std::string> addresses = is_everywhere ? http::machine_addresses() : std::vector{access.address};
        if (addresses.empty())
            addresses.emplace_back("127.0.0.1");
        for (const std::string& address : addresses)
            console_.out << fmt::format("display    http://{}/second{}{}\n", with_port(address, http_->port()),
                                        access.token.empty() ? "" : "#token=" + access.token,
                                        is_loopback(access.address) ? "  (a tablet needs --listen 0.0.0.0)" : "");
    }

    const ServeArguments& arguments_;
    const DriveArguments& drive_;
    const Console& console_;
    Interruption interruption_;
    ViewOptions view_;
    SessionOptions options_;
    DesignFile file_;
    DriveReport report_;
    std::optional<WheelDriver> wheel_;
    std::mutex saving_;
    std::unique_ptr<Session> session_; // a request's thread may make it, once
    std::atomic<bool> has_session_ = false;
    bool has_failed_ = false; // a drive has ended with an error
    std::optional<DriveEndpoints> endpoints_;
    std::optional<HttpEndpoint> http_;
};

void settle(DriveArguments& drive) {
    drive.driver = drive.driver.value_or(DriverKind::automatic);
    drive.access = settled(drive.access);
}

} // namespace

int serve_command(ServeArguments arguments, const Console& console) {
    const std::shared_ptr<const Network> network =
        load_scenario(arguments.drive.scenario, console, arguments.drive.run.drive);
    settle(arguments.drive);
    Service service(arguments, network.get(), console);
    service.take_first(network);
    return service.run();
}

int edit_command(ServeArguments arguments, const Console& console) {
    const std::string& file = arguments.drive.scenario;
    if (std::error_code ignored; !std::filesystem::exists(file, ignored)) {
        const ExportKind* kind = export_kind_of(file);
        if (kind == nullptr || kind->format != ExportFormat::scenario)
            throw InputError("there is no such file, and the name of a new scenario must end in .yaml", {file});
        if (!std::ofstream(file, std::ios::app))
            fail_to_write(file, errno);
    }
    settle(arguments.drive);
    std::shared_ptr<const Network> network;
    try {
        network = load_scenario_or_study(file).network;
    } catch (const InputError&) {             // the console shows what is wrong
        DesignFile(file, "", nullptr).read(); // to refuse what is no text
    }
    Service service(arguments, network.get(), console);
    try {
        if (network)
            service.take_first(network);
    } catch (const InputError&) { // it cannot be laid out, and may be mended likewise
    }
    return service.run();
}

} // namespace roadloom
