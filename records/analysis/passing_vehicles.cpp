#include "records/analysis/passing_vehicles.hpp"

#include <map>

namespace roadloom {
namespace {

constexpr double track_interval = 0.1; // s between the places of a track, as they are recorded
constexpr double track_lead_in = 2;    // s before the arrival, for a vehicle that is passing just then
constexpr double track_reach = 70; // m from where the driver waits; a vehicle that stays further off is none of theirs
constexpr double shortest_move = 1e-3; // m that give a direction

struct TrackPoint {
    double time = 0;  // s
    double along = 0; // m, of the vehicle's middle
    double speed = 0; // m/s
    Outline box;
};

struct VehicleTrack {
    VehicleKind kind = VehicleKind::saloon;
    std::vector<TrackPoint> points;

    /// Between the two points around that value of `key`. Nothing beyond its ends.
    std::optional<TrackPoint> at(double TrackPoint::*key, double value) const {
        const auto after = std::ranges::upper_bound(points, value, {}, key);
        if (after == points.begin() || after == points.end())
            return std::nullopt;
        TrackPoint point = after[-1];
        const double share = (value - point.*key) / ((*after).*key - point.*key);
        for (const auto field : {&TrackPoint::time, &TrackPoint::along, &TrackPoint::speed})
            point.*field = std::lerp(point.*field, (*after).*field, share);
        point.box.centre = point.box.centre + share * (after->box.centre - point.box.centre);
        return point;
    }
};

/// A drive may end with its last trial, before the next vehicle is there. That is then taken to go straight on.
Frame frame_or_forecast(Playback& playback, std::uint64_t step) {
    Frame frame = playback.frame(step);
    const double beyond = static_cast<double>(step - frame.step) / playback.run().options.drive.rate;
    frame.time += beyond;
    for (VehicleState& vehicle : frame.vehicles)
        vehicle.position = vehicle.position + at_height(beyond * vehicle.speed * direction(vehicle.heading), 0);
    return frame;
}

std::map<std::uint32_t, VehicleTrack> tracks_during(Playback& playback, const DriverWait& wait) {
    const double rate = playback.run().options.drive.rate;
    const auto stride = static_cast<std::uint64_t>(std::max(1.0, std::round(track_interval * rate)));
    const auto lead_in = std::min(wait.arrives, static_cast<std::uint64_t>(track_lead_in * rate));
    std::map<std::uint32_t, VehicleTrack> tracks;
    for (std::uint64_t step = (wait.arrives - lead_in) / stride * stride; step <= wait.watched_until; step += stride) {
        const Frame frame = frame_or_forecast(playback, step);
        for (const VehicleState& vehicle : frame.vehicles) {
            VehicleTrack& track = tracks[vehicle.id];
            const Vec2 place = vehicle.position.plan();
            const double along =
                track.points.empty() ? 0 : track.points.back().along + distance(track.points.back().box.centre, place);
            const VehicleBuild build = vehicle.build();
            track.kind = vehicle.kind;
            if (std::abs(vehicle.position.z - frame.driver.position.z) < least_headroom || step > wait.is_through ||
                distance(place, frame.driver.position.plan()) > track_reach / 2) // not over or under the driver
                track.points.push_back({frame.time,
                                        along,
                                        vehicle.speed,
                                        {place, direction(vehicle.heading), build.length / 2, build.width / 2}});
        }
    }
    return tracks;
}

/// The ground that a vehicle covers from one point of its track to the next.
struct PathStrip {
    double along = 0; // m, of its start
    Outline ground;
};

std::vector<PathStrip> strips_near(const VehicleTrack& track, Vec2 place) {
    std::vector<PathStrip> strips;
    for (std::size_t index = 1; index < track.points.size(); ++index) {
        const TrackPoint& from = track.points[index - 1];
        const Vec2 move = track.points[index].box.centre - from.box.centre;
        if (const double length = norm(move);
            length > shortest_move && length < track_reach / 4 && distance(from.box.centre, place) < track_reach)
            strips.push_back(
                {from.along, {from.box.centre + move / 2, from.box.axis, length / 2, from.box.half_width}});
    }
    return strips;
}

/// The first of the car's boxes that lies in the vehicle's path, and the m of its track abreast of the car's front.
std::optional<std::pair<std::size_t, double>> entry_into(const VehicleTrack& track, std::span<const Outline> car) {
    const std::vector<PathStrip> strips = strips_near(track, car.front().centre);
    for (std::size_t index = 0; index < car.size() && !strips.empty(); ++index) {
        const Outline& box = car[index];
        if (index > 0 && distance(box.centre, car[index - 1].centre) == 0)
            continue;
        const auto is_touched = [&](const PathStrip& strip) {
            return distance(strip.ground.centre, box.centre) < strip.ground.outer_radius() + box.outer_radius() &&
                   overlap(strip.ground, box);
        };
        if (std::ranges::none_of(strips, is_touched))
            continue;
        const Vec2 front = box.centre + box.half_length * box.axis;
        const PathStrip& nearest = *std::ranges::min_element(
            strips, {}, [&](const PathStrip& strip) { return distance(strip.ground.centre, front); });
        return std::pair(index, nearest.along + nearest.ground.half_length +
                                    dot(nearest.ground.axis, front - nearest.ground.centre));
    }
    return std::nullopt;
}

/// Nothing for one in whose path the car waits, such as the next in a queue.
std::optional<PassingVehicle> passing_of(const VehicleTrack& track, const DriverWait& wait,
                                         std::span<const Outline> car, double rate) {
    const auto entry = entry_into(track, car);
    if (!entry || entry->first == 0)
        return std::nullopt;
    const double half_length = track.points.front().box.half_length;
    const std::optional<TrackPoint> front = track.at(&TrackPoint::along, entry->second - half_length);
    const std::optional<TrackPoint> rear = track.at(&TrackPoint::along, entry->second + half_length);
    if (!front)
        return std::nullopt;
    const double entered = static_cast<double>(wait.arrives + entry->first) / rate;
    PassingVehicle passing{.kind = track.kind,
                           .speed = front->speed,
                           .front = front->time,
                           .rear = rear ? rear->time : track.points.back().time,
                           .entered = wait.arrives + entry->first,
                           .is_after_driver = front->time > entered};
    // The gap is the one that the driver saw, and not what it grew to as the other braked for them.
    if (const auto seen = track.at(&TrackPoint::time, static_cast<double>(wait.sets_off) / rate);
        passing.is_after_driver && seen && seen->speed > 0) {
        passing.front = std::min(passing.front, seen->time + (front->along - seen->along) / seen->speed);
        passing.speed = seen->speed;
    }
    return passing;
}

std::optional<double> margin_to(const VehicleTrack& track, const DriverWait& wait, std::span<const Outline> car,
                                double rate) {
    double least = HUGE_VAL; // steps
    const double reach = car.front().outer_radius() + track.points.front().box.outer_radius();
    for (std::uint64_t step = wait.sets_off; step <= wait.watched_until; ++step) {
        const std::optional<TrackPoint> other = track.at(&TrackPoint::time, static_cast<double>(step) / rate);
        for (std::size_t index = wait.sets_off - wait.arrives; other && index < car.size(); ++index)
            if (const double between = std::abs(static_cast<double>(step) - static_cast<double>(wait.arrives + index));
                between < least && distance(car[index].centre, other->box.centre) < reach &&
                overlap(car[index], other->box))
                least = between;
    }
    return null_unless(std::isfinite(least), least / rate);
}

} // namespace

std::vector<PassingVehicle> vehicles_passing(Playback& playback, const DriverWait& wait, std::span<const Outline> car) {
    const double rate = playback.run().options.drive.rate;
    const std::map<std::uint32_t, VehicleTrack> tracks = tracks_during(playback, wait);
    std::vector<PassingVehicle> all;
    for (const auto& [id, track] : tracks)
        if (std::optional<PassingVehicle> passing = passing_of(track, wait, car, rate);
            passing && passing->rear > static_cast<double>(wait.arrives) / rate) {
            passing->id = id;
            all.push_back(*passing);
        }
    std::ranges::stable_sort(all, {}, &PassingVehicle::front);
    if (const auto next = std::ranges::find_if(all, &PassingVehicle::is_after_driver); next != all.end()) {
        next->margin = margin_to(tracks.at(next->id), wait, car, rate);
        all.erase(next + 1, all.end());
    }
    return all;
}

} // namespace roadloom
