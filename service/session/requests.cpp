#include "service/session/requests.hpp"

#include "base/text.hpp"
#include "experiment/rehearsal.hpp"
#include "instantiation/actor_fields.hpp"
#include "instantiation/lanes/lane_reading.hpp"
#include "instantiation/lanes/road_names.hpp"
#include "instantiation/pieces/obstacles.hpp"
#include "instantiation/shown_lights.hpp"
#include "records/formats/edit_json.hpp"
#include "records/formats/json_reading.hpp"
#include "records/formats/scenario_json.hpp"

namespace roadloom {
namespace {

LoadedNetwork next_revision(const Network& present, const Json& request,
                            const std::optional<std::filesystem::path>& folder) {
    if (present.is_bare_map && !request.contains("scenario"))
        throw InputError(std::string("the drive is on an ") +
                         (is_openscenario(present) ? "OpenSCENARIO" : "OpenDRIVE") +
                         " file, which has no keys to change; send a whole scenario");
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
    if (const std::optional<LaneReading> lane = read_lane(piece, shown.at, frame.driver.heading, frame.signs)) {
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

std::map<std::string, std::string> attributes_in(const Json& json) {
    std::map<std::string, std::string> attributes;
    for (const auto& [name, value] : object_in(json, "attributes").items()) {
        if (!is_name(name))
            throw InputError("an attribute's name has only letters, digits and _, unlike " + in_quotes(name));
        attributes[name] = value.is_number() || value.is_boolean() ? to_text(value)
                                                                   : text_in(value, "the attribute " + in_quotes(name));
    }
    return attributes;
}

/// A word is a factor's level.
void read_settings(const Json& json, DriveInputs& inputs) {
    Json numbers = Json::object();
    for (const auto& [name, value] : object_in(json, "set").items())
        if (value.is_string())
            inputs.levels[name] = value.get<std::string>();
        else
            numbers[name] = value;
    inputs.variables = variables_in(numbers);
}

Json factor_levels_of(const PublishedState& published) {
    const Design& design = published.network->design;
    Json levels = Json::object();
    for (const std::vector<Factor>* factors : {&design.between, &design.within})
        for (const Factor& factor : *factors) {
            const double value = published.variables.at(factor.variable);
            const std::optional<std::string> word = factor.word_of(value);
            levels[factor.name] = word ? Json(*word) : rounded(value);
        }
    return levels;
}

Json trial_under_way(const PublishedState& published) {
    const Design& design = published.network->design;
    if (published.trial == 0 || !design.readouts || !is_under_way(published.phase))
        return {};
    const auto readout = [&](TrialReadout which) {
        return published.variables.at(*design.readouts + static_cast<std::size_t>(which));
    };
    const bool is_practice = published.trial < 0;
    const TrialKind kind = is_practice                            ? TrialKind::practice
                           : readout(TrialReadout::is_catch) != 0 ? TrialKind::catch_trial
                                                                  : TrialKind::main;
    const std::size_t count = is_practice ? static_cast<std::size_t>(design.practice.count) : design.trial_count();
    return {{"trial", std::abs(published.trial)},
            {"count", design.is_given ? Json(count) : Json()},
            {"kind", trial_kind_names.at(static_cast<std::size_t>(kind))},
            {"block", readout(TrialReadout::block) > 0 ? rounded(readout(TrialReadout::block)) : Json()},
            {"factors", factor_levels_of(published)}};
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
    check_keys(request, "the request", {"participant", "attributes", "resume", "seed", "set"});
    DriveInputs inputs;
    if (request.contains("participant") && request["participant"].is_string()) {
        inputs.participant_id = request["participant"].get<std::string>();
        inputs.participant = participant_number(inputs.participant_id);
    } else if (request.contains("participant")) {
        inputs.participant = whole_number_in(request["participant"], "participant");
    }
    if (request.contains("attributes"))
        inputs.attributes = attributes_in(request["attributes"]);
    if (request.contains("resume"))
        inputs.resumes = truth_in(request["resume"], "resume");
    if (request.contains("seed"))
        inputs.seed = whole_number_in(request["seed"], "seed");
    if (request.contains("set"))
        read_settings(request["set"], inputs);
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
            {"participant_id", drive.participant_id},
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
            {"message", frame.message},
            {"trial", trial_under_way(*published)},
            {"held", is_under_way(published->phase) && frame.presentation->holds_car}};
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
            {"Actor", of(ActorView())},
            {"Obstacle", schemas_of(obstacle_fields())},
            {"Signal", of(ShownLight())},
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

Json actors_of(const Frame& frame) {
    return json_list(frame.actors);
}

Json obstacles_of(const Frame& frame) {
    Json all = Json::array();
    for (const PlacedObstacle& each : obstacles_within(frame.world, frame.driver.position.plan(), frame.visibility))
        all.push_back(json_of(fields_of(each)));
    return all;
}

Json signals_of(const Frame& frame) {
    return json_list(lights_in_view(frame));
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
