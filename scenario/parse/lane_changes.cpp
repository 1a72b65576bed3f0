#include "scenario/parse/sections.hpp"
#include "scenario/parse/strip_forms.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr std::size_t most_lane_entries = 500; // in each list of a course

const ValueForm a_place_from_either_end = a_length({-limits::longest_course, limits::longest_course});
const ValueForm a_taper_length = a_length({1, 2000});
const ValueForm a_strip_number = a_whole_number(-2.0 * limits::most_strips, 2.0 * limits::most_strips);
const ValueForm a_stretch_line = one_of({"none", "solid", "dashed", "double_solid", "solid_dashed", "dashed_solid"});
const ValueForm a_side_or_both = one_of({"left", "right", "both"});

void read_span_tapers(const KeyValue& value, SpanDescription& span) {
    const std::vector<YamlValue> items = value.is_list() ? value.tuple({"before", "after"}) : value.one_or_more();
    const auto first = items.front().quantity(Dimension::length, a_taper_length.limits);
    const auto last = items.size() > 1 ? items.back().quantity(Dimension::length, a_taper_length.limits) : first;
    if (first && last)
        span.tapers = {{*first, *last}, value.source()};
}

void read_strip_numbers(const KeyValue& value, StretchDescription& stretch) {
    if (value.is_empty())
        value.error("expected a lane's number, or a list of them");
    for (const YamlValue& item : value.one_or_more())
        if (const auto number = KeyValue{item, a_strip_number, value.siblings, value.reading}.as<int>())
            stretch.lanes.push_back({*number, item.source()});
}

void read_removed_strips(const KeyValue& value, StretchDescription& stretch) {
    read_strip_numbers(value, stretch);
    stretch.change.removes = true;
}

const ValueForm some_strip_numbers = any_of({a_strip_number, list_of(a_strip_number, 1)});

const KeyTable<SpanDescription> lane_span_keys{
    {"from", a_place_from_either_end, &SpanDescription::from, "",
     "Where it holds in full; BEGIN by default. A negative distance counts back from END."},
    {"to", a_place_from_either_end, &SpanDescription::to, "", "Up to where; END by default"},
    {"taper", any_of({a_taper_length, pair_of(a_taper_length)}), read_span_tapers, "",
     "The length before and after that, or [before, after]. By default it goes by the limit."},
    {"side", a_side_or_both, &SpanDescription::side, "", "As seen from BEGIN"}};

const KeyTable<StretchDescription> stretch_keys{
    {"add", a_strip_type, &StretchDescription::add, "", "The type of a strip that opens"},
    {"inside", a_strip_number, &StretchDescription::inside, "", "The lane on whose inner side it opens"},
    {"outside", a_strip_number, &StretchDescription::outside, "", "The lane on whose outer side it opens"},
    {"remove", some_strip_numbers, read_removed_strips, "", "The lanes that end"},
    {"lane", some_strip_numbers, read_strip_numbers, "", "The lanes that the other keys are for"},
    {"type", a_strip_type, &StretchDescription::type, "", "What those lanes turn into"},
    {"width", a_length(limits::strip_width), &LaneChange::width, "", "Of those lanes, or of all driving lanes"},
    {"shift", a_length({-50, 50}), &LaneChange::shift, "", "Moves the whole road to the left"},
    {"speed_limit", a_speed(limits::speed), &LaneChange::speed_limit, "", "In place of the course's"},
    {"marking", a_stretch_line, &LaneChange::marking, "",
     "The outer line of those lanes, or all between driving lanes"},
    {"centre_marking", a_stretch_line, &LaneChange::centre_marking, "", "The centre line"},
    {"colour", one_of({mark_colour_names.begin(), mark_colour_names.end()}), &LaneChange::colour, "",
     "Of the outer line of those lanes, or of all lines"},
    {"barrier", a_barrier, &LaneChange::barrier, "", "What stands on those strips, or on the outermost"},
    {"overtaking", one_of({"never", "by_sight"}), &LaneChange::overtaking, "",
     "Bans it with a solid line and signs: all along, or where sight is short"},
    {"sight", a_length({20, 1000}), &LaneChange::sight, "", "What overtaking needs. By default it goes by the limit."},
    {"clearance", a_length({0, 1000}), &LaneChange::clearance, "5 m", "How far beside the road the view is free"}};

const KeyTable<ParkingDescription> parking_row_keys{
    {"bays", one_of({"parallel", "perpendicular"}), &ParkingDescription::layout, "parallel", "How the cars stand"},
    {"width", a_length({least_parallel_bay, 10}), &ParkingDescription::width, "",
     "Of the strip: 2 m, or 5 m with perpendicular bays"},
    {"occupancy", a_number({0, 1}), &ParkingDescription::occupancy, "70 %", "The share of bays with a car"}};

