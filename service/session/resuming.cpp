#include "service/session/resuming.hpp"
#include "base/text.hpp"
#include "records/store/lab_data.hpp"
#include "records/store/revisions.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

void check_same_group(const Network& network, const RunRecord& run, const DriveOptions& now) {
    const auto given = [&](const DriveOptions& options, const std::string& name) -> std::optional<double> {
        if (const auto word = options.levels.find(name); word != options.levels.end())
            return level_named(network, name, word->second);
        const auto value = options.variables.find(name);
        return value != options.variables.end() ? std::optional(value->second) : std::nullopt;
    };
    const DriveOptions& earlier = run.options.drive;
    const TrialPlan plan(network.design, *earlier.layout.seed, earlier.layout.participant);
    for (std::size_t index = 0; index < plan.group().size(); ++index) {
        const Factor& factor = network.design.between[index];
        const double level = given(earlier, factor.name).value_or(plan.group()[index]);
        if (given(now, factor.name).value_or(level) != level)
            throw InputError(fmt::format("run {} had '{}' at {}, and a session cannot go on in another group", run.id,
                                         factor.name, factor.word_of(level).value_or(fmt::format("{:g}", level))));
    }
}

} // namespace

RunOptions resuming(const std::filesystem::path& study, const Network& network, RunOptions options) {
    if (study.empty())
        throw InputError("to resume a session, name the study that holds it with --record");
    const std::string participant = options.participant.text(options.drive.layout.participant);
    Database database = open_study_to_read(study);
    const std::optional<RunRecord> run = last_run_of(database, participant);
    if (!run) {
        std::vector<std::string> ids;
        std::ranges::transform(list_runs(database), std::back_inserter(ids), &RunRecord::participant);
        throw InputError(fmt::format("participant {} has no run to resume{}", in_quotes(participant),
                                     spelling_hint(participant, ids)),
                         {study.string()});
    }
    const Resumption resumption = resumption_for(database, *run);
    if (!network.design.readouts ||
        !have_same_trials(Revisions(database).network(run->revision)->design, network.design))
        throw InputError(
            fmt::format("run {} cannot be resumed, as it had another design than this scenario's", run->id),
            {study.string()});
    const DriveOptions& earlier = run->options.drive;
    DriveOptions& drive = options.drive;
    if (drive.layout.seed && drive.layout.seed != earlier.layout.seed)
        throw InputError(fmt::format("run {} had the seed {}, which its order of trials hangs on; leave the seed out",
                                     run->id, *earlier.layout.seed));
    drive.layout.seed = earlier.layout.seed;
    check_same_group(network, *run, drive);
    // Other variables come from the checkpoint, once there has been a trial.
    const auto carries_over = [&](const std::string& name) {
        return network.variable_named(name) && !drive.variables.contains(name) && !drive.levels.contains(name) &&
               (resumption.checkpoint.trials.latest == 0 || network.design.factor_named(name) != nullptr);
    };
    for (const auto& [name, value] : earlier.variables)
        if (carries_over(name))
            drive.variables[name] = value;
    for (const auto& [name, word] : earlier.levels)
        if (carries_over(name))
            drive.levels[name] = word;
    options.participant.attributes.insert(run->options.participant.attributes.begin(),
                                          run->options.participant.attributes.end());
    drive.resumption = std::make_shared<const Resumption>(resumption);
    return options;
}

} // namespace roadloom
