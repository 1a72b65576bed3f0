#include "records/analysis/run_tracks.hpp"

#include "records/analysis/run_trials.hpp"
#include "records/replay/playback.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

constexpr double track_rate = 20; // Hz, or the run's own if that is less

EntityKind entity_kind_of(FigureKind kind) {
    const std::string_view name =
        kind == FigureKind::person ? "adult" : figure_names.at(static_cast<std::size_t>(kind));
    return static_cast<EntityKind>(std::ranges::find(entity_names, name) - entity_names.begin());
}

/// The vehicles and figures that are no actors, each as if it were one.
std::vector<ActorView> ambient_in(const Frame& frame) {
    std::vector<ActorView> others;

    for (const VehicleState& vehicle : frame.vehicles)
        if (const VehicleBuild build = vehicle.build(); frame.actor_of(vehicle) == nullptr)
            others.push_back({fmt::format("vehicle_{}", vehicle.id),
                              static_cast<EntityKind>(vehicle.kind),
                              vehicle.id,
                              vehicle.position,
                              vehicle.heading,
                              vehicle.speed,
                              {build.length, build.width, build.height}});
    for (const Figure& figure : frame.figures())
        if (const FigureBuild build = figure.build(); !flies(figure.kind) && frame.actor_of(figure) == nullptr)
            others.push_back({fmt::format("{}_{}", figure_names.at(static_cast<std::size_t>(figure.kind)), figure.id),
                              entity_kind_of(figure.kind),
                              figure.id,
                              figure.position,
                              figure.heading,
                              figure.speed,
                              {build.length, build.width, build.height}});
    return others;
}

ActorView driver_in(const Frame& frame) {
    const DriverState& driver = frame.driver;
    const auto own = std::ranges::find(frame.actors, 0U, &ActorView::id);
    ActorView view = own != frame.actors.end()
                         ? *own
                         : ActorView{.size = {car::length, car::width, build_of(VehicleKind::saloon).height}};
    // The name is how readers know the driver's car.
    return {"Ego", view.kind, 0, driver.position, driver.heading, driver.speed, view.size};
}

class TrackCollector {
public:
    void add(const Frame& frame, double time) {
        note(driver_in(frame), time, true);
        const auto is_in_view = [&](const ActorView& view) {
            return frame.sight().depth(view.position.plan()) <= view.size.length / 2;
        };
        for (const ActorView& actor : frame.actors)
            if (actor.id != 0) // a replay may have had its figure a moment sooner, without the name
                note(actor, time, is_in_view(actor)).name = actor.name;
        for (const ActorView& other : ambient_in(frame))
            note(other, time, is_in_view(other));
        std::erase_if(present_, [&](std::size_t index) {
            const bool has_gone = followed_[index].last_time < time;
            if (has_gone)
                end_stay(followed_[index]);
            return has_gone;
        });
    }

    std::vector<EntityTrack> finish() && {
        std::vector<EntityTrack> tracks;
        std::set<std::string> names;
        for (Followed& each : followed_) {
            end_stay(each);
            if (each.track.stays.empty())
                continue;
            const std::string name = each.track.name;
            for (int number = 2; !names.insert(each.track.name).second; ++number)
                each.track.name = fmt::format("{}_{}", name, number);
            tracks.push_back(std::move(each.track));
        }
        return tracks;
    }

private:
    struct Followed {
        EntityTrack track;
        TrackThinner thinner;
        double last_time = 0; ///< s
        bool is_seen = false; ///< in this stay
    };

    EntityTrack& note(const ActorView& view, double time, bool is_in_view) {
        const auto [entry, is_new] = indices_.try_emplace({walks(view.kind), view.id}, followed_.size());
        if (is_new)
            followed_.push_back({{view.name, view.kind, view.size}});
        Followed& followed = followed_[entry->second];
        followed.thinner.add({time, view.position, view.heading, view.speed});
        followed.last_time = time;
        followed.is_seen = followed.is_seen || is_in_view;
        present_.insert(entry->second);
        return followed.track;
    }

    static void end_stay(Followed& followed) {
        std::vector<TrackPose> stay = followed.thinner.finish();
        if (followed.is_seen && stay.size() > 1)
            followed.track.stays.push_back(std::move(stay));
        followed.is_seen = false;
    }

    std::vector<Followed> followed_;
    std::map<std::pair<bool, std::uint32_t>, std::size_t> indices_; ///< a figure may have a vehicle's id
    std::set<std::size_t> present_;
};

} // namespace

StepRange steps_of_trial(Database& study, const RunRecord& run, std::int64_t trial) {
    Revisions revisions(study);
    const RunTrials recorded(study, revisions, run);
    std::optional<StepRange> steps;
    std::set<std::int64_t> numbers;
    for (const RecordedTrial& each : recorded.trials) {
        if (each.is_practice())
            continue;
        numbers.insert(each.key().second);
        if (each.key().second == trial)
            steps = {each.begun->step, each.last_step};
    }
    if (!steps)
        throw InputError(
            numbers.empty() ? fmt::format("run {} has no trials; pick a part with --from and --until", run.id)
                            : fmt::format("run {} has no trial {}; it has {}", run.id, trial, fmt::join(numbers, ", ")),
            {study.file().string()});
    return *steps;
}

std::vector<EntityTrack> tracks_of(Database& study, const RunRecord& run, StepRange steps) {
    const double rate = run.options.drive.rate;
    const auto stride = static_cast<std::uint64_t>(std::max(1.0, rate / track_rate));
    Playback playback(study, run);
    TrackCollector collector;
    for (std::uint64_t step = steps.first;; step = std::min(step + stride, steps.last)) {
        collector.add(playback.frame(step), static_cast<double>(step - steps.first) / rate);
        if (step >= steps.last)
            return std::move(collector).finish();
    }
}

} // namespace roadloom
