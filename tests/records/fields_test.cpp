// These go by the field tables, so they cover a new field without being changed.
#include "base/scratch_folder.hpp"
#include "base/text_file.hpp"
#include "records/analysis/run_exports.hpp"
#include "records/formats/csv.hpp"
#include "records/packing/cbor.hpp"
#include "records/packing/compression.hpp"
#include "records/packing/crowd_change.hpp"
#include "records/packing/field_packing.hpp"
#include "records/packing/frame_contents.hpp"
#include "records/packing/frame_packing.hpp"
#include "records/store/study.hpp"
#include "service/session/session.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/fork.hpp"

namespace roadloom {
namespace {

/// Gives each stored field another value than its default, and each number another than its neighbours'.
void fill_fields(const Fields& fields) {
    for (std::int64_t number = 100; const Field& field : Fields(fields).stored()) {
        const std::int64_t last_keyword = field.keywords.first + std::ssize(field.keywords.names) - 1;
        const auto other_than_now = [&](std::int64_t one, std::int64_t other) {
            return field.get() == FieldValue(one) ? other : one;
        };
        ++number;
        if (field.type == FieldType::text)
            field.set(field.name);
        else if (field.type == FieldType::real)
            field.set(static_cast<double>(number));
        else if (field.type == FieldType::boolean)
            field.set(other_than_now(1, 0));
        else
            field.set(field.type == FieldType::keyword ? other_than_now(last_keyword, field.keywords.first) : number);
    }
}

template <typename Record>
Record filled_record() {
    Record record;
    fill_fields(fields_of(record));
    return record;
}

template <typename Record>
void check_same_fields(Record given, Record found) {
    const Json values = packed_record(fields_of(found));
    for (const Field& field : fields_of(given).stored()) {
        CAPTURE(field.name);
        if (field.type == FieldType::real)
            CHECK_THAT(values[field.name].template get<double>(), near(std::get<double>(field.get()), 1e-4));
        else
            CHECK(values[field.name] == packed_value(field));
    }
}

Frame filled_frame() {
    Frame frame = Drive(parse_network(fork_scenario).network).frame();
    fill_fields(scene_fields(frame) + driver_fields(frame));
    for_each_frame_list([&]<typename Record>(const char*, std::vector<Record> Frame::*list) {
        frame.*list = {filled_record<Record>()};
    });
    frame.crowds[CrowdLayer::walkers].advance(std::make_shared<CrowdTick>(CrowdTick{1, {filled_record<Figure>()}}));
    return frame;
}

void check_same_scene(Frame given, Frame found) {
    CHECK(packed_record(scene_fields(given)) == packed_record(scene_fields(found)));
    for_each_frame_list([&](const char* name, auto list) {
        CAPTURE(name);
        REQUIRE((found.*list).size() == 1);
        check_same_fields((given.*list)[0], (found.*list)[0]);
    });
}

void record_a_second(const std::filesystem::path& file) {
    Session session(parse_network(fork_scenario).network, {.run = {.duration = 1}, .record = file});
    session.start();
    while (session.step({})) {
    }
}

/// The rows of a page's tables whose first cell has the name.
std::string manual_rows(const std::string& page, const std::string& name) {
    std::istringstream text(read_bytes(ROADLOOM_SOURCE_DIR "/docs/" + page));
    std::string rows;
    for (std::string line; std::getline(text, line);)
        if (line.starts_with('|') && line.find('`' + name + '`') < line.find('|', 1))
            rows += line;
    return rows;
}

void check_named(const Fields& fields, const std::string& text) {
    for (const Field& field : fields)
        CHECK_THAT(text, contains('`' + field.name + '`'));
}

} // namespace

TEST_CASE("Every stored field of a frame reaches a channel") {
    Frame frame = filled_frame();
    Frame found = FrameUnpacker().unpack(Json::from_cbor(Json::to_cbor(FramePacker().pack(frame))));
    check_same_scene(frame, found);
    CHECK(packed_record(driver_fields(frame)) == packed_record(driver_fields(found)));
    check_same_fields(filled_record<Figure>(), found.crowds[CrowdLayer::walkers].after->figures.at(0));
    check_same_fields(frame.controls, unpacked_controls(packed(frame.controls)));
}

TEST_CASE("Every stored field of a scene, a figure and a sample reaches a replay") {
    const Frame frame = filled_frame();
    check_same_scene(frame, unpacked_scenes(packed(std::vector(3, frame))).at(2));

    const std::vector<KeptTick> ticks{{0, frame.crowds[CrowdLayer::walkers].after}};
    check_same_fields(
        filled_record<Figure>(),
        unpacked_ticks(packed(ticks, CrowdLayer::walkers), CrowdLayer::walkers).at(0).tick->figures.at(0));

    Database study = temporary_study("study.db");
    const auto sample = filled_record<Sample>();
    store_samples(study, 1, std::array{sample});
    check_same_fields(sample, sample_at(study, 1, sample.step));
}

TEST_CASE("JSON has each type of field in its form, and the schema describes it") {
    VehicleState vehicle{.id = 7, .kind = VehicleKind::van, .indicator = -1, .brakes = true, .speed = 1.00000049};
    std::uint64_t seed = UINT64_MAX;
    std::optional<double> gap;
    const Fields fields =
        fields_of(vehicle) + Fields{{"seed", seed}, {"gap", gap, "m", "Ahead"}, computed("ttc", HUGE_VAL)};
    const Json json = json_of(fields);
    for (const Field& field : fields) {
        CHECK(json.contains(field.name) == field.is_shown);
        CHECK(schemas_of(fields).contains(field.name) == field.is_shown);
    }
    CHECK_THAT(to_text(json), contains(R"({"id":7,"kind":"van",)") && contains(R"("speed":1,"length":5.4,)") &&
                                  contains(R"("indicator":"right","brakes":true,)") &&
                                  contains(R"("seed":18446744073709551615,"gap":null,"ttc":null})"));
    CHECK(to_text(schemas_of(fields)["gap"]) == R"({"type":["number","null"],"description":"In m. Ahead"})");
}

TEST_CASE("Packed data may lack a column, and may have one that is not known") {
    Json message = FramePacker().pack(filled_frame());
    message.erase("time_of_day");
    message["unknown"] = 3;
    message["vehicles"] = Json::parse(R"({"columns": ["unknown", "speed", "id"], "rows": [["red", 12.5, 4]]})");
    const Frame frame = FrameUnpacker().unpack(message);
    CHECK(frame.weather.time_of_day == Weather().time_of_day);
    check_same_fields(VehicleState{.id = 4, .speed = 12.5}, frame.vehicles.at(0));

    const Json scenes = Json::parse(R"({"scenes": [[3, 60]], "vehicles": [[4, [0, 9, 25]]], "unknown": [[1, [0]]],
        "columns": {"scenes": ["unknown", "step"], "vehicles": {"unknown": 1, "speed": 0.5}}})");
    const Frame scene = unpacked_scenes(compressed(Json::to_cbor(scenes))).at(0);
    CHECK((scene.step == 60 && scene.weather == Weather()));
    check_same_fields(VehicleState{.id = 4, .speed = 12.5}, scene.vehicles.at(0));

