#include "records/packing/field_packing.hpp"

#include "base/assert.hpp"
#include "records/packing/checked_numbers.hpp"

namespace roadloom {

Json packed_value(const Field& field) {
    return std::visit(
        []<typename T>(const T& value) {
            if constexpr (std::is_same_v<T, std::monostate>)
                return Json();
            else
                return Json(value);
        },
        field.get());
}

void unpack_value(const Json& value, const Field& field) {
    if (value.is_null() && field.is_nullable)
        field.set({});
    else if (field.type == FieldType::text)
        field.set(value.get<std::string>());
    else if (field.type == FieldType::real)
        field.set(checked_real(value));
    else
        field.set(checked_whole<std::int64_t>(value));
    if (field.type == FieldType::keyword)
        check_unpacked(field);
}

void check_unpacked(const Field& field) {
    const FieldValue value = field.get();
    if (const auto* real = std::get_if<double>(&value))
        checked_real(*real);
    else if (field.type == FieldType::keyword && !std::holds_alternative<std::monostate>(value))
        field.keyword();
}

Json packed_record(const Fields& fields) {
    Json object = Json::object();
    for (const Field& field : fields)
        if (field.is_stored)
            object[field.name] = packed_value(field);
    return object;
}

void unpack_record(const Json& object, const Fields& fields) {
    for (const Field& field : fields)
        if (const auto value = object.find(field.name); field.is_stored && value != object.end())
            unpack_value(*value, field);
}

std::uint64_t quantised(const Field& field, double resolution) {
    ROADLOOM_ASSERT(field.type != FieldType::text && resolution > 0);
    const FieldValue value = field.get();
    if (field.is_nullable) {
        ROADLOOM_ASSERT(field.type == FieldType::unsigned_integer);
        const auto* number = std::get_if<std::int64_t>(&value);
        return number != nullptr ? static_cast<std::uint64_t>(*number) + 1 : 0;
    }
    return static_cast<std::uint64_t>(field.type == FieldType::real ? std::llround(std::get<double>(value) / resolution)
                                                                    : std::get<std::int64_t>(value));
}

void set_quantised(const Field& field, std::uint64_t count, double resolution) {
    if (field.is_nullable)
        return field.set(count > 0 ? FieldValue(static_cast<std::int64_t>(count - 1)) : FieldValue());
    const auto number = static_cast<std::int64_t>(count);
    if (field.type == FieldType::real)
        return field.set(resolution * static_cast<double>(number));
    field.set(number);
    check_unpacked(field);
}

std::vector<const Field*> fields_for(const Json& columns, const Fields& fields) {
    std::vector<const Field*> found;
    for (const auto& column : columns.items()) {
        const Field* field = fields.find(columns.is_object() ? column.key() : column.value().get<std::string>());
        found.push_back(field != nullptr && field->is_stored ? field : nullptr);
    }
    return found;
}

Json packed_row(std::span<const Field* const> columns) {
    Json::array_t row(columns.size());
    std::ranges::transform(columns, row.begin(), [](const Field* field) { return packed_value(*field); });
    return row;
}

void unpack_row(const Json& row, std::span<const Field* const> columns) {
    for (std::size_t index = 0; index < columns.size(); ++index)
        if (columns[index] != nullptr)
            unpack_value(row.at(index), *columns[index]);
}

} // namespace roadloom
