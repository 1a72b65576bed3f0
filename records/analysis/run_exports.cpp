#include "records/analysis/run_exports.hpp"

#include "instantiation/lanes/road_names.hpp"
#include "records/analysis/trace.hpp"
#include "records/formats/csv.hpp"
#include "records/formats/decimals.hpp"
#include "records/store/study.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::size_t part_size = 1 << 16; // bytes

constexpr std::string_view sample_columns =
    "run,participant,step,time_s,wall_time_s,x_m,y_m,z_m,heading_rad,pitch_rad,roll_rad,speed_m_per_s,odometer_m,"
    "node,piece,road,s_m,t_m,lane,lane_offset_m,steering_wheel_rad,throttle,brake,reverse,"
    "ahead_id,ahead_gap_m,ahead_length_m,ahead_speed_m_per_s,"
    "lane_width_m,lane_heading_rad,lane_curvature_per_km,keeps_lane,marks,ttc_s";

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

/// Each cell is followed by its comma.
void add_cells(std::string& text, const Sample& sample, const TraceStep& measured, const std::string& road_cells) {
    const auto add = [&](std::initializer_list<double> numbers) {
        for (const double number : numbers) {
            append_decimal(text, number);
            text += ',';
        }
    };
    const auto& [position, heading, pitch, roll, speed, odometer, steering_wheel] = sample.driver;
    text += std::to_string(sample.step) + ',';
    add({sample.time, sample.wall_time, position.x, position.y, position.z, heading, pitch, roll, speed, odometer});
    text += road_cells;
    add({sample.road.s, sample.road.t});
    text += sample.lane ? std::to_string(*sample.lane) + ',' : ",";
    add({sample.lane_offset, steering_wheel, sample.controls.throttle, sample.controls.brake});
    text += sample.controls.reverse ? "1," : "0,";
    text += sample.ahead ? std::to_string(sample.ahead->id) + ',' : ",,,,";
    if (sample.ahead)
        add({sample.ahead->gap, sample.ahead->length, sample.ahead->speed});
    if (const auto& lane = measured.lane)
        add({lane->width, wrap_angle(lane->heading), 1000 * lane->curvature});
    text += !measured.lane ? ",,,0," : measured.keeps_lane ? "1," : "0,";
}

} // namespace

std::size_t write_samples_csv(Database& study, const RunRecord& run, const ByteSink& sink) {
    Playback playback(study, run);
    // Later steps decide whether one keeps its lane. So the samples are read again, as hours of them would fill the
    // memory.
    const Trace trace = trace_of(study, playback);
    VariableCells variables(study, run.id);
    const std::map<std::uint64_t, std::string> marks = marks_by_step(study, run.id);
    const std::string run_cells = fmt::format("{},{},", run.id, run.options.drive.layout.participant);

    std::string text = fmt::format("{}{}\n", sample_columns, variables.header());
    std::shared_ptr<const Piece> piece;
    std::size_t rows = 0;
    SampleReader samples(study, run.id);
    for (Sample sample; samples.next(sample); ++rows) {
        if (!piece || piece->id != sample.road.piece)
            piece = playback.piece(sample.road.piece);
        if (sample.road.road >= piece->roads().size())
            fail_as_damaged(study, fmt::format("the road of step {} is missing", sample.step));
        text += run_cells;
        add_cells(text, sample, trace.steps.at(rows),
                  fmt::format("{},{},{},", csv_text(piece->node().name), piece->id,
                              csv_text(road_name(*piece, sample.road.road))));
        if (const auto mark = marks.find(sample.step); mark != marks.end())
            text += csv_text(mark->second);
        text += ',';
        if (const double ttc = trace.steps[rows].ttc; std::isfinite(ttc))
            append_decimal(text, ttc);
        text += variables.at(sample.step) + '\n';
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

} // namespace roadloom
