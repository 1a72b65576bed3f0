#include "osg_viewer/input/device_driver.hpp"
#include "osg_viewer/input/keyboard.hpp"
#include "service/channels/channel_door.hpp"
#include "service/cli/drive_report.hpp"
#include "service/cli/drive_setup.hpp"
#include "service/cli/interruption.hpp"
#include "service/http/api.hpp"
#include "service/http/http_door.hpp"
#include "service/session/pace.hpp"
#include "service/session/scenario_watch.hpp"
#include "service/udp/udp_door.hpp"

#include <fmt/format.h>

#include <ostream>

namespace roadloom {
namespace {

/// A wheel and pedals at this computer.
class WheelDriver {
public:
    explicit WheelDriver(const DriveArguments& arguments) : devices_(calibration_for(arguments)) {}

    DriverInput input(Session& session, const Moment& moment) {
        const double speed = moment.frame->driver.speed;
        const DeviceInput held = devices_.update(speed);
        if (!held.news.empty())
            session.notice(held.news);
        return {together(gear_.update({.gear = held.controls.reverse}, speed, 1 / moment.drive->rate), held.controls)};
    }

private:
    DeviceDriver devices_;
    KeyboardDriver gear_;
};

/// Opens a door at the port that is wanted or, if that is taken and `may_differ`, at a free one.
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

class Doors {
public:
    Doors(Session& session, const DriveArguments& arguments, const Rig& rig)
        : access_(settled(arguments.access)), http_(access_, arguments.port) {
        facts_.folder = std::filesystem::absolute(arguments.scenario).parent_path();
        if (arguments.driver == DriverKind::udp) {
            open_at(http_.port(), arguments.port == 0, [&](int port) { udp_.emplace(session, access_, port); });
            facts_.udp_port = udp_->port();
        }
        // Channels ask for their port, so any will do; the next one up suits a firewall.
        open_at(arguments.port == 0 ? 0 : arguments.port + 1, true,
                [&](int port) { channels_.emplace(session, access_, port, rig); });
        facts_.channel_port = channels_->port();
    }

    void open(Session& session) { http_.open(http::api_routes(session, facts_)); }

    const RemoteDriver& remote_driver() const { return udp_ ? udp_->driver() : channels_->keyboard(); }

    void announce(const SessionOptions& options, bool as_json, std::ostream& out) const {
        const bool is_everywhere = access_.address == "0.0.0.0" || access_.address == "::";
        const std::string url =
            fmt::format("http://{}/", with_port(is_everywhere ? "127.0.0.1" : access_.address, http_.port()));
        const std::string record = std::filesystem::absolute(options.record);
        if (as_json) {
            out << to_text({{"url", url},
                            {"port", http_.port()},
                            {"udp_port", udp_ ? Json(udp_->port()) : Json()},
                            {"channel_port", channels_->port()},
                            {"token", access_.token.empty() ? Json() : Json(access_.token)},
                            {"record", record}})
                << '\n';
        } else {
            out << fmt::format("serving    {}{}\n", url,
                               is_everywhere ? ", and at this machine's other addresses" : "");
            if (!access_.token.empty())
                out << fmt::format("token      {}\n", access_.token);
            if (udp_)
                out << fmt::format("UDP        port {}\n", udp_->port());
            out << fmt::format("recording  to {}\n", record);
        }
        out.flush();
    }

private:
    Access access_;
    http::ServiceFacts facts_;
    HttpDoor http_;
    std::optional<UdpDoor> udp_;
    std::optional<ChannelDoor> channels_;
};

} // namespace

int serve_command(ServeArguments arguments, const Console& console) {
    DriveArguments& drive = arguments.drive;
    const std::shared_ptr<const Network> network = load_scenario(drive.scenario, console);
    const ViewOptions view = settled_view(drive.view, console.err);
    drive.driver = drive.driver.value_or(DriverKind::automatic);
    SessionOptions options = session_options(drive, *network, true);
    options.is_live = options.keeps_outlook = true;
    std::optional<WheelDriver> wheel;
    if (drive.driver == DriverKind::wheel)
        wheel.emplace(drive);

    const Interruption interruption;
    DriveReport report(drive.outputs, view, true, drive.json, console);
    Session session(network, options, &report);
    {
        Doors doors(session, drive, view.rig);
        report.open();
        std::optional<ScenarioWatch> watch;
        if (drive.watches)
            watch.emplace(session, drive.scenario);
        doors.announce(options, drive.json, console.out);
        if (arguments.starts)
            session.start();
        doors.open(session);

        const auto input = [&](const Moment& moment, Clock::time_point now) {
            if (drive.driver == DriverKind::automatic)
                return DriverInput{};
            return wheel ? wheel->input(session, moment) : doors.remote_driver().input(moment, now);
        };
        keep_pace(session, input, [&](const Moment& moment) {
            return !interruption.is_asked_for() && !(arguments.is_once && moment.phase == Phase::ended);
        });
        session.stop(); // while the doors can still tell of it
    }
    session.stop();
    report.finish(*session.moment()->frame);
    return status_after(session);
}

} // namespace roadloom
