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

Json driver_of(const PublishedState& published) {
    const Frame& frame = *published.frame;
    const DriverState& driver = frame.driver;
    const RoadPosition& at = frame.driver_road;
    const Piece& piece = published.driver_piece();
    const std::optional<LaneReading> lane = read_lane(piece, at, driver.heading);
    return {{"x", rounded(driver.position.x)},
            {"y", rounded(driver.position.y)},
            {"z", rounded(driver.position.z)},
            {"heading", rounded(driver.heading)},
            {"pitch", rounded(driver.pitch)},
            {"roll", rounded(driver.roll)},
            {"speed", rounded(driver.speed)},
            {"odometer", rounded(driver.odometer)},
            {"steering_wheel", rounded(driver.steering_wheel)},
            {"throttle", rounded(frame.controls.throttle)},
            {"brake", rounded(frame.controls.brake)},
            {"reverse", frame.controls.reverse},
            {"piece", piece.id},
            {"node", piece.node().name},
            {"road", road_name(piece, at.road)},
            {"s", rounded(at.s)},
            {"t", rounded(at.t)},
            {"lane", lane ? Json(lane->lane) : Json()},
            {"lane_offset", rounded(published.lane_offset)},
            {"speed_limit", lane && std::isfinite(lane->speed_limit) ? rounded(lane->speed_limit) : Json()}};
}

Json figures_in(const Frame& frame, std::initializer_list<CrowdLayer> layers) {
    std::vector<Figure> figures;
    for (const CrowdLayer layer : layers)
        frame.crowds[layer].add_figures(frame.time, figures);
    Json list = Json::array();
    for (const Figure& figure : figures) {
        const FigureBuild build = build_of(figure.kind);
        list.push_back({{"id", figure.id},
                        {"kind", figure_names.at(static_cast<std::size_t>(figure.kind))},
                        {"x", rounded(figure.position.x)},
                        {"y", rounded(figure.position.y)},
                        {"z", rounded(figure.position.z)},
                        {"heading", rounded(figure.heading)},
                        {"speed", rounded(figure.speed)},
                        {"length", build.length},
                        {"width", build.width},
                        {"height", build.height}});
    }
    return list;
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
    const DriveFacts& drive = *published->drive;
    const std::string trouble = session.recording_trouble();
    const std::optional<Recording> recording = drive.recording ? session.recording() : std::nullopt;
    return {{"phase", name_of(published->phase)},
            {"ended", published->ending ? Json(name_of(*published->ending)) : Json()},
            {"drive", drive.number},
            {"participant", drive.participant},
            {"seed", drive.seed},
            {"run", recording ? Json(recording->run) : Json()},
            {"record", recording ? Json(recording->file.string()) : Json()},
            {"recording_trouble", trouble.empty() ? Json() : Json(trouble)},
            {"time", rounded(frame.time)},
            {"wall_time", rounded(wall_time_now() - seconds_between(published->stepped_at, Clock::now()))},
            {"step", frame.step},
            {"hash", hash_text(published->hash)},
            {"visibility", rounded(frame.visibility)},
            {"weather", weather_of(frame)},
            {"driver", driver_of(*published)},
            {"ahead", frame.ahead ? Json{{"id", frame.ahead->id},
                                         {"gap", rounded(frame.ahead->gap)},
                                         {"speed", rounded(frame.ahead->speed)}}
                                  : Json()},
            {"variables", json_of(*published->network, published->variables)},
            {"message", frame.message}};
}

Json choices_of(const PublishedState& published) {
    const RoadAhead& outlook = *published.outlook;
    Json choices = Json::array();
    for (const ComingChoice& choice : outlook.choices)
        choices.push_back(json_of(choice));
    Json later = Json::array();
    for (const auto& [port, alternatives] : choosing_ports(*published.network))
        if (std::ranges::none_of(outlook.choices, [&name = port](const ComingChoice& each) {
                return each.port == name && each.final_in;
            }))
            later.push_back({{"port", port}, {"alternatives", alternatives}});
    return {{"choices", choices}, {"later", later}, {"forces", outlook.forces}};
}

Json weather_of(const Frame& frame) {
    const auto [time_of_day, fog, headlights] = frame.weather;
    return {{"time_of_day", rounded(time_of_day)},
            {"fog", fog > 0 ? rounded(1 / fog) : Json()},
            {"headlights", name_of(headlights)}};
}

Json vehicles_of(const Frame& frame) {
    Json vehicles = Json::array();
    for (const VehicleState& vehicle : frame.vehicles) {
        const VehicleBuild build = build_of(vehicle.kind);
        vehicles.push_back({{"id", vehicle.id},
                            {"kind", name_of(vehicle.kind)},
                            {"x", rounded(vehicle.position.x)},
                            {"y", rounded(vehicle.position.y)},
                            {"z", rounded(vehicle.position.z)},
                            {"heading", rounded(vehicle.heading)},
                            {"pitch", rounded(vehicle.pitch)},
                            {"roll", rounded(vehicle.roll)},
                            {"speed", rounded(vehicle.speed)},
                            {"length", rounded(build.length)},
                            {"width", rounded(build.width)},
                            {"height", rounded(build.height)},
                            {"indicator", vehicle.indicator_name()},
                            {"brakes", vehicle.brakes}});
    }
    return vehicles;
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
    Json all = Json::array();
    for (const Diagnostic& diagnostic : error.diagnostics())
        all.push_back(json_of(diagnostic));
    const auto first = std::ranges::find(error.diagnostics(), Severity::error, &Diagnostic::severity);
    return {{"error", first != error.diagnostics().end() ? first->message : error.what()}, {"diagnostics", all}};
}

} // namespace roadloom
