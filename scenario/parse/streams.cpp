// Streams of Lab Streaming Layer, and gaze.
#include "base/text.hpp"
#include "scenario/parse/protocol_sections.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

constexpr std::int64_t most_channels = 4096;

void check_readout_name(const YamlValue& entry) {
    if (!is_name(entry.key()))
        entry.key_error(fmt::format("{} is no name: one has only letters, digits and '_'", in_quotes(entry.key())));
}

std::size_t channel_index(const YamlValue& value) {
    return static_cast<std::size_t>(value.integer(1, most_channels).value_or(1) - 1);
}

void read_stream_channels(const KeyValue& value, Stream& stream) {
    for (const YamlValue& entry : value.at_most(limits::most_protocol_entries, "channels").entries()) {
        check_readout_name(entry);
        stream.channels.push_back({entry.key(), channel_index(entry)});
    }
}

std::size_t add_streamed_readout(Network& network, std::string_view owner, std::string_view name) {
    const std::size_t variable = add_readouts(network, owner, std::array{name});
    network.variables[variable].is_streamed = true;
    return variable;
}

auto as_gaze_channel(std::size_t Gaze::*axis) {
    return [axis](const KeyValue& value, Gaze& gaze) { gaze.*axis = channel_index(value); };
}

void read_field_of_view(const KeyValue& value, Gaze& gaze) {
    if (const auto angles = value.pair<double>({"width", "height"}))
        std::tie(gaze.width, gaze.height) = std::tuple((*angles)[0], (*angles)[1]);
}

const KeyTable<GazeArea> gaze_area_keys{
    {"left", interval_of(an_angle({-pi, pi})), &GazeArea::left, required, "Its edges, to the left of straight ahead"},
    {"up", interval_of(an_angle({-pi / 2, pi / 2})), &GazeArea::up, required, "Its edges, above the horizontal"}};

void read_gaze_areas(const KeyValue& value, Gaze& gaze) {
    for (const YamlValue& entry : value.at_most(limits::most_protocol_entries, "areas").entries()) {
        check_readout_name(entry);
        gaze_area_keys.read(entry, gaze.areas.emplace_back(GazeArea{entry.key()}), value.reading);
    }
}

const ValueForm a_channel = a_whole_number(1, most_channels);

} // namespace

const KeyTable<Stream> stream_keys{
    {"name", a_text, &Stream::lsl_name, "",
     "Its name in Lab Streaming Layer. Without a name or a type, it is the key's."},
    {"type", a_text, &Stream::lsl_type, "", "Its type there, such as Gaze"},
    {"channels", by_name(a_channel), read_stream_channels, "",
     "By name, the number of a channel that rules read, from 1"},
    {"required", a_flag, &Stream::is_required, "true", "A person's drive does not start without it"}};

const KeyTable<Gaze> gaze_keys{
    {"stream", a_name, &Gaze::stream, required, "The stream that brings it"},
    {"x", a_channel, as_gaze_channel(&Gaze::x), "1", "The channel of its horizontal part"},
    {"y", a_channel, as_gaze_channel(&Gaze::y), "2", "The channel of its vertical part"},
    {"unit", one_of({"screen", "degrees", "radians"}), &Gaze::unit, "screen",
     "Shares of the screen from its top left, or angles to the right and up"},
    {"field_of_view", pair_of(an_angle({pi / 180, 170 * pi / 180})), read_field_of_view, "[60 deg, 36 deg]",
     "The width and the height of that screen"},
    {"tolerance", an_angle({0, pi / 8}), &Gaze::tolerance, "1.5 deg", "By which gaze may miss a road user"},
    {"shortest", a_time({0, 10}), &Gaze::shortest, "120 ms", "Shorter glances are dropped"},
    {"areas", by_name(section_of({&gaze_area_keys})), read_gaze_areas, "", "Parts of the driver's field, by name"}};

void read_streams(const KeyValue& value, Network& network) {
    for (const YamlValue& entry : value.at_most(limits::most_protocol_entries, "streams").entries()) {
        check_owner_name(entry, "stream", network);
        Stream stream{.name = entry.key(), .source = entry.key_source()};
        if (!entry.is_empty())
            stream_keys.read(entry, stream, value.reading);
        if (stream.lsl_name.empty() && stream.lsl_type.empty())
            stream.lsl_name = stream.name;
        for (StreamChannel& channel : stream.channels)
            channel.variable = add_streamed_readout(network, stream.name, channel.name);
        network.protocol.streams.push_back(std::move(stream));
    }
}

void read_gaze(const KeyValue& value, Network& network) {
    Gaze& gaze = network.protocol.gaze.emplace(gaze_keys.defaults());
    const YamlMap map = gaze_keys.read(value, gaze, value.reading);
    NameTable streams("stream");
    for (const Stream& stream : network.protocol.streams)
        streams.add(stream.name);
    streams.resolve({gaze.stream, map["stream"].source()}, "stream", value.reading.diagnostics);
    gaze.readouts = network.variables.size();
    for (const GazeArea& area : gaze.areas)
        add_streamed_readout(network, "gaze", area.name);
}

} // namespace roadloom
