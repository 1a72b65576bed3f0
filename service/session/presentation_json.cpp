#include "service/session/presentation_json.hpp"

namespace roadloom {
namespace {

class PresentationWriter {
public:
    explicit PresentationWriter(const MediaNaming& naming) : naming_(naming) {}

    Json of(const Presentation& now) const {
        return {{"sounds", of(now.sounds)},
                {"displays", of(now.displays)},
                {"page", of(now.page)},
                {"search", of(now.search)},
                {"wants_digit", now.wants_digit},
                {"hides_road", now.hides_road},
                {"hides_second_display", now.hides_second_display},
                {"patch", now.has_patch ? Json(now.is_patch_lit) : Json()},
                {"held", now.holds_car},
                {"indicator", own_indicator_names.at(static_cast<std::size_t>(now.indicator))},
                {"automation", automation_mode_names.at(static_cast<std::size_t>(now.automation))}};
    }

private:
    template <typename Item>
    Json of(const std::vector<Item>& items) const {
        Json list = Json::array();
        for (const Item& item : items)
            list.push_back(of(item));
        return list;
    }

    template <typename Item>
    Json of(const std::optional<Item>& item) const {
        return item ? of(*item) : Json();
    }

    Json of(const MediaFile& file) const { return file ? Json(naming_(file)) : Json(); }

    Json of(const PlayedSound& played) const {
        const Sound& sound = played.sound;
        return {{"stimulus", played.id},
                {"onset", rounded(played.onset)},
                {"cut_at", rounded(played.cut_at.value_or(NAN))},
                {"tone", sound.tone > 0 ? rounded(sound.tone) : Json()},
                {"file", of(sound.file)},
                {"speech", null_if_empty(sound.speech)},
                {"voice", sound.voice},
                {"lasts", sound.lasts > 0 ? rounded(sound.lasts) : Json()},
                {"volume", rounded(sound.volume)},
                {"direction", rounded(sound.direction.value_or(NAN))}};
    }

    Json of(const ShownDisplay& shown) const {
        const Display& display = shown.display;
        return {{"stimulus", shown.id},
                {"onset", rounded(shown.onset)},
                {"place", display_place_names.at(static_cast<std::size_t>(display.place))},
                {"text", display.text},
                {"icon", icon_names.at(static_cast<std::size_t>(display.icon))},
                {"colour", display_colour_names.at(static_cast<std::size_t>(display.colour))},
                {"picture", of(display.picture)}};
    }

    /// The values are not rounded, as an answer must be one of them.
    static Json of(const Question& question) {
        return {{"text", question.text},     {"low", question.low},       {"high", question.high},
                {"values", question.values}, {"labels", question.labels}, {"selected", or_null(question.selected)},
                {"number", question.number}, {"count", question.count}};
    }

    Json of(const ShownPage& page) const {
        return {{"stimulus", page.id},
                {"onset", rounded(page.onset)},
                {"title", page.title},
                {"text", page.text},
                {"picture", of(page.picture)},
                {"question", of(page.question)},
                {"ready_at", rounded(page.ready_at)},
                {"counts_down", page.counts_down},
                {"covers_road", page.covers_road},
                {"on_second_display", page.is_on_second_display}};
    }

    static Json of(const SearchItem& ring) {
        return {{"x", rounded(ring.centre.x)}, {"y", rounded(ring.centre.y)}, {"radius", rounded(ring.radius)}};
    }

    Json of(const SearchArray& search) const {
        return {{"stimulus", search.id}, {"onset", rounded(search.onset)}, {"rings", of(search.items)}};
    }

    const MediaNaming& naming_;
};

} // namespace

Json json_of(const Presentation& presentation, const MediaNaming& naming) {
    return PresentationWriter(naming).of(presentation);
}

} // namespace roadloom
