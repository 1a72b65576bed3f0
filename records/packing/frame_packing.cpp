#include "records/packing/frame_packing.hpp"

#include "records/packing/checked_numbers.hpp"
#include "records/packing/crowd_change.hpp"
#include "records/packing/piece_packing.hpp"
#include "scenario/load.hpp"

#include <set>

namespace roadloom {
namespace {

Json binary_of(const std::string& bytes) {
    return Json::binary({bytes.begin(), bytes.end()});
}

std::shared_ptr<const std::string> bytes_in(const Json& binary) {
    return std::make_shared<const std::string>(binary.get_binary().begin(), binary.get_binary().end());
}

Json packed_vehicle(const VehicleState& vehicle) {
    const auto& [id, kind, indicator, brakes, position, heading, pitch, roll, speed, traits] = vehicle;
    return {id,
            static_cast<int>(kind),
            indicator,
            brakes,
            position.x,
            position.y,
            position.z,
            heading,
            pitch,
            roll,
            speed,
            traits.speed,
            traits.distance,
            traits.willingness,
            traits.discipline};
}

VehicleState unpacked_vehicle(const Json& list) {
    const auto real = [&](std::size_t index) { return checked_real(list.at(index)); };
    return {
        checked_whole<std::uint32_t>(list.at(0)),
        static_cast<VehicleKind>(std::clamp(checked_whole<int>(list.at(1)), 0, static_cast<int>(VehicleKind::truck))),
        checked_whole<std::int8_t>(list.at(2)),
        list.at(3),
        {real(4), real(5), real(6)},
        real(7),
        real(8),
        real(9),
        real(10),
        {list.at(11), list.at(12), list.at(13), list.at(14)}};
}

Json packed_motion(const Frame& frame) {
    const auto& [position, heading, pitch, roll, speed, odometer, steering_wheel] = frame.driver;
    const auto& [piece, road, s, t, h] = frame.driver_road;
    Json vehicles = Json::array();
    for (const VehicleState& vehicle : frame.vehicles)
        vehicles.push_back(packed_vehicle(vehicle));
    Json motion{{"step", frame.step},
                {"time", frame.time},
                {"visibility", frame.visibility},
                {"drives_left", frame.drive_on == Side::left},
                {"weather", {frame.weather.time_of_day, frame.weather.fog, static_cast<int>(frame.weather.headlights)}},
                {"driver", {position.x, position.y, position.z, heading, pitch, roll, speed, odometer, steering_wheel}},
                {"controls", packed(frame.controls)},
                {"road", {piece, road, s, t, h}},
                {"message", frame.message}};
    motion["vehicles"] = std::move(vehicles);
    return motion;
}

Frame unpacked_motion(const Json& motion) {
    const Json& weather = motion.at("weather");
    const auto driver = [&](std::size_t index) { return checked_real(motion.at("driver").at(index)); };
    const Json& road = motion.at("road");
    Frame frame{
        .step = checked_whole(motion.at("step")),
        .time = checked_real(motion.at("time")),
        .visibility = visibility_limits.clamp(checked_real(motion.at("visibility"))),
        .drive_on = motion.at("drives_left") ? Side::left : Side::right,
        .weather = {checked_real(weather.at(0)), checked_real(weather.at(1)),
                    static_cast<Headlights>(std::clamp(checked_whole<int>(weather.at(2)), 0, 2))},
        .driver = {{driver(0), driver(1), driver(2)}, driver(3), driver(4), driver(5), driver(6), driver(7), driver(8)},
        .controls = unpacked_controls(motion.at("controls")),
        .driver_road = {checked_whole(road.at(0)), checked_whole(road.at(1)), road.at(2), road.at(3), road.at(4)},
        .message = motion.at("message")};
    for (const Json& vehicle : motion.at("vehicles"))
        frame.vehicles.push_back(unpacked_vehicle(vehicle));
    return frame;
}

} // namespace

Json FramePacker::pack(const Frame& frame) {
    Json message = packed_motion(frame);
    for (const auto& piece : new_pieces(world_, frame.world)) {
        const auto [network, is_new] = networks_.try_emplace(piece->network, network_count_ + 1);
        if (is_new)
            message["networks"].push_back({++network_count_, packed_source(piece->network->source)});
        message["pieces"].push_back({piece->id, network->second, packed(*piece)});
    }
    message["world"] = world_change(world_, frame.world);
    if (world_.pieces != frame.world.pieces) {
        std::set<const Network*> in_use;
        for (const LaidPiece& laid : *frame.world.pieces)
            in_use.insert(laid.piece->network.get());
        for (const auto& [network, number] : networks_)
            if (!in_use.contains(network.get()))
                message["forget"].push_back(number);
        std::erase_if(networks_, [&](const auto& each) { return !in_use.contains(each.first.get()); });
    }
    world_ = frame.world;
    message["crowds"] = crowd_change(crowds_, frame.crowds);
    crowds_ = frame.crowds;
    return message;
}

/// A file that is as it was last sent goes as null.
Json FramePacker::packed_source(const ScenarioSource& source) {
    Json files = Json::array();
    for (const auto& [path, bytes] : source.files) {
        const auto before = std::exchange(files_[path], bytes);
        files.push_back(Json::array({path.string(), before && *before == *bytes ? Json() : binary_of(*bytes)}));
    }
    return {{"file", source.file.string()}, {"bytes", binary_of(*source.bytes)}, {"files", std::move(files)}};
}

Frame FrameUnpacker::unpack(const Json& message) {
    if (message.contains("networks"))
        for (const Json& network : message["networks"])
            networks_[checked_whole(network.at(0))] = unpacked_network(network.at(1));
    std::map<PieceId, std::shared_ptr<const Piece>> pieces;
    for (const Json& piece : message.value("pieces", Json::array()))
        pieces[checked_whole(piece.at(0))] =
            unpacked_piece(checked_whole(piece.at(0)), networks_.at(checked_whole(piece.at(1))), piece.at(2));
    for (const Json& number : message.value("forget", Json::array()))
        networks_.erase(checked_whole(number));
    worlds_.apply(message.at("world"));
    Frame frame = unpacked_motion(message);
    frame.world = worlds_.world([&](PieceId id) { return pieces.at(id); });
    frame.crowds = crowds_ = changed_crowds(crowds_, message.at("crowds"));
    return frame;
}

std::shared_ptr<const Network> FrameUnpacker::unpacked_network(const Json& source) {
    ScenarioSource whole{source.at("file").get<std::string>(), bytes_in(source.at("bytes"))};
    for (const Json& file : source.at("files")) {
        const std::filesystem::path path = file.at(0).get<std::string>();
        if (!file.at(1).is_null())
            files_[path] = bytes_in(file[1]);
        whole.files[path] = files_.at(path);
    }
    return network_of(whole);
}

Json packed(const Controls& controls) {
    return {controls.steering_wheel, controls.throttle, controls.brake, controls.reverse};
}

Controls unpacked_controls(const Json& list) {
    return {list.at(0), list.at(1), list.at(2), list.at(3)};
}

} // namespace roadloom
