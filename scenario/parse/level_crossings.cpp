#include "scenario/parse/sections.hpp"

namespace roadloom {
namespace {

constexpr std::size_t most_crossings = 1000;

const KeyTable<LevelCrossingDescription> crossing_keys{
    {"s", a_length(limits::s), &LevelCrossingDescription::s, required, "Where the track crosses the course"},
    {"every", a_time({1, 86400}), &LevelCrossingDescription::every, "",
     "The time from one train to the next. Without it, only a rule closes the crossing."},
    {"first", a_time({0, 86400}), &LevelCrossingDescription::first, "",
     "The drive's time at which its lights first come on. Without it, each piece draws one."},
    {"closed", a_time({1, 3600}), &LevelCrossingDescription::closed, "",
     "How long the road is closed each time, from amber until the barriers are up"},
    {"train_length", a_length({0, 750}), &LevelCrossingDescription::train_length, "80 m", "With 0, no train comes"},
    {"train_speed", a_speed({5, 45}), &LevelCrossingDescription::train_speed, "80 km/h", "The train's speed"},
    {"train_from", one_of({"left", "right"}), &LevelCrossingDescription::train_from, "left",
     "The side that the train comes from, as seen from BEGIN"}};

void read_crossings(const KeyValue& list, LevelCrossingsDescription& description) {
    for (const YamlValue& item : list.at_most(most_crossings, "level crossings").items()) {
        LevelCrossingDescription crossing = crossing_keys.defaults();
        const YamlMap map = crossing_keys.read(item, crossing, list.reading);
        for (const char* key : {"first", "closed"})
            if (!map["every"])
                map[key].error("belongs to a timetable; add 'every', or leave this out");
        if (map["s"])
            description.crossings.push_back(std::move(crossing));
    }
}

} // namespace

const KeyTable<LevelCrossingsDescription> level_crossing_keys{
    {"level_crossings", list_of(section_of({&crossing_keys})), read_crossings, "",
     "Railways that cross the course, with lights and barriers"}};

} // namespace roadloom
