// Tables of a scenario's keys. A key is declared once, as a row of its section's table:
//
//     const KeyTable<RoadObjectDescription> object_keys{
//         {"d", a_length({0, 2000}), &ObjectSpec::d, "2 m", "The distance from the road's edge"},
//         {"model", a_text, read_object_model, "", "The path of a 3D model"}};
//
// The columns are the name, the form of the value, where the value goes, the default, and the meaning. Reading, the
// errors about unknown keys and the JSON Schema follow from them. The console and the manual's check use the schema.
#pragma once

#include "base/assert.hpp"
#include "scenario/parse/numbers.hpp"
#include "scenario/parse/scenario.hpp"

#include <functional>
#include <mutex>

namespace roadloom {

class KeyList;
using KeyLists = std::vector<const KeyList*>;

/// What may be written after a key.
struct ValueForm {
    // clang-format off
    enum class Kind { string, text, name, expression, flag, integer, quantity, interval, keyword,
                      list, pair, by_name, section, any_of, anything };
    // clang-format on

    Kind kind = Kind::text;
    Dimension dimension = Dimension::number;
    Range limits;                 ///< of a number, in SI; of a list, the least length
    Words words;                  ///< the keywords; of a section, the keys that it is limited to, if any
    std::vector<ValueForm> parts; ///< the form of the items, or the alternatives
    KeyLists tables;              ///< of a section
    bool takes_formula = false;
    bool takes_other_keys = false;               ///< a section whose further keys the schema cannot know
    std::optional<NodeParameter::Target> target; ///< what a formula in a node varies
};

/// Makes the form of a quantity from its limits.
struct QuantityForm {
    Dimension dimension;
    ValueForm operator()(Range limits) const { return {ValueForm::Kind::quantity, dimension, limits}; }
};

inline constexpr QuantityForm a_number{Dimension::number};
inline constexpr QuantityForm a_length{Dimension::length};
inline constexpr QuantityForm a_time{Dimension::time};
inline constexpr QuantityForm a_speed{Dimension::speed};
inline constexpr QuantityForm an_angle{Dimension::angle};
inline constexpr QuantityForm an_acceleration{Dimension::acceleration};
inline constexpr QuantityForm any_quantity{Dimension::any};

// In the schema, a text may look like a number, and a name also like true or false. A string may not.
inline const ValueForm a_string{ValueForm::Kind::string};
inline const ValueForm a_text{ValueForm::Kind::text};
inline const ValueForm a_name{ValueForm::Kind::name};
inline const ValueForm an_expression{ValueForm::Kind::expression};
inline const ValueForm a_flag{ValueForm::Kind::flag};

/// What another section will read.
inline const ValueForm any_value{ValueForm::Kind::anything};

ValueForm a_whole_number(double least, double most = HUGE_VAL);
/// The words are in the order of the enum that receives them.
ValueForm one_of(Words words);
/// [low, high], or one value for both.
ValueForm interval_of(ValueForm quantity);
/// A formula over the variables may stand in the quantity's place.
ValueForm or_formula(ValueForm quantity, std::optional<NodeParameter::Target> target = {});
ValueForm list_of(ValueForm item, double least = 0);
ValueForm pair_of(ValueForm item);
/// A map whose keys are the user's own names.
ValueForm by_name(ValueForm item);
/// A map with the keys of these tables.
ValueForm section_of(KeyLists tables, Words only = {});
ValueForm any_of(std::vector<ValueForm> alternatives);

/// What the readers of one scenario share.
struct ScenarioReading {
    ScenarioFiles& files;
    std::vector<Diagnostic>& diagnostics;
    std::filesystem::path folder;     ///< paths are relative to it
    const Network* earlier = nullptr; ///< a revision whose maps need not be read again
    NumberReader numbers{diagnostics};
    std::map<std::filesystem::path, std::shared_ptr<const Map>> maps; ///< read once, however many nodes name them
    std::vector<Name> button_uses;                                    ///< wherever one is named
    std::vector<YamlValue> presets;                                   ///< the scenario's own
    std::filesystem::path scenario_folder = folder;                   ///< also while a group's file is read
    Side drive_on = Side::right;
    std::size_t map_ports = 0; ///< of all nodes so far
};

/// A value in the file, with the form that its row gives it.
struct KeyValue : YamlValue {
    const ValueForm& form;
    const YamlMap& siblings;
    ScenarioReading& reading;

