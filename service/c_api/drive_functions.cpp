#include "instantiation/lanes/lane_reading.hpp"
#include "records/formats/json_reading.hpp"
#include "service/c_api/open_drive.hpp"
#include "service/session/embedding.hpp"
#include "service/session/requests.hpp"

#include <fmt/format.h>

#include <cstring>

using namespace roadloom;
using namespace roadloom::c_api;

namespace {

// The sizes in the first version, which a caller's struct must reach.
constexpr std::size_t least_options_size = offsetof(roadloom_options, set) + sizeof(const char*);
constexpr std::size_t least_frame_size = offsetof(roadloom_frame, bird_count) + sizeof(std::size_t);

// These are handed out, and stored in studies, by their numbers.
static_assert(ROADLOOM_TRUCK == static_cast<int>(VehicleKind::truck));
static_assert(ROADLOOM_OBJECT == static_cast<int>(VehicleKind::object));
static_assert(ROADLOOM_GULL == static_cast<int>(FigureKind::gull));
static_assert(ROADLOOM_CHILD == static_cast<int>(FigureKind::child));
static_assert(ROADLOOM_FOREST == static_cast<int>(Surface::forest));
static_assert(ROADLOOM_HEADLIGHTS_OFF == static_cast<int>(Headlights::off));

void check_within(double value, Range limits, const char* name) {
    if (!limits.contains(value))
        throw InputError(fmt::format("{} is {}, and must be between {} and {}", name, value, limits.low, limits.high));
}

Json inputs_in(const roadloom_options& options) {
    Json inputs = Json::object();
    if (options.participant_id != nullptr)
        inputs["participant"] = options.participant_id;
    if (options.attributes != nullptr)
        inputs["attributes"] = parse_json(options.attributes);
    if (options.set != nullptr)
        inputs["set"] = parse_json(options.set);
    return inputs;
}

SessionOptions session_options_from(const roadloom_options* given) {
    roadloom_options options = ROADLOOM_DEFAULT_OPTIONS;
    if (given != nullptr && given->size < least_options_size)
        throw InputError("the options must start from ROADLOOM_DEFAULT_OPTIONS");
    if (given != nullptr)
        std::memcpy(&options, given, std::min(given->size, sizeof(options)));
    check_within(options.rate, rate_limits, "rate");
    check_within(static_cast<double>(options.vehicles), {-1, most_vehicles}, "vehicles");
    check_within(options.threads, {0, 256}, "threads");

    DriveOptions drive{.layout = {.participant = options.participant},
                       .rate = options.rate,
                       .traffic = {.backend = traffic::Backend::automatic, .threads = options.threads}};
    if (options.has_seed != 0)
        drive.layout.seed = options.seed;
    if (options.visibility != 0) {
        check_within(options.visibility, visibility_limits, "visibility");
        drive.layout.visibility = options.visibility;
    }
    if (options.vehicles >= 0)
        drive.traffic.vehicles = options.vehicles;
    RunOptions run{.drive = drive, .is_attended = options.attended != 0};
    embedding::take_inputs(inputs_in(options), run);
    return {.run = run,
            .driver = "library",
            .record = options.record != nullptr ? options.record : "",
            .is_live = true,
            .resumes = options.resume != 0};
}

Controls controls_from(const roadloom_controls& given) {
    return checked({given.steering_wheel, given.throttle, given.brake, given.reverse != 0});
}

roadloom_status status_in(Phase phase) {
    return phase == Phase::ended ? ROADLOOM_ENDED : phase == Phase::paused ? ROADLOOM_PAUSED : ROADLOOM_OK;
}

roadloom_pose pose_of(const auto& body) {
    return {point_of(body.position), body.heading, body.pitch, body.roll, body.speed};
}

std::size_t count_in(const Crowds& crowds, std::initializer_list<CrowdLayer> layers) {
    std::size_t count = 0;
    for (const CrowdLayer layer : layers)
        count += crowds[layer].after ? crowds[layer].after->figures.size() : 0;
    return count;
}

int side_of(OwnIndicator indicator) {
    return indicator == OwnIndicator::left ? 1 : indicator == OwnIndicator::right ? -1 : 0;
}

roadloom_frame frame_of(const PublishedState& published) {
    const Frame& frame = *published.frame;
    const RoadPosition& at = frame.driver_road;
    const std::optional<LaneReading> lane = read_lane(published.driver_piece(), at, frame.driver.heading, frame.signs);
    const auto& [steering_wheel, throttle, brake, reverse] = frame.controls;
    return {.status = status_in(published.phase),
            .step = frame.step,
            .time = frame.time,
            .hash = published.hash,
            .driver = pose_of(frame.driver),
            .controls = {steering_wheel, throttle, brake, reverse ? 1 : 0},
            .odometer = frame.driver.odometer,
            .place = {at.piece, static_cast<std::uint32_t>(at.road), lane ? lane->lane : 0, at.s, at.t, at.h},
            .lane_offset = published.lane_offset,
            .ahead = frame.ahead ? frame.ahead->id : 0,
            .ahead_gap = frame.ahead ? frame.ahead->gap : 0,
            .visibility = frame.visibility,
            .time_of_day = frame.weather.time_of_day,
            .fog = frame.weather.fog > 0 ? 1 / frame.weather.fog : HUGE_VAL,
            .headlights = static_cast<roadloom_headlights>(frame.weather.headlights),
            .message = handed_out(frame.message),
            .vehicle_count = frame.vehicles.size(),
            .figure_count = count_in(frame.crowds, {CrowdLayer::walkers, CrowdLayer::crossers, CrowdLayer::herds}),
            .bird_count = count_in(frame.crowds, {CrowdLayer::birds}),
            .held = frame.presentation->holds_car ? 1 : 0,
            .indicator = side_of(frame.presentation->indicator)};
}

roadloom_vehicle vehicle_of(const VehicleState& vehicle) {
    const VehicleBuild build = vehicle.build();
    return {vehicle.id,        static_cast<roadloom_vehicle_kind>(vehicle.kind),
            pose_of(vehicle),  build.length,
            build.width,       build.height,
            vehicle.indicator, vehicle.brakes ? 1 : 0};
}

roadloom_figure figure_of(const Figure& figure) {
    const FigureBuild build = figure.build();
    return {figure.id,
            static_cast<roadloom_figure_kind>(figure.kind),
            point_of(figure.position),
            figure.heading,
            figure.speed,
            figure.travel,
            build.length,
            build.width,
            build.height};
}

} // namespace

