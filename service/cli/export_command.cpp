#include "base/scratch_folder.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "records/analysis/run_exports.hpp"
#include "records/analysis/table_files.hpp"
#include "records/exports/scenario_copy.hpp"
#include "records/exports/track_scenario.hpp"
#include "records/store/study.hpp"
#include "service/cli/commands.hpp"
#include "service/cli/interruption.hpp"
#include "service/cli/output_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ostream>

namespace roadloom {
namespace {

constexpr double longest_route_time = 3600; // s, where only the turns are given
constexpr std::size_t most_overlaps_shown = 10;
constexpr std::size_t most_openscenario_entities = 1000; // more could not be read again

std::string words_for(const SelfOverlap& overlap) {
    const auto name = [](const Piece& piece) {
        return fmt::format("{} (piece {})", in_quotes(piece.node().name), piece.id);
    };
    return fmt::format("the route overlaps itself near x = {:.0f}, y = {:.0f}: {} lies {} {}", overlap.place.x,
                       overlap.place.y, name(*overlap.later),
                       std::abs(overlap.rise) < 0.05
                           ? "on"
                           : fmt::format("{:.1f} m {}", std::abs(overlap.rise), overlap.rise > 0 ? "above" : "below"),
                       overlap.later == overlap.earlier ? "itself" : name(*overlap.earlier));
}

Excerpt excerpt_for(Run& run, const ExportArguments& arguments, std::ostream& notes) {
    const RunOptions& given = arguments.run;
    if (given.turns.empty() && !given.distance && !given.duration)
        return excerpt_of(run.frame());
    const Interruption interruption;
    // Without a limit, the route ends on the first road after the last turn.
    const bool is_open = !given.distance && !given.duration;
    bool is_turning = false;
    const auto has_turned = [&] {
        const RoadPosition& at = run.frame().driver_road;
        const Piece& piece = *run.frame().world.find(at.piece)->piece;
        const bool is_in_junction = piece.is_in_junction(at.road);
        is_turning = run.turns_left() == 0 &&
                     (is_turning || is_in_junction || (!piece.model().is_rigid && run.route().size() > 1));
        return is_turning && !is_in_junction;
    };
    Excerpt excerpt = excerpt_along(run, [&] {
        return !interruption.is_asked_for() && !(is_open && (has_turned() || run.frame().time >= longest_route_time));
    });
    if (interruption.is_asked_for())
        throw InputError("the export was interrupted, and nothing is written");
    if (run.turns_left() > 0)
        notes << fmt::format("warning: the route ends after {:.3f} km, with {} of its {} turns not taken\n",
                             run.frame().driver.odometer / 1000, run.turns_left(), given.turns.size());
    return excerpt;
}

/// What was written, in words and as JSON.
struct Written {
    std::string what;
    Json fields;
};

Written write_roads(const Excerpt& excerpt, const std::vector<std::string>& route, double distance,
                    const ExportArguments& arguments, std::ostream& warnings) {
    const std::vector<SelfOverlap> overlaps = self_overlaps(excerpt.pieces);
    write_whole_file(arguments.file, excerpt_bytes(excerpt, arguments.format, overlaps));

    for (const SelfOverlap& overlap : std::span(overlaps).first(std::min(overlaps.size(), most_overlaps_shown)))
        warnings << "warning: " << words_for(overlap) << '\n';
    if (overlaps.size() > most_overlaps_shown)
        warnings << fmt::format("warning: there are {} more overlaps; --json lists all\n",
                                overlaps.size() - most_overlaps_shown);
    Json list = Json::array();
    for (const SelfOverlap& overlap : overlaps)
        list.push_back({{"node", overlap.later->node().name},
                        {"piece", overlap.later->id},
                        {"other", overlap.earlier->node().name},
                        {"other_piece", overlap.earlier->id},
                        {"x", rounded(overlap.place.x)},
                        {"y", rounded(overlap.place.y)},
                        {"rise", rounded(overlap.rise)}});
    return {counted(excerpt.pieces.size(), "piece"),
            {{"pieces", excerpt.pieces.size()}, {"route", route}, {"distance", rounded(distance)}, {"overlaps", list}}};
}

Written write_samples(Database& study, const RunRecord& run, const std::string& file) {
    std::size_t rows = 0;
    write_whole_file(file, [&](std::ostream& stream) {
        rows = write_samples_csv(study, run, [&](std::string_view part) { return (stream << part).good(); });
    });
    return {counted(rows, "row"), {{"rows", rows}}};
}

Written write_scenario(const Network& network, const std::string& file) {
    if (network.is_bare_map)
        throw InputError(fmt::format("the source is an {}, and has no scenario text; export it as .xodr",
                                     is_openscenario(network) ? "OpenSCENARIO file" : "OpenDRIVE map"));
    const FileSet files = scenario_copy(network.source, file);
    // In a folder that was copied, the scenario is known by its name alone.
    if (const std::filesystem::path target = std::filesystem::absolute(file).lexically_normal();
        target.filename() == network.source.file.filename() && std::filesystem::is_regular_file(target) &&
        !std::filesystem::is_empty(target) && read_bytes(target) != *files.at(target))
        throw InputError("has the scenario's name but another text, and would be overwritten", {file});
    Json names = Json::array();
    for (const auto& [path, bytes] : files) {
        std::error_code ignored;
        std::filesystem::create_directories(path.parent_path(), ignored);
        write_whole_file(path, *bytes);
        names.push_back(path.string());
    }
    return {names.size() == 1 ? "the scenario" : "the scenario and " + counted(names.size() - 1, "more file"),
            {{"files", names}}};
}

StepRange steps_asked_for(Database& study, const RunRecord& run, const ExportArguments& arguments) {
    const auto step_at = [&](double time) {
        return static_cast<std::uint64_t>(std::llround(std::min(time, run.seconds) * run.options.drive.rate));
    };
    StepRange steps{step_at(arguments.from.value_or(0)), arguments.until ? step_at(*arguments.until) : run.steps};
    if (arguments.trial)
        steps = steps_of_trial(study, run, static_cast<std::int64_t>(*arguments.trial));
    steps.last = std::min(steps.last, run.steps);
    if (steps.last <= steps.first)
        throw InputError(fmt::format("that part of run {} holds no step; the run lasts {:.2f} s", run.id, run.seconds),
                         {study.file().string()});
    return steps;
}

Written write_openscenario(Database& study, const RunRecord& run, const Network& network,
                           const ExportArguments& arguments, std::ostream& warnings) {
    ExportArguments roads = arguments;
    roads.file = std::filesystem::path(arguments.file).replace_extension(".xodr").string();
    roads.format = ExportFormat::opendrive;
    check_outputs(arguments.scenario, network, std::array{arguments.file, roads.file});
    const StepRange steps = steps_asked_for(study, run, arguments);
    const double from = static_cast<double>(steps.first) / run.options.drive.rate;
    const double duration = static_cast<double>(steps.last - steps.first) / run.options.drive.rate;
    const std::string part = arguments.trial ? fmt::format(", trial {}", *arguments.trial) : "";
    const TrackScenario scenario{fmt::format("Run {}{} of {}, from {:.2f} s on", run.id, part, run.scenario, from),
                                 run.started, std::filesystem::path(roads.file).filename().string(), duration,
                                 tracks_of(study, run, steps)};
    if (scenario.tracks.size() > most_openscenario_entities)
        throw InputError(
            fmt::format(
                "{} entities came into view, and a file may have {}; export less with --trial, or --from and --until",
                scenario.tracks.size(), most_openscenario_entities),
            {study.file().string()});
    const Written map = write_roads(excerpt_of(study, run, steps), {}, 0, roads, warnings);
    write_whole_file(arguments.file, openscenario_text(scenario));
    const std::size_t count = scenario.tracks.size();
    return {fmt::format("{} to {}, and {} {} over {:.1f} s", map.what, roads.file, count,
                        count == 1 ? "entity" : "entities", duration),
            {{"roads", roads.file},
             {"pieces", map.fields.at("pieces")},
             {"overlaps", map.fields.at("overlaps")},
             {"entities", count},
             {"from", from},
             {"duration", duration}}};
}

Written export_run(Database& study, const RunRecord& run, const ExportArguments& arguments, const Console& console) {
    const std::shared_ptr<const Network> network = Revisions(study).network(run.revision);
    check_outputs(arguments.scenario, *network, std::array{arguments.file});
    std::vector<std::string> route;
    for (const StoredEvent& event : events_of(study, run.id, "enter"))
        route.push_back(event.fields.value("node", ""));
    Written written = arguments.format == ExportFormat::openscenario
                          ? write_openscenario(study, run, *network, arguments, console.err)
                      : arguments.format == ExportFormat::csv ? write_samples(study, run, arguments.file)
                      : arguments.format == ExportFormat::scenario
                          ? write_scenario(*network, arguments.file)
                          : write_roads(excerpt_of(study, run), route, run.distance, arguments, console.err);
    written.what += fmt::format(" of run {}", run.id);
    written.fields["run"] = run.id;
    return written;
}

/// The automatic driver's samples pass through a study that lasts no longer.
Written export_new_samples(const std::shared_ptr<const Network>& network, const ExportArguments& arguments) {
    const ScratchFolder folder;
    SessionOptions options{.run = arguments.run, .record = folder / "drive.db"};
    if (!options.run.distance && !options.run.duration)
        options.run.duration = longest_route_time;
    const Interruption interruption;
    Session session(network, options);
    for (session.start(); session.step({});)
        if (interruption.is_asked_for())
            throw InputError("the export was interrupted, and nothing is written");
    Database study = open_study_to_read(options.record);
    Written written = write_samples(study, find_run(study), arguments.file);
    written.what += " by the automatic driver";
    return written;
}

/// Those under that very id. A bare number also finds the ids that have it, as 7 does "P07".
std::vector<RunId> runs_of_participant(Database& study, const RunOptions& wanted) {
    const std::string id = wanted.participant.text(wanted.drive.layout.participant);
    std::vector<RunId> by_id;
    std::vector<RunId> by_number;
    for (const RunRecord& run : list_runs(study)) {
        if (run.participant() == id)
            by_id.push_back(run.id);
        if (run.options.drive.layout.participant == wanted.drive.layout.participant &&
            std::ranges::all_of(id, is_digit))
            by_number.push_back(run.id);
    }
    if (by_id.empty() && by_number.empty())
        throw InputError(fmt::format("participant {} has no run", id), {study.file().string()});
    return by_id.empty() ? by_number : by_id;
}

RunRecord run_of_participant(Database& study, const RunOptions& wanted) {
    const std::vector<RunId> ids = runs_of_participant(study, wanted);
    if (ids.size() > 1)
        throw InputError(fmt::format("participant {} has the runs {}; pick one with --run",
                                     wanted.participant.text(wanted.drive.layout.participant), fmt::join(ids, ", ")),
                         {study.file().string()});
    return find_run(study, ids.front());
}

/// Why a table may have no row. By TableName.
constexpr std::array empty_table_hints{"a trial is a piece of a node with 'trial: true', and practice needs --practice",
                                       "stimuli come from 'tasks', and from rules that play or show",
                                       "questions come from 'ask'",
                                       "glances need 'gaze'",
                                       "streams need 'streams'",
                                       "gaps come from vehicles that pass the path of a driver who waits",
                                       "tracks come from 'actors', and from OpenSCENARIO files"};

Written export_table(const ExportArguments& arguments, const Console& console) {
    Database study = open_study_to_read(arguments.scenario);
    const std::string codebook = codebook_file_of(arguments.file);
    check_outputs(arguments.scenario, {}, std::array{arguments.file, codebook});
    TableOptions options{.has_practice = arguments.has_practice, .stream = arguments.stream};
    if (arguments.run_number)
        options.runs = {*arguments.run_number};
    else if (arguments.has_participant)
        options.runs = runs_of_participant(study, arguments.run);
    const TableName name = table_named(arguments.table);
    const std::size_t rows = write_table_files(study, name, options, arguments.file);
    if (rows == 0)
        console.err << fmt::format("warning: these runs have no {}, so the table is empty; {}\n", arguments.table,
                                   empty_table_hints.at(static_cast<std::size_t>(name)));
    return {fmt::format("the codebook to {}, and {} of {}", codebook, counted(rows, "row"), arguments.table),
            {{"table", arguments.table}, {"rows", rows}, {"codebook", codebook}}};
}

Written export_source(const ExportArguments& arguments, const Console& console) {
    const bool is_study = is_database(arguments.scenario);
    if (arguments.run_number || (is_study && !arguments.has_inputs &&
                                 (arguments.has_participant || arguments.format != ExportFormat::scenario))) {
        Database study = open_study_to_read(arguments.scenario);
        return export_run(study,
                          arguments.has_participant ? run_of_participant(study, arguments.run)
                                                    : find_run(study, arguments.run_number),
                          arguments, console);
    }
    if (arguments.format == ExportFormat::openscenario)
        throw InputError(
            "a .xosc file is made from a recorded run: name a study, and pick one with --run or --participant alone");
    if (is_study && arguments.format == ExportFormat::csv)
        throw InputError("a study's CSV is that of a recorded run, whole; leave out all but --run or --participant");
    if (is_study && arguments.has_inputs)
        console.err << "This is a new drive on the study's latest scenario, and none of its runs.\n";
    const std::shared_ptr<const Network> network = load_scenario(arguments.scenario, console, arguments.run.drive);
    check_outputs(arguments.scenario, *network, std::array{arguments.file});
    if (arguments.format == ExportFormat::scenario)
        return write_scenario(*network, arguments.file);
    if (arguments.format == ExportFormat::csv)
        return export_new_samples(network, arguments);
    Run run(network, arguments.run);
    const Excerpt excerpt = excerpt_for(run, arguments, console.err);
    return write_roads(excerpt, run.route(), run.frame().driver.odometer, arguments, console.err);
}

} // namespace

int export_command(const ExportArguments& arguments, const Console& console) {
    const Written written =
        arguments.table.empty() ? export_source(arguments, console) : export_table(arguments, console);
    std::error_code is_a_pipe;
    const std::uintmax_t size = std::filesystem::file_size(arguments.file, is_a_pipe);
    Json result{{"file", arguments.file}, {"bytes", is_a_pipe ? 0 : size}};
    result.update(written.fields);
    console.out << (arguments.json ? to_text(result)
                                   : fmt::format("Wrote {} to {} ({:.1f} MB)", written.what, arguments.file,
                                                 result["bytes"].get<double>() / 1e6))
                << '\n';
    return exit_status::done;
}

} // namespace roadloom
