#include "service/cli/flag_groups.hpp"

namespace roadloom {
namespace {

constexpr std::uint64_t any_number = std::numeric_limits<std::uint64_t>::max();

std::pair<std::string, std::string> name_and_value(const std::string& flag, std::string_view setting) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos)
        throw CLI::ValidationError(flag, in_quotes(setting) + " is not of the form NAME=VALUE");
    return {std::string(trimmed(setting.substr(0, equals))), std::string(trimmed(setting.substr(equals + 1)))};
}

bool is_quantity(const std::string& text) {
    try {
        parse_quantity(text, Dimension::any, "");
        return true;
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& purpose, const std::string& example,
                      bool& json) {
    CLI::App& command = *app.add_subcommand(name, purpose);
    command.footer("Example:\n  " + example);
    command.add_flag("--json", json, "Print the result as JSON");
    return command;
}

void add_visibility(Flags flags, std::optional<double>& visibility) {
    flags.quantity("--visibility", "LENGTH", "The view's radius, in place of the scenario's", Dimension::length,
                   visibility_limits, visibility);
}

void add_inputs(Flags flags, DriveOptions& drive, Participant* participant) {
    flags.whole_number("--seed", "The seed, in place of the scenario's", 0, any_number, drive.layout.seed);
    flags.text("--participant", "ID",
               "A number, or a text such as P07, whose last digits pick the group and the order (1)",
               [&drive, participant](const std::string& given) {
                   const std::string id(trimmed(given));
                   const bool is_signed = id.size() > 1 && (id[0] == '-' || id[0] == '+') && is_digit(id[1]);
                   if (id.empty() || is_signed)
                       throw CLI::ValidationError(
                           "--participant", in_quotes(given) + " is not a whole number from 0, nor an id such as P07");
                   drive.layout.participant = participant_number(id);
                   if (participant != nullptr && id != std::to_string(drive.layout.participant))
                       participant->id = id;
               });
    flags.texts("--set", "NAME=VALUE", "A variable's first value, or a factor's level; may be given again",
                [&drive](const auto& settings) {
                    for (const std::string& setting : settings) {
                        const auto [name, value] = name_and_value("--set", setting);
                        const std::string word = lower_case(value);
                        drive.levels.erase(name);
                        if (word == "true" || word == "false")
                            drive.variables[name] = word == "true" ? 1 : 0;
                        else if (!leading_name(word).empty() && (!is_digit(word[0]) || is_name(word)) &&
                                 !is_quantity(word))
                            drive.levels[name] = value;
                        else
                            drive.variables[name] = quantity_of("--set " + name, word, Dimension::any);
                    }
                });
    add_visibility(flags, drive.layout.visibility);
}

void add_turns(Flags flags, RunOptions& run) {
    flags
        .texts("--turns", "LIST", "The automatic driver's turns: left, right, straight, port names or a map's road ids",
               [&run](const auto& turns) { run.turns = turns; })
        ->delimiter(',');
}

void add_route(Flags flags, RunOptions& run) {
    add_turns(flags, run);
    add_inputs(flags, run.drive, &run.participant);
    flags.quantity("--distance", "LENGTH", "Stop after this distance, such as 10km", Dimension::length, distance_limits,
                   run.distance);
    flags.quantity("--duration", "TIME", "Stop after this time, such as 600 or 10min", Dimension::time, time_limits,
                   run.duration);
}

void add_looks(Flags flags, const std::string& usual_quality, std::optional<Quality>& quality, std::string& rig) {
    flags.word<Quality>("--quality", usual_quality,
                        {{"low", Quality::low}, {"medium", Quality::medium}, {"high", Quality::high}}, quality);
    flags.file("--rig", "Screens and mirrors: one-screen, three-screens or a file", rig);
}

void add_view(CLI::App& command, ViewArguments& arguments) {
    Flags flags(command);
    ViewOptions& view = arguments.options;
    flags.text("--size", "WxH", "Of the window, screenshot or video, in pixels (1280x720)",
               [&view, &arguments](const std::string& size) {
                   arguments.has_size = true;
                   const std::size_t by = lower_case(size).find('x');
                   if (by == std::string::npos)
                       throw CLI::ValidationError("--size", in_quotes(size) + " is not of the form 1280x720");
                   view.width = static_cast<int>(whole_number_of("--size", size.substr(0, by), 16, 8192));
                   view.height = static_cast<int>(whole_number_of("--size", size.substr(by + 1), 16, 8192));
               });
    flags.word<Camera>("--camera", "Where the picture is taken from (driver)",
                       {{"driver", Camera::driver}, {"chase", Camera::chase}, {"top", Camera::top}}, view.camera);
    flags.quantity("--top-width", "LENGTH", "The ground that the top camera shows from left to right",
                   Dimension::length, {5, 50000}, view.top_width);
    add_looks(flags, "In a window low on a software renderer, else high; medium for a file", view.quality,
              arguments.rig);
    command.add_flag("--fullscreen", view.fullscreen, "Fill all displays");
    command.add_flag("--wireframe", view.wireframe, "Draw the edges of the roads' and the landscape's quadstrips");
}

void add_threads(Flags flags, unsigned& threads) {
    flags.whole_number("--threads", "Workers for traffic and meshes; they never change a result", 1, 256, threads);
}

void add_device(Flags flags, TrafficOptions& traffic) {
    using traffic::Backend;
    traffic.backend = Backend::automatic;
    add_threads(flags, traffic.threads);
    flags.word<Backend>(
        "--backend", "Where the traffic runs; auto takes CUDA only where it is faster: from 200,000 vehicles on",
        {{"auto", Backend::automatic}, {"cpu", Backend::cpu}, {"cuda", Backend::cuda}}, traffic.backend);
}

void add_outputs(Flags flags, OutputArguments& outputs) {
    flags.file("--events", "Write what happens, as JSON Lines", outputs.events);
    flags.file("--snapshots", "Write what is in view, as JSON Lines", outputs.snapshots);
    flags.quantity("--every", "TIME", "The time between snapshots (1 s)", Dimension::time, {1e-4, time_limits.high},
                   outputs.every);
    flags
        .texts("--layers", "LIST",
               "What snapshots hold: some of "
               "roads,ground,objects,vehicles,pedestrians,animals,birds,obstacles,signals,actors",
               [&outputs](const auto& names) {
                   outputs.layers.clear();
                   for (const std::string& name : names)
                       outputs.layers.insert(meaning_of<SnapshotLayer>("--layers", name,
                                                                       {{"roads", SnapshotLayer::roads},
                                                                        {"ground", SnapshotLayer::ground},
                                                                        {"objects", SnapshotLayer::objects},
                                                                        {"vehicles", SnapshotLayer::vehicles},
                                                                        {"pedestrians", SnapshotLayer::pedestrians},
                                                                        {"animals", SnapshotLayer::animals},
                                                                        {"birds", SnapshotLayer::birds},
                                                                        {"obstacles", SnapshotLayer::obstacles},
                                                                        {"signals", SnapshotLayer::signals},
                                                                        {"actors", SnapshotLayer::actors}}));
               })
        ->delimiter(',');
    flags.file("--screenshot", "Write the last frame as a PNG picture; needs no display", outputs.screenshot);
    flags.file("--video", "Write the drive as a film, such as drive.mp4; needs ffmpeg", outputs.video);
    flags.file("--audio", "Write what the driver hears as a WAV file, and into the film", outputs.audio);
}

void add_token(Flags flags, const std::string& help, std::string& token) {
    flags.text("--token", "TEXT", help, [&token](const std::string& given) { token = given; })
        ->envname("ROADLOOM_TOKEN");
}

void add_run_number(Flags flags, std::optional<RunId>& run) {
    flags.whole_number("--run", "The run's number in the study (the last)", 1, INT32_MAX, run);
}

void add_stepping(Flags flags, DriveOptions& drive) {
    flags.quantity("--rate", "HZ", "Steps per second (60)", Dimension::number, rate_limits, drive.rate);
    flags.whole_number("--vehicles", "The number to keep in the layout, in place of the scenario's density", 0,
                       most_vehicles, drive.traffic.vehicles);
}

void add_listening(Flags flags, DriveArguments& drive) {
    flags.whole_number("--port", fmt::format("The port to listen on ({}); 0 takes a free one", usual_port), 0,
                       UINT16_MAX, drive.port);
    flags.text("--listen", "ADDRESS", "The address to listen on (127.0.0.1); 0.0.0.0 for all, which needs a token",
               [&drive](const std::string& address) { drive.access.address = address; });
    add_token(flags, "What others must give to come in; beyond loopback, one is made up", drive.access.token);
    flags.texts("--allow-host", "NAME", "Another name that this machine goes by; may be given again",
                [&drive](const auto& names) { drive.access.hosts = names; });
}

void add_driving(CLI::App& command, DriveArguments& drive, const std::string& usual_driver) {
    Flags flags(command);
    flags.file("scenario", scenario_help, drive.scenario)->required();
    flags.word<DriverKind>("--driver", usual_driver,
                           {{"auto", DriverKind::automatic},
                            {"keyboard", DriverKind::keyboard},
                            {"wheel", DriverKind::wheel},
                            {"udp", DriverKind::udp},
                            {"scenario", DriverKind::scenario}},
                           drive.driver);
    flags.file("--controls", "A wheel's calibration, in place of the user's own", drive.controls);
    add_route(flags, drive.run);
    command.add_flag("--simulated", drive.run.is_simulated,
                     "The automatic driver drives as that participant of a rehearsal");
    add_stepping(flags, drive.run.drive);
    add_device(flags, drive.run.drive.traffic);
    flags.file("--record", "Add the run to this study database; with a human driver, study.db beside the scenario",
               drive.record);
    command.add_flag("--watch", drive.watches, "Take each saving of the scenario as a live edit");
    add_listening(flags, drive);
    flags.texts("--attribute", "NAME=VALUE", "Of the participant, such as age=24, for the tables; may be given again",
                [&drive](const auto& settings) {
                    for (const std::string& setting : settings) {
                        const auto [name, value] = name_and_value("--attribute", setting);
                        if (!is_name(name))
                            throw CLI::ValidationError(
                                "--attribute", in_quotes(name) + " is no name: one has only letters, digits and '_'");
                        drive.run.participant.attributes[name] = value;
                    }
                });
    command.add_flag("--resume", drive.resumes,
                     "Go on with this participant's last run in the study, at the next trial");
    add_sound_flags(flags, drive.lab.sound);
    add_box_flags(flags, drive.lab.boxes);
    add_stream_flags(flags, drive.lab.streams);
    add_outputs(flags, drive.outputs);
    add_view(command, drive.view);
    command.callback([&drive] {
        drive.view.options.threads = drive.run.drive.traffic.threads;
        drive.lab.boxes.access = drive.access;
        if (!drive.controls.empty() && !drive.driver)
            drive.driver = DriverKind::wheel;
        drive.run.drive.is_scripted = drive.driver == DriverKind::scenario;
        if (drive.driver.value_or(DriverKind::automatic) != DriverKind::automatic && !drive.run.turns.empty())
            throw CLI::ValidationError("--turns", "only the automatic driver follows turns; leave out --driver");
        if (drive.headless && (drive.driver == DriverKind::keyboard || drive.driver == DriverKind::wheel))
            throw CLI::ValidationError("--driver", "a keyboard or a wheel needs a window; leave out --headless");
    });
}

} // namespace roadloom
