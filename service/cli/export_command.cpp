#include "network/basics/text.hpp"
#include "records/exports/flat_map.hpp"
#include "records/exports/opendrive/write.hpp"
#include "records/exports/plan.hpp"
#include "records/exports/scene.hpp"
#include "records/json.hpp"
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
        const bool is_in_junction = piece.area() != nullptr || (piece.map() && piece.map()->facts[at.road].junction);
        is_turning =
            run.turns_left() == 0 && (is_turning || is_in_junction || (piece.course() && run.route().size() > 1));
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

} // namespace

int export_command(const ExportArguments& arguments, const Console& console) {
    const std::shared_ptr<const Network> network = load_scenario(arguments.scenario, console);
    check_outputs(arguments.scenario, *network, std::array{arguments.file});
    Run run(network, arguments.run);
    const Excerpt excerpt = excerpt_for(run, arguments, console.err);
    const std::vector<SelfOverlap> overlaps = self_overlaps(excerpt.pieces);

    const std::string bytes = arguments.format == ExportFormat::opendrive ? opendrive_text(flat_map(excerpt.world()))
                              : arguments.format == ExportFormat::gltf    ? scene_bytes(excerpt)
                                                                          : plan_text(excerpt, overlaps);
    write_whole_file(arguments.file, bytes);

    for (const SelfOverlap& overlap : std::span(overlaps).first(std::min(overlaps.size(), most_overlaps_shown)))
        console.err << "warning: " << words_for(overlap) << '\n';
    if (overlaps.size() > most_overlaps_shown)
        console.err << fmt::format("warning: there are {} more overlaps; --json lists all\n",
                                   overlaps.size() - most_overlaps_shown);
    if (!arguments.json) {
        console.out << fmt::format("Wrote {} {} to {} ({:.1f} MB)\n", excerpt.pieces.size(),
                                   excerpt.pieces.size() == 1 ? "piece" : "pieces", arguments.file,
                                   static_cast<double>(bytes.size()) / 1e6);
        return exit_status::done;
    }
    Json list = Json::array();
    for (const SelfOverlap& overlap : overlaps)
        list.push_back({{"node", overlap.later->node().name},
                        {"piece", overlap.later->id},
                        {"other", overlap.earlier->node().name},
                        {"other_piece", overlap.earlier->id},
                        {"x", rounded(overlap.place.x)},
                        {"y", rounded(overlap.place.y)},
                        {"rise", rounded(overlap.rise)}});
    console.out << to_text({{"file", arguments.file},
                            {"bytes", bytes.size()},
                            {"pieces", excerpt.pieces.size()},
                            {"route", run.route()},
                            {"distance", rounded(run.frame().driver.odometer)},
                            {"overlaps", list}})
                << '\n';
    return exit_status::done;
}

} // namespace roadloom
