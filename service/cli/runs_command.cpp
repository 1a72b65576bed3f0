#include "records/store/study.hpp"
#include "service/cli/commands.hpp"

#include <fmt/format.h>

#include <ostream>

namespace roadloom {

int runs_command(const RunsArguments& arguments, const Console& console) {
    Database study = open_study_to_read(arguments.study);
    const std::vector<RunRecord> runs = list_runs(study);
    if (arguments.json) {
        console.out << to_text(json_list(runs)) << '\n';
        return exit_status::done;
    }
    constexpr std::string_view row = "{:>4}  {:>11}  {:<20}  {:<8}  {:>8}  {:>8}  {:>5}  {:<11}  {}\n";
    console.out << fmt::format(row, "run", "participant", "started", "driver", "time", "km", "edits", "ended",
                               "scenario");
    for (const RunRecord& run : runs)
        console.out << fmt::format(row, run.id, run.options.drive.layout.participant, run.started, run.driver,
                                   clock_text(run.seconds), fmt::format("{:.3f}", run.distance / 1000), run.edits,
                                   run.ended.value_or("unfinished"),
                                   fmt::format("{} (revision {})", run.scenario, run.revision));
    return exit_status::done;
}

} // namespace roadloom
