#include "records/formats/json_reading.hpp"
#include "records/packing/compression.hpp"
#include "records/packing/crowd_packing.hpp"
#include "records/packing/frame_packing.hpp"
#include "records/packing/scene_packing.hpp"
#include "scenario/load.hpp"
#include "service/channels/messages.hpp"
#include "service/session/requests.hpp"
#include "service/udp/udp_responder.hpp"
#include "tests/fuzz/targets.hpp"

namespace roadloom::fuzz {
namespace {

enum Kind : char {
    datagrams = 'u',
    message = 'c',
    scenes = 's',
    walkers = 'w',
    birds = 'b',
    edit = 'e',
    next_drive = 'n'
};

const std::shared_ptr<const Network>& small_network() {
    static const auto network = parse_network(R"(roadloom: 1
visibility: 60
start: {node: a, s: 160, speed: 20 m/s}
defaults: {landscape: {type: bare, width: 20}}
traffic: {density: 10}
courses:
  a: {path: [{straight: 200}], elevation: [[0, 0], [200, 4]]} # a comment
  b:
    path:
      - {left: 20 deg, radius: 200 + level, transition: 20}
      - through: [[30, 1], [60, 0]]
areas: {j: {template: t_junction}}
connections:
  a.END: [{to: a.BEGIN, when: level > 1}, b.BEGIN]
  b.END: j.BOTTOM_1
variables: {level: 0}
rules: [{enter: b, set: {level: level + 1}}]
)",
                                              "/study/fuzz.yaml")
                                    .network;
    return network;
}

std::shared_ptr<const CrowdTick> tick_at(double time) {
    return std::make_shared<const CrowdTick>(CrowdTick{time, {{1, {}, {170, time, 0}}, {2, {}, {170, 9, time}}}});
}

Json first_frame() {
    Frame frame = Drive(small_network()).frame();
    frame.crowds.layers[0].before = tick_at(0);
    frame.crowds.layers[0].after = tick_at(1);
    return FramePacker().pack(frame);
}

bool take_datagrams(std::string_view bytes) {
    const SessionOptions options;
    Session session(small_network(), options);
    session.start();
    UdpResponder responder(session, {});
    for (; !bytes.empty(); bytes.remove_prefix(std::min(bytes.size(), sizeof(udp::Request)))) {
        const std::string_view packet = bytes.substr(0, sizeof(udp::Request));
        const std::size_t size = responder.answer(std::as_bytes(std::span(packet)), {}).size();
        require(packet.size() == sizeof(udp::Request) || size <= packet.size(), "a faulty packet gains no traffic");
        session.step(responder.driver().input(*session.published(), Clock::now()));
    }
    const Vec3 place = session.published()->frame->driver.position;
    require(std::isfinite(place.x + place.y + place.z), "the car stays somewhere");
    return responder.has_input();
}

/// One that has been sent the network, and nothing else.
FrameUnpacker primed_unpacker() {
    Json frame = first_frame();
    frame.erase("pieces");
    frame["world"] = Json::object();
    FrameUnpacker unpacker;
    unpacker.unpack(frame);
    return unpacker;
}

bool take_message(std::string_view bytes) {
    static const FrameUnpacker primed = primed_unpacker();
    Frame frame;
    try {
        const Json json = channels::decoded(zmq::message_t(bytes));
        if (json.contains("rig"))
            return !channels::unpacked_rig(json["rig"]).screens.empty();
        if (json.contains("controls")) {
            RemoteDriver().set_controls(unpacked_controls(json["controls"]));
            return true;
        }
        frame = FrameUnpacker(primed).unpack(json.at("frame"));
    } catch (const std::exception&) {
        return false;
    }
    frame.figures();
    Ground(frame.world).at(frame.driver.position);
    return true;
}

/// They are compressed here, so that a changed byte reaches the reader.
bool take_scenes(std::string_view bytes) {
    try {
        return !unpacked_scenes(compressed(std::vector<std::uint8_t>(bytes.begin(), bytes.end()))).empty();
    } catch (const std::exception&) {
        return false;
    }
}

/// Its streams are so short that they are stored as they are.
bool take_ticks(std::string_view bytes, CrowdLayer layer) {
    try {
        return !unpacked_ticks(bytes, layer).empty();
    } catch (const std::exception&) {
        return false;
    }
}

bool take_request(std::string_view bytes, bool is_edit) {
    std::optional<Session> session;
    try {
        const Json request = parse_json(bytes);
        SessionOptions options;
        options.keeps_coming_choices = true;
        session.emplace(small_network(), options);
        session->start(is_edit ? DriveInputs() : drive_inputs_from(request));
        if (is_edit)
            to_text(apply_edit(*session, request, "/study"));
    } catch (const InputError& error) {
        to_text(json_of(error));
        return false;
    }
    session->step({});
    to_text(state_of(*session));
    return true;
}

std::string scene_seed() {
    Frame frame = Drive(small_network()).frame();
    frame.message = "Hello";
    return decompressed(packed(std::vector(3, frame)), 1 << 20);
}

std::string datagram_seed(udp::Mode mode, std::uint32_t flags) {
    std::string bytes;
    for (const std::uint32_t sequence : {1, 2}) {
        const udp::Request request{.sequence = sequence,
                                   .mode = mode,
                                   .flags = flags,
                                   .x = 160.0 + sequence,
                                   .y = -1.5,
                                   .speed = 20,
                                   .throttle = 0.5,
                                   .wheels = {{{162, -1}, {162, -2}, {160, -1}, {160, -2}}}};
        bytes.append(reinterpret_cast<const char*>(&request), sizeof(request));
    }
    return bytes;
}

} // namespace