    Json crowds = crowd_change({}, {});
    crowds[0] = Json::array({1, Json::binary({9, 9, 4, 0, 0, 0}), {{"unknown", 2}, {"id", 4}}});
    crowds[1] = 2;
    check_same_fields(Figure{.id = 4}, changed_crowds({}, crowds).figures_at(1).at(0));

    const std::vector<KeptTick> ticks{{0, std::make_shared<CrowdTick>(CrowdTick{1, {{.id = 4, .speed = 2}}})}};
    Json streams = parse_cbor(packed(ticks, CrowdLayer::herds));
    Json further = streams.back().is_object() ? streams.back() : Json::object();
    if (!further.empty())
        streams.erase(streams.size() - 1);
    further["unknown"] = 1;
    streams.insert(streams.end(), {Json::binary({1}), Json::binary({2}), Json::binary({3}), further});
    const std::vector<std::uint8_t> bytes = Json::to_cbor(streams);
    check_same_fields(
        ticks[0].tick->figures[0],
        unpacked_ticks(std::string(bytes.begin(), bytes.end()), CrowdLayer::herds)[0].tick->figures.at(0));
}

TEST_CASE("A study that lacks a column is read with its default, and gains it when a drive records") {
    const ScratchFolder folder;
    const auto file = folder / "study.db";
    record_a_second(file);
    Database(file, Database::Mode::existing)
        .execute("ALTER TABLE samples DROP COLUMN odometer; ALTER TABLE samples ADD COLUMN pulse REAL;"
                 "ALTER TABLE runs DROP COLUMN build; ALTER TABLE runs ADD COLUMN room TEXT DEFAULT 'B'");
    for (const bool has_gained : {false, true}) {
        if (has_gained)
            record_a_second(file);
        Database study = open_study_to_read(file);
        CHECK(missing_columns_sql(study).empty() == has_gained);
        CHECK(sample_at(study, 1, 60).time == 1);
        CHECK(sample_at(study, 1, 60).driver.odometer == 0);
        CHECK((find_run(study, 1).build.empty() && find_run(study, 1).steps == 60));
        if (has_gained)
            CHECK((sample_at(study, 2, 60).driver.odometer > 0 && find_run(study, 2).build == this_build()));
    }
}

TEST_CASE("The CSV export has every shown field of a sample") {
    const ScratchFolder folder;
    record_a_second(folder / "study.db");
    Database study = open_study_to_read(folder / "study.db");
    std::string text;
    write_samples_csv(study, find_run(study), [&](std::string_view part) { return !text.append(part).empty(); });
    Sample sample;
    for (const Field& field : fields_of(sample).shown())
        CHECK_THAT(text.substr(0, text.find('\n')),
                   contains(',' + (field.name == "ahead" ? "ahead_id" : csv_heading(field)) + ','));
}

TEST_CASE("The manual names every field of the events, vehicles, samples and runs") {
    const auto check_event = [](auto event) {
        const std::string kind = json_of(event)["event"];
        CAPTURE(kind);
        CHECK_FALSE(manual_rows("commands.md", kind).empty());
        check_named(fields_of(event).without({"event"}), manual_rows("commands.md", kind));
    };
    [&]<typename... Events>(const std::variant<Events...>&) { (check_event(Events()), ...); }(Happening());

    VehicleState vehicle;
    Sample sample;
    RunRecord run;
    check_named(fields_of(vehicle).shown().without({"pitch", "roll", "height"}),
                manual_rows("commands.md", "vehicles"));
    check_named(fields_of(sample).stored(), manual_rows("studies.md", "samples"));
    check_named(fields_of(run).stored(), manual_rows("studies.md", "runs"));
}

} // namespace roadloom
