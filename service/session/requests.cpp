#include "service/session/requests.hpp"

#include "experiment/rehearsal.hpp"
#include "instantiation/lanes/lane_reading.hpp"
#include "instantiation/lanes/road_names.hpp"
#include "records/formats/edit_json.hpp"
#include "records/formats/json_reading.hpp"
#include "records/formats/scenario_json.hpp"

namespace roadloom {
namespace {

LoadedNetwork next_revision(const Network& present, const Json& request,
                            const std::optional<std::filesystem::path>& folder) {
    if (present.is_bare_map && !request.contains("scenario"))
        throw InputError("the drive is on an OpenDRIVE file, which has no keys to change; send a whole scenario");
    std::string text = request.contains("scenario") ? text_in(request["scenario"], "scenario") : *present.source.bytes;
    if (request.contains("change"))
        text = patched_scenario(text, object_in(request["change"], "change"));
    std::filesystem::path file = present.source.file;
    if (present.is_bare_map)
        file.replace_extension(".yaml");
    return parse_network(text, file, {.known = present.source.files, .folder = folder}, &present);
}

/// The driver as the state shows it, with the names and the lane that the frame alone does not give.
struct ShownDriver {
    DriverState driver;
    Controls controls;
    RoadPosition at;
    std::string node;
    std::string road;
    std::optional<int> lane;
    double lane_offset = 0;
    std::optional<double> speed_limit;
};

Fields shown_fields(ShownDriver& shown) {
    return fields_of(shown.driver) + fields_of(shown.controls).without({"steering_wheel"}) +
           Fields{{"piece", shown.at.piece},
                  {"node", shown.node},
                  {"road", shown.road},
                  {"s", shown.at.s, "m"},
                  {"t", shown.at.t, "m"},
                  {"lane", shown.lane, "", "Null off the lanes"},
                  {"lane_offset", shown.lane_offset, "m", "To the left of the lane's centre"},
                  {"speed_limit", shown.speed_limit, "m/s"}};
}

Fields shown_fields(VehicleAhead& ahead) {
    return fields_of(ahead).without({"length"});
}

Json driver_of(const PublishedState& published) {
    const Frame& frame = *published.frame;
    const Piece& piece = published.driver_piece();
    ShownDriver shown{frame.driver, frame.controls, frame.driver_road, piece.node().name,
                      road_name(piece, frame.driver_road.road)};
    shown.lane_offset = published.lane_offset;
    if (const std::optional<LaneReading> lane = read_lane(piece, shown.at, frame.driver.heading)) {
        shown.lane = lane->lane;
        shown.speed_limit = lane->speed_limit;
    }
    return json_of(shown_fields(shown));
}

Json figures_in(const Frame& frame, std::initializer_list<CrowdLayer> layers) {
    std::vector<Figure> figures;
    for (const CrowdLayer layer : layers)
        frame.crowds[layer].add_figures(frame.time, figures);
    return json_list(figures);
}

} // namespace

Json apply_edit(Session& session, const Json& request, const std::optional<std::filesystem::path>& folder) {
    Edit edit = edit_from(request, {"scenario", "change"});
    if (request.empty())
        throw InputError("the edit is empty; it takes scenario, change, force, set, say, mark, pause or personality");
    std::vector<Diagnostic> warnings;
    EditOutcome outcome = session.edit([&](const Network& present) {
        if (request.contains("scenario") || request.contains("change")) {
            LoadedNetwork loaded = next_revision(present, request, folder);
            edit.network = loaded.network;
            warnings = std::move(loaded.warnings);
        }
        return edit;
    });
    for (const Diagnostic& warning : warnings)
        outcome.warnings.push_back(to_string(warning));
    return json_of(outcome);
}

DriveInputs drive_inputs_from(const Json& request) {
    check_keys(request, "the request", {"participant", "seed", "set"});
    DriveInputs inputs;
    if (request.contains("participant"))
        inputs.participant = whole_number_in(request["participant"], "participant");
    if (request.contains("seed"))
        inputs.seed = whole_number_in(request["seed"], "seed");
    if (request.contains("set"))
        inputs.variables = variables_in(request["set"]);
    return inputs;
}

Json state_of(const Session& session) {
    const std::shared_ptr<const PublishedState> published = session.published();
    const Frame& frame = *published->frame;
    const DriveInfo& drive = *published->drive;
    const std::string trouble = session.recording_error();
    const std::optional<Recording> recording = drive.recording ? session.recording() : std::nullopt;
    std::optional<VehicleAhead> ahead = frame.ahead;
    return {{"phase", name_of(published->phase)},
            {"ended", published->ending ? Json(name_of(*published->ending)) : Json()},
            {"drive", drive.number},
            {"participant", drive.participant},
            {"seed", drive.seed},
            {"run", recording ? Json(recording->run) : Json()},
            {"record", recording ? Json(recording->file.string()) : Json()},
            {"recording_trouble", null_if_empty(trouble)},
            {"time", rounded(frame.time)},
            {"wall_time", rounded(wall_time_now() - seconds_between(published->stepped_at, Clock::now()))},
            {"step", frame.step},
            {"hash", hash_text(published->hash)},
            {"visibility", rounded(frame.visibility)},
            {"weather", json_of(frame.weather)},
            {"driver", driver_of(*published)},
            {"ahead", ahead ? json_of(shown_fields(*ahead)) : Json()},
            {"variables", json_of(*published->network, published->variables)},
            {"message", frame.message}};
}

Json choices_of(const PublishedState& published) {
    const RoadAhead& road_ahead = *published.road_ahead;
    Json later = Json::array();
    for (const auto& [port, alternatives] : choosing_ports(*published.network))
        if (std::ranges::none_of(road_ahead.choices, [&name = port](const ComingChoice& each) {
                return each.port == name && each.final_in;
            }))
            later.push_back({{"port", port}, {"alternatives", alternatives}});
    return {{"choices", json_list(road_ahead.choices)}, {"later", later}, {"forces", road_ahead.forces}};
}

Json record_schemas() {
    const auto of = [](auto record) { return schemas_of(fields_of(record)); };
    ShownDriver driver;
    VehicleAhead ahead;
    return {{"Vehicle", of(VehicleState())},
            {"Figure", of(Figure())},
            {"Weather", of(Weather())},
            {"Driver", schemas_of(shown_fields(driver))},
            {"Ahead", schemas_of(shown_fields(ahead))},
            {"Run", of(RunRecord())}};
}

Json figures_of(const Frame& frame) {
    return figures_in(frame, {CrowdLayer::walkers, CrowdLayer::crossers, CrowdLayer::herds});
}

Json birds_of(const Frame& frame) {
    return figures_in(frame, {CrowdLayer::birds});
}

Json json_of(const Diagnostic& diagnostic) {
    return {{"severity", diagnostic.severity == Severity::error ? "error" : "warning"},
            {"file", diagnostic.source.file},
            {"line", diagnostic.source.line},
            {"column", diagnostic.source.column},
            {"message", diagnostic.message}};
}

Json json_of(const InputError& error) {
    const auto first = std::ranges::find(error.diagnostics(), Severity::error, &Diagnostic::severity);
    return {{"error", first != error.diagnostics().end() ? first->message : error.what()},
            {"diagnostics", json_list(error.diagnostics())}};
}

} // namespace roadloom
