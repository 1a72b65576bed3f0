// Packed frames and scenes whose numbers cannot be.
#include "experiment/drive.hpp"
#include "records/packing/compression.hpp"
#include "records/packing/frame_packing.hpp"
#include "records/packing/scene_packing.hpp"
#include "scenario/load.hpp"
#include "tests/support/catch.hpp"

namespace roadloom {

TEST_CASE("A frame with a number that cannot be is refused") {
    const auto network = parse_network("roadloom: 1\nvisibility: 50\nstart: a\ncourses: {a: {path: [{random: 2 km}]}}");
    const Json sound = FramePacker().pack(Drive(network.network).frame());
    CHECK(FrameUnpacker().unpack(sound).visibility == 50);
    for (const char* place : {"/step", "/time", "/driver_x", "/headlights", "/road_piece", "/pieces/0/2/place/2",
                              "/pieces/0/2/line/0/1/1", "/world/laid/0/standing/0/1", "/world/levels/0/0"})
        for (const double number : {std::nan(""), -1e300}) {
            CAPTURE(place, number);
            Json damaged = sound;
            damaged.at(Json::json_pointer(place)) = number;
            CHECK_THROWS_AS(FrameUnpacker().unpack(damaged), std::out_of_range);
        }
}

TEST_CASE("A scene whose sums overflow is refused") {
    const Json all{{"scenes", Json::array()}, {"vehicles", {{1, std::vector<std::int64_t>(45, INT64_MAX)}}}};
    CHECK_THROWS_AS(unpacked_scenes(compressed(Json::to_cbor(all))), std::out_of_range);
}

} // namespace roadloom
