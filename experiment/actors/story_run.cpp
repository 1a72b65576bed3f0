#include "experiment/actors/story_run.hpp"

#include "instantiation/lanes/lines_ahead.hpp"

namespace roadloom::traffic {
namespace {

constexpr double light_reach = 300; // m within which a light is the driver's next
constexpr double door_reach = 1;    // m that others leave for an open door

std::string_view word_for(Aspect aspect) {
    if (aspect.is_off)
        return "off";
    if (aspect.red)
        return aspect.amber ? "red_amber" : "red";
    return aspect.amber ? "amber" : aspect.green ? "green" : "off";
}

bool light_shows(const SignalTest& test, PieceId piece, const Frame& frame) {
    if (test.group)
        return word_for(frame.signals.of({piece, *test.group})) == test.aspect;
    if (!frame.signals.ids)
        return false;
    const LinesAhead way = lines_ahead(frame.world, frame.driver_road,
                                       {frame.driver.position.plan(), frame.driver.heading}, light_reach, {});
    return !way.lines.empty() &&
           word_for(frame.signals.of({way.lines.front().piece, way.lines.front().group})) == test.aspect;
}

/// So that an entity of its kind's size has no size of its own in a frame.
constexpr bool sizes_agree() {
    const auto agrees = [](BoxSize size, const auto& build) {
        const auto is_near = [](double a, double b) { return a - b < 1e-6 && b - a < 1e-6; };
        return is_near(size.length, build.length) && is_near(size.width, build.width) &&
               is_near(size.height, build.height);
    };
    for (std::size_t kind = 0; kind < entity_names.size(); ++kind) {
        const BoxSize size = size_of_kind(static_cast<EntityKind>(kind));
        if (kind < vehicle_names.size() ? !agrees(size, build_of(static_cast<VehicleKind>(kind)))
                                        : !agrees(size, build_of(figure_kind_of(static_cast<EntityKind>(kind)))))
            return false;
    }
    return true;
}

static_assert(sizes_agree());

} // namespace

const SitePlace& site_of(const ActorRole& role) {
    return std::get<SitePlace>(role.place->where);
}

const Actor& entrance_of(const StoryRun& run, const ActorRole& role) {
    const Node& node = run.piece->node();
    const bool is_on_foot = walks(run.board().entities[role.entity].kind);
    return (is_on_foot ? node.crossers : node.actors).at(role.entrance.value_or(0));
}

RoadElement element_of(const StoryRun& run, const ActorRole& role) {
    return run.piece->element_of(role.place ? run.board().site_roads[site_of(role).site] : entrance_of(run, role).road);
}

bool lies_ahead(const StoryRun& run, const ActorRole& role) {
    const auto way = run.ways.find(element_of(run, role));
    return way != run.ways.end() && !way->second.empty();
}

VehicleKind vehicle_kind_of(EntityKind kind) {
    static_assert(static_cast<int>(EntityKind::object) == static_cast<int>(VehicleKind::object));
    return walks(kind) ? VehicleKind::saloon : static_cast<VehicleKind>(kind);
}

StoryRun::StoryRun(std::shared_ptr<const Piece> on, const NodeStory& of)
    : piece(std::move(on)), story(&of), player(of.storyboard, piece), bodies(board().entities.size()),
      roles(board().roles.size()) {}

OperandValues StoryRun::values(const StoryWorld& world) const {
    return [on = piece.get(), variables = world.variables](Operand operand) {
        if (operand.kind != Operand::Kind::variable)
            return variables != nullptr ? variables->measure(*on, operand) : NAN;
        return variables != nullptr ? variables->value(*on, operand.index)
                                    : on->network->variables[operand.index].initial;
    };
}

bool StoryRun::takes_part(const std::optional<Expression>& only_if, const StoryWorld& world) const {
    return (world.variables == nullptr || world.variables->has_actors(*piece)) &&
           (!only_if || world.evaluator.holds(*only_if, values(world)));
}

StandingPlace StoryRun::locate(const SitePlace& place, const StoryWorld& world) const {
    const std::size_t road = board().site_roads[place.site];
    auto course = courses.find(road);
    if (course == courses.end()) {
        const auto way = ways.find(piece->element_of(road));
        course =
            courses
                .emplace(road, course_on(*piece, road, place.s.value, way != ways.end() ? way->second : LaneChain(),
                                         world.network, world.frame))
                .first;
    }
    return standing_place(place, *piece, road, course->second, world.ground, world.evaluator, values(world));
}

StoryScene StoryRun::scene(const StoryWorld& world) const {
    return {
        world.ground, values(world),
        [this, &world](const SitePlace& place) {
            const StandingPlace found = locate(place, world);
            return std::pair(found.position, found.heading);
        },
        [&world](const std::string& button) { return std::ranges::count(world.presses, button, &Press::button) > 0; },
        [this, &world](const SignalTest& test) { return light_shows(test, piece->id, world.frame); }};
}

void StoryRun::put(EntityIndex entity, Vec3 middle, double heading, double speed) {
    EntityState& now = state(entity);
    const Vec2 centre = board().entities[entity].centre;
    const Vec2 ahead = direction(heading);
    now.is_present = true;
    now.position = middle - at_height(centre.x * ahead + centre.y * left_of(ahead), 0);
    now.heading = heading;
    now.speed = speed;
    now.on_road.reset();
}

Vec3 StoryRun::middle_of(EntityIndex entity) const {
    const EntityState& now = state(entity);
    const Vec2 centre = board().entities[entity].centre;
    const Vec2 ahead = direction(now.heading);
    return now.position + at_height(centre.x * ahead + centre.y * left_of(ahead), centre.x * std::sin(now.pitch));
}

ProxiedBody StoryRun::body_of(EntityIndex entity) const {
    const BoxSize size = board().entities[entity].size;
    const Vec3 middle = middle_of(entity);
    const Vec2 ahead = direction(state(entity).heading);
    const Fittings open = state(entity).fittings;
    const double left = (open & bit_of(Fitting::left_door)) != 0 ? door_reach : 0;
    const double right = (open & bit_of(Fitting::right_door)) != 0 ? door_reach : 0;
    return {
        {middle.plan() + (left - right) / 2 * left_of(ahead), ahead, size.length / 2, (size.width + left + right) / 2},
        middle.z,
        state(entity).speed * ahead,
        is_wheeled(board().entities[entity].kind)};
}

ActorView StoryRun::view_of(EntityIndex entity) const {
    const Entity& described = board().entities[entity];
    const EntityState& now = state(entity);
    return {.name = described.name,
            .kind = described.kind,
            .id = bodies[entity].id,
            .position = middle_of(entity),
            .heading = wrap_angle(now.heading),
            .speed = now.speed,
            .size = described.size,
            .colour = bodies[entity].is_stand_in ? std::nullopt : described.colour,
            .model = bodies[entity].is_stand_in ? nullptr : described.model,
            .fittings = now.fittings,
            .door = bodies[entity].door};
}

Staged StoryRun::staged_at(const StoryOutcome::Onset& onset, const DriverState& driver) const {
    const Entity& described = board().entities[onset.entity];
    return {.actor = described.name,
            .type = walks(described.kind) ? ActorType::pedestrian : ActorType::lead,
            .vehicle = bodies[onset.entity].id,
            .node = piece->node().name,
            .piece = piece->id,
            .gap = onset.gap,
            .speed = driver.speed,
            .react_within = ActorSettings{}.react_within,
            .kind = vehicle_kind_of(described.kind),
            .asked_kind = vehicle_kind_of(described.kind),
            .actor_speed = onset.speed,
            .is_scripted = true};
}

} // namespace roadloom::traffic