    /// Nothing after a fault.
    template <typename T>
    std::optional<T> as() const;
    /// The two values of a pair. `names` are what errors call them.
    template <typename T>
    std::optional<std::array<T, 2>> pair(const Words& names) const {
        const std::vector<YamlValue> items = tuple(names);
        const auto first = KeyValue{items[0], form.parts.at(0), siblings, reading}.as<T>();
        const auto second = KeyValue{items[1], form.parts.at(0), siblings, reading}.as<T>();
        return first && second ? std::optional(std::array{*first, *second}) : std::nullopt;
    }
};

// Each reads a value into one type of field. After a fault it returns false, and leaves the field as it was.
bool read_value(const KeyValue& value, double& field);
bool read_value(const KeyValue& value, Range& field);
bool read_value(const KeyValue& value, bool& field);
bool read_value(const KeyValue& value, std::string& field);
/// A whole number, or the index of a keyword.
bool read_value(const KeyValue& value, std::int64_t& field);
/// A name that cannot be read counts as given, and is empty.
bool read_value(const KeyValue& value, Name& field);

template <typename T>
requires std::is_enum_v<T> || std::is_integral_v<T>
bool read_value(const KeyValue& value, T& field) {
    const auto number = value.as<std::int64_t>();
    field = number ? static_cast<T>(*number) : field;
    return number.has_value();
}

template <typename T>
bool read_value(const KeyValue& value, Given<T>& field) {
    field.source = value.source();
    return read_value(value, field.value);
}

template <typename T>
bool read_value(const KeyValue& value, std::optional<T>& field) {
    const bool is_read = read_value(value, field.emplace());
    if (!is_read)
        field.reset();
    return is_read;
}

template <typename T>
std::optional<T> KeyValue::as() const {
    T field{};
    return read_value(*this, field) ? std::optional(std::move(field)) : std::nullopt;
}

/// In place of a default.
inline constexpr std::string_view required = "required";

struct KeySpec {
    std::string name;
    ValueForm form;
    std::string_view default_text; ///< as a user would write it; or `required`; or empty
    std::string_view meaning;
};

/// The part of a table that does not depend on the struct that it fills.
class KeyList {
public:
    const std::vector<KeySpec>& keys() const { return keys_; }
    const Words& names() const { return names_; }
    const ValueForm& form_of(std::string_view name) const { return keys_.at(index_of(name)).form; }

protected:
    void add(KeySpec key);
    std::size_t index_of(std::string_view name) const;

private:
    std::vector<KeySpec> keys_;
    Words names_;
};

/// The keys of several tables that share one map.
Words names_of(const KeyLists& tables);

/// Where a key's value goes. A `Part` is the T itself, or a struct within it to which it converts.
template <typename T>
struct Destination {
    using Reader = std::function<void(const KeyValue&, T&)>;

    /// The section's own function reads the key, as it depends on others.
    Destination() = default;
    /// A member. Its type and the key's form say how the value is read.
    template <typename Member, typename Part>
    Destination(Member Part::*member)
        : read([member](const KeyValue& value, T& into) { read_value(value, static_cast<Part&>(into).*member); }) {}
    /// A function, for an irregular value. It is called only where the key is given.
    template <typename Part>
    Destination(void (*function)(const KeyValue&, Part&))
        : read([function](const KeyValue& value, T& into) { function(value, static_cast<Part&>(into)); }) {}
    /// The same for a lambda or another function object.
    template <std::convertible_to<Reader> Function>
    Destination(Function function) : read(std::move(function)) {}

    Reader read;
};

/// The keys of one section, in the order in which they are read, and listed in errors.
template <typename T>
class KeyTable : public KeyList {
public:
    struct Row {
        std::string name;
        ValueForm form;
        Destination<T> destination;
        std::string_view default_text;
        std::string_view meaning;
    };

    KeyTable(std::initializer_list<Row> rows) {
        for (const Row& row : rows) {
            add({row.name, row.form, row.default_text, row.meaning});
            readers_.push_back(row.destination.read);
        }
    }

    const typename Destination<T>::Reader& reader_of(std::string_view name) const { return readers_[index_of(name)]; }

    /// A T in which each key has its default.
    const T& defaults() const {
        std::call_once(has_defaults_, [this] { defaults_ = with_defaults({}); });
        return defaults_;
    }

    /// For a T that several tables fill. It reads each default's text, so keep the result.
    T with_defaults(T into) const {
        ScenarioFiles files;
        std::vector<Diagnostic> faults;
        ScenarioReading reading{files, faults};
        for (const KeySpec& key : keys())
            if (!key.default_text.empty() && key.default_text != required)
                reader_of(key.name)({built_in_yaml(key.default_text, faults), key.form, {}, reading}, into);
        ROADLOOM_ASSERT(faults.empty());
        return into;
    }

    /// Reads a value that is a map of just these keys. What it does not give stays as it is in `into`.
    YamlMap read(const YamlValue& value, T& into, ScenarioReading& reading) const {
        YamlMap map = value.map(names());
        read(map, into, reading);
        return map;
    }

    /// Reads these keys from a map that may have others too.
    void read(const YamlMap& map, T& into, ScenarioReading& reading, const Words& except = {}) const {
        for (std::size_t row = 0; row < readers_.size(); ++row)
            if (std::ranges::count(except, names()[row]) == 0)
                read_row(row, map, into, reading);
    }

    void read_key(std::string_view name, const YamlMap& map, T& into, ScenarioReading& reading) const {
        read_row(index_of(name), map, into, reading);
    }

private:
    void read_row(std::size_t row, const YamlMap& map, T& into, ScenarioReading& reading) const {
        const KeySpec& key = keys()[row];
        if (!readers_[row])
            return;
        if (YamlValue value = key.default_text == required ? map.required(key.name) : map[key.name])
            readers_[row]({std::move(value), key.form, map, reading}, into);
    }

    std::vector<typename Destination<T>::Reader> readers_;
    mutable std::once_flag has_defaults_;
    mutable T defaults_;
};

} // namespace roadloom
