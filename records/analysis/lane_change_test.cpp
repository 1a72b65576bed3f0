#include "records/analysis/lane_change_test.hpp"

namespace roadloom {
namespace {

constexpr double last_section = 100;             // m after a track's last sign that are measured
constexpr double settled_after = 50;             // m after a sign from which the driver is taken to keep their lane
constexpr double initiating_turn = 3 * pi / 180; // rad of the steering wheel

/// From where one sign lights up to where the next does.
struct SignSection {
    std::shared_ptr<const Piece> piece;
    Gantry sign;
    int from_lane = 0;
    int lane = 0;
    std::span<const TraceStep> steps; ///< never empty
    bool is_whole = false;            ///< the driver came to its end

    int lanes_crossed() const { return std::abs(lane - from_lane); }
    /// m of t
    double middle_of(int id, const TraceStep& step) const {
        const auto found = piece->road.lane(step.road.s, id);
        return (found ? found : piece->road.lane(sign.s, id))->t.middle();
    }
    /// The nearest.
    int lane_at(const TraceStep& step) const {
        return std::ranges::min(lanes_under(piece->road, sign), {},
                                [&](int id) { return std::abs(middle_of(id, step) - step.road.t); });
    }
};

struct WeightedMean {
    double sum = 0;
    double weight = 0;

