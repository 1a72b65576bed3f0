#include "base/text.hpp"
#include "scenario/parse/sections.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

std::vector<Given<ProfilePoint>> read_profile(const YamlValue& list, const std::string& value_name, Dimension dimension,
                                              Range values) {
    std::vector<Given<ProfilePoint>> points;
    for (const YamlValue& item : list.items()) {
        if (item.is_text()) {
            list.error(fmt::format("expected a list of points, as in [[s, {0}], [s, {0}]]", value_name));
            break;
        }
        const auto point = item.tuple({"s", value_name});
        const auto s = point[0].quantity(Dimension::length, limits::s);
        const auto value = point[1].quantity(dimension, values);
        if (s && !points.empty() && *s < points.back().value.s + limits::length.low)
            point[0].error(fmt::format("s must rise from point to point, but {} follows {}",
                                       quantity_text(*s, Dimension::length),
                                       quantity_text(points.back().value.s, Dimension::length)));
        else if (s && value)
            points.push_back({{*s, *value}, item.source()});
    }
    return points;
}

void read_elevation(const KeyValue& value, CourseDescription& description) {
    description.elevation = read_profile(value, "z", Dimension::length, limits::height);
    description.course.elevation_source = value.source();
}

void read_bank(const KeyValue& value, CourseDescription& description) {
    if (!value.is_list()) {
        description.course.banking = value.keyword<Banking>(value.form.parts[0].words).value_or(Banking::none);
        return;
    }
    description.bank = read_profile(value, "slope", Dimension::number, limits::cross_slope);
    description.course.banking = description.bank.empty() ? Banking::none : Banking::given;
}

void read_object_model(const KeyValue& value, ObjectDescription& object) {
    if (const std::filesystem::path model = read_path(value, value.reading.folder); !model.empty()) {
        if (const auto why = value.reading.files.why_missing(model))
            value.warning(*why);
        object.spec.model = value.reading.files.model(model);
    }
}

const KeyTable<ObjectDescription> object_keys{
    {"type", a_name, &ObjectDescription::type, "", "sign, or a kind of object from a land type, such as spruce"},
    {"model", a_text, read_object_model, "", "The path of a 3D model, in place of a type"},
    {"text", a_text, &ObjectSpec::text, "", "What a sign says"},
    {"s", a_length(limits::s), &ObjectDescription::s, required, "The distance along the course"},
    {"d", a_length({0, limits::landscape_width.high}), &ObjectSpec::d, "2 m", "The distance from the road's edge"},
    {"side", a_side, &ObjectSpec::side, "right", "The side of the road, as seen from BEGIN"},
    {"heading", an_angle({-4 * pi, 4 * pi}), &ObjectSpec::heading, "0 deg", "From the road's heading"},
    {"radius", a_length({0.01, 25}), &ObjectSpec::radius, "",
     "Of the ground that it keeps clear, in place of its type's"}};

void read_objects(const KeyValue& list, CourseDescription& course) {
    for (const YamlValue& item : list.items()) {
        ObjectDescription& object = course.objects.emplace_back(object_keys.defaults());
        const YamlMap map = object_keys.read(item, object, list.reading);
        const std::string type = !map["type"] && map["model"] ? "model" : lower_case(object.type.value);
        object.spec.type = type == "sign" || type == "model" ? type : object.type.value;
        if (!map["type"] && !map["model"] && !map.has_stray_key())
            map.whole().error("an object needs a 'type' or a 'model'");
        if (type == "model")
            map.required("model");
        if (type != "sign" && !type.empty())
            map["text"].warning("only an object of type sign shows a text");
    }
}

void read_steps(const KeyValue& path, CourseDescription& course) {
    if (path.is_word("auto")) {
        course.automatic = path.source();
        return;
    }
    if (path.is_empty())
        path.error("a course needs at least one step, such as {straight: 500}");
    const std::vector<YamlValue> steps = path.items();
    for (const YamlValue& value : steps) {
        path.reading.numbers.set_step(course.path.size());
        if (auto step = read_path_step(value, path.reading))
            course.path.push_back(std::move(*step));
    }
    course.faulty = steps.empty() || course.path.size() < steps.size();
}

const ValueForm a_profile = list_of(pair_of(any_quantity({-HUGE_VAL, HUGE_VAL})));

} // namespace

const KeyTable<CourseDescription> course_keys{
    {"path", any_of({list_of(path_step_form(), 1), one_of({"auto"})}), read_steps, required,
     "The steps of the road, end to end; or auto, to fit it between its neighbours"},
    {"design_speed", a_speed(limits::speed), &DesignChoice::speed, "",
     "Picks the guidelines that it is checked against"},
    {"design_class", a_design_class, read_design_class, "", "A class of motorway, in place of a design speed"},
    {"elevation", a_profile, read_elevation, "", "[s, z] points. Heights count from BEGIN."},
    {"bank", any_of({one_of({"none", "auto"}), a_profile}), read_bank, "none",
     "The cross slope: a word, or [s, slope] points"},
    {"objects", list_of(section_of({&object_keys})), read_objects, "", "Signs and other objects beside the road"}};

} // namespace roadloom