bool packets(std::string_view bytes) {
    switch (bytes.empty() ? '\0' : bytes.front()) {
    case datagrams:
        return take_datagrams(bytes.substr(1));
    case message:
        return take_message(bytes.substr(1));
    case scenes:
        return take_scenes(bytes.substr(1));
    case walkers:
    case birds:
        return take_ticks(bytes.substr(1), bytes.front() == birds ? CrowdLayer::birds : CrowdLayer{});
    case edit:
    case next_drive:
        return take_request(bytes.substr(1), bytes.front() == edit);
    default:
        return false;
    }
}

std::vector<std::string> packet_seeds() {
    const auto seed = [](char kind, const std::string& bytes) { return kind + bytes; };
    const auto said = [&](const char* key, const Json& value) {
        return seed(message, channels::encoded({{key, value}}).to_string());
    };
    Json frame = first_frame();
    for (Json& file : frame["networks"][0][1]["files"])
        file[1] = nullptr;
    const std::string with_network = said("frame", frame);
    frame.erase("networks");
    const std::vector<KeptTick> ticks{{0, tick_at(0)}, {60, tick_at(1)}, {120, tick_at(2)}};
    return {seed(datagrams, datagram_seed(udp::Mode::controls, 0)),
            seed(datagrams, datagram_seed(udp::Mode::pose, 0)),
            seed(datagrams, datagram_seed(udp::Mode::pose, 15)),
            with_network,
            said("frame", frame),
            said("rig", channels::packed_rig({{{"front", {1, 1}, {1, 0, 0}}}, {Mirror{}}})),
            said("controls", packed(Controls{0.1, 0.5})),
            seed(scenes, scene_seed()),
            seed(walkers, packed(ticks, CrowdLayer{})),
            seed(birds, packed(ticks, CrowdLayer::birds)),
            seed(edit, R"({"set": {"level": 2}, "say": "Hello", "mark": "m", "pause": false})"),
            seed(edit, R"({"force": {"a.END": "b.BEGIN"}})"),
            seed(edit, to_text({{"personality", {{"vehicle", frame["vehicles"]["rows"][0][0]}, {"speed", 1.2}}}})),
            seed(edit, R"({"change": {"courses": {"b": {"path": [{"straight": 90}], "fog": "80"}}, "rules": null}})"),
            seed(edit, R"({"change": {"name": "a: 'b'\n#", "rules": [{"when": "time > 0", "say": "x"}]}})"),
            seed(edit, to_text({{"scenario", *small_network()->source.bytes}, {"change", {{"window", 5}}}})),
            seed(next_drive, R"({"participant": 3, "seed": 7, "set": {"level": true}})")};
}

} // namespace roadloom::fuzz
