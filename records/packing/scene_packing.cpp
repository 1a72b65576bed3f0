// The format is a CBOR map. "scenes" has a row for each scene. Each list of a frame has an [id, numbers] for each
// record's track through the scenes. "columns" names the columns of both, and gives the resolutions of a list's.
// A text in a track is its index into "texts".
#include "records/packing/scene_packing.hpp"

#include "base/assert.hpp"
#include "records/packing/cbor.hpp"
#include "records/packing/checked_numbers.hpp"
#include "records/packing/compression.hpp"
#include "records/packing/field_packing.hpp"
#include "records/packing/frame_contents.hpp"

#include <map>

namespace roadloom {
namespace {

constexpr std::size_t most_scene_bytes = 256 << 20; // damaged data can make a reader allocate this much

/// What holds where the data name no columns. Studies rely on it, so it never changes. Writers leave out what equals
/// it, as the names would add a hundredth to a study's size.
const Json& default_columns() {
    static const Json columns = Json::parse(R"({
        "scenes": ["step", "time_of_day", "fog_density", "headlights", "message"],
        "vehicles": {"kind": 1, "indicator": 1, "brakes": 1, "x": 0.01, "y": 0.01, "z": 0.01, "heading": 0.001,
                     "pitch": 0.001, "roll": 0.001, "speed": 0.01, "personality_speed": 0.01,
                     "personality_distance": 0.01, "personality_willingness": 0.01, "personality_discipline": 0.01}})");
    return columns;
}

void name_columns(Json& all, const char* name, const Json& columns) {
    if (columns != default_columns().value(name, Json()))
        all["columns"][name] = columns;
}

const Json& columns_in(const Json& all, const char* name) {
    return all.contains("columns") && all["columns"].contains(name) ? all["columns"][name] : default_columns().at(name);
}

/// One record, with a row for each scene that has it: the scene's index, and then the fields.
using Track = std::vector<std::uint64_t>;

/// What a cell would be if its column went on as in the rows before.
std::uint64_t extrapolated(const Track& track, std::size_t cell, std::size_t width) {
    return cell < width       ? 0
           : cell < 2 * width ? track[cell - width]
                              : 2 * track[cell - width] - track[cell - 2 * width];
}

/// Column by column. A steady motion leaves nothing but zeros after the first two numbers of each.
Json second_differences(const Track& track, std::size_t width) {
    Json::array_t numbers;
    numbers.reserve(track.size());
    for (std::size_t column = 0; column < width; ++column)
        for (std::size_t cell = column; cell < track.size(); cell += width)
            numbers.emplace_back(static_cast<std::int64_t>(track[cell] - extrapolated(track, cell, width)));
    return numbers;
}

Track track_from(const Json& numbers, std::size_t width) {
    Track track(numbers.size() / width * width);
    for (std::size_t column = 0, index = 0; column < width; ++column)
        for (std::size_t cell = column; cell < track.size(); cell += width)
            track[cell] = checked_whole(numbers.at(index++)) + extrapolated(track, cell, width);
    return track;
}

std::uint64_t index_of_text(Json& all, const Field& field) {
    Json& texts = all["texts"];
    const Json text = std::get<std::string>(field.get());
    const auto index = static_cast<std::size_t>(std::find(texts.begin(), texts.end(), text) - texts.begin());
    if (index == texts.size())
        texts.push_back(text);
    return index;
}

/// Null for records that are told apart by their place in the list.
const Field* track_key_in(const Fields& fields) {
    return fields.front().name == "id" ? &fields.front() : nullptr;
}

template <typename Record>
void pack_tracks(Json& all, const char* name, std::span<const Frame> scenes, std::vector<Record> Frame::*list) {
    Record record;
    const Fields fields = fields_of(record).stored();
    const Field* id = track_key_in(fields);
    Json columns = default_columns().value(name, Json::object());
    for (const Field& field : fields)
        if (&field != id)
            columns[field.name] = field.type == FieldType::real ? field.resolution : 1;
    const std::vector<const Field*> sources = fields_for(columns, fields);
    ROADLOOM_ASSERT(std::ranges::count(sources, nullptr) == 0); // no default column has left its table

    const std::size_t width = 1 + sources.size();
    std::map<std::uint64_t, Track> tracks;
    for (std::size_t scene = 0; scene < scenes.size(); ++scene)
        for (std::size_t place = 0; place < (scenes[scene].*list).size(); ++place) {
            record = (scenes[scene].*list)[place];
            Track& track = tracks[id != nullptr ? quantised(*id, 1) : place];
            ROADLOOM_ASSERT(track.empty() || track[track.size() - width] < scene); // no id is in a scene twice
            track.reserve(scenes.size() * width);
            track.push_back(scene);
            for (const Field* field : sources)
                track.push_back(field->type == FieldType::text ? index_of_text(all, *field)
                                                               : quantised(*field, field->resolution));
        }
    for (const auto& [key, track] : tracks)
        all[name].push_back({key, second_differences(track, width)});
    if (!tracks.empty())
        name_columns(all, name, columns);
}

template <typename Record>
void unpack_tracks(const Json& all, const char* name, std::vector<Frame>& scenes, std::vector<Record> Frame::*list) {
    if (!all.contains(name) || all[name].empty())
        return;
    Record record;
    const Fields fields = fields_of(record);
    const std::vector<const Field*> targets = fields_for(columns_in(all, name), fields);
    std::vector<double> resolutions;
    for (const Json& resolution : columns_in(all, name))
        resolutions.push_back(checked_real(resolution));
    for (const Json& entry : all[name]) {
        if (const Field* id = track_key_in(fields))
            unpack_value(entry.at(0), *id);
        const Track track = track_from(entry.at(1), 1 + targets.size());
        for (std::size_t row = 0; row < track.size(); row += 1 + targets.size()) {
            for (std::size_t column = 0; column < targets.size(); ++column)
                if (targets[column] != nullptr && targets[column]->type == FieldType::text)
                    targets[column]->set(all.at("texts").at(track[row + 1 + column]).get<std::string>());
                else if (targets[column] != nullptr)
                    set_quantised(*targets[column], track[row + 1 + column], resolutions.at(column));
            (scenes.at(track[row]).*list).push_back(record);
        }
    }
}

} // namespace