    void add(double value, double its_weight = 1) {
        sum += its_weight * value;
        weight += its_weight;
    }
    std::optional<double> value() const { return weight > 0 ? std::optional(sum / weight) : std::nullopt; }
};

/// Nothing for an event that names no sign of its piece.
std::optional<SignSection> section_from(const DrivenRun& run, const RecordedTrial& trial, const StoredEvent& event) {
    SignSection section{.piece = run.playback.piece(static_cast<PieceId>(integer_in(event, "piece").value_or(0))),
                        .from_lane = static_cast<int>(integer_in(event, "from_lane").value_or(0)),
                        .lane = static_cast<int>(integer_in(event, "lane").value_or(0))};
    std::vector<Gantry> signs = section.piece->model().facts.at(0).gantries;
    std::erase_if(signs, [&](const Gantry& each) { return !each.lane_sign || section.piece->ends_before(each.s); });
    const auto number = static_cast<std::size_t>(integer_in(event, "sign").value_or(0));
    if (number == 0 || number > signs.size() || event.step >= run.trace.steps.size())
        return std::nullopt;
    section.sign = signs[number - 1];
    const Road& road = section.piece->road;
    if (!road.lane(section.sign.s, section.lane) || !road.lane(section.sign.s, section.from_lane))
        return std::nullopt;
    const double end = number < signs.size() ? signs[number].s - signs[number].lane_sign.value_or(LaneSign()).shown_from
                                             : section.sign.s + last_section;
    const std::vector<TraceStep>& steps = run.trace.steps;
    std::size_t last = event.step;
    while (last < trial.last_step && last + 1 < steps.size() && steps[last].road.s < end &&
           steps[last + 1].road.piece == section.piece->id)
        ++last;
    section.steps = std::span(steps).subspan(event.step, last + 1 - event.step);
    section.is_whole = steps[last].road.s >= std::min(end, section.sign.s + settled_after);
    return section;
}

std::vector<SignSection> sections_of(const DrivenRun& run, const RecordedTrial& trial) {
    std::vector<SignSection> sections;
    for (const StoredEvent& event : trial.during)
        if (auto section = is_a(event, "lane_sign") ? section_from(run, trial, event) : std::nullopt)
            sections.push_back(std::move(*section));
    return sections;
}

/// m of t. Without a change of that width, the path is the basic one.
double reference_at(const SignSection& section, const ReferencePath& path, const TraceStep& step) {
    const LaneSign basic = section.sign.lane_sign.value_or(LaneSign());
    const auto own = path.changes.find(section.lanes_crossed());
    const auto [begins, takes] =
        own != path.changes.end() ? own->second : ReferencePath::Change{basic.reference_begins, basic.reference_takes};
    const auto place_in = [&](int lane) {
        return section.middle_of(lane, step) + (path.offsets.contains(lane) ? path.offsets.at(lane) : 0);
    };
    return std::lerp(place_in(section.from_lane), place_in(section.lane),
                     std::clamp((step.road.s - section.sign.s + begins) / takes, 0.0, 1.0));
}

/// m: the area between the car's path and the reference, over the way along the road.
std::optional<double> mean_deviation(std::span<const SignSection> sections, const ReferencePath& path) {
    WeightedMean deviation;
    for (const SignSection& section : sections)
        for (std::size_t index = 1; index < section.steps.size(); ++index)
            if (const TraceStep& step = section.steps[index]; !step.is_held)
                deviation.add(std::abs(step.road.t - reference_at(section, path, step)),
                              std::abs(step.road.s - section.steps[index - 1].road.s));
    return deviation.value();
}

/// s until the wheel is turned towards the lane, for a driver who is in another.
std::optional<double> initiation_time(const SignSection& section, double rate) {
    const TraceStep& first = section.steps.front();
    const double sense = section.middle_of(section.lane, first) > first.road.t ? 1 : -1;
    const auto turned = std::ranges::find_if(section.steps, [&](const TraceStep& step) {
        return sense * (step.controls.steering_wheel - first.controls.steering_wheel) >= initiating_turn;
    });
    return null_unless(turned != section.steps.end() && section.lane_at(first) != section.lane,
                       static_cast<double>(turned - section.steps.begin()) / rate);
}

/// The straight line through the places where the car has made a quarter and three quarters of its change.
std::optional<ReferencePath::Change> change_as_driven(const SignSection& section) {
    const auto s_at = [&](double share) {
        const auto found = std::ranges::find_if(section.steps, [&](const TraceStep& step) {
            const double from = section.middle_of(section.from_lane, step);
            return (step.road.t - from) / (section.middle_of(section.lane, step) - from) >= share;
        });
        return found != section.steps.end() ? found->road.s : NAN;
    };
    const double takes = 2 * (s_at(0.75) - s_at(0.25));
    return null_unless(takes > 0, ReferencePath::Change{section.sign.s - s_at(0.25) + takes / 4, takes});
}

bool is_baseline(const RunTrials& run, const RecordedTrial& trial) {
    return !trial.is_practice() && std::ranges::none_of(trial.during, [&](const StoredEvent& event) {
        return is_a(event, "stimulus") && run.task_named(text_in(event, "task")) != nullptr;
    });
}

} // namespace

std::optional<ReferencePath> adaptive_path_of(const DrivenRun& run) {
    std::map<int, std::array<WeightedMean, 2>> changes;
    std::map<int, WeightedMean> offsets;
    for (const RecordedTrial& trial : run.trials.trials)
        for (const SignSection& section :
             is_baseline(run.trials, trial) ? sections_of(run, trial) : std::vector<SignSection>()) {
            if (section.lanes_crossed() == 0 || section.lane_at(section.steps.front()) != section.from_lane ||
                section.lane_at(section.steps.back()) != section.lane)
                continue;
            if (const std::optional<ReferencePath::Change> change = change_as_driven(section)) {
                changes[section.lanes_crossed()][0].add(change->begins);
                changes[section.lanes_crossed()][1].add(change->takes);
            }
            for (const TraceStep& step : section.steps)
                if (step.road.s >= section.sign.s + settled_after && !step.is_held)
                    offsets[section.lane].add(step.road.t - section.middle_of(section.lane, step));
        }
    ReferencePath path;
    for (const auto& [lanes, means] : changes)
        path.changes[lanes] = {means[0].value().value_or(0), means[1].value().value_or(1)};
    for (const auto& [lane, mean] : offsets)
        path.offsets[lane] = mean.value().value_or(0);
    return null_unless(!changes.empty(), path);
}

void add_lane_change_columns(TableLine& line, const DrivenRun& run, const RecordedTrial& trial,
                             const std::optional<ReferencePath>& adaptive) {
    const std::vector<SignSection> sections = sections_of(run, trial);
    if (sections.empty())
        return;
    WeightedMean initiation;
    std::int64_t missed = 0;
    std::int64_t wrong = 0;
    for (const SignSection& section : sections) {
        const int reached = section.lane_at(section.steps.back());
        if (section.is_whole && reached != section.lane)
            ++(reached == section.lane_at(section.steps.front()) ? missed : wrong);
        if (const auto time = initiation_time(section, run.trace.run.options.drive.rate);
            time && reached == section.lane)
            initiation.add(*time);
    }
    line.role = ColumnRole::context;
    line.add({"lane_signs", "", "The lane signs that lit up"}, sections.size());
    line.role = ColumnRole::measure;
    line.add({"mdev_m", "m", "Mean deviation", "from the Lane Change Test's basic reference path, over distance"},
             mean_deviation(sections, {}));
    line.add({"adaptive_mdev_m", "m", "Adaptive mean deviation",
              "from a reference path that is fitted to the run's trials without a task"},
             adaptive ? mean_deviation(sections, *adaptive) : std::nullopt);
    line.add({"lane_change_initiation_s", "s", "Lane change initiation",
              "the mean time from a sign to 3 degrees of the wheel towards its lane, of correct changes"},
             initiation.value());
    line.add({"missed_lane_changes", "", "Missed lane changes", "signs after which the car stayed in another lane"},
             missed);
    line.add({"wrong_lane_changes", "", "Wrong lane changes", "signs after which it changed to another lane"}, wrong);
}

} // namespace roadloom
