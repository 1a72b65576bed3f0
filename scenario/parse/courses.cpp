#include "base/text.hpp"
#include "scenario/model/limits.hpp"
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

void read_bank(const YamlValue& value, CourseDescription& course) {
    if (!value.is_list()) {
        course.banking = value.keyword<Banking>({"none", "auto"}).value_or(Banking::none);
        return;
    }
    course.bank = read_profile(value, "slope", Dimension::number, limits::cross_slope);
    course.banking = course.bank.empty() ? Banking::none : Banking::given;
}

ObjectDescription read_object(const YamlValue& value, ScenarioFiles& files, const std::filesystem::path& folder) {
    const YamlMap map = value.map({"type", "model", "text", "s", "d", "side", "heading", "radius"});
    ObjectSpec object;
    object.type = map["type"] || !map["model"] ? read_name(map["type"]).value : "model";
    object.text = map["text"].text().value_or("");
    if (const std::filesystem::path model = read_path(map["model"], folder); !model.empty()) {
        if (const auto why = files.why_missing(model))
            map["model"].warning(*why);
        object.model = files.model(model);
    }
    object.s = map.required("s").quantity(Dimension::length, limits::s).value_or(0);
    object.d = map["d"].quantity(Dimension::length, {0, limits::landscape_width.high}).value_or(2);
    object.side = map["side"].keyword<Side>({"left", "right"}).value_or(Side::right);
    object.heading = map["heading"].quantity(Dimension::angle, {-4 * pi, 4 * pi}).value_or(0);
    object.radius = map["radius"].quantity(Dimension::length, {0.01, 25}).value_or(0);

    const std::string type = lower_case(object.type);
    if (type == "sign" || type == "model")
        object.type = type;
    if (!map["type"] && !map["model"] && !map.has_stray_key())
        map.whole().error("an object needs a 'type' or a 'model'");
    if (type == "model")
        map.required("model");
    if (type != "sign" && !type.empty())
        map["text"].warning("only an object of type sign shows a text");
    return {std::move(object), map["type"].source(), map["s"].source()};
}

} // namespace

Words course_keys() {
    return with_road_keys({"path", "design_speed", "design_class", "elevation", "bank", "objects"});
}

CourseDescription read_course(const YamlMap& map, ScenarioFiles& files, const std::filesystem::path& folder,
                              NumberReader& numbers) {
    CourseDescription course;
    const YamlValue path = map.required("path");
    if (path.is_empty())
        path.error("a course needs at least one step, such as {straight: 500}");
    const std::vector<YamlValue> steps = path.items();
    for (const YamlValue& value : steps) {
        numbers.set_step(course.path.size());
        if (auto step = read_path_step(value, numbers))
            course.path.push_back(std::move(*step));
    }
    course.faulty = steps.empty() || course.path.size() < steps.size();

    course.design = read_design_choice(map);
    course.elevation = {read_profile(map["elevation"], "z", Dimension::length, limits::height),
                        map["elevation"].source()};
    read_bank(map["bank"], course);
    for (const YamlValue& value : map["objects"].items())
        course.objects.push_back(read_object(value, files, folder));
    return course;
}

} // namespace roadloom