void keep_nearest_vehicles(Frame& scene, std::size_t most) {
    std::vector<VehicleState>& vehicles = scene.vehicles;
    if (vehicles.size() <= most)
        return;
    const Vec2 driver = scene.driver.position.plan();
    std::ranges::nth_element(vehicles, vehicles.begin() + static_cast<std::ptrdiff_t>(most), {},
                             [&](const VehicleState& vehicle) { return distance(vehicle.position.plan(), driver); });
    vehicles.resize(most);
    vehicles.shrink_to_fit();
    std::ranges::sort(vehicles, {}, &VehicleState::id);
}

std::string packed(std::span<const Frame> scenes) {
    ROADLOOM_ASSERT(std::ranges::is_sorted(scenes, {}, &Frame::step)); // a replay searches them by step
    Frame scene;
    const Fields fields = scene_fields(scene);
    const std::vector<const Field*> columns = fields_for(fields.names(), fields);
    // Release 1 needs "vehicles" also where there are none.
    Json all{{"scenes", Json::array()}, {"vehicles", Json::array()}};
    for (const Frame& each : scenes) {
        scene = each;
        all["scenes"].push_back(packed_row(columns));
    }
    name_columns(all, "scenes", fields.names());
    for_each_frame_list([&](const char* name, auto list) { pack_tracks(all, name, scenes, list); });
    return compressed(Json::to_cbor(all));
}

std::vector<Frame> unpacked_scenes(std::string_view bytes) {
    const Json all = parse_cbor(decompressed(bytes, most_scene_bytes));
    Frame scene;
    const Fields fields = scene_fields(scene);
    const std::vector<const Field*> columns = fields_for(columns_in(all, "scenes"), fields);
    std::vector<Frame> scenes;
    for (const Json& row : all.at("scenes")) {
        unpack_row(row, columns);
        scenes.push_back(scene);
    }
    for_each_frame_list([&](const char* name, auto list) { unpack_tracks(all, name, scenes, list); });
    return scenes;
}

} // namespace roadloom
