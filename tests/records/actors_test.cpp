// Actors' names, sizes and looks, as they are packed and as the car meets them.
#include "base/scratch_folder.hpp"
#include "experiment/drive.hpp"
#include "instantiation/actor_fields.hpp"
#include "records/packing/actor_looks.hpp"
#include "records/packing/frame_packing.hpp"
#include "records/packing/scene_packing.hpp"
#include "records/replay/playback.hpp"
#include "records/store/study.hpp"
#include "scenario/load.hpp"
#include "service/session/session.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/posed_actors.hpp"
#include "traffic_gpu/contacts.hpp"

namespace roadloom {
namespace {

Frame frame_of_empty_road() {
    return Drive(parse_network("roadloom: 1\nvisibility: 150\nstart: {node: a, s: 100}\n"
                               "courses: {a: {path: [{straight: 600}], landscape: {type: bare, width: 20}}}")
                     .network)
        .frame();
}

} // namespace

TEST_CASE("Actors keep their order, sizes and looks in a channel and in a stored scene") {
    const Frame frame = scenes::with_actors(
        frame_of_empty_road(),
        {{.name = "kid", .kind = EntityKind::child, .position = {20, 3, 0}, .size = {0.25, 0.375, 1}, .colour = 0},
         {.name = "coach",
          .kind = EntityKind::bus,
          .position = {40, 0, 0},
          .size = {13.5, 2.5, 3.75},
          .fittings = static_cast<Fittings>(bit_of(Fitting::hazard_lights) | bit_of(Fitting::right_door)),
          .door = -0.5}});
    Frame stored = unpacked_scenes(packed(std::vector(2, frame))).at(1);
    stored.crowds = frame.crowds;
    restore_actor_looks(stored);
    for (const Frame& found :
         {FrameUnpacker().unpack(Json::from_cbor(Json::to_cbor(FramePacker().pack(frame)))), stored}) {
        const Json actors = json_list(found.actors);
        CHECK(actors == json_list(frame.actors));
        CHECK(actors[0]["colour"] == "000000");
        CHECK(actors[1]["colour"].is_null());
        CHECK(actors[1]["fittings"] == "hazard right_door");
        CHECK(found.vehicles.at(0).build().length == 13.5);
        CHECK(found.figures().at(0).kind == FigureKind::child);
        CHECK(found.figures().at(0).build().height == 1);
    }
    CHECK_FALSE(FramePacker().pack(frame_of_empty_road()).contains("actors"));
}

TEST_CASE("An actor's model reaches a channel and a replay without its file") {
    const ScratchFolder folder;
    const std::string triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    const std::filesystem::path model = folder.write("tractor.obj", triangle);
    const std::filesystem::path scenario = folder.write("study.yaml", R"(
roadloom: 1
visibility: 150
start: a
courses:
  a:
    path: [{straight: 600}]
    landscape: {type: bare, width: 20}
    actors: {tractor: {entity: van, at: 100, model: tractor.obj}}
)");
    const auto check_model = [&](const Frame& frame) {
        REQUIRE(frame.actors.at(0).model);
        CHECK(*frame.actors[0].model->parts.at(model) == triangle);
    };
    {
        Session session(load_network(scenario).network, {.run = {.duration = 0.3}, .record = folder / "study.db"});
        std::filesystem::remove(model);
        session.start();
        while (session.step({})) {
        }
        check_model(FrameUnpacker().unpack(FramePacker().pack(*session.published()->frame)));
    }
    Database study = open_study_to_read(folder / "study.db");
    check_model(Playback(study, find_run(study)).frame_at(0.25));
}

TEST_CASE("The car touches an actor by that one's own size, and by its open door") {
    const Frame empty = frame_of_empty_road();
    const auto touched = [&](const ActorView& actor) {
        const std::vector<Collision> begun = Contacts().begun_in(scenes::with_actors(empty, {actor}));
        return begun.empty() ? "" : std::string(begun.at(0).with());
    };
    CHECK(touched({.kind = EntityKind::bus, .position = {9, 0, 0}}).empty());
    CHECK(touched({.kind = EntityKind::bus, .position = {9, 0, 0}, .size = {14, 2.5, 3}}) == "vehicle");
    CHECK(touched({.kind = EntityKind::object, .position = {0, 6, 0}, .size = {0.2, 12, 1}}) == "vehicle");
    CHECK(touched({.kind = EntityKind::child, .position = {0, 1.1, 0}}).empty());
    CHECK(touched({.kind = EntityKind::child, .position = {0, 1.1, 0}, .size = {0.3, 0.5, 1}}) == "child");

    const Vec3 parked{0, -2.6, 0}; // 0.8 m from the car's right side
    CHECK(touched({.position = parked}).empty());
    CHECK(touched({.position = parked, .door = 1}) == "vehicle");
    CHECK(touched({.position = parked, .door = 0.4}).empty());
    CHECK(touched({.position = parked, .door = -1}).empty());
    CHECK(touched({.position = parked, .heading = pi, .door = -1}) == "vehicle");
    CHECK(touched({.position = parked + Vec3{3, 0, 0}, .door = 1}).empty());
}

} // namespace roadloom
