// Lights are state of the world, and all who show it go by the frame.
#include "base/scratch_folder.hpp"
#include "records/packing/frame_packing.hpp"
#include "records/replay/playback.hpp"
#include "records/store/study.hpp"
#include "scenario/load.hpp"
#include "service/session/session.hpp"
#include "tests/support/catch.hpp"

namespace roadloom {
namespace {

std::shared_ptr<const Network> lit_junction() {
    return parse_network(R"(
roadloom: 1
visibility: 150
start: fast
defaults: {landscape: {type: bare, width: 20}}
courses:
  fast: {path: [{straight: 100}]}
  slow: {path: [{straight: 60}], speed_limit: 50 km/h}
  onward: {path: [{straight: 9 km}]}
areas: {junction: {template: crossroads, control: signals}}
connections: {fast.END: slow.BEGIN, slow.END: junction.BOTTOM_1, junction.TOP_1: onward.BEGIN}
)")
        .network;
}

const Piece& piece_named(const World& world, const std::string& node) {
    return *std::ranges::find(*world.pieces, node, [](const LaidPiece& laid) {
                return laid.piece->node().name;
            })->piece;
}

} // namespace

TEST_CASE("Each frame has the aspects of its plan, also in a channel and in a replay that runs backward") {
    const ScratchFolder folder;
    const std::filesystem::path file = folder / "study.db";
    std::vector<Aspect> shown;
    SignalId id;
    {
        Session session(lit_junction(), {.run = {.drive = {.rate = 10}, .duration = 65}, .record = file});
        FramePacker packer;
        FrameUnpacker unpacker;
        session.start();
        for (bool goes_on = true; goes_on; goes_on = session.step({Controls{.brake = 1}})) {
            const Frame frame = *session.published()->frame;
            const Piece& junction = piece_named(frame.world, "junction");
            id = {junction.id, 1};
            shown.push_back(frame.signals.of(id));
            REQUIRE(shown.back() == timing_of(junction, 1).aspect_at(frame.time));
            REQUIRE(unpacker.unpack(packer.pack(frame)).signals.of(id) == shown.back());
        }
    }
    CHECK(std::ranges::count(shown, true, &Aspect::green) >= 220);
    Database study = open_study_to_read(file);
    Playback playback(study, find_run(study));
    for (std::size_t step = shown.size(); step-- > 0;)
        REQUIRE(playback.frame(step).signals.of(id) == shown[step]);
}

} // namespace roadloom
