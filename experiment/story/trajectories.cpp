#include "experiment/story/places.hpp"

namespace roadloom {
namespace {

/// The heading of the road at a place, where a curve that comes along `chord` nearly has it.
std::optional<double> heading_into_road(const RoadGraph& roads, const FoundPlace& place, Vec2 chord) {
    constexpr double most_angle = pi / 4;
    if (!place.is_by_road)
        return std::nullopt;
    const double coming = heading_of(chord);
    const double along = road_heading(roads, cursor_at(roads, *place.on_road, coming));
    return std::abs(wrap_angle(along - coming)) <= most_angle ? std::optional(along) : std::nullopt;
}

} // namespace

std::vector<PathVertex> PlaceFinder::vertices_of(const Trajectory& trajectory, std::optional<EntityIndex> entity) {
    const bool is_smooth = trajectory.form == Trajectory::Form::smooth;
    std::vector<PathVertex> vertices;
    if (const std::optional<FoundPlace> own = is_smooth && entity ? where_is(*entity) : std::nullopt) {
        const double heading = own->heading + (playing_.states[*entity].speed < 0 ? pi : 0);
        vertices.push_back(
            {own->position, !is_wheeled(playing_.entity(*entity).kind) ? std::nullopt : std::optional(heading), 0.0});
    }
    for (const TrajectoryVertex& vertex : trajectory.vertices) {
        const std::optional<FoundPlace> found = find(vertex.place);
        if (!found)
            return {};
        std::optional<double> heading = found->has_heading ? std::optional(found->heading) : std::nullopt;
        const bool ends_curve =
            is_smooth && !vertices.empty() && vertices.front().heading && &vertex == &trajectory.vertices.back();
        if (ends_curve && !heading)
            heading = heading_into_road(playing_.roads, *found, (found->position - vertices.back().position).plan());
        vertices.push_back(
            {found->position, heading, vertex.time ? std::optional(read(*vertex.time)) : std::nullopt, vertex.weight});
    }
    if (trajectory.is_closed && trajectory.form != Trajectory::Form::nurbs && vertices.size() > 1) {
        // The closing leg is taken at the mean speed of the others.
        PathVertex last = vertices.front();
        double length = 0;
        for (std::size_t index = 1; index < vertices.size(); ++index)
            length += distance(vertices[index - 1].position.plan(), vertices[index].position.plan());
        const std::optional<double> end = vertices.back().time;
        const double share = distance(vertices.back().position.plan(), last.position.plan()) / std::max(length, 1e-6);
        last.time = end && last.time ? std::optional(*end + share * (*end - *last.time)) : std::nullopt;
        vertices.push_back(last);
    }
    return vertices;
}

std::vector<PathSample> PlaceFinder::clothoids_of(const Trajectory& trajectory, std::optional<EntityIndex> entity) {
    std::vector<PathSample> samples;
    for (const ClothoidPart& part : trajectory.clothoids) {
        PathSample start = samples.empty() ? PathSample{} : samples.back();
        if (part.start || samples.empty()) {
            const auto found = part.start ? find(*part.start) : entity ? where_is(*entity) : std::nullopt;
            if (!found)
                return {};
            start.position = found->position;
            start.tangent = found->heading;
        }
        start.tangent += bounded_number(part.kink);
        std::vector<PathSample> curve = clothoid_samples(
            start, bounded_number(part.start_curvature), bounded_number(part.end_curvature),
            std::max(0.0, bounded_number(part.length)), samples_left_ / 2 / trajectory.clothoids.size());
        const std::optional<double> from = part.start_time ? part.start_time : start.time;
        for (std::size_t index = 0; from && part.end_time && index < curve.size(); ++index)
            curve[index].time = std::lerp(bounded_number(*from), bounded_number(*part.end_time),
                                          static_cast<double>(index) / static_cast<double>(curve.size() - 1));
        samples.insert(samples.end(), curve.begin(), curve.end());
    }
    return samples;
}

std::vector<PathSample> PlaceFinder::samples_of(const Trajectory& trajectory, std::optional<EntityIndex> entity) {
    if (trajectory.form == Trajectory::Form::clothoids)
        return clothoids_of(trajectory, entity);
    const std::vector<PathVertex> vertices = vertices_of(trajectory, entity);
    if (vertices.empty())
        return {};
    if (trajectory.form == Trajectory::Form::nurbs)
        return nurbs_samples(vertices, trajectory.knots, samples_left_ / 2);
    if (trajectory.form == Trajectory::Form::smooth && (!entity || is_wheeled(playing_.entity(*entity).kind)))
        return smooth_samples(vertices, samples_left_ / 2);
    return polyline_samples(vertices);
}

std::shared_ptr<const SampledPath> PlaceFinder::lay(const Trajectory& trajectory, std::optional<EntityIndex> entity) {
    if (const auto [known, is_new] = paths_.try_emplace(&trajectory); !is_new)
        return known->second;
    std::vector<PathSample> samples = samples_of(trajectory, entity);
    if (samples.empty())
        return nullptr;
    samples_left_ -= std::min(samples_left_, samples.size());
    return paths_[&trajectory] = std::make_shared<const SampledPath>(std::move(samples));
}

} // namespace roadloom
