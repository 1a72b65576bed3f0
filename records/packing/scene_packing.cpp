#include "records/packing/scene_packing.hpp"

#include "records/packing/cbor.hpp"
#include "records/packing/checked_numbers.hpp"
#include "records/packing/compression.hpp"

#include <map>
#include <numeric>

namespace roadloom {
namespace {

constexpr std::size_t most_scene_bytes = 256 << 20;

/// One vehicle in one scene, in whole numbers.
using TrackPoint = std::array<std::int64_t, 15>;

TrackPoint track_point(std::size_t scene, const VehicleState& vehicle) {
    const auto& [speed, gap, willingness, discipline] = vehicle.personality;
    const auto in = [](double unit, double value) -> std::int64_t { return std::llround(value / unit); };
    return {static_cast<std::int64_t>(scene),
            static_cast<std::int64_t>(vehicle.kind),
            vehicle.indicator,
            vehicle.brakes ? 1 : 0,
            in(0.01, vehicle.position.x),
            in(0.01, vehicle.position.y),
            in(0.01, vehicle.position.z),
            in(0.001, vehicle.heading),
            in(0.001, vehicle.pitch),
            in(0.001, vehicle.roll),
            in(0.01, vehicle.speed),
            in(0.01, speed),
            in(0.01, gap),
            in(0.01, willingness),
            in(0.01, discipline)};
}

VehicleState vehicle_at(std::uint32_t id, const TrackPoint& point) {
    const auto in = [&](double unit, std::size_t index) { return unit * static_cast<double>(point[index]); };
    const auto trait = [&](std::size_t index) { return static_cast<float>(in(0.01, index)); };
    return {id,
            static_cast<VehicleKind>(std::clamp<std::int64_t>(point[1], 0, static_cast<int>(VehicleKind::truck))),
            static_cast<std::int8_t>(point[2]),
            point[3] != 0,
            {in(0.01, 4), in(0.01, 5), in(0.01, 6)},
            in(0.001, 7),
            in(0.001, 8),
            in(0.001, 9),
            in(0.01, 10),
            {trait(11), trait(12), trait(13), trait(14)}};
}

/// A steady motion leaves nothing but zeros after the first two numbers of each column.
std::vector<std::int64_t> second_differences(const std::vector<TrackPoint>& track) {
    std::vector<std::int64_t> numbers;
    for (std::size_t column = 0; column < TrackPoint().size(); ++column) {
        for (const TrackPoint& point : track)
            numbers.push_back(point[column]);
        const auto first = numbers.end() - std::ssize(track);
        std::adjacent_difference(first, numbers.end(), first);
        std::adjacent_difference(first + 1, numbers.end(), first + 1);
    }
    return numbers;
}

std::vector<TrackPoint> track_from(const Json& list) {
    std::vector<std::uint64_t> numbers; // their sums wrap around, so damaged ones cannot overflow
    for (const Json& number : list)
        numbers.push_back(checked_whole(number));
    std::vector<TrackPoint> track(numbers.size() / TrackPoint().size());
    auto first = numbers.begin();
    for (std::size_t column = 0; column < TrackPoint().size() && !track.empty(); ++column) {
        std::partial_sum(first + 1, first + std::ssize(track), first + 1);
        std::partial_sum(first, first + std::ssize(track), first);
        for (TrackPoint& point : track)
            point[column] = static_cast<std::int64_t>(*first++);
    }
    return track;
}

} // namespace

void keep_nearest(SceneRecord& scene, Vec2 point, std::size_t most) {
    std::vector<VehicleState>& vehicles = scene.vehicles;
    if (vehicles.size() <= most)
        return;
    std::ranges::nth_element(vehicles, vehicles.begin() + static_cast<std::ptrdiff_t>(most), {},
                             [&](const VehicleState& vehicle) { return distance(vehicle.position.plan(), point); });
    vehicles.resize(most);
    vehicles.shrink_to_fit();
    std::ranges::sort(vehicles, {}, &VehicleState::id);
}

std::string packed(std::span<const SceneRecord> scenes) {
    Json all{{"scenes", Json::array()}, {"vehicles", Json::array()}};
    std::map<std::uint32_t, std::vector<TrackPoint>> tracks;
    for (std::size_t index = 0; index < scenes.size(); ++index) {
        const auto& [step, weather, message, vehicles] = scenes[index];
        all["scenes"].push_back(
            {step, weather.time_of_day, weather.fog, static_cast<int>(weather.headlights), message});
        for (const VehicleState& vehicle : vehicles)
            tracks[vehicle.id].push_back(track_point(index, vehicle));
    }
    for (const auto& [id, track] : tracks)
        all["vehicles"].push_back({id, second_differences(track)});
    return compressed(Json::to_cbor(all));
}

std::vector<SceneRecord> unpacked_scenes(std::string_view bytes) {
    const Json all = parse_cbor(decompressed(bytes, most_scene_bytes));
    std::vector<SceneRecord> scenes;
    for (const Json& scene : all.at("scenes"))
        scenes.push_back({checked_whole(scene.at(0)),
                          {checked_real(scene.at(1)), checked_real(scene.at(2)),
                           static_cast<Headlights>(std::clamp(checked_whole<int>(scene.at(3)), 0, 2))},
                          scene.at(4)});
    for (const Json& vehicle : all.at("vehicles"))
        for (const TrackPoint& point : track_from(vehicle.at(1)))
            scenes.at(static_cast<std::size_t>(point[0]))
                .vehicles.push_back(vehicle_at(checked_whole<std::uint32_t>(vehicle.at(0)), point));
    return scenes;
}

} // namespace roadloom
