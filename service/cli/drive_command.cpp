#include "osg_viewer/input/device_driver.hpp"
#include "osg_viewer/presence.hpp"
#include "service/channels/lab_relay.hpp"
#include "service/cli/drive_report.hpp"
#include "service/cli/drive_setup.hpp"
#include "service/cli/interruption.hpp"
#include "service/session/pace.hpp"
#include "service/session/scenario_watch.hpp"
#include "service/udp/udp_endpoint.hpp"

#include <fmt/format.h>

#include <future>
#include <ostream>

namespace roadloom {
namespace {

constexpr double default_duration = 3600; // s, of a headless drive
constexpr double longest_stall = 2;       // s of a picture, for which the keys hold

/// A drive in time with the wall clock. Its steps have a thread of their own, so no picture delays them.
class LiveDrive {
public:
    LiveDrive(Session& session, const DriveArguments& arguments, const Interruption& interruption)
        : session_(session), driver_(*arguments.driver), interruption_(interruption) {
        if (driver_ != DriverKind::udp)
            return;
        const Access access = settled(arguments.access);
        udp_.emplace(session, access, arguments.port);
        session.notice(fmt::format("Waiting for a vehicle model at UDP {}{}", with_port(access.address, udp_->port()),
                                   access.token.empty() ? "" : ", with the token " + access.token));
    }

    void run(Window* window) {
        if (window != nullptr)
            window->show(*session_.published()->frame);
        if (!udp_)
            session_.start();
        std::promise<void> pacing;
        std::future<void> paced = pacing.get_future();
        std::jthread steps([&](const std::stop_token& stop) {
            try {
                pace(stop);
                pacing.set_value();
            } catch (...) {
                pacing.set_exception(std::current_exception());
            }
        });
        if (window != nullptr) {
            show(*window, paced);
            steps.request_stop();
        }
        paced.get();
    }

private:
    void pace(const std::stop_token& stop) {
        const auto input = [&](const PublishedState& published, Clock::time_point now) {
            return is_human_driver(driver_) ? (udp_ ? udp_->driver() : keys_).input(published, now) : DriverInput{};
        };
        keep_pace(session_, input, [&](const PublishedState& published) {
            if (published.phase == Phase::waiting && udp_->has_input())
                session_.start();
            return published.phase != Phase::ended && !stop.stop_requested() && !interruption_.is_asked_for();
        });
    }

    void show(Window& window, const std::future<void>& paced) {
        std::uint64_t drive = session_.published()->drive->number;
        for (auto before = Clock::now(); paced.wait_for(std::chrono::seconds(0)) != std::future_status::ready;) {
            const std::shared_ptr<const PublishedState> published = session_.published();
            const auto now = Clock::now();
            window.set_buttons(published->network->protocol.buttons);
            const WindowInput input =
                window.poll(published->frame->driver, seconds_between(std::exchange(before, now), now));
            for (const TimedPress& press : input.presses)
                relay_press(session_, press);
            for (const FirstShowing& showing : input.showings)
                relay_showing(session_, showing);
            if (input.quit)
                return;
            keys_.set_controls(input.controls, now);
            try {
                if (input.personality)
                    session_.edit(Edit{.personality = input.personality});
            } catch (const InputError&) { // the vehicle has just left the view
            }
            if (std::exchange(drive, published->drive->number) != published->drive->number)
                window.forget();
            window.set_caption(session_.recording_error().empty() ? "" : "The drive cannot be saved just now");
            window.show(published->frame_at(now));
        }
    }

    Session& session_;
    DriverKind driver_;
    const Interruption& interruption_;
    RemoteDriver keys_{longest_stall};
    std::optional<UdpEndpoint> udp_;
};

void settle_window_and_driver(DriveArguments& arguments, std::ostream& notes) {
    if (!arguments.headless && !has_display()) {
        const bool wants_pictures = !arguments.outputs.screenshot.empty() || !arguments.outputs.video.empty();
        if (arguments.driver != DriverKind::udp && (!wants_pictures || is_human_driver(arguments.driver))) {
            require_viewer("a drive in a window, unlike one with --headless,");
            throw InputError(
                "there is no display to open a window on; add --headless, and --screenshot FILE.png for a picture");
        }
        notes << "There is no " << (has_viewer() ? "display" : "viewer") << ", so the drive runs headless.\n";
        arguments.headless = true;
    }
    if (!arguments.driver)
        arguments.driver =
            arguments.headless || !arguments.run.turns.empty() ? DriverKind::automatic : DriverKind::keyboard;
}

} // namespace

int drive_command(DriveArguments arguments, const Console& console) {
    const std::shared_ptr<const Network> network = load_scenario(arguments.scenario, console, arguments.run.drive);
    ViewOptions view = settled_view(arguments.view, console.err);
    view.title = window_title(*network);
    settle_window_and_driver(arguments, console.err);
    const bool is_human = is_human_driver(arguments.driver);
    const bool is_live = is_human || !arguments.headless;
    const bool has_default_limit = !is_live && !arguments.run.distance && !arguments.run.duration;
    if (has_default_limit)
        arguments.run.duration = default_duration;
    if (is_human && uses_second_display(*network))
        throw InputError("this study uses the second display, which only 'roadloom serve' offers; run that, and "
                         "'roadloom view' for the road",
                         {arguments.scenario});
    SessionOptions options = session_options(arguments, *network, is_human);
    options.is_live = options.run.is_attended = is_live;

    std::optional<DeviceDriver> devices;
    if (arguments.driver == DriverKind::wheel)
        devices.emplace(calibration_for(arguments));
    std::optional<Window> window;
    if (!arguments.headless)
        window.emplace(view, devices ? &*devices : nullptr);

    const Interruption interruption;
    DriveReport report(arguments.outputs, view, is_live, arguments.json, console);
    Session session(network, options, &report);
    if (is_live && !options.record.empty())
        session.notice("Recording to " + std::filesystem::absolute(options.record).string());
    const LabSetup lab(session, arguments.lab, is_human);
    std::optional<LiveDrive> live;
    if (is_live)
        live.emplace(session, arguments, interruption);
    report.open();
    std::optional<ScenarioWatch> watch;
    if (arguments.watches)
        watch.emplace(session, arguments.scenario);
    try {
        if (live)
            live->run(window ? &*window : nullptr);
        else
            for (session.start(); !interruption.is_asked_for() && session.step({});) {
            }
    } catch (const StoreError&) {
        throw;
    } catch (const std::exception&) {
        if (!options.record.empty())
            session.stop(); // so that the run is whole, and does not look like a crash
        throw;
    }
    watch.reset();
    session.stop();
    window.reset();
    devices.reset();

    if (has_default_limit && session.published()->ending == Ending::duration)
        console.err << "Stopped after one simulated hour; --distance or --duration sets another limit.\n";
    report.finish(*session.published()->frame);
    return status_after(session);
}

} // namespace roadloom
