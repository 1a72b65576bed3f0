#include "records/packing/frame_packing.hpp"

#include "base/assert.hpp"
#include "records/packing/actor_looks.hpp"
#include "records/packing/checked_numbers.hpp"
#include "records/packing/crowd_change.hpp"
#include "records/packing/field_packing.hpp"
#include "records/packing/frame_contents.hpp"
#include "records/packing/piece_packing.hpp"
#include "records/packing/presentation_packing.hpp"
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

Json packed_contents(Frame frame) {
    Json message = packed_record(scene_fields(frame) + driver_fields(frame));
    for_each_frame_list([&](const char* name, auto list) {
        if (!(frame.*list).empty())
            message[name] = packed_list(frame.*list);
    });
    return message;
}

Frame unpacked_contents(const Json& message) {
    Frame frame;
    unpack_record(message, scene_fields(frame) + driver_fields(frame));
    frame.visibility = visibility_limits.clamp(frame.visibility);
    for_each_frame_list([&](const char* name, auto list) {
        if (message.contains(name))
            unpack_list(message[name], frame.*list);
    });
    return frame;
}

} // namespace

Json FramePacker::pack(const Frame& frame) {
    ROADLOOM_ASSERT(frame.world.pieces && frame.world.far_ground);
    ROADLOOM_ASSERT(std::ranges::is_sorted(frame.vehicles, {}, &VehicleState::id));
    Json message = packed_contents(frame);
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
    if (std::exchange(presentation_, frame.presentation) != frame.presentation) {
        message["presentation"] = packed(*presentation_);
        for (const auto& [path, bytes] : files_of(*presentation_))
            if (const auto before = std::exchange(files_[path], bytes);
                before != bytes && (!before || *before != *bytes))
                message["presented_files"].push_back(Json::array({path.string(), binary_of(*bytes)}));
    }
    return message;
}

/// A file that has not changed since it was last sent is sent as null.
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
    Frame frame = unpacked_contents(message);
    frame.world = worlds_.world([&](PieceId id) { return pieces.at(id); });
    frame.signals = signals_.at(frame.world, frame.time, frame.set_lights);
    frame.crowds = crowds_ = changed_crowds(crowds_, message.at("crowds"));
    for (const Json& file : message.value("presented_files", Json::array()))
        files_[file.at(0).get<std::string>()] = bytes_in(file.at(1));
    if (message.contains("presentation"))
        presentation_ = unpacked_presentation(message["presentation"], files_);
    frame.presentation = presentation_;
    restore_actor_looks(frame);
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

Json packed(Controls controls) {
    return packed_record(fields_of(controls));
}

Controls unpacked_controls(const Json& object) {
    Controls controls;
    unpack_record(object, fields_of(controls));
    return controls;
}

} // namespace roadloom
