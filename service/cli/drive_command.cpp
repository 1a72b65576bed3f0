#include "network/basics/text.hpp"
#include "osg_viewer/input/device_driver.hpp"
#include "records/json.hpp"
#include "service/cli/commands.hpp"
#include "service/cli/filming.hpp"
#include "service/cli/interruption.hpp"
#include "service/cli/output_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>
#include <ostream>

namespace roadloom {
namespace {

constexpr double default_duration = 3600; // s, of a headless drive
constexpr double longest_catch_up = 0.5;  // s after a stalled picture; the rest of the stall is dropped
constexpr std::size_t longest_route = 30; // nodes that the summary lists

/// A run, and the files that are written as it goes.
class LoggedRun {
public:
    LoggedRun(const std::shared_ptr<const Network>& network, const DriveArguments& arguments)
        : run_(network, arguments.run), snapshots_(run_.frame().world, arguments.layers), every_(arguments.every) {
        if (!arguments.video.empty())
            filming_.emplace(arguments.video, arguments.view, !arguments.headless);
        if (!arguments.events.empty())
            event_file_.emplace(arguments.events);
        if (!arguments.snapshots.empty())
            snapshot_file_.emplace(arguments.snapshots);
        write();
    }

    const Run& run() const { return run_; }
    bool goes_on() const { return !run_.ending() && !interruption_.is_asked_for(); }

    void step(const std::optional<Controls>& controls) {
        run_.step({controls});
        write();
    }

    void set_personality(const PersonalitySet& change) { run_.edit({.personality = change}); }

    void finish_video(std::ostream& progress) {
        const Interruption again;
        if (filming_)
            filming_->finish(progress, [&] { return !again.is_asked_for(); });
    }

private:
    void write() {
        if (filming_)
            filming_->add(run_.frame());
        if (event_file_)
            for (const Event& event : run_.events())
                event_file_->write(to_text(json_of(event)));
        const double due = std::floor(run_.frame().time / every_ + 1e-9);
        if (snapshot_file_ && std::exchange(last_due_, due) != due)
            snapshot_file_->write(snapshots_.line(run_.frame()));
    }

    Interruption interruption_;
    Run run_;
    Snapshots snapshots_;
    double every_;
    double last_due_ = -1;
    std::optional<Filming> filming_;
    std::optional<LineFile> event_file_;
    std::optional<LineFile> snapshot_file_;
};

/// Keeps the steps in time with the wall clock, however fast pictures come.
void drive_in_window(LoggedRun& logged, Window& window, DriverKind driver) {
    const Run& run = logged.run();
    const double step_time = 1 / run.drive().rate();
    Frame earlier = run.frame();
    window.show(earlier);
    auto before = StepTimes::Clock::now();
    for (double owed = 0; logged.goes_on();
         window.show(between(earlier, run.frame(), std::min(owed / step_time, 1.0)))) {
        const auto now = StepTimes::Clock::now();
        const double elapsed = std::chrono::duration<double>(now - std::exchange(before, now)).count();
        const WindowInput input = window.poll(run.frame().driver, elapsed);
        if (input.quit)
            return;
        if (input.personality)
            logged.set_personality(*input.personality);
        for (owed += std::min(elapsed, longest_catch_up); owed >= step_time && logged.goes_on(); owed -= step_time) {
            earlier = run.frame();
            logged.step(driver != DriverKind::automatic ? std::optional(input.controls) : std::nullopt);
        }
    }
}

std::optional<Calibration> calibration_for(const DriveArguments& arguments) {
    const std::filesystem::path file =
        arguments.controls.empty() ? usual_calibration_file() : std::filesystem::path(arguments.controls);
    if (std::error_code ignored; arguments.controls.empty() && !std::filesystem::exists(file, ignored))
        return std::nullopt;
    return read_calibration(file);
}

Json result_of(const Run& run) {
    const Drive& drive = run.drive();
    Json variables = Json::object();
    for (std::size_t index = 0; index < drive.variables().size(); ++index)
        variables[drive.network().variables[index].name] = rounded(drive.variables()[index]);
    const TrafficCounts vehicles = drive.traffic() != nullptr ? drive.traffic()->counts() : TrafficCounts{};
    return {{"ended", name_of(run.ending().value_or(Ending::interrupted))},
            {"seconds", rounded(run.frame().time)},
            {"distance", rounded(run.frame().driver.odometer)},
            {"steps", run.frame().step},
            {"route", run.route()},
            {"variables", variables},
            {"conflicts", run.conflicts()},
            {"collisions", rounded(drive.measure(Measure::collisions))},
            {"lane_departures", rounded(drive.measure(Measure::lane_departures))},
            {"vehicles", {{"present", vehicles.present}, {"entered", vehicles.entered}, {"left", vehicles.left}}},
            {"hash", fmt::format("{:016x}", drive.hash())},
            {"step_ms", json_of(run.step_times())}};
}

void print_summary(const Run& run, std::ostream& out) {
    const Json result = result_of(run);
    const std::span route = std::span(run.route()).first(std::min(run.route().size(), longest_route));
    out << fmt::format("ended      {}, after {:.1f} s and {:.3f} km\n", result["ended"].get<std::string>(),
                       run.frame().time, run.frame().driver.odometer / 1000);
    out << fmt::format("route      {}{}\n", fmt::join(route, " "),
                       route.size() < run.route().size() ? fmt::format(" ... ({} nodes)", run.route().size()) : "");
    for (const auto& variable : result["variables"].items())
        out << fmt::format("variable   {} = {}\n", variable.key(), to_text(variable.value()));
    if (result["vehicles"]["entered"] > 0)
        out << fmt::format("vehicles   {} now, {} in all\ncollisions {}\n", to_text(result["vehicles"]["present"]),
                           to_text(result["vehicles"]["entered"]), to_text(result["collisions"]));
    out << fmt::format("conflicts  {}\nhash       {}\n", run.conflicts(), result["hash"].get<std::string>());
}

void settle_view(DriveArguments& arguments, std::ostream& warnings) {
    if (!arguments.screenshot.empty() && !lower_case(arguments.screenshot).ends_with(".png"))
        warnings << "warning: a screenshot is a PNG file, whatever its name\n";
    if (arguments.rig.empty())
        return;
    ViewOptions& view = arguments.view;
    set_rig(view, load_rig(arguments.rig), arguments.has_size);
    if (const double fitting = view.width / view.rig.aspect(); std::abs(fitting - view.height) > 1 + 0.02 * fitting)
        warnings << fmt::format("warning: at {0}x{1} the rig's screens are distorted; {0}x{2:.0f} would fit\n",
                                view.width, view.height, fitting);
}

void warn_if_deserted(const Run& run, const DriveArguments& arguments, std::ostream& warnings) {
    const TrafficOptions& options = arguments.run.drive.traffic;
    const Traffic* traffic = run.drive().traffic();
    if (traffic == nullptr)
        return;
    const TrafficCounts counts = traffic->counts();
    if (counts.present == 0 && counts.lacks_lanes)
        warnings << "warning: there is no traffic at the start, as every lane soon ends in view; lengthen the roads, "
                    "close a loop, or lower the visibility\n";
    else if (options.vehicles && counts.present < *options.vehicles)
        warnings << fmt::format("warning: only {} of the {} vehicles find room at the start\n", counts.present,
                                *options.vehicles);
}

bool has_display() {
    return std::ranges::any_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER"}, [](const char* name) {
        const char* value = std::getenv(name);
        return value != nullptr && *value != '\0';
    });
}

} // namespace

