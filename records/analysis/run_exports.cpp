#include "records/analysis/run_exports.hpp"

#include "instantiation/lanes/road_names.hpp"
#include "records/analysis/trace.hpp"
#include "records/formats/csv.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::size_t part_size = 1 << 16; // bytes

/// A sample, with what the export adds to it.
struct SampleRow {
    RunId run = 0;
    std::uint64_t participant = 0;
    Sample sample;
    std::string node;
    std::string road;
    std::optional<double> lane_width;
    std::optional<double> lane_heading;
    std::optional<double> lane_curvature;
    bool keeps_lane = false;
    std::string marks;
};

/// Fields that release 1 did not have come after its columns.
Fields csv_columns(SampleRow& row) {
    Fields columns =
        fields_of(row.sample).shown().without({"road"}) + Fields{{"run", row.run},
                                                                 {"participant", row.participant},
                                                                 {"node", row.node},
                                                                 {"road", row.road},
                                                                 {"lane_width", row.lane_width, "m"},
                                                                 {"lane_heading", row.lane_heading, "rad"},
                                                                 {"lane_curvature", row.lane_curvature, "1/km"},
                                                                 {"keeps_lane", row.keeps_lane},
                                                                 {"marks", row.marks}};
    std::ranges::find(columns, "ahead", &Field::name)->name = "ahead_id";
    return std::move(columns).starting_with(
        "run participant step time wall_time x y z heading pitch roll speed odometer node piece road s t lane "
        "lane_offset steering_wheel throttle brake reverse ahead_id ahead_gap ahead_length ahead_speed lane_width "
        "lane_heading lane_curvature keeps_lane marks ttc held automation own_wheel");
}

/// The variables' cells, step by step.
class VariableCells {
public:
    VariableCells(Database& study, RunId run) {
        Rows rows = study.query("SELECT step, name, value FROM variables WHERE run = ? ORDER BY step", run);
        for (Change change; rows.next(change.step, change.name, change.value);) {
            changes_.push_back(change);
            values_[change.name];
        }
    }

    std::string header() const {
        std::string names;
        for (const auto& [name, value] : values_)
            names += ',' + csv_text("var_" + name);
        return names;
    }

    const std::string& at(std::uint64_t step) {
        const std::size_t before = next_;
        for (; next_ < changes_.size() && changes_[next_].step <= step; ++next_)
            values_[changes_[next_].name] = changes_[next_].value;
        if (next_ != before || step == 0) {
            cells_.clear();
            for (const auto& [name, value] : values_)
                cells_ += ',' + (value && std::isfinite(*value) ? to_text(rounded(*value)) : "");
        }
        return cells_;
    }

private:
    struct Change {
        std::uint64_t step = 0;
        std::string name;
        std::optional<double> value;
    };

    std::vector<Change> changes_;
    std::size_t next_ = 0;
    std::map<std::string, std::optional<double>> values_;
    std::string cells_;
};

std::map<std::uint64_t, std::string> marks_by_step(Database& study, RunId run) {
    std::map<std::uint64_t, std::string> marks;
    for (const StoredEvent& event : events_of(study, run, "mark")) {
        std::string& names = marks[event.step];
        names +=
            (names.empty() ? "" : " | ") + reading(study, [&] { return event.fields.at("name").get<std::string>(); });
    }
    return marks;
}

void add_measured(SampleRow& row, const TraceStep& step) {
    const LaneGeometry lane = step.lane.value_or(LaneGeometry());
    row.lane_width = null_unless(step.lane.has_value(), lane.width);
    row.lane_heading = null_unless(step.lane.has_value(), wrap_angle(lane.heading));
    row.lane_curvature = null_unless(step.lane.has_value(), 1000 * lane.curvature);
    row.keeps_lane = step.lane && step.keeps_lane;
    row.sample.ttc = null_unless(std::isfinite(step.ttc), step.ttc);
}

} // namespace

std::size_t write_samples_csv(Database& study, const RunRecord& run, const ByteSink& sink) {
    Playback playback(study, run);
    // Later steps decide whether one keeps its lane. So the samples are read again, as hours of them would fill the
    // memory.
    const Trace trace = trace_of(study, playback);
    VariableCells variables(study, run.id);
    const std::map<std::uint64_t, std::string> marks = marks_by_step(study, run.id);
    SampleRow row{run.id, run.options.drive.layout.participant};
    const Fields columns = csv_columns(row);

    std::string text;
    for (const Field& column : columns)
        text += (text.empty() ? "" : ",") + csv_heading(column);
    text += variables.header() + '\n';
    std::shared_ptr<const Piece> piece;
    std::size_t rows = 0;
    SampleReader samples(study, run.id);
    for (const Sample& sample = row.sample; samples.next(row.sample); ++rows) {
        if (!piece || piece->id != sample.road.piece)
            piece = playback.piece(sample.road.piece);
        if (sample.road.road >= piece->roads().size())
            fail_as_damaged(study, fmt::format("the road of step {} is missing", sample.step));
        row.node = piece->node().name;
        row.road = road_name(*piece, sample.road.road);
        row.marks = marks.contains(sample.step) ? marks.at(sample.step) : "";
        add_measured(row, trace.steps.at(rows));
        text += csv_row(columns) + variables.at(sample.step) + '\n';
        if (text.size() >= part_size && !sink(std::exchange(text, {})))
            return rows;
    }
    if (!text.empty())
        sink(text);
    return rows;
}

Excerpt excerpt_of(Database& study, const RunRecord& run) {
    Playback playback(study, run);
    const std::vector<StoredEvent> entries = events_of(study, run.id, "enter");
    auto entry = entries.begin();
    Frame frame = playback.frame(0);
    RouteExcerpt route(frame);
    SampleReader samples(study, run.id);
    for (Sample sample; samples.next(sample);) {
        frame = playback.bare_frame(sample);
        for (; entry != entries.end() && entry->step <= sample.step; ++entry)
            route.enter(frame, reading(study, [&] { return entry->fields.at("piece").get<PieceId>(); }));
        route.pass(frame);
    }
    return std::move(route).ending_at(frame);
}

Excerpt excerpt_of(Database& study, const RunRecord& run, StepRange steps) {
    Playback playback(study, run);
    const auto frame_of = [&](std::uint64_t step) { return playback.bare_frame(sample_at(study, run.id, step)); };
    Frame frame = frame_of(steps.first);
    RouteExcerpt route(frame);
    const auto add_all_in_view = [&] {
        for (const LaidPiece& laid : *frame.world.pieces)
            if (frame.sight().sees(*laid.piece, laid.piece->extent(), 0))
                route.enter(frame, laid.piece->id);
        route.enter(frame, frame.driver_road.piece);
    };
    add_all_in_view();
    for (const StoredEvent& entry : events_of(study, run.id, "enter"))
        if (entry.step > steps.first && entry.step <= steps.last)
            route.enter(frame_of(entry.step), reading(study, [&] { return entry.fields.at("piece").get<PieceId>(); }));
    frame = frame_of(steps.last);
    add_all_in_view();
    return std::move(route).ending_at(frame);
}

} // namespace roadloom
