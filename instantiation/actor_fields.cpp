#include "instantiation/actor_fields.hpp"

#include <fmt/format.h>

namespace roadloom {

template <>
struct MemberAccess<std::shared_ptr<const Model>> {
    static constexpr FieldType type = FieldType::text;
    static constexpr bool is_nullable = false;

    static FieldValue get(const void* member) {
        const auto& model = *static_cast<const std::shared_ptr<const Model>*>(member);
        return model ? model->file.string() : std::string();
    }
    static void set(void* member, const FieldValue& value) {
        if (const auto* file = std::get_if<std::string>(&value))
            *static_cast<std::shared_ptr<const Model>*>(member) =
                file->empty() ? nullptr : std::make_shared<const Model>(Model{*file});
    }
};

Fields fields_of(ActorView& actor) {
    const std::optional colour = null_unless(actor.colour.has_value(), fmt::format("{:06x}", actor.colour.value_or(0)));
    return {{"name", actor.name},
            {"kind", actor.kind, Keywords{entity_names}},
            {"id", actor.id, "", "As a vehicle or a figure; 0 for the driver's car"},
            {"x", actor.position.x, "m", "Of the middle of its box"},
            {"y", actor.position.y, "m"},
            {"z", actor.position.z, "m", "Of the ground under it"},
            {"heading", actor.heading, "rad", "", 0.0001},
            {"speed", actor.speed, "m/s", "Negative in reverse"},
            {"length", actor.size.length, "m"},
            {"width", actor.size.width, "m"},
            {"height", actor.size.height, "m"},
            computed("colour", colour, "", "Six hexadecimal digits; null where none is given"),
            computed("fittings", text_of_fittings(actor.fittings), "", "Those that are on, parted by spaces"),
            {"door", actor.door, "", "How far a door is open: 1 on the left, -1 on the right"},
            Field("colour_bits", actor.colour).hidden(),
            Field("fitting_bits", actor.fittings).hidden(),
            Field("model", actor.model).hidden()};
}

std::string text_of_fittings(Fittings fittings) {
    std::string text;
    for (std::size_t index = 0; index < fitting_names.size(); ++index)
        if ((fittings & bit_of(static_cast<Fitting>(index))) != 0)
            text.append(text.empty() ? "" : " ").append(fitting_names.at(index));
    return text;
}

} // namespace roadloom