int drive_command(DriveArguments arguments, const Console& console) {
    const std::shared_ptr<const Network> network = load_scenario(arguments.scenario, console);
    check_outputs(arguments.scenario, *network,
                  std::array{arguments.events, arguments.snapshots, arguments.screenshot, arguments.video});
    settle_view(arguments, console.err);
    if (const traffic::Backend backend = arguments.run.drive.traffic.backend; backend == traffic::Backend::cuda)
        traffic::settle_backend(backend); // also where this drive has no traffic
    if (!arguments.headless && !has_display()) {
        if ((arguments.screenshot.empty() && arguments.video.empty()) ||
            arguments.driver.value_or(DriverKind::automatic) != DriverKind::automatic)
            throw InputError(
                "there is no display to open a window on; add --headless, and --screenshot FILE.png for a picture");
        console.err << "There is no display, so the drive runs headless.\n";
        arguments.headless = true;
    }
    const bool has_default_limit = arguments.headless && !arguments.run.distance && !arguments.run.duration;
    if (has_default_limit)
        arguments.run.duration = default_duration;

    std::optional<DeviceDriver> devices;
    if (arguments.driver == DriverKind::wheel)
        devices.emplace(calibration_for(arguments));
    std::optional<Window> window;
    if (!arguments.headless) {
        arguments.view.title = network->name.empty() ? "Roadloom" : "Roadloom: " + network->name;
        window.emplace(arguments.view, devices ? &*devices : nullptr);
    }
    LoggedRun logged(network, arguments);
    warn_if_deserted(logged.run(), arguments, console.err);
    if (window)
        drive_in_window(
            logged, *window,
            arguments.driver.value_or(arguments.run.turns.empty() ? DriverKind::keyboard : DriverKind::automatic));
    while (!window && logged.goes_on())
        logged.step(std::nullopt);
    window.reset();
    devices.reset();

    const Run& run = logged.run();
    if (has_default_limit && run.ending() == Ending::duration)
        console.err << "Stopped after one simulated hour; --distance or --duration sets another limit.\n";
    if (arguments.json)
        console.out << to_text(result_of(run)) << '\n';
    else
        print_summary(run, console.out);
    console.out.flush();
    logged.finish_video(console.err);
    if (!arguments.screenshot.empty()) {
        save_screenshot(run.frame(), arguments.view, arguments.screenshot);
        console.err << "Saved a picture as " << std::filesystem::absolute(arguments.screenshot).string() << '\n';
    }
    return exit_status::done;
}

} // namespace roadloom
