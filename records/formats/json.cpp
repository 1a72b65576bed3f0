#include "records/formats/json.hpp"

#include "base/assert.hpp"

#include <fmt/format.h>

namespace roadloom {

Json json_value(const Field& field) {
    const FieldValue value = field.get();
    if (std::holds_alternative<std::monostate>(value))
        return {};
    switch (field.type) {
    case FieldType::boolean:
        return std::get<std::int64_t>(value) != 0;
    case FieldType::integer:
        return std::get<std::int64_t>(value);
    case FieldType::unsigned_integer:
        return static_cast<std::uint64_t>(std::get<std::int64_t>(value));
    case FieldType::keyword:
        return field.keyword();
    case FieldType::real:
        return std::isfinite(std::get<double>(value)) ? rounded(std::get<double>(value)) : Json();
    default:
        return std::get<std::string>(value);
    }
}

std::string to_text(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json rounded(double value) {
    if (!(std::abs(value) < 1e15))
        return value;
    const double near = std::round(value * 1e6) / 1e6;
    return near == std::trunc(near) ? Json(static_cast<std::int64_t>(near)) : Json(near);
}

std::string hash_text(std::uint64_t hash) {
    return fmt::format("{:016x}", hash);
}

Json json_of(const Fields& fields) {
    Json object = Json::object();
    for (const Field& field : fields) {
        ROADLOOM_ASSERT(!field.is_shown || !object.contains(field.name));
        if (field.is_shown)
            object[field.name] = json_value(field);
    }
    return object;
}

Json schemas_of(const Fields& fields) {
    constexpr std::array types{"boolean", "integer", "integer", "string", "number", "string"}; // by FieldType
    Json schemas = Json::object();
    for (const Field& field : Fields(fields).shown()) {
        Json& schema = schemas[field.name];
        const char* type = types.at(static_cast<std::size_t>(field.type));
        schema["type"] = field.is_nullable ? Json::array({type, "null"}) : Json(type);
        for (const std::string_view word : field.keywords.names)
            schema["enum"].push_back(word);
        if (field.is_nullable && field.type == FieldType::keyword)
            schema["enum"].push_back(nullptr);
        if (!field.unit.empty())
            schema["description"] =
                fmt::format("In {}{}{}", field.unit, field.meaning.empty() ? "" : ". ", field.meaning);
        else if (!field.meaning.empty())
            schema["description"] = field.meaning;
    }
    return schemas;
}

Json json_of(const Event& event) {
    Json line{{"time", rounded(event.time)}};
    line.update(std::visit([](const auto& what) { return json_of(what); }, event.what));
    if (const auto* edited = std::get_if<Edited>(&event.what))
        for (const auto& [port, to] : edited->forces)
            line["force"][port] = or_null(to);
    if (const auto* begun = std::get_if<TrialBegun>(&event.what)) {
        line["factors"] = Json::object();
        for (const auto& [name, level] : begun->factors)
            line["factors"][name] = level.word.empty() ? rounded(level.value) : Json(level.word);
    }
    return line;
}

Json json_of(const Network& network, std::span<const double> values) {
    Json variables = Json::object();
    for (std::size_t index = 0; index < values.size(); ++index)
        variables[network.variables[index].name] = rounded(values[index]);
    return variables;
}

Json json_of(const StepTimes& times) {
    return {{"p50", rounded(times.quantile(0.5))},
            {"p99", rounded(times.quantile(0.99))},
            {"p999", rounded(times.quantile(0.999))},
            {"max", rounded(times.quantile(1))}};
}

} // namespace roadloom
