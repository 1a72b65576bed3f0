// Sounds, displays and buttons.
#include "base/text.hpp"
#include "scenario/parse/protocol_sections.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {

namespace {

constexpr std::size_t most_media_megabytes = 64;
constexpr double usual_tone_length = 0.2; // s

template <typename Owner>
auto as_media(MediaFile Owner::*member) {
    return [member](const KeyValue& value, Owner& owner) { owner.*member = read_media_file(value, value.reading); };
}

void read_stimulus_button(const KeyValue& value, StimulusOptions& options) {
    options.button = read_button_name(value);
}

void read_button_key(const KeyValue& value, Button& button) {
    const Name name = read_name(value);
    button.key = lower_case(name.value);
    const bool is_character = button.key.size() == 1 && is_name(button.key) && button.key != "_";
    if (button.key == "none")
        button.key.clear();
    else if (!button.key.empty() && !is_character && std::ranges::count(key_names, button.key) == 0)
        value.error(fmt::format("unknown key {}; expected a letter, a digit, none, or one of {}", in_quotes(name.value),
                                fmt::join(key_names, ", ")));
}

} // namespace

const KeyTable<Sound> sound_keys{
    {"tone", QuantityForm{Dimension::frequency}({20, 20000}), &Sound::tone, "", "The pitch of a sine tone"},
    {"file", a_text, as_media(&Sound::file), "", "A sound file, such as WAV, FLAC or Ogg"},
    {"speak", a_text, &Sound::speech, "", "A text to be spoken"},
    {"voice", a_text, &Sound::voice, "en", "Its language, as eSpeak NG names it"},
    {"for", a_time({0.005, 3600}), &Sound::lasts, "",
     "How long. By default 0.2 s of a tone, and all of a file or a text."},
    {"volume", a_number({0, 1}), &Sound::volume, "50 %", "Of full scale"},
    {"from", an_angle({-pi, pi}), &Sound::direction, "", "Its direction, to the left of straight ahead"}};

const KeyTable<Display> display_keys{
    {"text", a_text, &Display::text, "", "In any script. {NAME} stands for a variable's value."},
    {"icon", one_of(icon_names), &Display::icon, "none", "A symbol"},
    {"picture", a_text, as_media(&Display::picture), "", "A PNG or JPEG file"},
    {"on", one_of(display_place_names), &Display::place, "head_up", "Where it is shown"},
    {"colour", one_of(display_colour_names), &Display::colour, "white", "Of the text and the icon"},
    {"for", a_time({0.005, 86400}), &Display::lasts, "3 s", "How long"}};

const KeyTable<StimulusOptions> stimulus_keys{
    {"name", a_name, &StimulusOptions::name, "", "What the tables call it"},
    {"button", a_name, read_stimulus_button, "", "The button that answers it"},
    {"within", a_time({0.05, 3600}), &StimulusOptions::within, "2.5 s", "The time in which an answer counts"},
    {"marker", a_whole_number(1, 255), &StimulusOptions::marker, "", "Sent to the trigger box at its onset"},
    {"flash", a_flag, &StimulusOptions::flashes, "false", "The patch for a photodiode lights up at its onset"}};

const KeyTable<Button> button_keys{
    {"key", a_name, read_button_key, "", "A letter, a digit, a key's name such as space, or none"},
    {"wheel", a_whole_number(0, 255), &Button::wheel, "", "The number of a button on the wheel or gamepad"},
    {"serial", a_whole_number(0, 255), &Button::serial, "", "The byte that the button box sends"}};

MediaFile read_media_file(const YamlValue& value, ScenarioReading& reading) {
    const std::filesystem::path path = read_path(value, reading.folder);
    if (path.empty())
        return {};
    try {
        reading.files.bytes(path, most_media_megabytes);
    } catch (const InputError& error) {
        value.error(error.diagnostics().front().message);
        return {};
    }
    return {path, reading.files.used().at(path)};
}

YamlMap read_sound(const YamlValue& value, Sound& sound, const KeyLists& others, ScenarioReading& reading) {
    KeyLists tables{&sound_keys};
    tables.insert(tables.end(), others.begin(), others.end());
    const YamlMap map = value.map(names_of(tables));
    sound.source = value.source();
    sound_keys.read(map, sound, reading);
    const auto given = std::ranges::count_if(Words{"tone", "file", "speak"},
                                             [&](const std::string& key) { return static_cast<bool>(map[key]); });
    if (map && given != 1 && !map.has_stray_key())
        value.error(given == 0 ? "needs a tone, a file or a text to speak" : "takes only one of tone, file and speak");
    else if (map["speak"].as_text() && trimmed(sound.speech).empty())
        map["speak"].error("must not be empty");
    if (sound.tone > 0 && sound.lasts == 0)
        sound.lasts = usual_tone_length;
    return map;
}

YamlMap read_display(const YamlValue& value, Display& display, const KeyLists& others, ScenarioReading& reading) {
    display.source = value.source();
    if (value.is_text()) {
        display.text = read_name(value).value;
        return {};
    }
    KeyLists tables{&display_keys};
    tables.insert(tables.end(), others.begin(), others.end());
    const YamlMap map = value.map(names_of(tables));
    display_keys.read(map, display, reading);
    if (map && !map["text"] && !map["picture"] && !map["icon"] && display.icon == Icon::none && !map.has_stray_key())
        value.error("needs a text, an icon or a picture");
    return map;
}

std::string read_button_name(const KeyValue& value) {
    return value.reading.button_uses.emplace_back(read_name(value)).value;
}

void read_buttons(const KeyValue& value, Network& network) {
    const std::vector<Button> built_in = built_in_buttons(static_cast<bool>(value.siblings["automation"]));
    for (const YamlValue& entry : value.at_most(limits::most_protocol_entries, "buttons").entries()) {
        if (!is_name(entry.key()))
            entry.key_error(fmt::format("a button cannot be called {}: a name has only letters, digits and '_'",
                                        in_quotes(entry.key())));
        const auto usual = std::ranges::find(built_in, entry.key(), &Button::name);
        Button button = usual != built_in.end() ? *usual : Button{entry.key()};
        button.source = entry.key_source();
        if (!entry.is_empty())
            button_keys.read(entry, button, value.reading);
        network.protocol.buttons.push_back(std::move(button));
    }
}

} // namespace roadloom
