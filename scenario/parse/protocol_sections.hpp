// The sections that describe a session: their tables and readers.
#pragma once

#include "scenario/parse/sections.hpp"

namespace roadloom {

inline const ValueForm a_duration = a_time({0, 86400});

template <std::size_t Size>
ValueForm one_of(const std::array<std::string_view, Size>& names) {
    return one_of(Words(names.begin(), names.end()));
}

extern const KeyTable<Scenario> study_design_keys;
extern const KeyTable<Sound> sound_keys;
extern const KeyTable<Display> display_keys;
extern const KeyTable<StimulusOptions> stimulus_keys;
extern const KeyTable<StepDescription> session_step_keys;
extern const KeyTable<Scenario> session_keys;
extern const KeyTable<TaskDescription> task_keys;
extern const KeyTable<Button> button_keys;
extern const KeyTable<Scale> scale_keys;
extern const KeyTable<Stream> stream_keys;
extern const KeyTable<Gaze> gaze_keys;

inline ValueForm some_steps() {
    return any_of({section_of({&session_step_keys}), list_of(section_of({&session_step_keys}))});
}

/// A word is the scale.
inline ValueForm a_questionnaire() {
    return any_of({a_name, section_of({&session_step_keys})});
}

/// Empty after a fault.
MediaFile read_media_file(const YamlValue& value, ScenarioReading& reading);
/// `others` are those whose keys the map may have too.
YamlMap read_sound(const YamlValue& value, Sound& sound, const KeyLists& others, ScenarioReading& reading);
YamlMap read_display(const YamlValue& value, Display& display, const KeyLists& others, ScenarioReading& reading);
/// Notes the name, for the compiler to resolve.
std::string read_button_name(const KeyValue& value);

/// An error unless expressions could read "NAME.READOUT", and nothing else has that name.
void check_owner_name(const YamlValue& entry, std::string_view noun, const Network& network);
/// Returns the index of the first.
std::size_t add_readouts(Network& network, std::string_view owner, std::span<const std::string_view> readouts);

/// Each adds its variables to the network.
void read_study_design(const KeyValue& value, Scenario& scenario);

void read_streams(const KeyValue& value, Network& network);
void read_gaze(const KeyValue& value, Network& network);
void read_scales(const KeyValue& value, Network& network);
/// Formulas need these before the nodes and the tasks are read. The first adds none unless a node is a trial.
void add_trial_readouts(const YamlMap& top, Network& network);
void add_task_readouts(const YamlValue& tasks, Network& network);
void read_tasks(const KeyValue& value, Scenario& scenario);

void read_buttons(const KeyValue& value, Network& network);

/// Those that a step asks, and the scenario does not declare.
void add_built_in_scales(Scenario& scenario, ScenarioReading& reading);

std::vector<StepDescription> read_session_steps(const YamlValue& value, ScenarioReading& reading);
/// A rule's `ask`: during the drive, unless it says otherwise.
StepDescription read_ask_action(const YamlValue& value, ScenarioReading& reading);

} // namespace roadloom