const KeyTable<BusStopDescription> bus_stop_keys{
    {"s", a_place_from_either_end, &BusStopDescription::s, required, "Its middle"},
    {"length", a_length({10, 200}), &BusStopDescription::length, "20 m", "Without the tapers of a bay"},
    {"side", a_side_or_both, &SpanDescription::side, "", "As seen from BEGIN"},
    {"bay", a_flag, &BusStopDescription::has_bay, "false", "Whether it lies in a bay beside the road"}};

/// Errors for keys that contradict each other, or lack the one that they go with.
void check_stretch_keys(const YamlMap& map, const StretchDescription& stretch) {
    using Pair = std::pair<std::string_view, std::string_view>;
    for (const auto& [key, other] : {Pair{"add", "remove"},
                                     {"add", "lane"},
                                     {"remove", "lane"},
                                     {"remove", "width"},
                                     {"inside", "outside"},
                                     {"side", "lane"},
                                     {"side", "remove"},
                                     {"side", "inside"},
                                     {"side", "outside"}})
        if (map[key] && map[other])
            map[key].key_error(fmt::format("a stretch has either '{}' or '{}'", key, other));
    for (const auto& [key, needed] : {Pair{"inside", "add"}, {"outside", "add"}, {"type", "lane"}})
        if (map[key] && !map[needed] && !map.has_stray_key())
            map[key].key_error(fmt::format("'{}' needs '{}' beside it", key, needed));
    for (const std::string_view key : {"sight", "clearance"})
        if (map[key] && stretch.change.overtaking != Overtaking::by_sight)
            map[key].key_error(fmt::format("'{}' needs 'overtaking: by_sight' beside it", key));
    const auto does_something = [&](const std::string& key) { return key != "lane" && map[key]; };
    if (map && !map.has_stray_key() && std::ranges::none_of(stretch_keys.names(), does_something))
        map.whole().error("this changes nothing; give it a key such as 'add', 'remove', 'width' or 'speed_limit'");
}

/// `read(item, entry)` fills one.
template <typename Entry, typename Read>
std::vector<Entry> read_lane_entries(const KeyValue& list, const KeyTable<Entry>& keys, bool& faulty, Read read) {
    const std::size_t faults = list.reading.diagnostics.size();
    std::vector<Entry> entries;
    for (const YamlValue& item : list.at_most(most_lane_entries, "entries").items()) {
        Entry& entry = entries.emplace_back(keys.defaults());
        entry.source = item.source();
        read(item, entry);
    }
    faulty = faulty || list.reading.diagnostics.size() > faults;
    return entries;
}

template <typename Entry>
YamlMap read_with_span(const YamlValue& item, const KeyTable<Entry>& keys, Entry& entry, ScenarioReading& reading) {
    YamlMap map = item.map(names_of({&lane_span_keys, &keys}));
    lane_span_keys.read(map, entry, reading);
    keys.read(map, entry, reading);
    return map;
}

void read_stretches(const KeyValue& list, LaneChangesDescription& all) {
    all.stretches = read_lane_entries(list, stretch_keys, all.faulty, [&](const YamlValue& item, auto& stretch) {
        check_stretch_keys(read_with_span(item, stretch_keys, stretch, list.reading), stretch);
    });
}

void read_parking_rows(const KeyValue& list, LaneChangesDescription& all) {
    all.parking = read_lane_entries(list, parking_row_keys, all.faulty, [&](const YamlValue& item, auto& row) {
        const YamlMap map = read_with_span(item, parking_row_keys, row, list.reading);
        if (row.layout == BayLayout::perpendicular && row.width && *row.width < least_perpendicular_bay)
            map["width"].error(fmt::format("perpendicular bays need {} m at least", least_perpendicular_bay));
    });
}

void read_bus_stops(const KeyValue& list, LaneChangesDescription& all) {
    all.bus_stops = read_lane_entries(list, bus_stop_keys, all.faulty, [&](const YamlValue& item, auto& stop) {
        bus_stop_keys.read(item, stop, list.reading);
    });
}

} // namespace

const KeyTable<LaneChangesDescription> lane_change_keys{
    {"stretches", list_of(section_of({&lane_span_keys, &stretch_keys})), read_stretches, "",
     "Where lanes open, end, narrow or shift, and where limits and lines differ"},
    {"parking", list_of(section_of({&lane_span_keys, &parking_row_keys})), read_parking_rows, "",
     "Rows of bays with parked cars"},
    {"bus_stops", list_of(section_of({&bus_stop_keys})), read_bus_stops, "", "Each with a shelter and a sign"}};

} // namespace roadloom
