// What a participant is given to hear or to see, as it is described.
#pragma once

#include "base/diagnostic.hpp"

#include <array>
#include <filesystem>
#include <memory>
#include <optional>

namespace roadloom {

/// A user's sound or picture. Its bytes are among the scenario's files.
struct MediaFile {
    std::filesystem::path path;
    std::shared_ptr<const std::string> bytes; ///< null where there is no file

    explicit operator bool() const { return bytes != nullptr; }
};

/// What marks a stimulus's onset for other instruments, and how it is answered.
struct StimulusOptions {
    std::string name;     ///< for the tables
    std::string button;   ///< that answers it; empty where no answer is awaited
    double within = 2.5;  ///< s in which an answer counts
    int marker = 0;       ///< 1 to 255 for a trigger box; 0 for none
    bool flashes = false; ///< the photodiode's patch
};

/// One of a tone, a file and a text to be spoken.
struct Sound {
    double tone = 0; ///< Hz
    MediaFile file;
    std::string speech;
    std::string voice = "en";        ///< as eSpeak NG names it
    double lasts = 0;                ///< s; 0 for all of a file or a text
    double volume = 0.5;             ///< of full scale
    std::optional<double> direction; ///< rad to the left of straight ahead; else it has no place
    Source source;

    bool is_silent() const { return tone == 0 && !file && speech.empty(); }
};

enum class DisplayPlace { head_up, dashboard, second };
inline constexpr std::array<std::string_view, 3> display_place_names{"head_up", "dashboard", "second"};

enum class Icon { none, dot, warning, left, right, straight, stop, hands, phone, check, cross };
inline constexpr std::array<std::string_view, 11> icon_names{"none", "dot",   "warning", "left",  "right", "straight",
                                                             "stop", "hands", "phone",   "check", "cross"};

enum class DisplayColour { white, red, amber, green, blue };
inline constexpr std::array<std::string_view, 5> display_colour_names{"white", "red", "amber", "green", "blue"};

/// Any of a text, an icon and a picture.
struct Display {
    std::string text;
    Icon icon = Icon::none;
    MediaFile picture;
    DisplayPlace place = DisplayPlace::head_up;
    DisplayColour colour = DisplayColour::white;
    double lasts = 3; ///< s
    Source source;
};

/// A rule's sound or display.
template <typename What>
struct Stimulus {
    What what;
    StimulusOptions options;
};

} // namespace roadloom
