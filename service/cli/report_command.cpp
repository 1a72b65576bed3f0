#include "base/text.hpp"
#include "records/analysis/report.hpp"
#include "records/store/study.hpp"
#include "service/cli/commands.hpp"

#include <fmt/format.h>

#include <ostream>

namespace roadloom {

int report_command(const ReportArguments& arguments, const Console& console) {
    Database study = open_study_to_read(arguments.study);
    check_outputs(arguments.study, {}, std::array{arguments.file});
    find_run(study); // to refuse a study without one
    std::vector<RunRecord> runs = arguments.runs.empty() ? list_runs(study) : std::vector<RunRecord>();
    for (const RunId id : std::set(arguments.runs.begin(), arguments.runs.end()))
        runs.push_back(find_run(study, id));
    const Report report = report_of(study, runs);
    const auto excluded = std::ranges::count_if(runs, [](const RunRecord& run) { return run.excluded.has_value(); });
    if (excluded > 0)
        console.err << fmt::format("Excluded runs: {}. The page leaves them out, and the CSV marks their rows.\n",
                                   excluded);
    write_whole_file(arguments.file,
                     lower_case(arguments.file).ends_with(".csv") ? measures_csv(report.conditions) : report.html);
    console.out
        << (arguments.json
                ? to_text({{"file", arguments.file}, {"runs", runs.size()}, {"measures", json_of(report.conditions)}})
                : fmt::format("Wrote the measures of {} to {}", counted(runs.size(), "run"), arguments.file))
        << '\n';
    return exit_status::done;
}

} // namespace roadloom
