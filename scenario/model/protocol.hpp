// What a session has besides driving: pages, scales, secondary tasks, buttons and streams. docs/sessions.md explains
// it.
#pragma once

#include "scenario/model/parameter.hpp"
#include "scenario/model/stimulus.hpp"

namespace roadloom {

/// The buttons that every scenario has.
namespace button {
inline constexpr std::string_view respond = "respond";
inline constexpr std::string_view next = "next"; ///< turns a page, or confirms an answer
inline constexpr std::string_view less = "less";
inline constexpr std::string_view more = "more";
inline constexpr std::string_view answer = "answer"; ///< its press has a value
inline constexpr std::string_view indicate_left = "indicate_left";
inline constexpr std::string_view indicate_right = "indicate_right";
inline constexpr std::string_view automation = "automation"; ///< only where the car has one
} // namespace button

struct Button {
    std::string name;
    std::string key;           ///< a lower-case letter, a digit or one of `key_names`; empty for none
    std::optional<int> wheel;  ///< the number of a button of the wheel or gamepad, from 0
    std::optional<int> serial; ///< the byte that a button box sends
    Source source{};
};

/// With their usual keys.
std::vector<Button> built_in_buttons(bool has_automation = false);

/// The keys that are no letter or digit.
inline constexpr std::array<std::string_view, 7> key_names{"space", "enter",  "page_up",  "page_down",
                                                           "comma", "period", "backspace"};

struct ScaleItem {
    std::string name;
    std::string text;
    std::string low; ///< the words at the two ends
    std::string high;
    bool is_reversed = false; ///< in scores it counts from the other end
};

struct ScaleScore {
    std::string name;
    Expression formula;       ///< its variables are the items
    std::size_t variable = 0; ///< "SCALE.SCORE"
};

inline constexpr std::array<std::string_view, 3> built_in_scale_names{"kss", "tlx", "ssq"};

/// A questionnaire.
struct Scale {
    std::string name;
    std::string title;
    Range range{1, 7};
    double step = 1;
    std::vector<std::string> labels; ///< for each choice, or none
    ScaleItem usual_item;            ///< what an item has unless it says otherwise
    std::vector<ScaleItem> items;
    std::vector<ScaleScore> scores;

    std::size_t choices() const { return static_cast<std::size_t>(std::llround(range.size() / step)) + 1; }
};

/// A page, a break or a questionnaire.
struct SessionStep {
    enum class Kind { page, rest, ask };
    Kind kind = Kind::page;
    std::string title;
    std::string text;
    MediaFile picture;
    Sound sound;               ///< as it appears
    std::string scale;         ///< to ask
    double at_least = 0;       ///< s before it can be left
    double at_most = HUGE_VAL; ///< s after which a page or a question goes by itself
    bool holds_car = true;
    bool is_on_second_display = false;
    std::optional<Expression> when;
    Source source;
};

/// When a session's steps are due. Several that fall together come in this order.
enum class Occasion { start, after_trial, after_practice, after_block, between_blocks, end };
inline constexpr std::array<std::string_view, 6> occasion_names{"start",       "after_trial",    "after_practice",
                                                                "after_block", "between_blocks", "end"};

enum class TaskType { drt, n_back, search, occlusion };
inline constexpr std::array<std::string_view, 4> task_type_names{"drt", "n_back", "search", "occlusion"};

/// What expressions read as "TASK.NAME", since the trial began. They follow each other among the variables.
inline constexpr std::array<std::string_view, 4> task_readouts{"stimuli", "correct", "score", "response_time"};

struct Task {
    std::string name;
    TaskType type = TaskType::drt;
    std::optional<Expression>
        when; ///< beside that, it runs only in trials, if there are any and `is_always` is not set
    bool is_always = false;
    StimulusOptions options;
    Range every{3, 5}; ///< s from one onset to the next; of a search, from an answer to the next array
    Sound sound;       ///< of a detection task that is heard; an n-back's voice
    Display display;   ///< of one that is seen
    bool is_heard = false;

    Parameter back;                ///< n of an n-back
    bool repeats_digits = false;   ///< it is answered with the digit; else with a press at each match
    int length = 10;               ///< digits in a row
    double pause = 5;              ///< s more between two rows
    int target = 0;                ///< the digit that matches in a 0-back
    double matches = 0.3;          ///< their share
    std::vector<MediaFile> digits; ///< recordings of 0 to 9, or none

    Parameter distractors; ///< of a search
    Parameter size;        ///< of its target, times a distractor's

    double open = 1.5; ///< s, of an occlusion
    double shut = 1.5;
    bool hides_road = false; ///< else it hides the second display

    std::size_t readouts = 0; ///< the first of its variables
    Source source;
};

struct StreamChannel {
    std::string name;
    std::size_t index = 0;    ///< in a sample, from 0
    std::size_t variable = 0; ///< "STREAM.CHANNEL"
};

/// A stream of Lab Streaming Layer. All of its channels are recorded, and rules can read those that are named.
struct Stream {
    std::string name;
    std::string lsl_name; ///< what it is found by; either may be empty
    std::string lsl_type;
    std::vector<StreamChannel> channels;
    bool is_required = true; ///< a person's drive does not start without it
    Source source;
};

/// Angles from the car's axis, as the driver's eye sees them, rad.
struct GazeArea {
    std::string name;
    Range left;
    Range up;
};

struct Gaze {
    /// On a screen, (0, 0) is its top left corner and (1, 1) its bottom right. Angles count to the right and up.
    enum class Unit { screen, degrees, radians };
    std::string stream;
    std::size_t x = 0; ///< indices in a sample
    std::size_t y = 1;
    Unit unit = Unit::screen;
    double width = 0;       ///< rad that the screen fills, from side to side
    double height = 0;      ///< rad
    double tolerance = 0;   ///< rad by which gaze may miss a road user
    double shortest = 0.12; ///< s; shorter glances are dropped
    std::vector<GazeArea> areas;
    std::size_t readouts = 0; ///< the first variable of "gaze.AREA", one for each area: s for which gaze has been on it
};

struct Protocol {
    std::array<std::vector<SessionStep>, occasion_names.size()> steps;
    std::vector<Scale> scales; ///< those that are declared or asked
    std::vector<Task> tasks;
    std::vector<Button> buttons; ///< with those that every scenario has
    std::vector<Stream> streams;
    std::optional<Gaze> gaze;

    const std::vector<SessionStep>& at(Occasion occasion) const { return steps.at(static_cast<std::size_t>(occasion)); }
};

/// What an n-back says.
Sound sound_of_digit(const Task& task, int digit);

} // namespace roadloom
