// Pages, breaks and questionnaires.
#include "scenario/parse/protocol_sections.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

constexpr double driving_page_time = 6;      // s
constexpr double driving_question_time = 30; // s

void read_page_picture(const KeyValue& value, SessionStep& step) {
    step.picture = read_media_file(value, value.reading);
}

void read_page_speech(const KeyValue& value, SessionStep& step) {
    step.sound.speech = read_name(value).value;
    step.sound.source = value.source();
}

void read_page_sound(const KeyValue& value, SessionStep& step) {
    if (value.siblings["speak"])
        value.key_error("a step has only one of 'speak' and 'play'");
    read_sound(value, step.sound, {}, value.reading);
}

void read_page_voice(const KeyValue& value, SessionStep& step) {
    read_value(value, step.sound.voice);
}

void read_is_driving(const KeyValue& value, SessionStep& step) {
    step.holds_car = !value.flag().value_or(false);
}

void read_page_display(const KeyValue& value, SessionStep& step) {
    step.is_on_second_display = value.as<int>() == 1;
}

StepDescription read_session_step(const YamlValue& value, bool holds_car, ScenarioReading& reading) {
    StepDescription description{{.holds_car = holds_car, .source = value.source()}};
    SessionStep& step = description.step;
    const YamlMap map = session_step_keys.read(value, description, reading);
    step.kind = map["ask"] ? SessionStep::Kind::ask : map["break"] ? SessionStep::Kind::rest : SessionStep::Kind::page;
    if (map && !map.has_stray_key() && !map["page"] && !map["title"] && !map["picture"] && !map["ask"] && !map["break"])
        value.error("a step needs a page, a break or a scale to ask");
    if (map["break"] && (map["ask"] || map["at_least"]))
        map["break"].key_error("a break has no 'ask' or 'at_least'; start a second step with a '-'");
    if (!map["for"] && !step.holds_car)
        step.at_most =
            std::max(step.at_least, step.kind == SessionStep::Kind::ask ? driving_question_time : driving_page_time);
    if (step.at_most < step.at_least)
        map["for"].error("it would go by itself before it can be left");
    return description;
}

auto as_steps(Occasion occasion) {
    return [occasion](const KeyValue& value, Scenario& scenario) {
        scenario.steps.at(static_cast<std::size_t>(occasion)) = read_session_steps(value, value.reading);
    };
}

} // namespace

const KeyTable<StepDescription> session_step_keys{
    {"page", a_text, &SessionStep::text, "", "Its text. {NAME} stands for a variable's value."},
    {"title", a_text, &SessionStep::title, "", "Its heading"},
    {"picture", a_text, read_page_picture, "", "A PNG or JPEG file"},
    {"break", a_duration, &SessionStep::at_least, "", "A page that counts this time down before it can be left"},
    {"ask", a_name, &StepDescription::scale, "", "A scale: kss, tlx, ssq or your own"},
    {"voice", a_text, read_page_voice, "", "The language in which it speaks"},
    {"speak", a_text, read_page_speech, "", "A text that is spoken as it appears"},
    {"play", section_of({&sound_keys}), read_page_sound, "", "Another sound instead"},
    {"at_least", a_duration, &SessionStep::at_least, "", "The time before it can be left"},
    {"for", a_time({0.1, 86400}), &SessionStep::at_most, "",
     "The time after which the page, or each question, goes by itself"},
    {"driving", a_flag, read_is_driving, "", "The car is not braked for it"},
    {"display", one_of({"main", "second"}), read_page_display, "", "Where it is shown, if not on the main screen"},
    {"when", an_expression, &StepDescription::when, "", "It is passed over unless this holds"}};

const KeyTable<Scenario> session_keys{
    {"start", some_steps(), as_steps(Occasion::start), "", "Before the car moves"},
    {"after_trial", some_steps(), as_steps(Occasion::after_trial), "", "After each trial, practice too"},
    {"after_practice", some_steps(), as_steps(Occasion::after_practice), "", "After the last practice trial"},
    {"after_block", some_steps(), as_steps(Occasion::after_block), "", "After each block"},
    {"between_blocks", some_steps(), as_steps(Occasion::between_blocks), "", "Before each block but the first"},
    {"end", some_steps(), as_steps(Occasion::end), "", "Before the drive stops"}};

std::vector<StepDescription> read_session_steps(const YamlValue& value, ScenarioReading& reading) {
    std::vector<StepDescription> steps;
    for (const YamlValue& item : value.at_most(limits::most_protocol_entries, "steps").one_or_more())
        steps.push_back(read_session_step(item, true, reading));
    return steps;
}

StepDescription read_ask_action(const YamlValue& value, ScenarioReading& reading) {
    if (!value.is_text())
        return read_session_step(value, false, reading);
    return {.step = {.kind = SessionStep::Kind::ask,
                     .at_most = driving_question_time,
                     .holds_car = false,
                     .source = value.source()},
            .scale = read_name(value)};
}

} // namespace roadloom
