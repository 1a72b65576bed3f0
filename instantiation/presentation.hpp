// What the participant is shown and played at one step, beside the world.
#pragma once

#include "base/vector.hpp"
#include "scenario/model/automation_mode.hpp"
#include "scenario/model/stimulus.hpp"

#include <cstdint>

namespace roadloom {

/// Counts from 1 in a drive, over sounds, displays, pages, questions and arrays alike.
using StimulusId = std::uint32_t;

struct PlayedSound {
    StimulusId id = 0;
    double onset = 0;             ///< s
    std::optional<double> cut_at; ///< s, where an answer or a page's end has cut it short
    Sound sound;
};

struct ShownDisplay {
    StimulusId id = 0;
    double onset = 0; ///< s
    Display display;  ///< with the variables' values in its text
};

struct Question {
    std::string text;
    std::string low; ///< the words at the two ends
    std::string high;
    std::vector<double> values;      ///< of the choices; the button `answer` takes one
    std::vector<std::string> labels; ///< for each choice, or none
    std::optional<int> selected;     ///< the choice that `less` and `more` have come to
    int number = 1;                  ///< among `count`
    int count = 1;
};

/// A page, or one question of a scale.
struct ShownPage {
    StimulusId id = 0;
    double onset = 0; ///< s
    std::string title;
    std::string text;
    MediaFile picture;
    std::optional<Question> question;
    double ready_at = 0;      ///< s from which `next` turns it
    bool counts_down = false; ///< it is a break, and shows the time until then
    bool covers_road = true;  ///< else the driver drives on, and must see the road
    bool is_on_second_display = false;
};

struct SearchItem {
    Vec2 centre;       ///< from (0, 0) at the top left of a square to (1, 1)
    double radius = 0; ///< likewise
};

/// Rings, of which one is larger. The button `answer` takes its index; `less` and `more` name the left and the right
/// half.
struct SearchArray {
    StimulusId id = 0;
    double onset = 0; ///< s
    std::vector<SearchItem> items;
};

enum class OwnIndicator { off, left, right, both };
inline constexpr std::array<std::string_view, 4> own_indicator_names{"off", "left", "right", "both"};

/// Immutable. Frames share it for as long as nothing in it changes.
struct Presentation {
    std::vector<PlayedSound> sounds; ///< the latest, oldest first; some may have ended
    std::vector<ShownDisplay> displays;
    std::optional<ShownPage> page;
    std::optional<SearchArray> search; ///< on the second display
    bool wants_digit = false;          ///< an n-back awaits `answer` with a digit
    bool hides_road = false;           ///< an occlusion's shutter is closed
    bool hides_second_display = false;
    bool has_patch = false; ///< the photodiode's is there, and black unless it is lit
    bool is_patch_lit = false;
    bool holds_car = false; ///< it is braked to a standstill, and stands until a page is turned
    OwnIndicator indicator = OwnIndicator::off;
    double indicator_since = 0; ///< s
    AutomationMode automation = AutomationMode::off;
};

/// That of a frame in which nothing is presented.
inline const std::shared_ptr<const Presentation>& no_presentation() {
    static const auto none = std::make_shared<const Presentation>();
    return none;
}

/// A button goes down.
struct Press {
    std::string button;
    double time = NAN;           ///< s of the drive, finer than a step
    std::optional<double> value; ///< of the button `answer`
    StimulusId stimulus = 0;     ///< the page, question or array that it is meant for; 0 for whichever is there
};

struct StreamSample {
    std::string stream; ///< the scenario's name for it
    double time = 0;    ///< s of the drive
    std::vector<double> values;
    std::string text; ///< of a stream of markers
};

/// A device says when it has presented a stimulus.
struct OnsetReport {
    StimulusId stimulus = 0;
    std::string device; ///< "sound", "screen" or "second"
    double latency = 0; ///< s after the stimulus's time in the drive
};

/// What has come from the lab's instruments since the last step.
struct LabInput {
    std::vector<Press> presses;
    std::vector<StreamSample> samples;
    std::vector<OnsetReport> onsets;
    std::vector<std::string> troubles; ///< such as a device that is gone; each is a deviation

    bool empty() const { return presses.empty() && samples.empty() && onsets.empty() && troubles.empty(); }
};

} // namespace roadloom
