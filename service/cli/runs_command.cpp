#include "records/store/exclusion.hpp"
#include "records/store/study.hpp"
#include "service/cli/commands.hpp"

#include <fmt/format.h>

#include <ostream>

namespace roadloom {
namespace {

/// So that a user's text keeps to its row, and sends a terminal no command.
std::string without_control_characters(std::string text) {
    std::ranges::replace_if(
        text, [](char letter) { return static_cast<unsigned char>(letter) < ' '; }, ' ');
    return text;
}

std::string remarks_on(const RunRecord& run) {
    std::string words = fmt::format("{} (revision {})", run.scenario, run.revision);
    if (run.resumes)
        words += fmt::format("; resumes run {}", *run.resumes);
    if (run.excluded)
        words += "; excluded: " + *run.excluded;
    return without_control_characters(words);
}

/// A resumed session has several runs, and each is excluded by itself.
void tell_of_same_session(std::span<const RunRecord> runs, const RunRecord& changed, std::ostream& notes) {
    for (const RunRecord& run : runs)
        if ((run.resumes == changed.id || changed.resumes == run.id) &&
            run.excluded.has_value() != changed.excluded.has_value())
            notes << fmt::format("warning: run {} is of the same session, and is {}\n", run.id,
                                 run.excluded ? "still excluded" : "not excluded");
}

} // namespace

int runs_command(const RunsArguments& arguments, const Console& console) {
    const std::optional<RunId> changed = arguments.to_exclude ? arguments.to_exclude : arguments.to_include;
    if (changed)
        set_exclusion(arguments.study, *changed, null_unless(arguments.to_exclude.has_value(), arguments.why));
    Database study = open_study_to_read(arguments.study);
    const std::vector<RunRecord> runs = list_runs(study);
    if (changed)
        tell_of_same_session(runs, find_run(study, changed), console.err);
    if (arguments.json) {
        console.out << to_text(json_list(runs)) << '\n';
        return exit_status::done;
    }
    constexpr std::string_view row = "{:>4}  {:>11}  {:<20}  {:<9}  {:>8}  {:>8}  {:>5}  {:<11}  {}\n";
    console.out << fmt::format(row, "run", "participant", "started", "driver", "time", "km", "edits", "ended",
                               "scenario");
    for (const RunRecord& run : runs)
        console.out << fmt::format(row, run.id, without_control_characters(run.participant()), run.started, run.driver,
                                   clock_text(run.seconds), fmt::format("{:.3f}", run.distance / 1000), run.edits,
                                   run.ended.value_or("unfinished"), remarks_on(run));
    return exit_status::done;
}

} // namespace roadloom
