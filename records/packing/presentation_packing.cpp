#include "records/packing/presentation_packing.hpp"
#include "records/packing/checked_numbers.hpp"
#include "records/packing/field_packing.hpp"

namespace roadloom {

namespace {

Fields packed_fields(PlayedSound& played) {
    Sound& sound = played.sound;
    return {{"id", played.id},    {"onset", played.onset},  {"cut_at", played.cut_at},
            {"tone", sound.tone}, {"speech", sound.speech}, {"voice", sound.voice},
            {"for", sound.lasts}, {"volume", sound.volume}, {"direction", sound.direction}};
}

Fields packed_fields(ShownDisplay& shown) {
    Display& display = shown.display;
    return {{"id", shown.id},
            {"onset", shown.onset},
            {"text", display.text},
            {"icon", display.icon, Keywords{icon_names}},
            {"on", display.place, Keywords{display_place_names}},
            {"colour", display.colour, Keywords{display_colour_names}},
            {"for", display.lasts}};
}

Fields packed_fields(Question& question) {
    return {{"text", question.text},         {"low", question.low},       {"high", question.high},
            {"selected", question.selected}, {"number", question.number}, {"count", question.count}};
}

Fields packed_fields(ShownPage& page) {
    return {{"id", page.id},
            {"onset", page.onset},
            {"title", page.title},
            {"text", page.text},
            {"ready_at", page.ready_at},
            {"counts_down", page.counts_down},
            {"covers_road", page.covers_road},
            {"on_second_display", page.is_on_second_display}};
}

Fields packed_fields(SearchArray& search) {
    return {{"id", search.id}, {"onset", search.onset}};
}

Fields packed_fields(SearchItem& item) {
    return {{"x", item.centre.x}, {"y", item.centre.y}, {"radius", item.radius}};
}

Fields packed_fields(Presentation& present) {
    return {{"wants_digit", present.wants_digit},
            {"hides_road", present.hides_road},
            {"hides_second_display", present.hides_second_display},
            {"has_patch", present.has_patch},
            {"patch_lit", present.is_patch_lit},
            {"holds_car", present.holds_car},
            {"indicator", present.indicator, Keywords{own_indicator_names}},
            {"indicator_since", present.indicator_since},
            {"automation", present.automation, Keywords{automation_mode_names}}};
}

/// Keywords go by their names and truth values as such, so that other programs can read it too.
template <typename Part>
Json packed_part(Part part, const MediaFile& file = {}) {
    Json json = Json::object();
    for (const Field& field : packed_fields(part))
        json[field.name] = field.type == FieldType::real ? packed_value(field) : json_value(field);
    if (file)
        json["file"] = file.path.string();
    return json;
}

template <typename Part>
Part unpacked_part(const Json& json) {
    Part part;
    for (const Field& field : packed_fields(part)) {
        const auto value = json.find(field.name);
        if (value == json.end())
            continue;
        if (field.type == FieldType::keyword)
            unpack_value(std::ranges::find(field.keywords.names, value->template get<std::string>()) -
                             field.keywords.names.begin(),
                         field);
        else
            unpack_value(field.type == FieldType::boolean ? Json(value->template get<bool>() ? 1 : 0) : *value, field);
    }
    return part;
}

MediaFile file_in(const Json& json, const FileSet& files) {
    const auto file = files.find(json.value("file", ""));
    return file != files.end() ? MediaFile{file->first, file->second} : MediaFile();
}

Question unpacked_question(const Json& json) {
    auto question = unpacked_part<Question>(json);
    for (const Json& value : json.at("values"))
        question.values.push_back(checked_real(value));
    json.at("labels").get_to(question.labels);
    if (question.values.size() < 2 || (!question.labels.empty() && question.labels.size() != question.values.size()) ||
        question.selected.value_or(0) < 0 || question.selected.value_or(0) >= std::ssize(question.values))
        throw std::out_of_range("a question's choices do not go together");
    return question;
}

} // namespace

Json packed(const Presentation& presentation) {
    Json json = packed_part(presentation);
    json.update({{"sounds", Json::array()}, {"displays", Json::array()}, {"page", nullptr}, {"search", nullptr}});
    for (const PlayedSound& played : presentation.sounds)
        json["sounds"].push_back(packed_part(played, played.sound.file));
    for (const ShownDisplay& shown : presentation.displays)
        json["displays"].push_back(packed_part(shown, shown.display.picture));
    if (const std::optional<ShownPage>& page = presentation.page) {
        Json question = page->question ? packed_part(*page->question) : Json();
        if (page->question)
            question.update({{"values", page->question->values}, {"labels", page->question->labels}});
        json["page"] = packed_part(*page, page->picture);
        json["page"]["question"] = std::move(question);
    }
    if (presentation.search) {
        json["search"] = packed_part(*presentation.search);
        for (const SearchItem& item : presentation.search->items)
            json["search"]["items"].push_back(packed_part(item));
    }
    return json;
}

std::shared_ptr<const Presentation> unpacked_presentation(const Json& packed, const FileSet& files) {
    auto presentation = unpacked_part<Presentation>(packed);
    for (const Json& each : packed.at("sounds"))
        presentation.sounds.emplace_back(unpacked_part<PlayedSound>(each)).sound.file = file_in(each, files);
    for (const Json& each : packed.at("displays"))
        presentation.displays.emplace_back(unpacked_part<ShownDisplay>(each)).display.picture = file_in(each, files);
    if (const Json& page = packed.at("page"); !page.is_null()) {
        presentation.page.emplace(unpacked_part<ShownPage>(page)).picture = file_in(page, files);
        if (!page.at("question").is_null())
            presentation.page->question = unpacked_question(page["question"]);
    }
    if (const Json& search = packed.at("search"); !search.is_null()) {
        presentation.search = unpacked_part<SearchArray>(search);
        for (const Json& item : search.at("items"))
            presentation.search->items.push_back(unpacked_part<SearchItem>(item));
    }
    return std::make_shared<const Presentation>(std::move(presentation));
}

FileSet files_of(const Presentation& presentation) {
    FileSet files;
    const auto add = [&](const MediaFile& file) {
        if (file)
            files[file.path] = file.bytes;
    };
    for (const PlayedSound& played : presentation.sounds)
        add(played.sound.file);
    for (const ShownDisplay& shown : presentation.displays)
        add(shown.display.picture);
    if (presentation.page)
        add(presentation.page->picture);
    return files;
}

} // namespace roadloom
