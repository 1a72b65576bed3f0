// What happens in a session besides driving: trials, stimuli, responses, answers and glances.
#pragma once

#include "base/fields.hpp"
#include "instantiation/pieces/piece.hpp"
#include "instantiation/presentation.hpp"

namespace roadloom {

struct TrialBegun {
    int trial = 0; ///< from 1; practice trials count by themselves
    TrialKind kind = TrialKind::main;
    int block = 0;
    int place = 0;
    std::string node;
    PieceId piece = 0;
    std::vector<std::pair<std::string, Level>> factors; ///< between, then within
};

/// The factors are no single value, so json_of(Event) adds them.
inline Fields fields_of(TrialBegun& begun) {
    return {computed("event", "trial"),
            {"trial", begun.trial},
            {"kind", begun.kind, Keywords{trial_kind_names}},
            computed("block", null_unless(begun.block > 0, begun.block)),
            computed("place", null_unless(begun.place > 0, begun.place)),
            {"node", begun.node},
            {"piece", begun.piece}};
}

struct TrialEnded {
    int trial = 0;
    TrialKind kind = TrialKind::main;
};

inline Fields fields_of(TrialEnded& ended) {
    return {computed("event", "trial_end"), {"trial", ended.trial}, {"kind", ended.kind, Keywords{trial_kind_names}}};
}

/// The session departs from its design, in a way that no other event tells.
struct Deviation {
    int trial = 0; ///< that it concerns; 0 for none
    TrialKind kind = TrialKind::main;
    std::string reason;
};

inline Fields fields_of(Deviation& deviation) {
    return {computed("event", "deviation"),
            computed("trial", null_unless(deviation.trial > 0, deviation.trial)),
            computed("kind", null_unless(deviation.trial > 0, deviation.kind), Keywords{trial_kind_names}),
            {"reason", deviation.reason}};
}

struct Pressed {
    Press press;
};

inline Fields fields_of(Pressed& pressed) {
    return {computed("event", "press"),
            {"button", pressed.press.button},
            {"at", pressed.press.time, "s"},
            {"value", pressed.press.value}};
}

enum class StimulusKind { tone, file, speech, display, search, shutter };
inline constexpr std::array<std::string_view, 6> stimulus_kind_names{"tone",    "file",   "speech",
                                                                     "display", "search", "shutter"};

struct Presented {
    StimulusId stimulus = 0;
    std::string task; ///< or the name that a rule gives it, if any
    StimulusKind kind = StimulusKind::tone;
    std::string content;
    std::optional<bool> is_target; ///< whether it asks for a response; nothing where none is judged
};

inline Fields fields_of(Presented& presented) {
    return {computed("event", "stimulus"),
            {"stimulus", presented.stimulus},
            computed("task", null_unless(!presented.task.empty(), presented.task)),
            {"kind", presented.kind, Keywords{stimulus_kind_names}},
            {"content", presented.content},
            {"target", presented.is_target}};
}

struct OnsetReported {
    OnsetReport report;
};

inline Fields fields_of(OnsetReported& onset) {
    return {computed("event", "onset"),
            {"stimulus", onset.report.stimulus},
            {"device", onset.report.device},
            {"latency", onset.report.latency, "s"}};
}

/// `cut_off`: its task ended before the time for a response did.
enum class ResponseOutcome { hit, miss, false_alarm, correct_rejection, wrong, premature, cut_off };
inline constexpr std::array<std::string_view, 7> outcome_names{"hit",   "miss",      "false_alarm", "correct_rejection",
                                                               "wrong", "premature", "cut_off"};

inline bool is_correct(ResponseOutcome outcome) {
    return outcome == ResponseOutcome::hit || outcome == ResponseOutcome::correct_rejection;
}

/// A stimulus has been answered, or the time for that is over.
struct Responded {
    StimulusId stimulus = 0;
    std::string task;
    ResponseOutcome outcome = ResponseOutcome::miss;
    std::optional<double> response_time; ///< s
    std::string button;
    std::optional<double> value;
    std::optional<double> open_time; ///< s of the response time in which an occlusion's shutter was open
};

inline Fields fields_of(Responded& responded) {
    return {computed("event", "response"),
            {"stimulus", responded.stimulus},
            computed("task", null_unless(!responded.task.empty(), responded.task)),
            {"outcome", responded.outcome, Keywords{outcome_names}},
            {"response_time", responded.response_time, "s"},
            computed("button", null_unless(!responded.button.empty(), responded.button)),
            {"value", responded.value},
            {"open_time", responded.open_time, "s"}};
}

/// The car is braked for a page, or let go.
struct Held {
    bool is_held = true;
};

inline Fields fields_of(Held& held) {
    return {computed("event", held.is_held ? "hold" : "go_on")};
}

struct PageShown {
    StimulusId stimulus = 0;
    std::string title;
    std::string text;
};

inline Fields fields_of(PageShown& shown) {
    return {computed("event", "page"), {"stimulus", shown.stimulus}, {"title", shown.title}, {"text", shown.text}};
}

/// The trial during or after which a scale was asked for. The next may have begun since.
struct AskedIn {
    int trial = 0; ///< 0 before the first
    TrialKind kind = TrialKind::main;
    std::string occasion; ///< a key of `session`, or "rule"
};

inline Fields fields_of(AskedIn& asked) {
    return {computed("trial", null_unless(asked.trial > 0, asked.trial)),
            computed("kind", null_unless(asked.trial > 0, asked.kind), Keywords{trial_kind_names}),
            {"occasion", asked.occasion}};
}

struct Answered {
    std::string scale;
    std::string item;
    std::optional<double> value;         ///< as it was chosen; nothing where the time ran out
    std::optional<double> response_time; ///< s
    AskedIn asked;
};

inline Fields fields_of(Answered& answered) {
    return Fields{computed("event", "answer"),
                  {"scale", answered.scale},
                  {"item", answered.item},
                  {"value", answered.value},
                  {"response_time", answered.response_time, "s"}} +
           fields_of(answered.asked);
}

/// One for each score of a scale, after its last answer.
struct Scored {
    std::string scale;
    std::string score;
    std::optional<double> value; ///< nothing where an answer is missing
    AskedIn asked;
};

inline Fields fields_of(Scored& scored) {
    return Fields{
               computed("event", "score"), {"scale", scored.scale}, {"score", scored.score}, {"value", scored.value}} +
           fields_of(scored.asked);
}

/// For a trigger box.
struct MarkerSent {
    int code = 0;
};

inline Fields fields_of(MarkerSent& marker) {
    return {computed("event", "marker"), {"code", marker.code}};
}

/// A glance has ended.
struct Glance {
    std::string on;       ///< an area's name, or "vehicle", "person" or an animal's kind
    std::uint32_t id = 0; ///< of a road user
    double began = 0;     ///< s
    double duration = 0;  ///< s
};

inline Fields fields_of(Glance& glance) {
    return {computed("event", "glance"),
            {"on", glance.on},
            computed("id", null_unless(glance.id != 0, glance.id)),
            {"began", glance.began, "s"},
            {"duration", glance.duration, "s"}};
}

} // namespace roadloom
