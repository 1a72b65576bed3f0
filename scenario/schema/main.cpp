// Writes the JSON Schema of a scenario, from the tables of keys, to the file that its argument names.
// Annotations that start with "x-" are for the console: a key's default, dimension and limits, and where formulas
// stand.
#include "scenario/parse/sections.hpp"

#include <nlohmann/json.hpp>

#include <cstdio>
#include <fstream>

namespace roadloom {
namespace {

using Schema = nlohmann::ordered_json;

Schema schema_of(const ValueForm& form);

Schema pair_schema(const Schema& item) {
    return {{"type", "array"}, {"items", item}, {"minItems", 2}, {"maxItems", 2}};
}

Schema quantity_schema(const ValueForm& form) {
    Schema schema{{"type", {"string", "number"}}, {"x-dimension", noun_of(form.dimension)}};
    if (form.dimension != Dimension::any)
        schema["x-limits"] = {quantity_text(form.limits.low, form.dimension),
                              quantity_text(form.limits.high, form.dimension)};
    if (form.takes_formula)
        schema["x-formula"] = true;
    return schema;
}

Schema integer_schema(Range limits) {
    if (limits.size() == 0)
        return {{"const", std::llround(limits.low)}};
    Schema schema{{"type", "integer"}, {"minimum", std::llround(limits.low)}};
    if (std::isfinite(limits.high))
        schema["maximum"] = std::llround(limits.high);
    return schema;
}

Schema section_schema(const ValueForm& form) {
    Schema schema{{"type", "object"}, {"additionalProperties", form.takes_other_keys}};
    for (const KeyList* table : form.tables) {
        for (const KeySpec& key : table->keys()) {
            if (!form.words.empty() && std::ranges::count(form.words, key.name) == 0)
                continue;
            Schema value = schema_of(key.form);
            value["description"] = key.meaning;
            if (key.default_text == required)
                schema["required"].push_back(key.name);
            else if (!key.default_text.empty())
                value["x-default"] = key.default_text;
            schema["properties"][key.name] = std::move(value);
        }
    }
    return schema;
}

Schema schema_of(const ValueForm& form) {
    using Kind = ValueForm::Kind;
    Schema parts = Schema::array();
    for (const ValueForm& part : form.parts)
        parts.push_back(schema_of(part));
    switch (form.kind) {
    case Kind::string:
        return {{"type", "string"}};
    case Kind::text:
        return {{"type", {"string", "number"}}};
    case Kind::name:
        return {{"type", {"string", "number", "boolean"}}};
    case Kind::expression:
        return {{"type", {"string", "number", "boolean"}}, {"x-formula", true}};
    case Kind::flag:
        return {{"type", {"boolean", "string"}}};
    case Kind::integer:
        return integer_schema(form.limits);
    case Kind::quantity:
        return quantity_schema(form);
    case Kind::interval:
        return {{"anyOf", {quantity_schema(form), pair_schema(quantity_schema(form))}}};
    case Kind::keyword:
        if (std::ranges::count(form.words, "on") > 0) // YAML 1.1 reads on and off as true and false
            return {{"anyOf", Schema::array({Schema{{"enum", form.words}}, Schema{{"type", "boolean"}}})}};
        return {{"enum", form.words}};
    case Kind::list:
        return {{"type", "array"}, {"items", parts[0]}, {"minItems", std::llround(form.limits.low)}};
    case Kind::pair:
        return pair_schema(parts[0]);
    case Kind::by_name:
        return {{"type", "object"}, {"additionalProperties", parts[0]}};
    case Kind::section:
        return section_schema(form);
    case Kind::anything:
        return Schema::object();
    case Kind::any_of:
        break;
    }
    return {{"anyOf", parts}};
}

Schema scenario_schema() {
    Schema schema{{"$schema", "https://json-schema.org/draft/2020-12/schema"},
                  {"title", "Roadloom scenario"},
                  {"description",
                   "The format in its usual spelling. A bare number is in m or s; a speed or an angle needs its unit. "
                   "`roadloom check` also takes keywords in any letter case, and checks units, names and geometry."}};
    schema.update(schema_of(section_of({&scenario_keys, &country_keys})));
    return schema;
}

} // namespace
} // namespace roadloom

int main(int count, char** arguments) try {
    std::ofstream file;
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file.open(count == 2 ? arguments[1] : "");
    file << roadloom::scenario_schema().dump(1) << '\n';
    file.close();
} catch (const std::exception& error) {
    std::fprintf(stderr, "cannot write the scenario's schema: %s\n", error.what());
    return 1;
}
