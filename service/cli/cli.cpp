#include "service/cli/cli.hpp"

#include "osg_viewer/input/calibration.hpp"
#include "records/analysis/study_tables.hpp"
#include "service/cli/flag_groups.hpp"

namespace roadloom {
namespace {

CLI::App& add_drive(CLI::App& app, DriveArguments& drive) {
    CLI::App& command = add_command(
        app, "drive", "Run a drive, in a window or headless",
        "roadloom drive data/scenarios/demo.yaml --headless --turns right,left --events events.jsonl", drive.json);
    command.add_flag("--headless", drive.headless, "Open no window; the automatic driver goes as fast as possible");
    add_driving(command, drive, "Who drives; auto when headless or with --turns");
    return command;
}

CLI::App& add_serve(CLI::App& app, ServeArguments& serve) {
    CLI::App& command =
        add_command(app, "serve", "Run drives in real time as a service, with the console and no window",
                    "roadloom serve data/scenarios/demo.yaml --driver udp --record study.db", serve.drive.json);
    add_driving(command, serve.drive, "Who drives (auto); keyboard is that of the visual channels");
    command.add_flag("--headless")->description("Changes nothing, as there is no window");
    command.add_flag("--start", serve.starts, "Start the first drive at once");
    command.add_flag("--once", serve.is_once, "End when the first drive does");
    return command;
}

CLI::App& add_edit(CLI::App& app, ServeArguments& edit) {
    CLI::App& command =
        add_command(app, "edit", "Edit a scenario in the browser", "roadloom edit study.yaml", edit.drive.json);
    Flags flags(command);
    flags.file("file", "The scenario; it is made if it is new", edit.drive.scenario)->required();
    flags.file("--record", "The study that gets its revisions and trial drives (study.db beside it)",
               edit.drive.record);
    add_route(flags, edit.drive.run);
    add_listening(flags, edit.drive);
    return command;
}

CLI::App& add_check(CLI::App& app, CheckArguments& check) {
    CLI::App& command =
        add_command(app, "check", "Report errors, guideline breaches, possible conflicts, and when choices are made",
                    "roadloom check data/scenarios/demo.yaml", check.json);
    Flags(command).file("scenario", scenario_help, check.scenario)->required();
    add_visibility(Flags(command), check.visibility);
    return command;
}

CLI::App& add_query(CLI::App& app, QueryArguments& query) {
    CLI::App& command =
        add_command(app, "query", "Answer CSV rows from standard input, on the layout at the start of a drive",
                    "printf 'x,y\\n100,50\\n' | roadloom query data/scenarios/demo.yaml ground", query.json);
    Flags flags(command);
    flags.file("scenario", scenario_help, query.scenario)->required();
    flags
        .word<QueryKind>(
            "kind",
            "point reads road,s,t; lane reads road,s,lane; locate, ground and obstacle read x,y and optionally z",
            {{"point", QueryKind::point},
             {"lane", QueryKind::lane},
             {"locate", QueryKind::locate},
             {"ground", QueryKind::ground},
             {"obstacle", QueryKind::obstacle}},
            query.kind)
        ->required();
    add_inputs(flags, query.drive);
    return command;
}

void add_table_flags(Flags flags, ExportArguments& arguments) {
    FlagWords<std::string> tables;
    for (const std::string_view name : table_names)
        tables.emplace_back(name, name);
    flags.word("--table", "A table of all of a study's runs, with its codebook beside it", tables, arguments.table);
    flags.toggle("--practice", "Give practice trials rows in the table of trials", arguments.has_practice);
    flags.text("--stream", "NAME", "Only this one in the table of streams",
               [&arguments](const std::string& name) { arguments.stream = name; });
}

void check_table_flags(const ExportArguments& arguments) {
    if (!arguments.table.empty() && arguments.format != ExportFormat::csv)
        throw CLI::ValidationError("--to", "a table's file must end in .csv");
    if (!arguments.table.empty() && arguments.has_inputs)
        throw CLI::ValidationError("--table",
                                   "a table is of recorded runs; pick them with --run or --participant alone");
    if (arguments.has_practice && arguments.table != "trials")
        throw CLI::ValidationError("--practice", "it goes with --table trials; the other tables always have practice");
    if (!arguments.stream.empty() && arguments.table != "streams")
        throw CLI::ValidationError("--stream", "it goes with --table streams");
}

void add_part_flags(Flags flags, ExportArguments& arguments) {
    flags.whole_number("--trial", "Only this trial of the run, as .xosc", 1, 1'000'000, arguments.trial);
    flags.quantity("--from", "TIME", "Begin the .xosc at this time of the run", Dimension::time, time_limits,
                   arguments.from);
    flags.quantity("--until", "TIME", "End it at this time of the run", Dimension::time, time_limits, arguments.until);
}

void check_part_flags(const ExportArguments& arguments) {
    const bool has_times = arguments.from || arguments.until;
    if ((arguments.trial || has_times) && arguments.format != ExportFormat::openscenario)
        throw CLI::ValidationError("--to", "--trial, --from and --until go with a file that ends in .xosc");
    if (arguments.trial && has_times)
        throw CLI::ValidationError("--trial", "a trial has its own times; leave out --from and --until");
    if (arguments.until && *arguments.until <= arguments.from.value_or(0))
        throw CLI::ValidationError("--until", "it must lie after --from");
}

CLI::App& add_export(CLI::App& app, ExportArguments& arguments) {
    CLI::App& command = add_command(
        app, "export", "Write a study's tables, a recorded run, a scenario's start or a route for other programs",
        "roadloom export study.db --table trials --to trials.csv\n"
        "  roadloom export study.db --run 3 --to run3.csv\n"
        "  roadloom export study.db --run 3 --trial 2 --to trial2.xosc\n"
        "  roadloom export data/scenarios/demo.yaml --turns right,left --distance 5km --to route.xodr",
        arguments.json);
    Flags flags(command);
    flags.file("source", scenario_help, arguments.scenario)->required();
    flags
        .text("--to", "FILE",
              "Samples (.csv), OpenDRIVE (.xodr), OpenSCENARIO (.xosc), a glTF scene (.glb), a plan (.svg) or the "
              "scenario (.yaml)",
              [&arguments](const std::string& file) {
                  const ExportKind* kind = export_kind_of(file);
                  if (kind == nullptr)
                      throw CLI::ValidationError("--to", in_quotes(file) +
                                                             " must end in .csv, .xodr, .xosc, .glb, .svg or .yaml");
                  arguments.file = file;
                  arguments.format = kind->format;
              })
        ->required();
    add_table_flags(flags, arguments);
    add_part_flags(flags, arguments);
    add_run_number(flags, arguments.run_number);
    add_route(flags, arguments.run);
    command.callback([&arguments, &command] {
        arguments.has_participant = command.count("--participant") > 0;
        for (const char* flag : {"--turns", "--seed", "--set", "--visibility", "--distance", "--duration"})
            arguments.has_inputs = arguments.has_inputs || command.count(flag) > 0;
        if (arguments.run_number && (arguments.has_inputs || arguments.has_participant))
            throw CLI::ValidationError(
                "--run", "a recorded run has its own participant, inputs and length; leave those flags out");
        check_table_flags(arguments);
        check_part_flags(arguments);
    });
    return command;
}

CLI::App& add_runs(CLI::App& app, RunsArguments& runs) {
    CLI::App& command = add_command(app, "runs", "List a study's runs, or exclude one from the analysis",
                                    "roadloom runs study.db\n"
                                    "  roadloom runs study.db --exclude 3 --why \"felt sick\"",
                                    runs.json);
    Flags flags(command);
    flags.file("study", "The study database", runs.study)->required();
    CLI::Option* exclude = flags.whole_number("--exclude", "Leave this run out of the analysis; nothing is deleted", 1,
                                              INT32_MAX, runs.to_exclude);
    CLI::Option* why = flags.text("--why", "TEXT", "The reason for that",
                                  [&runs](const std::string& reason) { runs.why = trimmed(reason); });
    why->needs(exclude);
    flags.whole_number("--include", "Take an excluded run in again", 1, INT32_MAX, runs.to_include)->excludes(exclude);
    command.callback([&runs] {
        if (runs.to_exclude && runs.why.empty())
            throw CLI::ValidationError("--exclude", "give the reason with --why TEXT");
    });
    return command;
}

CLI::App& add_rehearse(CLI::App& app, RehearseArguments& rehearse) {
    CLI::App& command = add_command(app, "rehearse", "Let many simulated participants drive, to test a design",
                                    "roadloom rehearse data/scenarios/demo.yaml --runs 100", rehearse.json);
    Flags flags(command);
    flags.file("scenario", scenario_help, rehearse.scenario)->required();
    flags.whole_number("--runs", "How many, numbered from --participant on (40, rounded up to balance a design)", 1,
                       1'000'000, rehearse.count);
    add_route(flags, rehearse.run);
    add_stepping(flags, rehearse.run.drive);
    add_threads(flags, rehearse.run.drive.traffic.threads);
    return command;
}

CLI::App& add_report(CLI::App& app, ReportArguments& report) {
    CLI::App& command = add_command(app, "report", "Write a study's measures and plots, by run and condition",
                                    "roadloom report study.db --to report.html", report.json);
    Flags flags(command);
    flags.file("study", "The study database", report.study)->required();
    flags
        .text("--to", "FILE", "One page (.html), or the measures alone as tidy CSV (.csv)",
              [&report](const std::string& file) {
                  if (const std::string name = lower_case(file);
                      !name.ends_with(".html") && !name.ends_with(".htm") && !name.ends_with(".csv"))
                      throw CLI::ValidationError("--to", in_quotes(file) + " must end in .html or .csv");
                  report.file = file;
              })
        ->required();
    flags
        .texts("--run", "LIST", "Only these runs",
               [&report](const auto& numbers) {
                   for (const std::string& number : numbers)
                       report.runs.push_back(static_cast<RunId>(whole_number_of("--run", number, 1, INT32_MAX)));
               })
        ->delimiter(',');
    return command;
}

CLI::App& add_replay(CLI::App& app, ReplayArguments& replay) {
    CLI::App& command = add_command(app, "replay", "Show a recorded run, or check that it repeats",
                                    "roadloom replay study.db --run 3 --from 2min", replay.json);
    Flags flags(command);
    flags.file("study", "The study database", replay.study)->required();
    add_run_number(flags, replay.run_number);
    command.add_flag("--verify", replay.verifies, "Compute the run again, and compare every step's hash");
    command.add_flag("--headless", replay.headless, "Open no window, and only write the files that are asked for");
    flags.quantity("--from", "TIME", "Begin at this time of the run", Dimension::time, time_limits, replay.from);
    flags.quantity("--until", "TIME", "End at this time of the run", Dimension::time, time_limits, replay.until);
    add_threads(flags, replay.view.options.threads);
    add_sound_flags(flags, replay.sound);
    add_outputs(flags, replay.outputs);
    add_view(command, replay.view);
    command.callback([&replay] {
        if (replay.until < replay.from)
            throw CLI::ValidationError("--until", "it lies before --from");
    });
    return command;
}

CLI::App& add_channel(CLI::App& app, ChannelArguments& channel) {
    CLI::App& command =
        add_command(app, "view", "Draw one screen of a served drive",
                    "roadloom view --connect 192.168.0.10:7700 --screen left --fullscreen", channel.json);
    Flags flags(command);
    flags
        .text("--connect", "ADDRESS", "The service, as serve prints it",
              [&channel](const std::string& address) { channel.address = address; })
        ->required();
    add_token(flags, "The service's token", channel.token);
    flags.text("--screen", "NAME", "The rig's screen to draw; by default the whole rig",
               [&channel](const std::string& name) { channel.screen = name; });
    flags.quantity("--wait", "TIME", "Give up after so long without a service (10 s at first, then never)",
                   Dimension::time, time_limits, channel.wait);
    command.add_flag("--headless", channel.headless, "Draw without a window");
    flags.file("--screenshot", "Write the last frame as a PNG picture", channel.screenshot);
    flags.file("--frames", "Write the round, step and time of each frame shown, as JSON Lines", channel.frames);
    add_threads(flags, channel.view.options.threads);
    add_view(command, channel.view);
    return command;
}

CLI::App& add_calibrate(CLI::App& app, CalibrateArguments& calibrate) {
    CLI::App& command = add_command(app, "calibrate", "Learn the axes of a wheel and its pedals, and save them",
                                    "roadloom calibrate --range 900deg", calibrate.json);
    Flags flags(command);
    flags.file("--controls", "Where to save them, in place of the user's settings", calibrate.controls);
    flags.quantity("--range", "ANGLE", "How far the wheel turns from lock to lock (900deg)", Dimension::angle,
                   wheel_range_limits, calibrate.range);
    flags.toggle("--buttons", "Only print the number of each button that is pressed", calibrate.names_buttons);
    return command;
}

CLI::App& add_bench(CLI::App& app, BenchArguments& bench) {
    CLI::App& command =
        add_command(app, "bench", "Measure this machine", "roadloom bench step --distance 100km", bench.json);
    Flags flags(command);
    flags.word<Benchmark>(
        "name",
        "step: a long drive; query: a map's queries; mesh: the landscape's vertices; view: frames; "
        "traffic: its cost; flow: against density; crowd: boids and pedestrians; crossing: groups over a square; "
        "service: UDP, recording and clients; by default all but crossing",
        {{"step", Benchmark::step},
         {"query", Benchmark::query},
         {"mesh", Benchmark::mesh},
         {"view", Benchmark::view},
         {"traffic", Benchmark::traffic},
         {"flow", Benchmark::flow},
         {"crowd", Benchmark::crowd},
         {"crossing", Benchmark::crossing},
         {"service", Benchmark::service}},
        bench.name);
    flags.file("scenario,--scenario", "The scenario to drive, or the map to query, in place of the benchmark's own",
               bench.scenario);
    flags.quantity("--distance", "LENGTH", "How far step (1000km) and view (1.5km) drive", Dimension::length,
                   {1, distance_limits.high}, bench.distance);
    flags.quantity("--duration", "TIME", "How long step drives", Dimension::time, time_limits, bench.run.duration);
    flags.quantity("--edit-every", "TIME", "With step: the time between live edits", Dimension::time,
                   {0.01, time_limits.high}, bench.edit_interval);
    add_turns(flags, bench.run);
    add_inputs(flags, bench.run.drive);
    add_looks(flags, "The only one that view tries", bench.quality, bench.rig);
    flags.whole_number("--vehicles", "The number that step keeps, and the only one that traffic tries", 1,
                       most_vehicles, bench.traffic.vehicles);
    flags.quantity("--rate", "HZ", "Steps per second of step and traffic", Dimension::number, rate_limits, bench.rate);
    command.add_flag("--tables", bench.tables, "With crowd: compare the searches for neighbours, in a minute or two");
    add_device(flags, bench.traffic);
    return command;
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
    std::map<const CLI::App*, std::function<int()>> commands;
    const auto add = [&]<typename Arguments>(CLI::App& (*add_flags)(CLI::App&, Arguments&), auto command) {
        const auto given = std::make_shared<Arguments>();
        commands[&add_flags(app, *given)] = [given, command, &console] { return command(*given, console); };
    };
    add(add_drive, drive_command);
    add(add_check, check_command);
    add(add_query, query_command);
    add(add_edit, edit_command);
    add(add_serve, serve_command);
    add(add_channel, view_command);
    add(add_runs, runs_command);
    add(add_replay, replay_command);
    add(add_export, export_command);
    add(add_report, report_command);
    add(add_rehearse, rehearse_command);
    add(add_calibrate, calibrate_command);
    add(add_bench, bench_command);

    try {
        std::ranges::reverse(arguments); // as CLI11 takes them
        app.parse(arguments);
        const int status = commands.at(app.get_subcommands().front())();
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
