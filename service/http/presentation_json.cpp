#include "service/http/presentation_json.hpp"

namespace roadloom::http {
namespace {

Json word_for(auto keyword, const auto& names) {
    return names.at(static_cast<std::size_t>(keyword));
}

Json sound_json(const PlayedSound& played) {
    const Sound& sound = played.sound;
    return {{"stimulus", played.id},
            {"onset", rounded(played.onset)},
            {"cut_at", rounded(played.cut_at.value_or(NAN))},
            {"tone", sound.tone > 0 ? rounded(sound.tone) : Json()},
            {"file", null_if_empty(sound.file.path.filename().string())},
            {"speech", null_if_empty(sound.speech)},
            {"voice", sound.voice},
            {"lasts", sound.lasts > 0 ? rounded(sound.lasts) : Json()},
            {"volume", rounded(sound.volume)},
            {"direction", rounded(sound.direction.value_or(NAN))}};
}

Json display_json(const ShownDisplay& shown, PictureIndex& pictures) {
    const Display& display = shown.display;
    return {{"stimulus", shown.id},
            {"onset", rounded(shown.onset)},
            {"place", word_for(display.place, display_place_names)},
            {"text", display.text},
            {"icon", word_for(display.icon, icon_names)},
            {"colour", word_for(display.colour, display_colour_names)},
            {"picture", null_if_empty(pictures.key_of(display.picture))}};
}

/// The values are not rounded, as an answer must be one of them.
Json question_json(const Question& question) {
    return {{"text", question.text},     {"low", question.low},       {"high", question.high},
            {"values", question.values}, {"labels", question.labels}, {"selected", or_null(question.selected)},
            {"number", question.number}, {"count", question.count}};
}

Json page_json(const ShownPage& page, PictureIndex& pictures) {
    return {{"stimulus", page.id},
            {"onset", rounded(page.onset)},
            {"title", page.title},
            {"text", page.text},
            {"picture", null_if_empty(pictures.key_of(page.picture))},
            {"question", page.question ? question_json(*page.question) : Json()},
            {"ready_at", rounded(page.ready_at)},
            {"counts_down", page.counts_down},
            {"covers_road", page.covers_road},
            {"on_second_display", page.is_on_second_display}};
}

Json search_json(const SearchArray& search) {
    Json rings = Json::array();
    for (const SearchItem& item : search.items)
        rings.push_back(
            {{"x", rounded(item.centre.x)}, {"y", rounded(item.centre.y)}, {"radius", rounded(item.radius)}});
    return {{"stimulus", search.id}, {"onset", rounded(search.onset)}, {"rings", rings}};
}

} // namespace

Json presentation_json(const Presentation& presentation, PictureIndex& pictures) {
    constexpr std::array<std::string_view, 3> indicator_words{"off", "left", "right"};
    Json sounds = Json::array();
    for (const PlayedSound& played : presentation.sounds)
        sounds.push_back(sound_json(played));
    Json displays = Json::array();
    for (const ShownDisplay& shown : presentation.displays)
        displays.push_back(display_json(shown, pictures));
    return {{"sounds", sounds},
            {"displays", displays},
            {"page", presentation.page ? page_json(*presentation.page, pictures) : Json()},
            {"search", presentation.search ? search_json(*presentation.search) : Json()},
            {"wants_digit", presentation.wants_digit},
            {"hides_road", presentation.hides_road},
            {"hides_second_display", presentation.hides_second_display},
            {"patch", presentation.has_patch ? Json(presentation.is_patch_lit) : Json()},
            {"held", presentation.holds_car},
            {"indicator", word_for(presentation.indicator, indicator_words)}};
}

} // namespace roadloom::http