const char* roadloom_version() {
    return ROADLOOM_VERSION;
}

const char* roadloom_last_error() {
    return last_error();
}

roadloom_status roadloom_open(const char* file, const roadloom_options* options, roadloom_drive* drive) {
    try {
        needed(drive, "drive") = {};
        const SessionOptions settings = session_options_from(options);
        const LoadedNetwork loaded = load_scenario_or_study(needed_text(file, "file"));
        auto opened = std::make_shared<OpenDrive>(loaded.network, settings);
        for (const Diagnostic& warning : loaded.warnings)
            opened->session.notice(to_string(warning));
        opened->session.start();
        *drive = add_handle(std::move(opened));
        return ROADLOOM_OK;
    } catch (...) {
        return status_of_exception();
    }
}

roadloom_status roadloom_close(roadloom_drive drive) {
    return with_drive(drive, [&](OpenDrive& open) {
        if (!drop_handle(drive))
            return stale(drive);
        open.session.stop();
        if (const std::string trouble = open.session.recording_error(); !trouble.empty())
            throw std::runtime_error(trouble);
        // No event can be fetched from here on.
        const std::optional<Recording> recording = open.session.recording();
        set_last_error(recording && recording->file != open.session.options().record
                           ? fmt::format("warning: run {} is in {}", recording->run, recording->file.string())
                           : "");
        return ROADLOOM_OK;
    });
}

roadloom_status roadloom_set_controls(roadloom_drive drive, const roadloom_controls* controls) {
    return with_drive(drive, [&](OpenDrive& open) {
        const DriverInput input{controls != nullptr ? std::optional(controls_from(*controls)) : std::nullopt};
        const std::lock_guard lock(open.input_mutex);
        open.input = input;
    });
}

