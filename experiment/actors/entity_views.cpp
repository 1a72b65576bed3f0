#include "experiment/actors/entity_views.hpp"

namespace roadloom::traffic {
namespace {

constexpr double door_time = 0.8;     // s that a door takes to open
constexpr double lamp_braking = -0.8; // m/s^2 from which the brake lights are on
constexpr double listed_beyond = 20;  // m beyond the view

bool is_on(Fittings fittings, Fitting which) {
    return (fittings & bit_of(which)) != 0;
}

std::array<float, 3> own_size(BoxSize size, const auto& usual) {
    const std::array given{static_cast<float>(size.length), static_cast<float>(size.width),
                           static_cast<float>(size.height)};
    const std::array kinds{static_cast<float>(usual.length), static_cast<float>(usual.width),
                           static_cast<float>(usual.height)};
    return given == kinds ? std::array<float, 3>{} : given;
}

void add_lamps(VehicleState& vehicle, Fittings fittings) {
    if (is_on(fittings, Fitting::left_indicator) != is_on(fittings, Fitting::right_indicator))
        vehicle.indicator = is_on(fittings, Fitting::left_indicator) ? 1 : -1;
    vehicle.brakes = vehicle.brakes || is_on(fittings, Fitting::brake_lights);
}

VehicleState vehicle_of(const ActorView& view, const EntityState& state) {
    const VehicleKind kind = vehicle_kind_of(view.kind);
    // One that has never moved is parked, and nobody's foot is on its brake.
    const bool waits = std::abs(state.speed) < 0.1 && state.travelled > 0;
    return {.id = view.id,
            .kind = kind,
            .brakes = std::copysign(1.0, state.speed) * state.acceleration < lamp_braking || waits,
            .position = view.position,
            .heading = view.heading,
            .pitch = state.pitch,
            .roll = state.roll,
            .speed = state.speed,
            .own_size = own_size(view.size, build_of(kind))};
}

Figure figure_of(const ActorView& view, const EntityState& state) {
    const FigureKind kind = figure_kind_of(view.kind);
    return {view.id,
            kind,
            view.position,
            static_cast<float>(view.heading),
            static_cast<float>(view.speed),
            static_cast<float>(state.travelled),
            own_size(view.size, build_of(kind))};
}

VehicleState* vehicle_with(Frame& frame, std::uint32_t id) {
    const auto found = std::ranges::lower_bound(frame.vehicles, id, {}, &VehicleState::id);
    return found != frame.vehicles.end() && found->id == id ? &*found : nullptr;
}

} // namespace

void EntityViews::clear() {
    actors_.clear();
    vehicles_.clear();
    figures_.clear();
    proxies_.clear();
}

void EntityViews::add(StoryRun& run, double dt) {
    for (EntityIndex entity = 0; entity < run.bodies.size(); ++entity) {
        const EntityState& state = run.state(entity);
        const bool is_driver = entity == run.board().driver;
        if (!state.is_present || (is_driver && !(run.board().init && run.phase == StoryPhase::running)))
            continue;
        const double open = is_on(state.fittings, Fitting::left_door)    ? 1
                            : is_on(state.fittings, Fitting::right_door) ? -1
                                                                         : 0;
        double& door = run.bodies[entity].door;
        door += std::clamp(open - door, -dt / door_time, dt / door_time);
        const ActorView& view = actors_.emplace_back(run.view_of(entity));
        if (is_driver || state.controller != Controller::actions || !state.is_visible)
            continue;
        if (walks(view.kind))
            figures_.push_back(figure_of(view, state));
        else
            vehicles_.push_back(vehicle_of(view, state));
    }
}

void EntityViews::keep_look(ActorView view) {
    std::erase_if(released_, [&](const ActorView& other) { return other.id == view.id; });
    view.fittings &= static_cast<Fittings>(
        ~(bit_of(Fitting::left_indicator) | bit_of(Fitting::right_indicator) | bit_of(Fitting::brake_lights)));
    released_.push_back(std::move(view));
}

void EntityViews::show(Frame& frame, const StepReport& report) {
    frame.actors = actors_;
    if (!proxies_.empty())
        std::erase_if(frame.vehicles, [&](const VehicleState& vehicle) { return proxies_.contains(vehicle.id); });
    for (const VehicleState& vehicle : vehicles_)
        if (frame.sight().beyond_range(vehicle.position.plan()) < listed_beyond)
            frame.vehicles.insert(std::ranges::lower_bound(frame.vehicles, vehicle.id, {}, &VehicleState::id), vehicle);
    show_released(frame, report);
    for (ActorView& view : frame.actors)
        if (VehicleState* vehicle = walks(view.kind) ? nullptr : vehicle_with(frame, view.id)) {
            add_lamps(*vehicle, view.fittings);
            view.kind = static_cast<EntityKind>(vehicle->kind); // another may play it
            view.size = {vehicle->build().length, vehicle->build().width, vehicle->build().height};
        }
    if (const auto proxy = frame.ahead ? proxies_.find(frame.ahead->id) : proxies_.end(); proxy != proxies_.end()) {
        if (const VehicleState* shown = vehicle_with(frame, proxy->second))
            frame.ahead = VehicleAhead{shown->id, frame.ahead->gap, shown->build().length, frame.ahead->speed};
        else
            frame.ahead.reset();
    }
}

void EntityViews::show_released(Frame& frame, const StepReport& report) {
    std::erase_if(released_, [&](const ActorView& view) {
        const auto is_it = [&](const ActorView& other) { return other.id == view.id && !walks(other.kind); };
        return std::ranges::count(report.poses, view.id, &VehiclePose::id) == 0 && std::ranges::none_of(actors_, is_it);
    });
    for (ActorView view : released_) {
        VehicleState* vehicle = vehicle_with(frame, view.id);
        if (vehicle == nullptr || std::ranges::count(frame.actors, view.id, &ActorView::id) > 0)
            continue;
        if (vehicle->kind == vehicle_kind_of(view.kind))
            vehicle->own_size = own_size(view.size, build_of(vehicle->kind));
        view.position = vehicle->position;
        view.heading = vehicle->heading;
        view.speed = vehicle->speed;
        frame.actors.push_back(std::move(view));
    }
}

} // namespace roadloom::traffic
