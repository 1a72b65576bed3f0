// Field tables. A record lists its fields once, in a function `fields_of` beside its struct:
//
//     inline Fields fields_of(Wheel& wheel) {
//         return {{"radius", wheel.radius, "m", "Without load"},
//                 computed("diameter", 2 * wheel.radius, "m")};
//     }
//
// JSON, packed data, SQL, CSV and the API's schemas are written against Fields, and know no record.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace roadloom {

enum class FieldType { boolean, integer, unsigned_integer, keyword, real, text };

/// Null, or a value. The first four types are held as integers.
using FieldValue = std::variant<std::monostate, std::int64_t, double, std::string>;

/// The names of an enumeration's values. Packed data and SQL hold the numbers.
struct Keywords {
    std::span<const std::string_view> names;
    std::int64_t first = 0; ///< the number of the first name
};

/// Converts between a member of type T and a FieldValue.
template <typename T>
struct MemberAccess {
    static constexpr FieldType type = std::is_same_v<T, std::string> ? FieldType::text
                                      : std::is_floating_point_v<T>  ? FieldType::real
                                      : std::is_same_v<T, bool>      ? FieldType::boolean
                                      : std::is_unsigned_v<T>        ? FieldType::unsigned_integer
                                                                     : FieldType::integer;
    static constexpr bool is_nullable = false;
    using Held = std::conditional_t<type == FieldType::text, std::string,
                                    std::conditional_t<type == FieldType::real, double, std::int64_t>>;

    static FieldValue get(const void* member) { return static_cast<Held>(*static_cast<const T*>(member)); }
    static void set(void* member, const FieldValue& value) {
        if (const Held* held = std::get_if<Held>(&value))
            *static_cast<T*>(member) = static_cast<T>(*held);
    }
};

template <typename T>
struct MemberAccess<std::optional<T>> : MemberAccess<T> {
    static constexpr bool is_nullable = true;

    static FieldValue get(const void* member) {
        const auto& given = *static_cast<const std::optional<T>*>(member);
        return given ? MemberAccess<T>::get(&*given) : FieldValue();
    }
    static void set(void* member, const FieldValue& value) {
        auto& target = *static_cast<std::optional<T>*>(member);
        std::holds_alternative<std::monostate>(value) ? target.reset() : MemberAccess<T>::set(&target.emplace(), value);
    }
};

/// One row of a table. It points at a member of one record, so it must not outlive that. Code that handles many
/// records makes the table once, for a spare record, and copies each in turn into that.
struct Field {
    std::string name;
    std::string_view unit;
    std::string_view meaning;
    FieldType type;
    bool is_nullable;
    double resolution; ///< to which a replay keeps a real number of a list, in its unit
    Keywords keywords;
    bool is_shown = true;                        ///< in JSON and CSV
    bool is_stored = true;                       ///< in packed data and SQL
    const std::uint32_t* null_while_0 = nullptr; ///< it is null while this id is 0
    std::span<std::byte> bytes;                  ///< of the member; none for a computed field

    template <typename T>
    Field(std::string key, T& member, std::string_view si_unit = "", std::string_view text = "", double kept_to = 0.001)
        : name(std::move(key)), unit(si_unit), meaning(text), type(MemberAccess<T>::type),
          is_nullable(MemberAccess<T>::is_nullable), resolution(kept_to),
          bytes(reinterpret_cast<std::byte*>(&member), sizeof(T)), get_(MemberAccess<T>::get),
          set_(MemberAccess<T>::set) {}

    template <typename T>
    Field(std::string key, T& member, Keywords words, std::string_view text = "")
        : Field(std::move(key), member, "", text) {
        type = FieldType::keyword;
        keywords = words;
    }

    FieldValue get() const;
    /// The value must be of the field's type. Null leaves a member alone that is not optional.
    void set(const FieldValue& value) const { set_(bytes.data(), value); }
    /// The name of a keyword's present value. Throws std::out_of_range where damaged data have given it none.
    std::string_view keyword() const;

    Field shown_if(bool condition) &&;
    Field hidden() &&;
    Field not_stored() &&;
    /// It keeps its present value, and lets go of the member.
    Field detached() &&;

private:
    FieldValue (*get_)(const void*);
    void (*set_)(void*, const FieldValue&);
    FieldValue value_; // of a computed field
};

/// A field that follows from others. It is shown, never stored, and holds the value that it was made with.
template <typename T, typename... Description>
Field computed(std::string name, const T& value, Description... description) {
    std::conditional_t<std::is_convertible_v<T, std::string_view>, std::string, T> copy(value);
    return Field(std::move(name), copy, description...).detached();
}

template <typename T>
std::optional<T> null_unless(bool condition, T value) {
    return condition ? std::optional(std::move(value)) : std::nullopt;
}

/// A table. Each name that its functions are given must be in it.
struct Fields : std::vector<Field> {
    Fields() = default;
    Fields(std::initializer_list<Field> rows) : std::vector<Field>(rows) {}

    /// Null where there is none.
    const Field* find(std::string_view name) const;
    std::vector<std::string> names() const;

    Fields shown() &&;
    Fields stored() &&;
    Fields without(std::initializer_list<std::string_view> unwanted) &&;
    /// These names first, and then the rest. It keeps the order that a public format has. Spaces part the names.
    Fields starting_with(std::string_view first) &&;
    Fields prefixed(std::string_view prefix) &&;
};

Fields operator+(Fields first, Fields second);

} // namespace roadloom
