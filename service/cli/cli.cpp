#include "service/cli/cli.hpp"

#include "osg_viewer/input/calibration.hpp"
#include "service/cli/commands.hpp"
#include "service/cli/flags.hpp"

namespace roadloom {
namespace {

constexpr std::uint64_t any_number = std::numeric_limits<std::uint64_t>::max();
constexpr Range distance_limits{0, 1e10}; // m
constexpr Range time_limits{0, 1e9};      // s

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

void add_inputs(Flags flags, DriveOptions& drive) {
    flags.whole_number("--seed", "The seed, in place of the scenario's", 0, any_number, drive.layout.seed);
    flags.whole_number("--participant", "The participant's number, which picks a Latin square's row (1)", 0, any_number,
                       drive.layout.participant);
    flags.texts("--set", "NAME=VALUE", "A variable's first value; may be given again", [&drive](const auto& settings) {
        for (const std::string& setting : settings) {
            const std::size_t equals = setting.find('=');
            if (equals == std::string::npos)
                throw CLI::ValidationError("--set", in_quotes(setting) + " is not of the form NAME=VALUE");
            const std::string name(trimmed(setting.substr(0, equals)));
            const std::string value = lower_case(trimmed(setting.substr(equals + 1)));
            drive.variables[name] = value == "true"    ? 1
                                    : value == "false" ? 0
                                                       : quantity_of("--set " + name, value, Dimension::any);
        }
    });
    add_visibility(flags, drive.layout.visibility);
}

void add_route(Flags flags, RunOptions& run) {
    flags
        .texts("--turns", "LIST", "The automatic driver's turns: left, right, straight, port names or a map's road ids",
               [&run](const auto& turns) { run.turns = turns; })
        ->delimiter(',');
    add_inputs(flags, run.drive);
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

void add_view(CLI::App& command, DriveArguments& drive) {
    Flags flags(command);
    ViewOptions& view = drive.view;
    flags.text("--size", "WxH", "Of the window, screenshot or video, in pixels (1280x720)",
               [&view](const std::string& size) {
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
    add_looks(flags, "In a window low on a software renderer, else high; medium for a file", view.quality, drive.rig);
    command.add_flag("--fullscreen", view.fullscreen, "Fill all displays");
    command.add_flag("--wireframe", view.wireframe, "Draw the edges of the roads' and the landscape's quadstrips");
}

void add_device(Flags flags, TrafficOptions& traffic) {
    using traffic::Backend;
    traffic.backend = Backend::automatic;
    flags.whole_number("--threads", "Workers for traffic and meshes; they never change a result", 1, 256,
                       traffic.threads);
    flags.word<Backend>("--backend", "Where the traffic runs; auto takes CUDA where it can, else the CPU",
                        {{"auto", Backend::automatic}, {"cpu", Backend::cpu}, {"cuda", Backend::cuda}},
                        traffic.backend);
}

void add_outputs(Flags flags, DriveArguments& drive) {
    flags.file("--events", "Write what happens, as JSON Lines", drive.events);
    flags.file("--snapshots", "Write what is in view, as JSON Lines", drive.snapshots);
    flags.quantity("--every", "TIME", "The time between snapshots (1 s)", Dimension::time, {1e-4, time_limits.high},
                   drive.every);
    flags
        .texts("--layers", "LIST", "What snapshots hold: some of roads,ground,objects,vehicles,pedestrians",
               [&drive](const auto& names) {
                   drive.layers.clear();
                   for (const std::string& name : names)
                       drive.layers.insert(meaning_of<Layer>("--layers", name,
                                                             {{"roads", Layer::roads},
                                                              {"ground", Layer::ground},
                                                              {"objects", Layer::objects},
                                                              {"vehicles", Layer::vehicles},
                                                              {"pedestrians", Layer::pedestrians}}));
               })
        ->delimiter(',');
    flags.file("--screenshot", "Write the last frame as a PNG picture; needs no display", drive.screenshot);
    flags.file("--video", "Write the drive as a film, such as drive.mp4; needs ffmpeg", drive.video);
}

const CLI::App& add_drive(CLI::App& app, DriveArguments& drive) {
    CLI::App& command = add_command(
        app, "drive", "Run a drive, in a window or headless",
        "roadloom drive data/scenarios/demo.yaml --headless --turns right,left --events events.jsonl", drive.json);
    Flags flags(command);
    flags.file("scenario", "The scenario, or an OpenDRIVE map", drive.scenario)->required();
    command.add_flag("--headless", drive.headless, "Open no window, and run as fast as possible");
    flags.word<DriverKind>(
        "--driver", "Who drives; auto when headless or with --turns",
        {{"auto", DriverKind::automatic}, {"keyboard", DriverKind::keyboard}, {"wheel", DriverKind::wheel}},
        drive.driver);
    flags.file("--controls", "A wheel's calibration, in place of the user's own", drive.controls);
    add_route(flags, drive.run);
    flags.quantity("--rate", "HZ", "Steps per second (60)", Dimension::number, rate_limits, drive.run.drive.rate);
    flags.whole_number("--vehicles", "The number to keep in the layout, in place of the scenario's density", 0,
                       most_vehicles, drive.run.drive.traffic.vehicles);
    add_device(flags, drive.run.drive.traffic);
    add_outputs(flags, drive);
    add_view(command, drive);
    command.callback([&drive, &command] {
        drive.view.threads = drive.run.drive.traffic.threads;
        drive.has_size = command.count("--size") > 0;
        if (!drive.controls.empty() && !drive.driver)
            drive.driver = DriverKind::wheel;
        const bool is_human = drive.driver.value_or(DriverKind::automatic) != DriverKind::automatic;
        if (is_human && drive.headless)
            throw CLI::ValidationError("--driver", "a keyboard or a wheel needs a window; leave out --headless");
        if (is_human && !drive.run.turns.empty())
            throw CLI::ValidationError("--turns", "only the automatic driver follows turns; leave out --driver");
    });
    return command;
}

const CLI::App& add_check(CLI::App& app, CheckArguments& check) {
    CLI::App& command =
        add_command(app, "check", "Report errors, guideline breaches, possible conflicts, and when choices are made",
                    "roadloom check data/scenarios/demo.yaml", check.json);
    Flags(command).file("scenario", "The scenario, or an OpenDRIVE map", check.scenario)->required();
    add_visibility(Flags(command), check.visibility);
    return command;
}

const CLI::App& add_query(CLI::App& app, QueryArguments& query) {
    CLI::App& command =
        add_command(app, "query", "Answer CSV rows from standard input, on the layout at the start of a drive",
                    "printf 'x,y\\n100,50\\n' | roadloom query data/scenarios/demo.yaml ground", query.json);
    Flags flags(command);
    flags.file("scenario", "The scenario, or an OpenDRIVE map", query.scenario)->required();
    flags
        .word<QueryKind>("kind",
                         "point reads road,s,t; lane reads road,s,lane; locate and ground read x,y and optionally z",
                         {{"point", QueryKind::point},
                          {"lane", QueryKind::lane},
                          {"locate", QueryKind::locate},
                          {"ground", QueryKind::ground}},
                         query.kind)
        ->required();
    add_inputs(flags, query.drive);
    return command;
}

const CLI::App& add_export(CLI::App& app, ExportArguments& arguments) {
    CLI::App& command = add_command(
        app, "export", "Write the layout at the start, or along a route, for other programs",
        "roadloom export data/scenarios/demo.yaml --turns right,left --distance 5km --to route.xodr", arguments.json);
    Flags flags(command);
    flags.file("source", "The scenario, or an OpenDRIVE map", arguments.scenario)->required();
    flags
        .text("--to", "FILE", "OpenDRIVE (.xodr), a glTF scene (.glb) or a plan (.svg)",
              [&arguments](const std::string& file) {
                  const Words<ExportFormat> endings{
                      {".xodr", ExportFormat::opendrive}, {".glb", ExportFormat::gltf}, {".svg", ExportFormat::plan}};
                  const auto known = std::ranges::find_if(
                      endings, [&](const auto& each) { return lower_case(file).ends_with(each.first); });
                  if (known == endings.end())
                      throw CLI::ValidationError("--to", in_quotes(file) + " must end in .xodr, .glb or .svg");
                  arguments.file = file;
                  arguments.format = known->second;
              })
        ->required();
    add_route(flags, arguments.run);
    return command;
}

const CLI::App& add_calibrate(CLI::App& app, CalibrateArguments& calibrate) {
    CLI::App& command = add_command(app, "calibrate", "Learn the axes of a wheel and its pedals, and save them",
                                    "roadloom calibrate --range 900deg", calibrate.json);
    Flags flags(command);
    flags.file("--controls", "Where to save them, in place of the user's settings", calibrate.controls);
    flags.quantity("--range", "ANGLE", "How far the wheel turns from lock to lock (900deg)", Dimension::angle,
                   wheel_range_limits, calibrate.range);
    return command;
}

void add_bench(CLI::App& app, BenchArguments& bench) {
    Flags flags(add_command(app, "bench", "Measure this machine", "roadloom bench step --distance 100km", bench.json));
    flags.word<Benchmark>("name",
                          "step: a long drive; query: a map's queries; mesh: the landscape's vertices; view: frames; "
                          "traffic: its cost; flow: against density; by default all",
                          {{"step", Benchmark::step},
                           {"query", Benchmark::query},
                           {"mesh", Benchmark::mesh},
                           {"view", Benchmark::view},
                           {"traffic", Benchmark::traffic},
                           {"flow", Benchmark::flow}},
                          bench.name);
    flags.file("scenario,--scenario", "The scenario to drive, or the map to query, in place of the benchmark's own",
               bench.scenario);
    flags.quantity("--distance", "LENGTH", "How far step (1000km) and view (1.5km) drive", Dimension::length,
                   {1, distance_limits.high}, bench.distance);
    add_looks(flags, "The only one that view tries", bench.quality, bench.rig);
    flags.whole_number("--vehicles", "The only number that traffic tries", 1, most_vehicles, bench.traffic.vehicles);
    flags.quantity("--rate", "HZ", "Steps per second of traffic", Dimension::number, rate_limits, bench.rate);
    add_device(flags, bench.traffic);
}

/// CLI11 only says that an argument was not expected.
std::string usage_message(CLI::App& app, const CLI::ParseError& error) {
    const std::vector<CLI::App*> given = app.get_subcommands();
    const std::vector<std::string> extras = app.remaining(true);
    const std::string help =
        fmt::format("\nRun 'roadloom {}--help' for more.", given.empty() ? "" : given.front()->get_name() + " ");
    std::vector<std::string> valid;
    if (given.empty()) {
        for (const CLI::App* command : app.get_subcommands(nullptr))
            valid.push_back(command->get_name());
        return (extras.empty()
                    ? "a command is needed"
                    : "unknown command " + in_quotes(extras.front()) + spelling_hint(extras.front(), valid)) +
               help;
    }
    if (extras.empty() || !extras.front().starts_with('-'))
        return error.what() + help;
    for (const CLI::Option* option : given.front()->get_options())
        if (option->nonpositional())
            valid.push_back(option->get_name());
    const std::string flag = extras.front().substr(0, extras.front().find('='));
    return "unknown flag " + in_quotes(flag) + spelling_hint(flag, valid) + help;
}

} // namespace

int run_command_line(std::vector<std::string> arguments, const Console& console) {
    CLI::App app("Roadloom: road networks for driving simulators that rearrange themselves out of sight", "roadloom");
    app.footer("Example:\n  roadloom drive data/scenarios/demo.yaml");
    app.set_version_flag("--version", "roadloom " ROADLOOM_VERSION);
    app.require_subcommand(1);
    DriveArguments drive;
    CheckArguments check;
    QueryArguments query;
    ExportArguments exported;
    CalibrateArguments calibrate;
    BenchArguments bench;
    const CLI::App& is_drive = add_drive(app, drive);
    const CLI::App& is_check = add_check(app, check);
    const CLI::App& is_query = add_query(app, query);
    const CLI::App& is_export = add_export(app, exported);
    const CLI::App& is_calibrate = add_calibrate(app, calibrate);
    add_bench(app, bench);

    try {
        std::ranges::reverse(arguments); // as CLI11 takes them
        app.parse(arguments);
        const int status = is_drive       ? drive_command(drive, console)
                           : is_check     ? check_command(check, console)
                           : is_query     ? query_command(query, console)
                           : is_export    ? export_command(exported, console)
                           : is_calibrate ? calibrate_command(calibrate, console)
                                          : bench_command(bench, console);
        if (!console.out.flush())
            throw InputError("the result could not be written to standard output");
        return status;
    } catch (const CLI::Success& request) {
        return app.exit(request, console.out, console.err);
    } catch (const CLI::ParseError& error) {
        console.err << "error: " << usage_message(app, error) << '\n';
        return exit_status::wrong_usage;
    } catch (const InputError& error) {
        console.err << error.what() << '\n';
    } catch (const std::exception& error) {
        console.err << "error: " << error.what() << '\n';
    }
    return exit_status::bad_input;
}

} // namespace roadloom