roadloom_status roadloom_set_pose(roadloom_drive drive, const roadloom_pose* pose, const roadloom_controls* controls) {
    return with_drive(drive, [&](OpenDrive& open) {
        const auto& [position, heading, pitch, roll, speed] = needed(pose, "pose");
        const DriverInput input{controls != nullptr ? controls_from(*controls) : Controls{},
                                CarPose{{position.x, position.y, position.z}, heading, pitch, roll, speed}};
        check_move(open.session.published()->frame->driver, *input.pose);
        const std::lock_guard lock(open.input_mutex);
        open.input = input;
    });
}

roadloom_status roadloom_step(roadloom_drive drive) {
    return with_drive(drive, [](OpenDrive& open) {
        std::unique_lock lock(open.input_mutex);
        const DriverInput input = open.input;
        lock.unlock();
        if (open.session.step(input))
            return ROADLOOM_OK;
        return open.session.published()->phase == Phase::ended ? ROADLOOM_ENDED : ROADLOOM_PAUSED;
    });
}

roadloom_status roadloom_edit(roadloom_drive drive, const char* edit, const char** answer) {
    return with_drive(drive, [&](OpenDrive& open) {
        const Json outcome = apply_edit(open.session, parse_json(needed_text(edit, "edit")), std::nullopt);
        if (answer != nullptr)
            *answer = handed_out(to_text(outcome));
    });
}

roadloom_status roadloom_take_events(roadloom_drive drive, const char** events) {
    return with_drive(drive, [&](OpenDrive& open) {
        const char*& result = needed(events, "events");
        const std::lock_guard lock(open.event_mutex);
        std::string lines;
        for (const auto& [id, json] : open.session.log().after(open.last_event)) {
            lines += *json + '\n';
            open.last_event = id;
        }
        result = handed_out(std::move(lines));
    });
}

roadloom_status roadloom_read_state(roadloom_drive drive, const char** state) {
    return with_drive(drive,
                      [&](OpenDrive& open) { needed(state, "state") = handed_out(to_text(state_of(open.session))); });
}

roadloom_status roadloom_read_frame(roadloom_drive drive, roadloom_frame* frame, roadloom_vehicle* vehicles,
                                    size_t capacity) {
    return roadloom_read_frame_with_figures(drive, frame, vehicles, capacity, nullptr, 0);
}

roadloom_status roadloom_read_frame_with_figures(roadloom_drive drive, roadloom_frame* frame,
                                                 roadloom_vehicle* vehicles, size_t capacity, roadloom_figure* figures,
                                                 size_t figure_capacity) {
    return with_drive(drive, [&](OpenDrive& open) {
        const std::size_t size = needed(frame, "frame").size;
        if (size < least_frame_size)
            throw InputError("frame.size must be set to sizeof(roadloom_frame)");
        if (capacity > 0)
            needed(vehicles, "vehicles");
        if (figure_capacity > 0)
            needed(figures, "figures");
        const std::shared_ptr<const PublishedState> published = open.session.published();
        roadloom_frame whole = frame_of(*published);
        whole.size = size;
        std::memcpy(frame, &whole, std::min(size, sizeof(whole)));
        std::ranges::transform(std::span(published->frame->vehicles).first(std::min(capacity, whole.vehicle_count)),
                               vehicles, vehicle_of);
        std::vector<Figure> found;
        for (const Crowd& crowd : published->frame->crowds.layers)
            if (found.size() < figure_capacity)
                crowd.add_figures(whole.time, found);
        std::ranges::transform(std::span(found).first(std::min(figure_capacity, found.size())), figures, figure_of);
    });
}

roadloom_status roadloom_take_mesh_changes(roadloom_drive drive, roadloom_mesh_changes* changes) {
    return with_drive(drive, [&](OpenDrive& open) {
        roadloom_mesh_changes& result = needed(changes, "changes");
        const std::lock_guard lock(open.mesh_mutex);
        if (!open.meshes)
            open.meshes.emplace(open.session.options().run.drive.traffic.threads);
        result = open.meshes->update(*open.session.published()->frame);
    });
}
