#include "osg_viewer/picture_faults.hpp"

#include "base/text.hpp"
#include "osg_viewer/art/display_error.hpp"
#include "osg_viewer/art/font.hpp"
#include "osg_viewer/art/picture_file.hpp"
#include "osg_viewer/view/on_screen.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

namespace roadloom {
namespace {

constexpr std::size_t most_named_characters = 5;

std::string words_of_scale(const Scale& scale) {
    std::string words = scale.title;
    for (const std::string& label : scale.labels)
        words += label;
    for (const ScaleItem& item : scale.items)
        words.append(item.text).append(item.low).append(item.high);
    return words;
}

/// The second display's are left out: its browser has fonts of its own.
std::vector<Given<std::string>> screen_texts_of(const Network& network) {
    std::vector<Given<std::string>> texts;
    for (const Rule& rule : network.rules)
        if (rule.say)
            texts.push_back({*rule.say, rule.source});
    for (const Display& display : screen_displays_of(network))
        texts.push_back({display.text, display.source});
    for (const SessionStep& step : screen_steps_of(network)) {
        const std::vector<Scale>& scales = network.protocol.scales;
        const auto scale = std::ranges::find(scales, step.scale, &Scale::name);
        texts.push_back({step.title + step.text, step.source});
        if (scale != scales.end())
            texts.back().value += words_of_scale(*scale);
    }
    return texts;
}

/// The first few, such as "'X' (U+0058)".
std::string characters_lacking(std::optional<Font>& font, std::string_view text) {
    constexpr char32_t first_beyond_ascii = 0xA0; // that is no control character
    std::set<char32_t> lacking;
    std::string names;
    while (!text.empty() && lacking.size() < most_named_characters) {
        const std::string_view before = text;
        const char32_t character = take_character(text);
        if (character >= first_beyond_ascii && !(font ? *font : font.emplace()).can_show(character) &&
            lacking.insert(character).second)
            names += fmt::format("{}{} (U+{:04X})", names.empty() ? "" : ", ",
                                 in_quotes(before.substr(0, before.size() - text.size())),
                                 static_cast<std::uint32_t>(character));
    }
    return names;
}

void add_font_faults(const Network& network, std::vector<Diagnostic>& faults) {
    std::optional<Font> font; // most scenarios need none
    for (const auto& [text, source] : screen_texts_of(network)) {
        try {
            if (const std::string names = characters_lacking(font, text); !names.empty())
                add_warning(faults, source,
                            fmt::format("no installed font has {}, so a box is drawn; install a font for that script, "
                                        "such as fonts-noto-core or fonts-noto-cjk",
                                        names));
        } catch (const DisplayError& error) {
            return add_warning(faults, source, error.what());
        }
    }
}

/// Empty where there is none.
std::string fault_in_picture(const std::string& bytes) {
    try {
        decoded_picture(bytes);
        return {};
    } catch (const InputError& error) {
        return error.diagnostics().front().message;
    }
}

} // namespace

std::vector<Diagnostic> picture_faults(const Network& network) {
    std::vector<Diagnostic> faults;
    std::map<std::filesystem::path, std::string> causes;
    for (const auto& [file, source] : pictures_of(network)) {
        const auto [cause, is_new] = causes.try_emplace(file.path);
        if (is_new && file)
            cause->second = fault_in_picture(*file.bytes);
        if (!cause->second.empty())
            add_error(
                faults, source,
                fmt::format("cannot show the picture {}: {}", in_quotes(file.path.filename().string()), cause->second));
    }
    add_font_faults(network, faults);
    sort_by_position(faults);
    return faults;
}

} // namespace roadloom
